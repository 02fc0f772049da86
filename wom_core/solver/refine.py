"""Refinement: bound and search again, with finer cells and more room, until there is a proof."""

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.period_step import Market, demand_at, earnings
from wom_core.progress import Progress, within
from wom_core.solver.effort import TOLERANCE, Stage
from wom_core.solver.search import search
from wom_core.solver.simple_plans import Plans
from wom_core.solver.upper_bound import EPSILON, GridBound

_CELLS_AT_ONCE = 12_288  # over all scenarios of one array


def _at_most(market: Market, periods: int) -> tuple[Floats, Floats]:
    """The most that sales could bring in over the horizon, and the most profit.

    Full at the low level throughout cannot be beaten. This settles Proposition 5's case.
    """
    each = market.at(np.arange(periods))
    if each.capacity is None:
        served = capacity = demand_at(np.ones(1), each.size, each.threshold)
    else:
        capacity = each.capacity
        served = np.minimum(capacity, each.size) * (each.threshold < 1)
    sales, profit = each.margin * served, earnings(each, served, capacity, each.spend[0])
    if market.calendar is None:
        return sales * periods, profit * periods
    return sales.cumsum(axis=0)[-1], profit.cumsum(axis=0)[-1]


class Race:
    """For each scenario, the best plan so far and a bound on all plans, closing on each other."""

    def __init__(self, market: Market, naive: Plans) -> None:
        self.market, self.periods = market, len(naive.high)
        self.profit, self.high = naive.profit.copy(), naive.high.copy()
        revenue, self._ceiling = _at_most(market, self.periods)
        # Half of the tolerance is for pruning. The rest covers the rounding in sums of profits.
        self._margin = TOLERANCE / 2 * revenue
        rounding = 2 * EPSILON * self.periods * (2 * revenue + abs(naive.profit))
        self._spare = self._margin + np.maximum(self._margin, rounding)

    @property
    def proven(self) -> Flags:
        return self._ceiling <= self.profit + self._margin

    @property
    def upper_bound(self) -> Floats:
        return np.where(self.proven, self.profit, self._ceiling) + self._spare

    def run(self, stages: list[Stage], progress: Progress) -> None:
        done, cost = 0, sum(stage.cost for stage in stages)
        for stage in stages:
            pending = np.flatnonzero(~self.proven)
            if not len(pending):
                return
            together = max(1, _CELLS_AT_ONCE // stage.cells)
            report = within(progress, done / cost, (done + stage.cost) / cost)
            for start in range(0, len(pending), together):
                index = pending[start : start + together]
                shares = (start / len(pending), (start + len(index)) / len(pending))
                self._try(index, stage, within(report, *shares))
            done += stage.cost

    def _try(self, index: Ints, stage: Stage, progress: Progress) -> None:
        market = self.market.take(index)
        bound = GridBound(market, self.periods, stage.cells)
        floor = self.profit[index] + self._margin[index]
        found = search(market, bound, floor, stage.width, progress)
        better = found.profit > floor
        self.profit[index[better]] = found.profit[better]
        self.high[:, index[better]] = found.high[:, better]
        self._ceiling[index] = np.minimum(self._ceiling[index], found.lost)
