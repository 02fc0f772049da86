"""The forward search over exact reputations: all live beginnings of plans, as one array."""

from typing import NamedTuple

import numpy as np

from wom_core.model import Flags, Floats, Ints, Market, step
from wom_core.progress import Progress
from wom_core.solver.bound import GridBound

_BLOCK = 4096  # beginnings extended at a time, few enough to stay in the processor's cache


class Found(NamedTuple):
    """An entry a scenario. No plan earns more than the largest of floor, `profit` and `lost`."""

    profit: Floats  # of the best plan above the floor, or -inf
    high: Flags  # that plan, a row a period
    lost: Floats  # the best bound dropped for want of room, or -inf


def search(
    market: Market, bound: GridBound, floor: Floats, width: int, progress: Progress
) -> Found:
    """Look for plans that earn more than `floor`, keeping `width` beginnings a scenario."""
    count, periods = len(floor), bound.periods
    owner, reputation, earned = np.arange(count), market.start, np.zeros(count)
    lost = np.full(count, -np.inf)
    trail = []
    for t in range(periods):
        progress(t / periods)
        size = len(owner)
        following, totals, promise = np.empty((3, 2, size))  # a row for L and a row for H
        for start in range(0, size, _BLOCK):
            part = slice(start, start + _BLOCK)
            both = step(market.take(owner[part]), reputation[part])
            following[:, part] = both.next_reputation
            totals[:, part] = total = earned[part] + both.profit
            promise[:, part] = total + bound.at(t + 1, both.next_reputation, owner[part])
        live = (promise > floor[owner]).ravel().nonzero()[0]
        owner, reputation = owner.take(live, mode="wrap"), following.take(live)
        keep = _distinct(owner, reputation, totals.take(live))
        if len(keep) > width:
            keep = keep[_most_promising(owner[keep], promise.take(live[keep]), width, lost)]
        live = live[keep]
        owner, reputation, earned = owner[keep], reputation[keep], totals.take(live)
        trail.append((live.astype(np.int32), size))
        if not len(live):
            break
    return Found(*_best_plans(trail, owner, earned, (periods, count)), lost)


def _distinct(owner: Ints, reputation: Floats, earned: Floats) -> Ints:
    """Order by scenario and reputation. Of equal states, keep the first that earned most."""
    order = np.lexsort((reputation, owner))
    in_order = reputation[order]
    same = in_order[1:] == in_order[:-1]
    if not same.any():
        return order
    opens = np.concatenate([[True], ~same | (np.diff(owner[order]) != 0)])
    group, earned = opens.cumsum() - 1, earned[order]
    best = np.flatnonzero(earned == np.maximum.reduceat(earned, np.flatnonzero(opens))[group])
    return order[best[np.diff(group[best], prepend=-1) != 0]]


def _most_promising(owner: Ints, promise: Floats, width: int, lost: Floats) -> Flags:
    """Mark each scenario's `width` best, and raise `lost` to the best of those left out."""
    keep = np.ones(len(owner), dtype=bool)
    counts = np.bincount(owner)
    ends = counts.cumsum()
    for crowded in np.flatnonzero(counts > width):
        part = slice(ends[crowded] - counts[crowded], ends[crowded])
        mine = promise[part]
        cut = np.partition(mine, -width - 1)[-width - 1]
        chosen = mine > cut
        tied, room = np.flatnonzero(mine == cut), width - int(chosen.sum())
        chosen[tied[np.arange(room) * len(tied) // max(room, 1)]] = True  # evenly, for variety
        keep[part] = chosen
        lost[crowded] = max(lost[crowded], cut)
    return keep


def _best_plans(
    trail: list[tuple[np.ndarray, int]], owner: Ints, earned: Floats, shape: tuple[int, int]
) -> tuple[Floats, Flags]:
    """Walk back from each scenario's best end. On a tie, the highest final reputation wins."""
    profit, high = np.full(shape[1], -np.inf), np.zeros(shape, dtype=bool)
    if len(owner):
        order = np.lexsort((earned, owner))
        place = order[np.diff(owner[order], append=-1) != 0]
        winners = owner[place]
        profit[winners] = earned[place]
        levels = []
        for live, size in reversed(trail):
            level, place = np.divmod(live[place], size)
            levels.append(level)
        high[:, winners] = levels[::-1]
    return profit, high
