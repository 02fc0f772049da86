"""Put rows in order of time, from dates or period numbers, and find gaps and repeats."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from typing import Any

import numpy as np

from wom_core.errors import InputError, quoted
from wom_core.files.columns import Column
from wom_core.model import Floats, Ints

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"t?\d{1,2}:\d\d.*")
_FILLER = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b")

# Turns a cell's words and numbers into a position in time, or raises ValueError.
Reading = Callable[[list[str], list[str]], float]


def label(cell: Any) -> str:
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    return str(cell).removesuffix(".0")


def chronological(column: Column) -> Ints:
    """The places of the rows, oldest first.

    Every way to read the column is tried, such as day or month first. Those that give an unbroken
    series must agree on its order.
    """
    parts = [_parts(label(cell)) for cell in column.cells]
    days: list[Reading] = [partial(_day, day_first=True), partial(_day, day_first=False)]
    reached, errors, orders = 0, [], []
    for readings in ([*days, _week_or_quarter], [_count]):
        for reading in readings:
            positions = []
            with suppress(ValueError, OverflowError):
                for words, numbers in parts:
                    positions.append(reading(words, numbers))
            reached = max(reached, len(positions))
            if len(positions) == len(parts):
                try:
                    orders.append(_in_order(column, np.array(positions, float), reading in days))
                except InputError as error:
                    errors.append((np.diff(np.sort(positions)).std(), error))
        if any((order != orders[0]).any() for order in orders):
            raise column.error(1, "could have the day or the month first. Write it as 2024-01-31.")
        if orders:
            return orders[0]
        if errors:
            raise min(errors, key=lambda found: found[0])[1]  # of the most regular reading
    fix = "Use one spelling throughout, such as 2024-01-31, or number the periods."
    empty = column.cells[reached] == ""
    raise column.error(reached, fix if empty else f"cannot be read as a date or period. {fix}")


def _parts(text: str) -> tuple[list[str], list[str]]:
    text = _FILLER.sub(" ", _TIME.sub("", text[:80].lower()).replace("month", "m"))
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1 and (packed := re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)?", numbers[0])):
        numbers = [part for part in packed.groups() if part]
    return re.findall(r"[^\W\d_]+", text), numbers


def _month_in(words: list[str]) -> int:
    return next((_MONTHS.index(word[:3]) + 1 for word in words if word[:3] in _MONTHS), 0)


def _without_year(numbers: list[str]) -> tuple[int, list[int]]:
    """The year, which is first if that has four digits and otherwise last; and the rest."""
    if not numbers:
        raise ValueError
    year, *rest = numbers if len(numbers[0]) == 4 else [numbers[-1], *numbers[:-1]]
    if len(year) not in (2, 4):
        raise ValueError
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    return int(year) + century, [int(number) for number in rest]


def _day(words: list[str], numbers: list[str], day_first: bool) -> float:
    year, rest = _without_year(numbers)
    if month := _month_in(words):
        (day,) = rest or [1]
    elif len(rest) == 1 and words in ([], ["m"]):
        month, day = rest[0], 1
    else:
        month, day = rest[::-1] if day_first and len(numbers[0]) < 4 else rest
    return date(year, month, day).toordinal()


def _week_or_quarter(words: list[str], numbers: list[str]) -> float:
    year, (count,) = _without_year(numbers)
    if _month_in(words) or count > 53:
        raise ValueError
    return year * (4 if any(word[0] == "q" for word in words) else 365.25 / 7) + count


def _count(words: list[str], numbers: list[str]) -> float:
    (count,) = numbers or [str(_month_in(words) or "none")]
    return int(count)


def _in_order(column: Column, positions: Floats, are_days: bool) -> Ints:
    order = np.argsort(positions, kind="stable")
    steps = np.diff(positions[order])
    if (steps == 0).any():
        repeats = np.flatnonzero(steps == 0)
        at = repeats[order[repeats + 1].argmin()]
        raise column.error(
            order[at + 1],
            f"repeats the period of row {column.rows[order[at]]}. Give one row a period: keep one "
            "site, add the sites up, or add the year.",
        )
    if not are_days and len(wrapped := _across_new_year(positions)):
        return wrapped
    usual = np.percentile(steps, 25)
    if are_days and usual == 1:  # a firm may be closed on the same one or two days each week
        weekdays = (positions.astype(int) - 1) % 7
        is_open = np.isin(np.arange(7), weekdays)
        if is_open.sum() >= 5:
            weeks = (positions.astype(int) - 1) // 7
            steps = np.diff((weeks * is_open.sum() + is_open.cumsum()[weekdays])[order])
    if len(gaps := np.flatnonzero(steps > 1.5 * usual)):
        before = order[gaps[0]]
        raise column.error(
            order[gaps[0] + 1],
            f"comes after a gap: the period before it is {quoted(label(column.cells[before]))} in "
            f"row {column.rows[before]}. In the file, add what is missing or keep one stretch.",
        )
    return order


def _across_new_year(positions: Floats) -> Ints:
    """The order of month or week numbers that run up to the year's end and start again at 1."""
    for order in (np.arange(len(positions)), np.arange(len(positions))[::-1]):
        now, then = positions[order][:-1], positions[order][1:]
        if ((then == now + 1) | ((then == 1) & np.isin(now, (12, 52, 53)))).all():
            return order
    return np.empty(0, dtype=np.intp)
