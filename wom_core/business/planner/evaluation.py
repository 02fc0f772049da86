"""What a setting earns in runs that it was not chosen on, and what each of its changes adds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, permutations
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from wom_core.business.levers import Setting
from wom_core.business.planner.source import MarketSource, Simulation, Trajectory
from wom_core.model.arrays import Floats

NINE_IN_TEN = (5, 95)  # the percentiles at the ends of every range; the first is the bad case

# The levers as they are ranked, and the fields of a setting that each moves.
FIELDS = {
    "timing": ("rhythm", "max_campaigns", "toll", "trial"),
    "spend": ("quiet_spend", "campaign_spend"),
    "capacity": ("capacity", "season", "week"),
    "price": ("price",),
}


class Band(NamedTuple):
    """A figure in each period, with the range that holds it nine times in ten."""

    mean: Floats
    low: Floats
    high: Floats

    @classmethod
    def of(cls, runs: Floats) -> Self:
        """From a row a period, and a column a run."""
        low, high = np.percentile(runs, NINE_IN_TEN, axis=1) if len(runs) else np.zeros((2, 0))
        return cls(runs.mean(axis=1), low, high)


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
        return float(np.percentile(self.profit, NINE_IN_TEN[0]))

    @property
    def last_wait(self) -> float | None:
        """A diary's, at the end of the plan."""
        return float(self.schedule["wait"].iloc[-1]) if "wait" in self.schedule else None

    def gain_over(self, other: "Evaluation") -> tuple[float, float]:
        """The range that holds the gain in nine runs of ten."""
        low, high = np.percentile(self.profit - other.profit, NINE_IN_TEN).tolist()
        return low, high

    @property
    def campaigns(self) -> list[int]:
        """The periods that have one, if requests come as expected."""
        return self.schedule["period"][self.schedule["advertising"] == "H"].tolist()


def evaluate(source: MarketSource, setting: Setting, path: Trajectory | None = None) -> Evaluation:
    """The schedule's levers are as planned, and its other figures are means of the runs."""
    levers, is_campaign, campaign_chance, runs, wait = path or source.testing().path(setting)
    done, periods, requests = source.horizon.done, source.horizon.periods, Band.of(runs.demand)
    starts = source.business.terms.starts(done + periods)
    schedule = pd.DataFrame(
        {
            "period": done + np.arange(1, periods + 1),
            "date": None if starts is None else starts[done:],
            "advertising": np.where(is_campaign, "H", "L"),
            "price": levers.price,
            "ad_spend": levers.ad_spend,
            "capacity": levers.capacity if setting.capacity else requests.mean,
            "requests": requests.mean,
            "requests_low": requests.low,
            "requests_high": requests.high,
            "turned_away": (runs.demand - runs.served).mean(axis=1),
            "profit": runs.profit.mean(axis=1),
            "campaign_chance": campaign_chance,
        }
    )
    if wait is not None:  # in the middle run, as a few long lists would raise its mean
        served, middle = runs.served.mean(axis=1), np.median(wait, axis=1)
        schedule = schedule.assign(turned_away=0.0, served=served, wait=middle)
    return Evaluation(setting, runs.profit.sum(axis=0), schedule)


def moved_levers(before: Setting, after: Setting) -> list[str]:
    return [lever for lever in FIELDS if taken_from(before, after, [lever]) != before]


def taken_from(setting: Setting, other: Setting, levers: Iterable[str]) -> Setting:
    """The setting, with those levers as the other has them."""
    return replace(setting, **{n: getattr(other, n) for lever in levers for n in FIELDS[lever]})


class Change(NamedTuple):
    levers: tuple[str, ...]  # several, if they pay only together
    before: Setting
    after: Setting
    adds: float


def changes_in_order(
    simulation: Simulation, today: Evaluation, advised: Evaluation
) -> list[Change]:
    """Each is counted on top of the changes before it, so they add up.

    They are made in the order in which each pays, the best paying first. One that pays only once a
    later one is made is joined to it.
    """
    moved = moved_levers(today.setting, advised.setting)

    def mixed(levers: Sequence[str]) -> Setting:
        return taken_from(today.setting, advised.setting, levers)

    parts = [part for size in range(1, len(moved)) for part in combinations(moved, size)]
    means = simulation.totals([*map(mixed, parts)]).profit.mean(axis=1)
    worth = dict(zip(map(frozenset, parts), means.tolist(), strict=True))
    worth |= {frozenset(): today.mean, frozenset(moved): advised.mean}

    def steps(order: tuple[str, ...]) -> list[float]:
        return np.diff([worth[frozenset(order[:n])] for n in range(len(order) + 1)]).tolist()

    orders, paying = list(permutations(moved)), len(moved)
    if advised.setting.trial:  # it costs, wherever it comes
        paying -= 1
        if not advised.setting.is_opening:
            orders = [order for order in orders if order[-1] == "timing"]
    best = max(orders, key=lambda order: (min([0, *steps(order)[:paying]]), steps(order)))
    changes, first = [], 0
    for last, lever in enumerate(best, start=1):
        adds = worth[frozenset(best[:last])] - worth[frozenset(best[:first])]
        is_needed = worth[frozenset(moved) - {lever}] < advised.mean
        if adds > 0 or last >= paying or not is_needed:
            changes.append(Change(best[first:last], mixed(best[:first]), mixed(best[:last]), adds))
            first = last
    return changes


def ranked(changes: Sequence[Change]) -> dict[str, float]:
    """What each lever adds, the largest first. Those that pay only together share it equally."""
    adds = dict.fromkeys(FIELDS, 0.0)
    adds |= {lever: each.adds / len(each.levers) for each in changes for lever in each.levers}
    return {lever: adds[lever] for lever in sorted(adds, key=lambda lever: -adds[lever])}
