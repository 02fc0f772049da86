"""What the paper's claims speak of besides profit: plans, revenue, and promises kept."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, Period, fill_rate, play
from wom_core.model.plans import as_flags

_FIRMS = ("aware", "naive")
_ALONG_THE_WAY = ("served", "overpromise", "high_when_full")
MEASURES = [
    *("aware_highs", "naive_highs", "naive_first_high", "naive_back_to_low"),
    *(f"{firm}_{name}" for firm in _FIRMS for name in _ALONG_THE_WAY),
]


def measures(results: Sequence[Result]) -> pd.DataFrame:
    """A row a result, for scenarios of one capacity mode.

    `overpromise` is by how many points reputation after advertising exceeds the fill rate, in the
    mean of the periods with customers. `high_when_full` is the per cent of all periods in which the
    firm advertises high and turns customers away.
    """
    plans = pd.DataFrame(
        {
            "aware_highs": [r.aware.plan.count("H") for r in results],
            "naive_highs": [r.naive.plan.count("H") for r in results],
            "naive_first_high": [(r.naive.plan + "H").index("H") + 1 for r in results],
            "naive_back_to_low": np.array([r.switching_points.sp2 for r in results], dtype=float),
        }
    )
    by_horizon = defaultdict(list)
    for place, result in enumerate(results):
        by_horizon[result.scenario.periods].append(place)
    ways = np.zeros((len(results), len(_FIRMS), len(_ALONG_THE_WAY)))
    for places in by_horizon.values():
        market = Market.of(*(results[place].scenario for place in places))
        for side, firm in enumerate(_FIRMS):
            ways[places, side] = _along(market, [getattr(results[n], firm).plan for n in places])
    return plans.join(pd.DataFrame(ways.reshape(len(results), -1), columns=MEASURES[4:]))


def _along(market: Market, plans: list[str]) -> np.ndarray:
    high = np.array([as_flags(plan) for plan in plans]).T
    path = Period(*np.array(list(play(market, lambda t, _: high[t], len(high)))).swapaxes(0, 1))
    has_customers = path.demand > 0
    above = (path.lifted - fill_rate(path.served, path.demand)).clip(0) * has_customers
    overpromise = 100 * above.sum(axis=0) / has_customers.sum(axis=0).clip(1)
    when_full = 100 * (high & (path.demand > path.served)).mean(axis=0)
    return np.column_stack([path.served.sum(axis=0), overpromise, when_full])
