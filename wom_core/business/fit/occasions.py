"""The times that come round again: a date, a day of the month, a public holiday."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Ints

YEARLY, MONTHLY, HOLIDAYS = "yearly peaks and dips", "time of the month", "public holidays"
_LONGEST_BREAK = 10  # days


class Occasion(NamedTuple):
    name: str  # one of the three above
    spans: Ints  # those in which it falls
    is_usual: bool = True  # on equal evidence, a usual way to recur wins


class Occasions(NamedTuple):
    span: Ints  # of each period, past and coming: its day if periods are hours, else itself
    all: list[Occasion]


def occasions(history: History) -> Occasions:
    """The likelier come first."""
    if history.starts is None or history.unit is None:
        places = np.arange(len(history.labels) + limits.MAX_PERIODS)
        year = int(timeline.IN_A_YEAR[history.unit]) if history.unit else 52
        return Occasions(places, list(_by_label(YEARLY, places % year)) if 1 < year < 400 else [])
    later = timeline.coming(history.starts, history.unit, limits.MAX_PERIODS)
    days, span = np.unique(np.append(history.starts, later).astype("M8[D]"), return_inverse=True)
    dates = pd.DatetimeIndex(days)
    if history.unit in ("hour", "day"):
        return Occasions(span, list(_of_days(dates, history.country)))
    if history.unit == "week":
        return Occasions(span, list(_of_weeks(dates, history.country)))
    return Occasions(span, [] if history.unit == "year" else list(_by_label(YEARLY, dates.month)))


def _of_days(days: pd.DatetimeIndex, country: str) -> Iterator[Occasion]:
    if named := _holidays(days, country):
        holiday = np.logical_or.reduce(list(named.values()))
        for chosen in (
            holiday & (days.day_of_week < 5),
            holiday & (days.day_of_week >= 5),
            *named.values(),
        ):
            yield Occasion(HOLIDAYS, np.flatnonzero(chosen))
        for beside in (np.append(holiday[1:], False), np.append(False, holiday[:-1])):
            yield Occasion(HOLIDAYS, np.flatnonzero(beside & ~holiday))
        for chosen in named.values():
            yield from _breaks_from(days[chosen], days)
    date, left = 100 * days.month + days.day, days.days_in_month - days.day
    yield from _by_label(YEARLY, date)
    yield from _by_label(MONTHLY, np.where(left < 3, 31 - left, days.day))
    yield from _by_label(MONTHLY, days.day, days.day > 25, is_usual=False)
    yield Occasion(YEARLY, np.flatnonzero((date > 1226) | (date == 102)), is_usual=False)
    after_easter = _after_easter(days)
    yield from _by_label(YEARLY, after_easter, abs(after_easter) <= 3)
    # Such as the first Monday of a month, its last Friday, and the day after its fourth Thursday.
    for nth in ((days.day - 1) // 7, (days.day - 2) // 7, np.where(left < 7, 5, -1)):
        yield from _by_label(MONTHLY, 7 * nth + days.day_of_week, nth >= 0, is_usual=False)
        label = 100 * days.month + 7 * nth + days.day_of_week
        yield from _by_label(YEARLY, label, nth >= 0, is_usual=False)


def _breaks_from(holiday: pd.DatetimeIndex, days: pd.DatetimeIndex) -> Iterator[Occasion]:
    """A holiday that moves, as a lunar one does, may begin a longer break than the law's."""
    firsts = holiday[holiday.to_series().diff().dt.days.fillna(365) > 200]
    if len(firsts) > 1 and np.ptp(firsts.day_of_year) > 7:
        since = (days - firsts[(firsts.searchsorted(days, "right") - 1).clip(0)]).days
        for length in range(2, _LONGEST_BREAK + 1):
            yield Occasion(HOLIDAYS, np.flatnonzero((since >= 0) & (since < length)), False)


def _of_weeks(starts: pd.DatetimeIndex, country: str) -> Iterator[Occasion]:
    days = pd.date_range(starts[0], periods=7 * len(starts))
    date = 100 * days.month + days.day

    def holding(name: str, chosen: Flags, is_usual: bool = True) -> Occasion:
        return Occasion(name, np.unique(np.flatnonzero(chosen) // 7), is_usual)

    if named := _holidays(days, country):
        for chosen in (np.logical_or.reduce(list(named.values())), *named.values()):
            yield holding(HOLIDAYS, chosen)
    yield from (
        holding(YEARLY, date == christmas_or_new_year) for christmas_or_new_year in (1225, 101)
    )
    yield from _by_label(YEARLY, days[3::7].isocalendar().week)
    yield from (holding(YEARLY, _after_easter(days) == after) for after in (-2, 1))
    yield from (holding(MONTHLY, chosen) for chosen in (days.day == 1, days.is_month_end))
    yield from (holding(MONTHLY, days.day == day, False) for day in (7, 15, 25))
    for occasion in _by_label(YEARLY, date, date != 229):
        yield Occasion(YEARLY, occasion.spans // 7, is_usual=False)


def _by_label(
    name: str, labels: ArrayLike, among: ArrayLike = True, is_usual: bool = True
) -> Iterator[Occasion]:
    groups = pd.Series(np.where(among, np.asarray(labels, float), np.nan))
    return (Occasion(name, spans, is_usual) for spans in groups.groupby(groups).indices.values())


def _after_easter(days: pd.DatetimeIndex) -> Ints:
    years, which = np.unique(days.year, return_inverse=True)
    easters = pd.DatetimeIndex([pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in years])
    return np.asarray((days - easters[which]).days)


def _holidays(days: pd.DatetimeIndex, country: str) -> dict[str, Flags]:
    """By name, the days on which each falls."""
    if not country:
        return {}
    import holidays

    code, _, region = country.partition("-")
    calendar = holidays.country_holidays(
        code, region or None, range(days[0].year, days[-1].year + 1)
    )
    dates = defaultdict(list)
    for date in sorted(calendar):
        for name in calendar.get_list(date):
            dates[name].append(date)
    return {
        name: np.isin(days.to_numpy("M8[D]"), np.array(when, "M8[D]"))
        for name, when in dates.items()
    }
