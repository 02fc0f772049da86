"""The peaks, dips and closures of a history that come round again."""

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.occasions import (
    HOLIDAYS,
    MONTHLY,
    YEARLY,
    Occasion,
    Occasions,
)
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats, Ints

# By name: the fewest times that it must have been seen, and how many standard errors it must stand
# out. Holidays are few and expected, so they need less than a date picked out of hundreds.
_TIMES = {HOLIDAYS: 1, YEARLY: 2, MONTHLY: 3}
_CLEAR = {HOLIDAYS: 3.0, YEARLY: 4.4, MONTHLY: 4.0}
_UNUSUAL = 0.85  # of the evidence counts
_AROUND = {"hour": 35, "day": 35, "month": 7, "quarter": 5}  # spans that give the usual level
_MOST_PEAKS = 40
_BY_CHANCE = 0.001  # of so many closed days in a row: it takes four, or more if they were common


def peaks(history: History, recurring: Occasions, fit: Regression) -> list[Term]:
    """The occasions on which the fit's errors stood out time after time."""
    errors = fit.errors
    weekdays = [e for t, e in fit.effects.items() if t.kind == "weekday" and history.unit == "day"]
    span, window = recurring.span, _AROUND.get(history.unit or "week", 13)
    by_span = pd.Series(errors).groupby(span[: len(errors)]).mean().reindex(range(span[-1] + 1))
    excess = (by_span - by_span.rolling(window, center=True, min_periods=1).median()).to_numpy()
    sizes = np.abs(excess[~np.isnan(excess)])
    # A median that includes the period itself makes its excess look smaller than it is.
    usual = max(np.percentile(sizes, 80) / 1.28 * (1 + 1 / window), 1e-3)
    excess = excess / usual

    columns: dict[str, list[Floats]] = {}
    evidence = [_standing_out(occasion, excess) for occasion in recurring.all]
    for at in np.argsort(-np.array(evidence), kind="stable"):
        if evidence[at] < 1 or sum(map(len, columns.values())) >= min(_MOST_PEAKS, len(sizes) / 6):
            break
        occasion = recurring.all[at]
        if _standing_out(occasion, excess) >= 1:  # still, now that the clearer ones are taken out
            column = np.isin(span, occasion.spans).astype(float)
            if weekdays and occasion.name != MONTHLY:
                column[occasion.spans] = _by_weekday(
                    occasion.spans, excess * usual, weekdays[0], usual
                )
            shape = column[occasion.spans] if weekdays else 1
            excess[occasion.spans] -= shape * np.nanmedian(excess[occasion.spans] / shape)
            columns.setdefault(occasion.name, []).append(column)
    return [Term(name, name, np.array(flags, float).T) for name, flags in columns.items()]


def _by_weekday(days: Ints, excess: Floats, weekday: Floats, noise: float) -> Floats:
    """An occasion's effect on each of its days, over its mean.

    One that is busier or quieter than any weekday has a level of its own, on whichever it falls,
    unless its days have shown that they keep their weekday's share.
    """
    seen = days[~np.isnan(excess[days])]
    levels = excess[seen] + weekday[seen]
    is_beyond = not weekday.min() - 2 * noise < levels.mean() < weekday.max() + 2 * noise
    if is_beyond and len(seen) * (levels.var() - excess[seen].var()) < 4 * noise**2:
        return (levels.mean() - weekday[days]) / excess[seen].mean()
    return np.ones(len(days))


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
        return usually[span] | _newly_shut(history)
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
    return usually[span] | _newly_shut(history)


def _newly_shut(history: History) -> Flags:
    """The coming days or hours of the week that were closed the last few times, in open weeks."""
    count = len(history.labels)
    shut = np.zeros(count + limits.MAX_PERIODS, dtype=bool)
    if history.starts is None or history.unit not in ("hour", "day"):
        return shut
    is_open, slots = history.demand > 0, timeline.slot(history.starts, history.unit)
    is_closed = history.demand == 0
    is_closed |= False if history.closed is None else history.closed
    week = len(set(slots))
    in_open_week = pd.Series(is_open).rolling(week, min_periods=1, center=True).mean() > 0.4
    coming = timeline.slot(
        timeline.coming(history.starts, history.unit, limits.MAX_PERIODS), history.unit
    )
    for slot in set(slots):
        mine = np.flatnonzero((slots == slot) & (is_open | is_closed) & in_open_week)
        times = len(mine) - 1 - np.flatnonzero(is_open[mine]).max(initial=-1)
        before = mine[: len(mine) - times]
        by_chance = max(is_closed[before].mean(), 0.15) ** times if len(before) else 1
        shut[count:] |= (coming == slot) & (by_chance < _BY_CHANCE)
    return shut
