"""From a business or a scenario to its advice. docs/advice.md explains the method."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.levers import Range, Setting
from wom_core.business.planner import sensitivity
from wom_core.business.planner.evaluation import Band, changes_in_order, evaluate, taken_from
from wom_core.business.planner.ledger import promising, settled
from wom_core.business.planner.limits import Limits
from wom_core.business.planner.result import Advice
from wom_core.business.planner.search import Search
from wom_core.business.planner.sources.believed import BelievedMarkets
from wom_core.business.planner.sources.stated import StatedMarkets
from wom_core.business.planner.trials import best_trial
from wom_core.business.record import Business, as_business
from wom_core.errors import InputError
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent, within


def advise(
    business: Business | Scenario,
    *,
    lock: Iterable[str] | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    budget: float | None = None,
    max_campaigns: int | None = None,
    staffing: Iterable[str] | None = None,
    trials: bool | None = None,
    progress: Progress = silent,
) -> Advice:
    """Choose capacity, advertising and, where its effect is known, the price.

    Args:
        business: From `describe_business`, `fit_history` or `track`. Its price is held unless a
            `price_drop` was given, a bound on it is set, figures show its effect, or a move gains
            in 19 of 20 of the markets that it may be in. Or a plain
            scenario, whose equations are taken to be true: its price is free, α, m, u and Λ may be
            off by 5 %, and it carries on with L.
        lock: Levers to leave as they are: "price", "capacity", "quiet_spend", "campaign_spend" or
            "timing".
        bounds: The least and the most for any of the first four. By default price stays within
            15 % of today's and capacity within 50 %. Spends are money for one period. Where days
            differ, a bound on capacity holds on each, by default from a fifth of the least that
            any day has to twice the most.
        budget: The most to spend on ads over the whole plan. It holds in every run.
        max_campaigns: The most periods with a campaign.
        staffing: The kinds of capacity to choose from: "constant", "season" or "flexible". By
            default the first two, or the last if capacity is flexible today.
        trials: False keeps trials of a price or an ad spend out of the plan.
        progress: Called with the share of the work done.

    Returns:
        The advice. `scenario` has the fields after it, and `business` can go to `track`.
        `expected_profit`, `bad_case` (1 run in 20) and `current_profit` (carrying on) are totals
        over the plan, from simulated runs that the choice was not made on. `gain_range` holds the
        gain in nine runs of ten. `levers` maps "price", "capacity", "spend" and "timing" to what
        each adds, the largest first; "timing" has the cost of any trial. `held_back` has the limits
        that stop it, and `depends_on` the unsure input that matters most. `schedule` has a row a
        period, which for a diary also has `served` and the `wait`. It is the best found, not a
        proven best; `business.warnings` says what it rests on. A business whose changes would gain
        under 1 % is told to carry on.

    Raises:
        ValueError: If nothing fits the limits, or nobody would buy at any price within them.

    Example:
        `advise(b, lock=["price"], bounds={"capacity": (380, 450)}, budget=15_000).schedule`
    """
    business = as_business(business)
    if bounds is not None and not isinstance(bounds, Mapping):
        raise InputError('bounds must look like {"price": (30, 36)}.', "bounds")
    ranges: dict[str, Range] = {**dict(business.brief.bounds), **(bounds or {})}
    given = {
        "locked": _names(lock),
        "bounds": tuple(ranges.items()),
        "budget": budget,
        "max_campaigns": max_campaigns,
        "staffing": _names(staffing),
        "trials": trials,
    }
    changes = {name: value for name, value in given.items() if value is not None}
    return advice_for(replace(business, brief=replace(business.brief, **changes)), progress)  # type: ignore[arg-type]


def _names(given: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if given is None else (given,) if isinstance(given, str) else tuple(given)


def limits_of(business: Business) -> Limits:
    """With the source of its markets: a belief if it has answers, and else its scenario."""
    answers = answers_of(business)
    return Limits(BelievedMarkets(business, answers) if answers else StatedMarkets(business))


def advice_for(business: Business, progress: Progress = silent) -> Advice:
    """Within the business's own brief: choose on one set of runs, and evaluate on another."""
    limits = limits_of(settled(business))
    source = limits.source
    search = Search(limits, source.choosing())
    advice = _evaluated(search, search.run(within(progress, 0, 0.7)), progress)
    # A small change can pay in the one set of runs and not in the other. Then it is not made.
    losing = [c.levers[0] for c in advice.changes if c.adds <= 0 and not c.after.trial]
    setting = replace(advice.advised.setting, trial=None)
    fewer = taken_from(setting, limits.current, losing)
    if source.belief and source.has_costs and fewer != setting and limits.admits(fewer):
        return _evaluated(search, fewer, progress)
    return advice


def _evaluated(search: Search, setting: Setting, progress: Progress) -> Advice:
    limits, source = search.limits, search.limits.source
    trial, is_too_small = best_trial(search, setting)
    progress(0.75)
    held_back = sensitivity.held_back(search, setting) if source.has_costs else {}
    dependence = sensitivity.dependence(search, setting) if source.has_costs else None
    setting = replace(setting, trial=trial.trial if trial else None)
    # Room that follows demand is no news to a week, and means nothing in a diary.
    is_diary = bool(source.belief and source.belief.diary)
    flexible = setting if is_diary or setting.week else replace(setting, capacity=None, season=None)
    tried = len(search.tried)
    compared = [setting, flexible, source.today]
    profit = search.profits(compared).mean(axis=1).tolist()
    terminal_value = (search.gains(compared).mean(axis=1) - profit).tolist()

    progress(0.85)
    testing, is_carrying_on = source.testing(), setting == source.today
    path = testing.path(setting)
    usual_path = path if is_carrying_on else testing.path(source.today)
    advised, today = evaluate(source, setting, path), evaluate(source, source.today, usual_path)
    gains = path.runs.profit if is_carrying_on else path.runs.profit - usual_path.runs.profit
    followed, scenario = source.following(setting)
    return Advice(
        business=promising(followed, path.runs.profit),
        scenario=scenario,
        limits=limits,
        advised=advised,
        today=today,
        so_far=Band.of(gains.cumsum(axis=0)),
        changes=changes_in_order(testing, today, advised),
        held_back=held_back,
        dependence=dependence,
        flexibility=profit[1] - profit[0] if source.has_costs else 0.0,
        terminal_gain=0.0 if is_diary else terminal_value[0] - terminal_value[2],
        trial=trial,
        is_too_small_for_trials=is_too_small,
        tried=tried,
    )
