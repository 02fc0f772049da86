"""Periods on the calendar: when they begin, and which times a firm is always shut."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from wom_core.model.arrays import Flags, Ints

Unit = Literal["hour", "day", "week", "month", "quarter", "year"]
Times = NDArray[np.datetime64]  # in minutes

# NumPy's code for the steps that a unit is counted in, and how many of them it takes.
_STEPS: dict[Unit, tuple[str, int]] = {
    "hour": ("m", 60),
    "day": ("D", 1),
    "week": ("D", 7),
    "month": ("M", 1),
    "quarter": ("M", 3),
    "year": ("M", 12),
}
UNITS = tuple(_STEPS)
IN_A_YEAR: dict[Unit, float] = {
    "hour": 8766,
    "day": 365.25,
    "week": 365.25 / 7,
    "month": 12,
    "quarter": 4,
    "year": 1,
}


def stepped(first: np.datetime64, unit: Unit, steps: Ints) -> Times:
    """The starts of the periods that are `steps` after the one that begins at `first`."""
    code, size = _STEPS[unit]
    return (first.astype(f"M8[{code}]") + (size * steps).astype(f"m8[{code}]")).astype("M8[m]")


def steps_after(first: np.datetime64, unit: Unit, times: Times) -> Ints:
    """Which period each time falls in, counted from the one that begins at `first`."""
    code, size = _STEPS[unit]
    return (times.astype(f"M8[{code}]") - first.astype(f"M8[{code}]")).astype(np.intp) // size


def weekday(times: Times) -> Ints:
    """Monday is 0."""
    return (times.astype("M8[D]").astype(np.intp) + 3) % 7


def hour(times: Times) -> Ints:
    return times.astype("M8[h]").astype(np.intp) % 24


def is_open(times: Times, seen: Times, unit: Unit) -> Flags:
    """False for a weekday or an hour that came round at least twice and was never seen."""
    days = (seen.max() - seen.min()) / np.timedelta64(1, "D")
    is_usual = np.ones(len(times), dtype=bool)
    if unit in ("hour", "day") and days >= 13:
        is_usual &= np.isin(weekday(times), weekday(seen))
    if unit == "hour" and days >= 21:
        is_usual &= np.isin(24 * weekday(times) + hour(times), 24 * weekday(seen) + hour(seen))
    elif unit == "hour" and days >= 1.25:
        is_usual &= np.isin(hour(times), hour(seen))
    return is_usual


def coming(starts: Times, unit: Unit, count: int) -> Times:
    """The starts of the next `count` periods in which the firm is open."""
    most = count * {"hour": 168, "day": 7}.get(unit, 1)
    times = stepped(starts[-1], unit, np.arange(1, most + 1))
    return times[is_open(times, starts, unit)][:count]


def labels(starts: Times, unit: Unit) -> list[str]:
    """As in 2024-03-04 09:00, 2024-03-04 or 2024-03."""
    texts = np.datetime_as_string(starts.astype(f"M8[{_STEPS[unit][0]}]")).tolist()
    return [text.replace("T", " ") for text in texts]


def slot(times: Times, unit: Unit) -> Ints:
    """The day of the week or, for hours, the hour of the week; from 0 on Monday."""
    return 24 * weekday(times) + hour(times) if unit == "hour" else weekday(times)


def shut_slots(starts: Times, unit: Unit) -> tuple[int, ...]:
    """The slots of the week in which a firm with this history is always shut."""
    if unit not in ("hour", "day"):
        return ()
    week = stepped(starts[-1], unit, np.arange(168 if unit == "hour" else 7))
    return tuple(sorted(slot(week[~is_open(week, starts, unit)], unit).tolist()))


def open_starts(first: np.datetime64, unit: Unit, shut: tuple[int, ...], count: int) -> Times:
    """The starts of `count` periods from `first`, without those in a `shut` slot."""
    times = stepped(first, unit, np.arange(count * (len(shut) + 1) + len(shut)))
    return times[~np.isin(slot(times, unit), shut)][:count]
