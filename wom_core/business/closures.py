"""When a business is closed: in some periods of its plan, or on some days of every year."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.money_and_dates import Terms
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats

Closure = int | str  # a period's number, or the first and last day as "12-24..01-01"
_DAYS = re.compile(r"(\d\d)-(\d\d)\.\.(\d\d)-(\d\d)")
_MOST = 100


def checked_closures(given: object) -> tuple[Closure, ...]:
    """From period numbers, dates, pairs of a first and a last date, and their own text."""
    many = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(many) > _MOST:
        raise InputError(f"List at most {_MOST} closures. Join neighbouring days.", "closed")
    return tuple(dict.fromkeys(map(_closure, many)))


def _closure(given: Any) -> Closure:
    ends = (given, given) if isinstance(given, date) else given
    if isinstance(ends, tuple | list) and [isinstance(end, date) for end in ends] == [True] * 2:
        return f"{ends[0]:%m-%d}..{ends[1]:%m-%d}"
    if np.issubdtype(type(given), np.integer) and 1 <= given <= 2 * limits.MAX_PERIODS:
        return int(given)
    try:
        days_of(given)
    except (ValueError, TypeError):
        raise InputError(
            f"A closure is a period's number, a date, or a first and a last date, not "
            f"{quoted(given)}.",
            "closed",
        ) from None
    return str(given)


def days_of(closure: str) -> tuple[date, date]:
    """The first and the last day, in a leap year."""
    if not (found := _DAYS.fullmatch(closure)):
        raise ValueError(closure)
    month, day, last_month, last_day = map(int, found.groups())
    return date(2000, month, day), date(2000, last_month, last_day)


def share_open(closed: tuple[Closure, ...], terms: Terms, periods: int) -> Floats:
    """For each period from the first, the share of its days on which the business is open."""
    shares = np.ones(periods)
    if yearly := [days_of(closure) for closure in closed if isinstance(closure, str)]:
        if (starts := terms.starts(periods)) is None or terms.period is None:
            raise InputError("Closing on dates needs the plan's start and its period.", "closed")
        length = timeline.stepped(starts[0], terms.period, np.arange(2))
        firsts = starts.astype("M8[D]")
        ends = firsts + 1
        if np.diff(length)[0] > np.timedelta64(1, "D"):
            ticks = timeline.stepped(starts[0], terms.period, np.arange(periods + 1))
            firsts, ends = ticks[:-1].astype("M8[D]"), ticks[1:].astype("M8[D]")
        days = np.arange(firsts[0], ends[-1])
        months = days.astype("M8[M]")
        in_year = 100 * (months.astype(int) % 12 + 1) + (days - months).astype(int) + 1
        is_open = np.ones(len(days), dtype=bool)
        for first, last in ([100 * day.month + day.day for day in pair] for pair in yearly):
            before, after = in_year < first, in_year > last
            is_open &= before | after if first <= last else before & after
        so_far = np.append(0, is_open.cumsum())
        at, until = ((each - days[0]).astype(int) for each in (firsts, ends))
        shares = (so_far[until] - so_far[at]) / (until - at)
    shares[[n - 1 for n in closed if isinstance(n, int) and n <= periods]] = 0
    return shares
