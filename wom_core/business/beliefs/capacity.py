"""The capacity and the unevenness that agree with a history's recent periods.

Requests and served alone do not tell a small capacity from a large one with sharp peaks. So a
capacity counts as known only if it is stated, or if service keeps stopping at the same ceiling.
"""

from typing import NamedTuple

import numpy as np

from wom_core.business.answers import Pair
from wom_core.business.beliefs import priors, unevenness
from wom_core.business.fit.fit import Fit
from wom_core.model.arrays import Floats
from wom_core.model.period_step import number_served
from wom_core.wording import significant

_RECENT, _ROUNDS = 26, 8  # periods, or rounds of a short cycle: older capacity may have changed
_ALIKE = 1.1  # capacities within this ratio are one capacity
_AT_THE_CEILING, _TIMES = 0.98, 3  # service stops this near to a ceiling, too often for chance
_HALVINGS = 3  # of a period's weight, from the latest back to the first of the recent ones
_BUSY = 75  # the percentile of load that stands for a busy period, where peaks show best
_GUESSES = np.geomspace(1, 3, 40)  # capacities, as multiples of the most that was served


class Capacity(NamedTuple):
    capacity: float | None  # None if nobody was turned away, and none is stated
    is_known: bool = False
    schedule: tuple[float, ...] = ()  # for one short cycle from the coming period
    busy_period: Pair | None = None  # as in `Measured`


def capacity_in(found: Fit, stated: float | None) -> Capacity:
    """`stated` is the manager's answer, for an average period."""
    history = found.history
    cycles = [term for term in found.calendar if term.slots is not None]
    cycle = min(cycles, key=lambda term: term.length, default=None)
    recent = np.flatnonzero(history.used & (history.demand > 0))
    recent = recent[-max(_RECENT, _ROUNDS * cycle.length if cycle else 0) :]
    kept = 1 - history.cancelled_share
    requests, served = kept * history.demand[recent], kept * history.served[recent]
    slots, coming = np.zeros(len(recent), dtype=int), np.zeros(1, dtype=int)
    if cycle and cycle.slots is not None:
        slots, coming = cycle.slots[recent], cycle.slots[len(history.used) :][: cycle.length]

    rooms, is_known = None if history.capacity is None else history.capacity[recent], True
    if rooms is None:
        rooms = _ceilings(requests, served, slots)
        rooms = None if stated and rooms is not None and np.ptp(rooms) == 0 else rooms
    if rooms is None:
        if not stated and (served >= requests).all():
            return Capacity(None)
        rooms, is_known = np.full(len(recent), stated or _guess(requests, served)), bool(stated)
    rooms = rooms.clip(1e-6)
    each = np.array([rooms[slots == slot][-1] if slot in slots else rooms[-1] for slot in coming])
    schedule = each / each.mean() if each.max() > _ALIKE * each.min() else np.zeros(0)
    capacity = stated or significant(float(each.mean() if len(schedule) else rooms[-1]), 6)

    likelihood = unevenness.log_likelihood(
        requests, served, rooms, fading=0.5 ** (_HALVINGS / len(recent))
    )
    chances = unevenness.prior(float(requests.mean())) * np.exp(likelihood - likelihood.max())
    uneven = priors.quantiles(unevenness.GRID, chances, np.array([0.5]))
    busy = np.percentile(requests / rooms, _BUSY, keepdims=True) * capacity
    lost = busy - number_served(busy, np.array(capacity), uneven)
    busy_period = significant(busy.item(), 4), significant(lost.item(), 3)
    return Capacity(capacity, is_known, tuple(schedule.round(3).tolist()), busy_period)


def _ceilings(requests: Floats, served: Floats, slots: np.ndarray) -> Floats | None:
    """The most served, in all or by slot, if that is where service stopped whenever it did."""
    short = served < requests
    for groups in (0 * slots, slots):
        most = np.array([served[groups == group].max() for group in groups])
        is_often = all((short & (groups == group)).sum() >= _TIMES for group in set(groups))
        if is_often and (served[short] >= _AT_THE_CEILING * most[short]).all():
            return most
    return None


def _guess(requests: Floats, served: Floats) -> float:
    """The likeliest capacity that is no less than the most that was served."""
    rooms = max(served.max(), 1e-6) * _GUESSES
    prior = np.log(unevenness.prior(float(requests.mean())))
    fits = [
        (unevenness.log_likelihood(requests, served, np.full(len(served), room), 1) + prior).max()
        for room in rooms
    ]
    best = float(rooms[np.argmax(fits)])
    return float(np.ceil(best)) if best >= 1 else best
