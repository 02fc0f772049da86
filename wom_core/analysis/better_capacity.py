"""Whether another capacity would earn far more than any advertising plan can at this one.

Each capacity is tried with a few plans of the form H…HL…L only. That takes next to no time, and
the best plan at that capacity earns at least as much.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wom_core.analysis.sweeps import ample_capacity, most_demand
from wom_core.model.batches import batches
from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, play
from wom_core.model.scenario import Scenario
from wom_core.wording import significant

FAR_MORE = 1.25  # times the most that any plan earns now
_SHARES = np.linspace(0.05, 1, 20).tolist()  # of an ample capacity


class BetterCapacity(NamedTuple):
    capacity: float
    profit: float  # that it earns at least


def better_capacities(results: Sequence[Result]) -> list[BetterCapacity | None]:
    found: list[BetterCapacity | None] = [None] * len(results)
    for places in batches([result.scenario for result in results]):
        alike = [results[place].scenario for place in places]
        if alike[0].capacity is None:
            continue
        for place, best in zip(places, _best(alike), strict=True):
            if best.profit > FAR_MORE * max(results[place].upper_bound, 0):
                found[place] = best
    return found


def _best(alike: list[Scenario]) -> list[BetterCapacity]:
    periods, capacities = alike[0].periods, np.array([_round_capacities(s) for s in alike]).T
    highs = np.unique([0, *np.geomspace(1, periods, 7).round()])[:, None, None]
    market = Market.of(*alike)._replace(capacity=capacities)
    # Axes: plan, capacity, scenario.
    profits = np.max(sum(now.profit for now in play(market, lambda t, _: t < highs, periods)), 0)
    best = profits.argmax(axis=0), np.arange(len(alike))
    return list(map(BetterCapacity, capacities[best].tolist(), profits[best].tolist()))


def _round_capacities(s: Scenario) -> list[float]:
    ample = ample_capacity(s, most_demand(s))
    return [min(max(significant(share * ample, 2), 1e-6), s.market_size) for share in _SHARES]
