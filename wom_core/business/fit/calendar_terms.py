"""The terms that a calendar may have: growth, a short cycle and a smooth long one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats, Ints

_HARMONICS = (1, 2, 3, 4, 6)
_LONGEST_SHORT = 31
_USUAL_LENGTHS = (4, 5, 6, 7, 12, 24, 52, 365)
_SEARCHED = 6.0  # in -2 log-likelihood, for having picked an unusual length out of many


@dataclass(frozen=True, eq=False)
class Term:
    """Columns of a regression on log demand, for the history and the periods after it."""

    kind: str  # "growth", "cycle", "weekday", "season", a lever or an occasion; one of each at most
    name: str
    columns: Floats
    length: int = 0  # of its cycle, in periods
    cost: float = 0.0
    slots: Ints | None = None  # of a short cycle: each period's place in it
    # Of a lever that demand itself moves: what a change in log demand does to this column.
    feedback: Callable[[Floats], Floats] | None = None

    @property
    def width(self) -> int:
        return self.columns.shape[1]


def candidates(history: History, used: Flags) -> list[Term]:
    """The terms that the `used` periods are enough to judge."""
    last = int(np.flatnonzero(used)[-1])
    places = np.arange(len(used) + limits.MAX_PERIODS)
    # Growth fades, to add at most as much again as was seen.
    ahead = places / len(used) - 1
    ahead = np.where(ahead > 0, -np.expm1(-ahead.clip(0)), ahead)
    terms = [Term("growth", "growth", ahead[:, None])]
    if history.starts is not None and history.unit:
        return terms + _dated(history.starts, history.unit, last)
    logs = np.log(history.demand[used] + history.demand[used].mean() / 20)
    for length in _short_lengths(np.flatnonzero(used), logs):
        name = "weekday" if history.unit == "day" and length <= 7 else f"cycle of {length} periods"
        terms.append(_by_slot("cycle", name, places % length, length, _cost(length)))
    for length in _long_lengths(np.flatnonzero(used), logs, history.unit):
        terms += _smooth(f"cycle of {length} periods", places / length, length, _cost(length))
    return terms


def _dated(starts: timeline.Times, unit: timeline.Unit, last: int) -> list[Term]:
    times = np.concatenate([starts, timeline.coming(starts, unit, limits.MAX_PERIODS)])
    days = (times - times[0]) / np.timedelta64(1, "D")
    seen = days[last] + 365.25 / timeline.IN_A_YEAR[unit]
    hours, weekdays, terms = timeline.hour(times), timeline.weekday(times), []
    if unit == "hour" and seen >= 2:
        terms.append(_by_slot("cycle", "hour of the day", hours, len(set(hours))))
        # A few days cannot give each hour its own level.
        waves = _smooth("hour of the day", hours / 24, 24)
        each = terms[0]
        terms += [replace(each, columns=w.columns) for w in waves if w.width < each.width / 2]
    if unit in ("hour", "day") and seen >= 12:
        week = int((days < 7).sum())
        terms.append(_by_slot("weekday", "weekday", weekdays, week))
    if unit == "hour" and seen >= 12:
        weekend = (weekdays >= 5)[:, None]
        terms += [
            Term("weekend", w.name, w.columns * weekend) for w in waves if w.width < each.width
        ]
    if unit != "year" and seen >= 360:
        # Months differ in length, so they are counted.
        by_count = unit in ("month", "quarter")
        years = np.arange(len(times)) / timeline.IN_A_YEAR[unit] if by_count else days / 365.25
        length = 52 if unit == "week" else int((years < 0.999).sum())
        # A single year cannot tell a sharp season from chance.
        terms += _smooth("time of year", years, length)[: 2 if seen < 500 else None]
    if unit == "day" and seen >= 700:  # the week may have another shape in the holiday months
        by_month = _by_slot(
            "season", "time of year", times.astype("M8[M]").astype(np.intp) % 12, length
        )
        weekend = (weekdays >= 5) - np.mean(weekdays >= 5)
        for season in (replace(by_month, slots=None), *_smooth("time of year", years, length)[:2]):
            terms.append(
                Term("weekend", season.name, season.columns * weekend[:, None], cost=_SEARCHED)
            )
        terms.append(replace(by_month, slots=None, cost=_SEARCHED))
    return [term for term in terms if term.width]


def _cost(length: int) -> float:
    return 2.0 if length in _USUAL_LENGTHS else _SEARCHED


def _by_slot(kind: str, name: str, slots: Ints, length: int, cost: float = 0.0) -> Term:
    """A level for each slot. They add up to 0."""
    each = (slots[:, None] == np.unique(slots)).astype(float)
    return Term(kind, name, each[:, 1:] - each[:, :1], length, cost, slots)


def _smooth(name: str, turns: Floats, length: int, cost: float = 0.0) -> list[Term]:
    """Ever more harmonics, as far as a cycle of this length has them."""
    angles = 2 * np.pi * turns[:, None] * np.arange(1, max(_HARMONICS) + 1)
    waves = np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(len(turns), -1)
    widths = sorted({min(2 * count, length - 1) for count in _HARMONICS})
    return [Term("season", name, waves[:, :width], length, cost) for width in widths if width]


def _short_lengths(places: Ints, logs: Floats) -> list[int]:
    """The two lengths whose slots best explain the change from one period to the next."""
    follows = np.diff(places) == 1
    at, change = places[1:][follows], np.diff(logs)[follows]

    def misfit(length: int) -> float:
        counts = np.maximum(np.bincount(at % length), 1)
        rest = change - (np.bincount(at % length, change) / counts)[at % length]
        return len(at) * np.log(rest @ rest + 1e-12) + length * np.log(len(at))

    return sorted(range(2, min(_LONGEST_SHORT, len(at) // 3) + 1), key=misfit)[:2]


def _long_lengths(places: Ints, logs: Floats, unit: timeline.Unit | None) -> list[int]:
    """A year in the usual units, and the length of the strongest wave."""
    span = int(places[-1] - places[0] + 1)
    if unit:
        year = int(timeline.IN_A_YEAR[unit])
        return [year] if 1 < year <= span else []
    lengths = [length for length in (12, 52, 365) if span >= 1.4 * length]
    rest = np.zeros(span)
    rest[places - places[0]] = logs - np.polyval(np.polyfit(places, logs, 1), places)
    power, tried = np.abs(np.fft.rfft(rest, 16 * span)), np.arange(8, span // 2 + 1)
    if len(tried):
        lengths.append(int(tried[power[np.rint(16 * span / tried).astype(int)].argmax()]))
    return list(dict.fromkeys(lengths))


def merged(*calendars: Sequence[Term]) -> tuple[Term, ...]:
    """The widest term of each kind; on a tie, the last calendar's."""
    terms = sorted((term for terms in calendars for term in terms), key=lambda term: term.width)
    return tuple({term.kind: term for term in terms}.values())


def design(terms: Sequence[Term], rows: Ints) -> Floats:
    """A constant, then each term's columns."""
    return np.hstack([np.ones((len(rows), 1)), *(term.columns[rows] for term in terms)])
