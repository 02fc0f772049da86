"""From a business to its advice. docs/advice.md explains the method."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from wom_core.analysis.draws import CHOOSING_SEED, Draws
from wom_core.business.advice.plain_scenario.dependence import Dependence
from wom_core.business.advice.plain_scenario.dependence import dependence
from wom_core.business.advice.plain_scenario.evaluation import Evaluation
from wom_core.business.advice.plain_scenario.evaluation import fresh_draws
from wom_core.business.advice.plain_scenario.evaluation import evaluate
from wom_core.business.advice.plain_scenario.evaluation import what_each_adds
from wom_core.business.advice.plain_scenario.limits import Scope
from wom_core.business.advice.plain_scenario.search import Search
from wom_core.business.advice.plain_scenario.settings import adopting
from wom_core.business.advice.plain_scenario.settings import as_now
from wom_core.business.advice.plain_scenario.settings import ways_of_today
from wom_core.business.advice.plain_scenario.simulation import Simulation
from wom_core.business.levers import Range
from wom_core.business.record import Business, as_business
from wom_core.errors import InputError
from wom_core.model.scenario import Scenario, changed, nobody_buys
from wom_core.model.seasons import is_seasonal
from wom_core.progress import Progress, silent, within

CHOOSING_RUNS = 128


@dataclass(frozen=True, eq=False)
class Advice:
    """`advise` describes the attributes that are public."""

    business: Business = field(repr=False)
    advised: Evaluation
    today: Evaluation = field(repr=False)
    levers: dict[str, float]
    held_back: dict[str, float]  # the limits that stop it, and their values
    dependence: Dependence | None = field(repr=False)
    flexibility: float = field(repr=False)  # what flexible capacity would add, were it allowed
    tried: int = field(repr=False)

    @property
    def scenario(self) -> Scenario:
        return self.business.scenario

    @property
    def expected_profit(self) -> float:
        return self.advised.mean

    @property
    def bad_case(self) -> float:
        return self.advised.bad_case

    @property
    def current_profit(self) -> float:
        return self.today.mean

    @property
    def gain_range(self) -> tuple[float, float]:
        return self.advised.gain_over(self.today)

    @property
    def depends_on(self) -> str | None:
        return self.dependence.name if self.dependence else None

    @property
    def schedule(self) -> pd.DataFrame:
        return self.advised.schedule.copy()


def advise(
    business: Business | Scenario,
    *,
    lock: Iterable[str] | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    budget: float | None = None,
    max_campaigns: int | None = None,
    staffing: Iterable[str] | None = None,
    progress: Progress = silent,
) -> Advice:
    """Choose price, capacity and advertising by their expected profit under uncertainty.

    Args:
        business: From `describe_business` or `fit_history`, or a plain scenario. Without a stated
            uncertainty, α, m, u and Λ may be off by 5 %. A plain scenario carries on with L.
        lock: Levers to leave as they are: "price", "capacity", "quiet_spend", "campaign_spend" or
            "timing".
        bounds: The least and the most for any of the first four. By default price stays within
            15 % of today's and capacity within 50 %. Spends are money for one period.
        budget: The most to spend on ads over the whole plan. It holds in every run.
        max_campaigns: The most periods with a campaign.
        staffing: The kinds of capacity to choose from: "constant", "season" or "flexible". By
            default the first two, or the last if capacity is flexible today.
        progress: Called with the share of the work done.

    Returns:
        The advice. `scenario` has the fields after it, and `business` can go to `track`.
        `expected_profit`, `bad_case` (1 run in 20) and `current_profit` (carrying on) are totals
        over the plan, from 2,000 runs that the choice was not made on. `gain_range` holds the gain
        in nine runs of ten. `levers` maps "price", "capacity", "spend" and "timing" to what each
        adds, the largest first. `held_back` has the limits that stop it, and `depends_on` the
        unsure input that matters most. `schedule` has a row a period. It is the best found,
        not a proven best; `business.warnings` says what it rests on.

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
    }
    changes = {name: value for name, value in given.items() if value is not None}
    return advice_for(replace(business, brief=replace(business.brief, **changes)), progress)  # type: ignore[arg-type]


def _names(given: Iterable[str] | None) -> tuple[str, ...] | None:
    return None if given is None else (given,) if isinstance(given, str) else tuple(given)


def work(scenario: Scenario) -> int:
    """Advice takes about as long as this many solves."""
    return 2000 if is_seasonal(scenario) else 700


def scope_of(business: Business) -> tuple[Scope, Simulation]:
    """What may be chosen, and the runs to choose on. Today is taken at its best."""
    now = as_now(business)
    draws = Draws.of(business.unsure, CHOOSING_RUNS // 2, now.periods, CHOOSING_SEED).mirrored()
    simulation, ways = Simulation.of(now, draws, draws), ways_of_today(business)
    today = ways[int(simulation.profits(ways).mean(axis=1).argmax())] if len(ways) > 1 else ways[0]
    return Scope(business, now, today), simulation


def advice_for(business: Business, progress: Progress = silent) -> Advice:
    scope, simulation = scope_of(business)
    if nobody_buys(changed(scope.now, {"price": scope.ladders["price"][0]})):
        raise InputError(nobody_buys(scope.now) or "Nobody would buy within the limits on price.")
    search = Search(scope, simulation)
    setting = search.run(within(progress, 0, 0.55))
    leans_on = dependence(search, setting, within(progress, 0.55, 0.75))
    held_back = search.held_back(setting, within(progress, 0.75, 0.85))

    advised = evaluate(business, setting, within(progress, 0.85, 0.95))
    today = advised if setting == scope.today else evaluate(business, scope.today)
    fresh = replace(simulation, true=fresh_draws(business))
    flexible = fresh.profits([replace(setting, capacity=None, season=None), setting]).mean(axis=1)
    return Advice(
        adopting(business, setting),
        advised,
        today,
        what_each_adds(fresh, today, advised),
        held_back,
        leans_on,
        float(-np.diff(flexible)[0]),
        len(search.tried),
    )
