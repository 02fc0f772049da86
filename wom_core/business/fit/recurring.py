"""The peaks, dips and closures of a history that come round again."""

import numpy as np
import pandas as pd

from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.occasions import (
    HOLIDAYS,
    MONTHLY,
    YEARLY,
    Occasion,
    Occasions,
)
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats, Ints

# By name: the fewest times that it must have been seen, and how many standard errors it must stand
# out. Holidays are few and expected, so they need less than a date picked out of hundreds.
_TIMES = {HOLIDAYS: 1, YEARLY: 2, MONTHLY: 3}
_CLEAR = {HOLIDAYS: 3.0, YEARLY: 4.4, MONTHLY: 4.0}
_UNUSUAL = 0.85  # of the evidence counts
_AROUND = {"hour": 35, "day": 35, "month": 7, "quarter": 5}  # spans that give the usual level
_MOST_PEAKS = 40


def peaks(history: History, recurring: Occasions, errors: Floats) -> list[Term]:
    """The occasions on which `errors`, an entry a period or NaN, stood out time after time."""
    span, window = recurring.span, _AROUND.get(history.unit or "week", 13)
    by_span = pd.Series(errors).groupby(span[: len(errors)]).mean().reindex(range(span[-1] + 1))
    excess = (by_span - by_span.rolling(window, center=True, min_periods=1).median()).to_numpy()
    sizes = np.abs(excess[~np.isnan(excess)])
    # A median that includes the period itself makes its excess look smaller than it is.
    usual = max(np.percentile(sizes, 80) / 1.28 * (1 + 1 / window), 1e-3)
    excess = excess / usual

    columns: dict[str, list[Flags]] = {}
    evidence = [_standing_out(occasion, excess) for occasion in recurring.all]
    for at in np.argsort(-np.array(evidence), kind="stable"):
        if evidence[at] < 1 or sum(map(len, columns.values())) >= min(_MOST_PEAKS, len(sizes) / 6):
            break
        occasion = recurring.all[at]
        if _standing_out(occasion, excess) >= 1:  # still, now that the clearer ones are taken out
            excess[occasion.spans] -= np.nanmedian(excess[occasion.spans])
            columns.setdefault(occasion.name, []).append(np.isin(span, occasion.spans))
    return [Term(name, name, np.array(flags, float).T) for name, flags in columns.items()]


def _standing_out(occasion: Occasion, excess: Floats) -> float:
    """1 or more if it does so clearly, mostly on one side, and not just on one visit."""
    spans = occasion.spans[~np.isnan(excess[occasion.spans])]
    if len(spans) < _TIMES[occasion.name]:
        return 0.0
    sizes = np.sort(excess[spans] * np.sign(excess[spans].sum()))
    sizes = np.minimum(sizes, sizes[(len(sizes) - 1) // 2] * 1.25)
    if sizes[len(sizes) // 4] <= 0 or _visits(spans) < _TIMES[occasion.name]:
        return 0.0
    clearness = sizes.sum() / np.sqrt(len(sizes)) / _CLEAR[occasion.name]
    return float(clearness * (1 if occasion.is_usual else _UNUSUAL))


def _visits(spans: Ints, apart: int = 1) -> int:
    return int((np.diff(spans) > apart).sum()) + bool(len(spans))


def closures(history: History, recurring: Occasions) -> Flags:
    """For each period, past and coming, whether it falls on an occasion that is usually closed."""
    span, count = recurring.span, len(history.labels)
    usually = np.zeros(span[-1] + 1, dtype=bool)
    if history.closed is None or not history.closed.any():
        return usually[span]
    is_open, is_closed = (
        np.bincount(span[:count], flags, len(usually)) > 0
        for flags in (history.demand > 0, history.closed)
    )
    is_closed &= ~is_open
    closure = np.cumsum(is_open)  # the same all through one closure

    def is_habit(occasion: Occasion) -> bool:
        spans = occasion.spans[(is_open | is_closed)[occasion.spans]]
        times = len(set(closure[spans[is_closed[spans]]]))
        shut = is_closed[spans]
        return times >= _TIMES[occasion.name] and bool(shut[-2:].all() and shut.mean() > 0.6)

    def newly(occasion: Occasion) -> float:
        """The closed spans that it alone would explain, less the open ones that it would close."""
        spans = occasion.spans[~usually[occasion.spans]]
        return float(is_closed[spans].sum() - is_open[spans].sum()) - (not occasion.is_usual) / 2

    habits = [occasion for occasion in recurring.all if is_habit(occasion)]
    while habits and newly(best := max(habits, key=newly)) >= 1:
        usually[best.spans] = True
    return usually[span]
