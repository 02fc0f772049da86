"""What a setting earns, in runs that it was not chosen on."""

from dataclasses import dataclass, field, replace
from itertools import combinations, permutations

import numpy as np
import pandas as pd

from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.stress_test import RUNS
from wom_core.business.advice.plain_scenario.settings import applied
from wom_core.business.advice.plain_scenario.settings import as_now
from wom_core.business.advice.plain_scenario.settings import capacities
from wom_core.business.advice.plain_scenario.simulation import Timing
from wom_core.business.advice.plain_scenario.simulation import Simulation
from wom_core.business.levers import Setting
from wom_core.business.record import Business
from wom_core.model.arrays import Floats
from wom_core.progress import Progress, silent

# The levers as they are ranked, and the fields of a setting that each moves.
RANKED = {
    "timing": ("rhythm", "max_campaigns", "toll"),
    "spend": ("quiet_spend", "campaign_spend"),
    "capacity": ("capacity", "season"),
    "price": ("price",),
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    setting: Setting
    profit: Floats = field(repr=False)  # an entry a run
    schedule: pd.DataFrame = field(repr=False)

    @property
    def mean(self) -> float:
        return float(self.profit.mean())

    @property
    def bad_case(self) -> float:
        return float(np.percentile(self.profit, 5))

    def gain_over(self, other: "Evaluation") -> tuple[float, float]:
        """The range that holds the gain in nine runs of ten."""
        low, high = np.percentile(self.profit - other.profit, [5, 95]).tolist()
        return low, high

    @property
    def campaigns(self) -> list[int]:
        """The periods that have one, if requests come as expected."""
        return self.schedule["period"][self.schedule["advertising"] == "H"].tolist()


def fresh_draws(business: Business) -> Draws:
    return Draws.of(business.unsure, RUNS, business.scenario.periods, TESTING_SEED)


def evaluate(business: Business, setting: Setting, progress: Progress = silent) -> Evaluation:
    """The schedule's spend is the plan if requests come as expected. The rest are means of runs."""
    now = as_now(business)
    scenario = applied(now, setting)
    timing = Timing.of(scenario, setting, business.unsure, progress)
    planned = np.array([high[0] for high, _ in timing.runs(scenario, Draws.exact(business.unsure))])
    profit, rows = np.zeros(RUNS), []
    for high, period in timing.runs(scenario, fresh_draws(business)):
        profit += period.profit
        parts = (period.capacity, period.demand, period.demand - period.served, period.profit, high)
        rows.append([np.mean(part) for part in parts])
    room, requests, turned_away, earned, chance = np.array(rows).T
    schedule = pd.DataFrame(
        {
            "period": np.arange(1, now.periods + 1),
            "date": business.terms.starts(now.periods),
            "advertising": np.where(planned, "H", "L"),
            "ad_spend": np.where(planned, setting.campaign_spend, setting.quiet_spend),
            "capacity": room if setting.capacity is None else capacities(now, setting),
            "requests": requests,
            "turned_away": turned_away,
            "profit": earned,
            "campaign_chance": chance,
        }
    )
    return Evaluation(setting, profit, schedule)


def what_each_adds(simulation: Simulation, today: Evaluation, advised: Evaluation) -> dict[str, float]:
    """The largest first. Each is counted on top of the changes before it, so they add up.

    The changes are made in the order in which each pays, the best paying first.
    """
    before, after = vars(today.setting), vars(advised.setting)
    moved = [lever for lever, own in RANKED.items() if any(before[n] != after[n] for n in own)]
    parts = [frozenset(c) for size in range(1, len(moved)) for c in combinations(moved, size)]
    mixed = [
        replace(today.setting, **{name: after[name] for lever in part for name in RANKED[lever]})
        for part in parts
    ]
    worth = dict(zip(parts, simulation.profits(mixed).mean(axis=1).tolist(), strict=True))
    worth |= {frozenset(): today.mean, frozenset(moved): advised.mean}

    def steps(order: tuple[str, ...]) -> list[float]:
        return np.diff([worth[frozenset(order[:n])] for n in range(len(order) + 1)]).tolist()

    order = max(permutations(moved), key=lambda own: (min([0, *steps(own)]), steps(own)))
    adds = dict.fromkeys(RANKED, 0.0) | dict(zip(order, steps(order), strict=True))
    return {lever: adds[lever] for lever in sorted(adds, key=lambda lever: -adds[lever])}
