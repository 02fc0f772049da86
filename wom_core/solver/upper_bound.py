"""Upper bounds on the profit still to be earned, from cells of reputation.

A cell's bound is its best profit this period plus the best bound among the cells that its
image touches. docs/solver.md says why that holds, rounding included.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wom_core.model import period_step
from wom_core.model.arrays import Floats, Ints
from wom_core.model.period_step import Market

EPSILON = float(np.finfo(float).eps)
_MOST_LINKS = 24  # a cell, on average; about 6 is usual
_CELLS_KEPT = 400_000  # whose links are kept for periods that come round again
_OVERLAP = 1e-13  # grid cells overlap by more than the rounding in finding a cell


class Moves(NamedTuple):
    """Where cells can lead: from cell `source`, earning at most `reward`, into [low, high]."""

    source: Ints
    reward: Floats
    low: Floats
    high: Floats


def moves(market: Market, low: Floats, high: Floats) -> Moves:
    """The moves from the cells [low, high]: one a level, and two where demand starts inside."""
    least = period_step.advertise(low, market.lift) - 4 * EPSILON
    most = period_step.advertise(high, market.lift) + 4 * EPSILON
    demand = period_step.demand_at(most, market.size, market.threshold)
    reward = period_step.earnings(market, *period_step.serve(market, demand), market.spend)

    first = np.maximum(least, market.threshold)
    bottom, top = _image(market, first, most)
    sells = most > market.threshold
    image_low, image_high = np.where(sells, bottom, least), np.where(sells, top, most)

    level, cell = np.nonzero(sells & (least <= market.threshold))
    every = np.arange(len(low))
    return Moves(
        np.concatenate([every, every, cell]),
        np.concatenate([reward.ravel(), reward[level, cell]]),
        np.concatenate([image_low.ravel(), least[level, cell]]),
        np.concatenate([image_high.ravel(), first[level, cell]]),
    )


def _image(market: Market, first: Floats, last: Floats) -> tuple[Floats, Floats]:
    """The least and the most next reputation from R' in [first, last], where there is demand."""
    capacity = market.capacity
    if capacity is None:
        ends = np.array([first, last])
        left, right = period_step.word_of_mouth(ends, np.ones(()), market.memory, market.praise)
        return left - 8 * EPSILON, right + 8 * EPSILON
    if market.unevenness is not None or market.turnaway_weight is not None:
        return _image_by_slope(market, capacity, first, last)
    # R⁺ rises to the kink at D = S, falls to the trough and rises again.
    turns = (period_step.full_at(market, capacity), period_step.trough(market, capacity))
    peak, dip = (np.minimum(np.maximum(turn, first), last) for turn in turns)
    points = np.array([first, last, peak, dip])
    left, right, top, bottom = period_step.after_service(market, points, capacity)
    # The fill rate F, which is largest at the cell's lower end, magnifies the rounding of demand.
    demand = period_step.demand_at(first, market.size, market.threshold)
    fill = period_step.fill_rate(capacity, np.maximum(demand, capacity))
    magnified = market.praise * fill**2 * market.size / np.maximum(capacity, 1e-300)
    slack = 8 * EPSILON * (1.0 + magnified)
    return np.minimum(left, bottom) - slack, np.maximum(right, top) + slack


def _image_by_slope(
    market: Market, capacity: Floats, first: Floats, last: Floats
) -> tuple[Floats, Floats]:
    """`_image` under unevenness or a turn-away weight, where R⁺ turns at no known point.

    R⁺ is at least its value at `first`, and at most its value at `last`, but for what it can fall
    in between. That is limited by its steepest slope, and by the whole fall of the rating.
    """
    ends = np.array([first, last])
    demand = np.maximum(period_step.demand_at(ends, market.size, market.threshold), 1e-200)
    served = period_step.number_served(demand, capacity, market.unevenness)
    fill, weight = served / demand, market.turnaway_weight
    left, right = period_step.word_of_mouth(ends, fill, market.memory, market.praise, weight)
    best, worst = period_step.rating(fill, weight)

    # -dF/dD = F² (Q/S)^(1/h - 1) / S, in which F falls and Q rises; and dD/dR' = Λ k / R'².
    room = np.maximum(capacity, 1e-200)
    unevenness = 0.0 if market.unevenness is None else market.unevenness
    used = np.minimum(served[1] / room * (1 + 8 * EPSILON), 1.0)
    strength = market.praise * (1.0 if weight is None else weight)
    magnified = strength * fill[0] ** 2 * market.size / room
    crowding = np.float_power(used, 1 / np.maximum(unevenness, 1e-300) - 1)
    steepest = magnified * crowding * market.threshold / first**2 - market.memory
    fall = np.minimum(steepest * (last - first), market.praise * (best - worst)).clip(0)
    slack = 16 * EPSILON * (1.0 + strength + magnified)
    return left - fall - slack, right + fall + slack


def _capped(step: Moves, first: Ints, last: Ints, owner: Ints, cells: int) -> Floats:
    """Narrow `first` and `last` in place if need be, and return the rewards to go with them.

    With absurd magnitudes, rounding can make every image cover much of the grid. Such a scenario
    gets the plain bound instead: each cell leads to itself, with the best reward of any.
    """
    swamped = np.flatnonzero(np.bincount(owner, last - first) > _MOST_LINKS * cells)
    rewards = step.reward.copy()
    for scenario in swamped:
        mine = owner == scenario
        first[mine] = last[mine] = step.source[mine]
        rewards[mine] = rewards[mine].max()
    return rewards


class GridBound:
    """One grid of cells for all periods, for many scenarios at once.

    Sales happen between the purchase threshold and 1, so the closer the threshold is to 1, the
    more the cells crowd there: they are equal in 1 / (pole - R), with the pole just above 1.
    """

    def __init__(self, market: Market, periods: int, cells: int) -> None:
        self.periods = periods
        count = len(market.start)
        margin = np.sqrt(np.maximum(1.0 - market.threshold, 1e-4))
        self._pole = 1.0 + margin
        self._scale = (cells - 0.5) * margin * self._pole  # R = 1 falls inside the last cell
        self._origin = self._scale / self._pole
        self._first = np.arange(count) * cells

        owner, place = np.divmod(np.arange(count * cells), cells)
        pole, scale, origin = self._pole[owner], self._scale[owner], self._origin[owner]
        low = np.maximum(pole - scale / (origin + place) - _OVERLAP, 0.0)
        high = np.minimum(pole - scale / (origin + place + 1) + _OVERLAP, 1.0)
        lean = market.lean()

        @lru_cache(max(1, _CELLS_KEPT // len(owner)))
        def links(t: int) -> tuple[Ints, Floats, Ints]:
            return self._links(moves(lean.at(t).take(owner), low, high), owner, cells)

        self._table = np.full((periods + 1, count * cells), -np.inf)
        self._table[periods] = 0.0
        alike = market.first_alike(periods)
        for t in reversed(range(periods)):
            source, reward, target = links(alike[t])
            np.maximum.at(self._table[t], source, reward + self._table[t + 1].take(target))

    def _links(self, step: Moves, owner: Ints, cells: int) -> tuple[Ints, Floats, Ints]:
        """Source, reward and target, for each cell that a move touches."""
        whose = owner[step.source]
        first = self._cell(np.clip(step.low, 0.0, 1.0), whose)
        last = self._cell(np.clip(step.high, 0.0, 1.0), whose)
        rewards = _capped(step, first, last, whose, cells)
        touched = last - first + 1
        move = np.repeat(np.arange(len(touched)), touched)
        target = np.arange(len(move)) + (last + 1 - touched.cumsum())[move]
        return step.source[move], rewards[move], target

    def _cell(self, reputation: Floats, owner: Ints) -> Ints:
        if len(self._pole) == 1:  # the same sum, without the look-ups
            place = self._scale.item() / (self._pole.item() - reputation) - self._origin.item()
            return place.astype(np.intp)
        place = self._scale[owner] / (self._pole[owner] - reputation) - self._origin[owner]
        return place.astype(np.intp) + self._first[owner]

    def at(self, period: int, reputation: Floats, owner: Ints) -> Floats:
        """At most this can be earned from `period` (from 0) on, in scenario `owner`."""
        return self._table[period].take(self._cell(reputation, owner))
