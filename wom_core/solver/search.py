"""The forward search over exact reputations: all live beginnings of plans, as one array."""

from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.period_step import Market, step
from wom_core.progress import Progress
from wom_core.solver.upper_bound import GridBound

_FEW = 256  # up to this many beginnings, thinning them out costs more than it saves
_BLOCK = 4096  # beginnings extended at a time, few enough to stay in the processor's cache


class Found(NamedTuple):
    """An entry a scenario. No plan earns more than the largest of floor, `profit` and `lost`."""

    profit: Floats  # of the best plan above the floor, or -inf
    high: Flags  # that plan, a row a period
    lost: Floats  # the best bound dropped for want of room, or -inf


def search(
    market: Market, bound: GridBound, floor: Floats, width: int, progress: Progress
) -> Found:
    """Look for plans that earn more than `floor`, thinning the beginnings to `width` each."""
    count, periods = len(floor), bound.periods
    owner, reputation, earned = np.arange(count), market.start, np.zeros(count)
    lost = np.full(count, -np.inf)
    plans = np.zeros((count, (periods + 7) // 8), dtype=np.uint8)  # a bit a period
    market, few = market.lean(), min(4 * width, _FEW)
    for t in range(periods):
        size = len(owner)
        if size > few:
            progress(t / periods)
        following, totals, promise = _extend(market.at(t), bound, t, owner, reputation, earned)
        live = (promise > (floor.squeeze() if count == 1 else floor[owner])).ravel().nonzero()[0]
        if len(live) > few:
            owners = owner.take(live, mode="wrap")
            many = np.bincount(owners)[owners] > few
            crowd, owners = live[many], owners[many]
            keep = _distinct(owners, following.take(crowd), totals.take(crowd))
            if len(keep) > width:
                keep = keep[_most_promising(owners[keep], promise.take(crowd[keep]), width, lost)]
            live = np.concatenate([live[~many], crowd[keep]])
        owner = owner.take(live, mode="wrap")
        reputation, earned = following.take(live), totals.take(live)
        plans = plans.take(live, axis=0, mode="wrap")
        plans[:, t // 8] |= (live >= size).view(np.uint8) << (t % 8)
        if not len(live):
            break

    order = np.lexsort((-earned, owner))  # on a tie, the first in the array wins
    best = order[np.diff(owner[order], prepend=-1) != 0]
    found = Found(np.full(count, -np.inf), np.zeros((periods, count), dtype=bool), lost)
    found.profit[owner[best]] = earned[best]
    found.high[:, owner[best]] = np.unpackbits(plans[best], 1, periods, bitorder="little").T
    return found


def _extend(
    market: Market, bound: GridBound, t: int, owner: Ints, reputation: Floats, earned: Floats
) -> tuple[Floats, Floats, Floats]:
    """Next reputation, profit so far, and that plus the bound: a row for L and a row for H."""
    if len(owner) <= _BLOCK:
        both = step(market.take(owner), reputation)
        total = earned + both.profit
        return both.next_reputation, total, total + bound.at(t + 1, both.next_reputation, owner)
    joined = np.empty((3, 2, len(owner)))
    for start in range(0, len(owner), _BLOCK):
        part = slice(start, start + _BLOCK)
        joined[:, :, part] = _extend(market, bound, t, owner[part], reputation[part], earned[part])
    return joined[0], joined[1], joined[2]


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
    counts = np.bincount(owner, minlength=len(lost))
    ends, cut = counts.cumsum().tolist(), np.full(len(lost), -np.inf)
    for crowded, (count, end) in enumerate(zip(counts.tolist(), ends, strict=True)):
        if count > width:
            cut[crowded] = np.partition(promise[end - count : end], -width - 1)[-width - 1]
    np.maximum(lost, cut, out=lost)
    least = cut.repeat(counts)
    keep, tied = promise > least, np.flatnonzero(promise == least)
    # What room is left goes to those that tie with the best left out, evenly, for variety.
    ties = np.bincount(owner[tied], minlength=len(lost))
    room = (width - np.bincount(owner[keep], minlength=len(lost))) * (ties > 0)
    whose = np.arange(len(lost)).repeat(room)
    turn = np.arange(len(whose)) - (room.cumsum() - room)[whose]
    keep[tied[(ties.cumsum() - ties)[whose] + turn * ties[whose] // room[whose]]] = True
    return keep
