"""The capacity that a history shows."""

from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.fit.fit import Fit
from wom_core.business.beliefs.fit.outlook import RECENT
from wom_core.model.arrays import Floats

_ROUNDS = 8  # of a short cycle, which count as recent
_ALIKE = 1.1  # capacities within this ratio are one capacity


class Staffing(NamedTuple):
    capacity: float | None  # None if nobody was ever turned away
    schedule: tuple[float, ...] = ()  # for one cycle from the coming period


def staffing(found: Fit) -> Staffing:
    """The stated capacity, or else the one that would have served as many in all.

    It is by weekday or hour where the history has that cycle and the capacity follows it.
    """
    history = found.history
    cycles = [term for term in found.chosen.terms if term.slots is not None]
    cycle = min(cycles, key=lambda term: term.length, default=None)
    short = history.used & (history.served < history.demand)
    if history.capacity is None and not short.any():
        return Staffing(None)
    last = np.flatnonzero(short if history.capacity is None else history.used)[-1]
    recent = np.flatnonzero(history.used[: last + 1])[
        -(_ROUNDS * cycle.length if cycle else RECENT) :
    ]

    def capacity(places: np.ndarray) -> float:
        if history.capacity is not None and len(places):
            return float(history.capacity[places[-1]])
        return _serving(history.demand[places], history.served[places])

    overall = capacity(recent)
    if cycle and cycle.slots is not None:
        coming = cycle.slots[len(history.used) :][: cycle.length]
        each = np.array([capacity(recent[cycle.slots[recent] == slot]) for slot in coming])
        if np.isfinite(each).all() and each.max() > _ALIKE * each.min():
            return Staffing(
                float(f"{each.mean():.4g}"), tuple((each / each.mean()).round(3).tolist())
            )
    return Staffing(
        float(f"{round(overall) if overall >= 100 else overall:.4g}") if overall > 0 else None
    )


def _serving(demand: Floats, served: Floats) -> float:
    """The capacity S at which the sum of min(S, demand) is that of `served`; NaN if all were."""
    if not served.sum() < demand.sum():
        return np.nan
    levels = np.append(0, np.sort(demand))
    return float(np.interp(served.sum(), np.minimum(levels[:, None], demand).sum(axis=1), levels))
