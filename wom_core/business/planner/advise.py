"""From a business to its advice. docs/advice.md explains the method."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.levers import Range
from wom_core.business.planner.plain_scenario.planning import scenario_advice
from wom_core.business.planner.planning import plan_for
from wom_core.business.planner.result import Advice
from wom_core.business.record import Business, as_business
from wom_core.errors import InputError
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent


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
            `price_drop` was given, a bound on it is set, or figures show its effect. Or a plain
            scenario, whose equations are taken to be true: its price is free, α, m, u and Λ may be
            off by 5 %, and it carries on with L.
        lock: Levers to leave as they are: "price", "capacity", "quiet_spend", "campaign_spend" or
            "timing".
        bounds: The least and the most for any of the first four. By default price stays within
            15 % of today's and capacity within 50 %. Spends are money for one period.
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
        period. It is the best found, not a proven best; `business.warnings` says what it rests on.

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


def advice_for(business: Business, progress: Progress = silent) -> Advice:
    """Within the business's own brief."""
    if answers := answers_of(business):
        return plan_for(business, answers, progress)
    return scenario_advice(business, progress)
