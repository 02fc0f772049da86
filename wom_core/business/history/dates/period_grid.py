"""A column of dates or period numbers as positions in time.

Every way to read the column is tried, such as day or month first, and the most regular one wins.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np

from wom_core.business import timeline
from wom_core.business.history.dates.parse_dates import (
    DAY,
    DateCell,
    as_day,
    minutes_at,
    parse_date_cell,
    year_and_rest,
)
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.sheets.column import Column
from wom_core.business.timeline import Unit
from wom_core.model.arrays import Flags, Ints

DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 53}
_EXCEL_1970 = 25_569  # its number for that day


@dataclass(frozen=True, eq=False)
class Positions:
    """An entry a row."""

    values: Ints  # minutes since 1970 if `dated`, and otherwise counts of periods
    dated: bool = False
    unit: Unit | None = None  # where the spelling tells
    note: str = ""

    @property
    def times(self) -> timeline.Times:
        return self.values.astype("M8[m]")


class Grid(NamedTuple):
    ticks: Ints  # each row's period, from 0
    unit: Unit | None = None
    first: np.datetime64 | None = None  # when period 0 begins


class NoDateError(Question):
    """No reading takes the whole column."""

    unreadable: Flags  # the cells that the best reading cannot take


class _UnreadableError(Exception):
    """With the function that failed on a cell."""


def read_positions(
    column: Column,
    hint: str = "",
    order: str = "",
    year_starts: int = 0,
    parsed: list[DateCell] | None = None,
) -> Positions:
    """`hint` is the unit that the heading names. The next two overrule what the values suggest."""
    date_cells, failed = _with_short_fiscal_years(parsed or column.mapped(parse_date_cell)), []
    for readings in _readings(date_cells, hint, order, year_starts):
        found: list[tuple[float, Positions]] = []
        for read, penalty in readings:
            try:
                found.append((_irregularity(positions := read(), hint) + penalty, positions))
            except _UnreadableError as error:
                failed.append(error.args[0])
        if found:
            return _most_regular(column, found)
    sample = date_cells[:: len(date_cells) // 2000 + 1]
    best = min(failed, key=lambda reader: sum(_fails(reader, cell) for cell in sample))
    unreadable = np.array([_fails(best, cell) for cell in date_cells])
    fix = "Use one spelling throughout, such as 2024-01-31, or number the periods."
    words = column.error(int(unreadable.argmax()), f"cannot be read as a date or period. {fix}")
    refusal = NoDateError(str(words), "period")
    refusal.unreadable = unreadable
    raise refusal


def _fails(read: Callable[[DateCell], int], date_cell: DateCell) -> bool:
    try:
        return abs(read(date_cell)) >= 2**63
    except (ValueError, OverflowError):
        return True


def _with_short_fiscal_years(date_cells: list[DateCell]) -> list[DateCell]:
    """If every cell is like Apr 22-23, that is a fiscal year and not a day."""

    def spans(date_cell: DateCell) -> bool:
        short = [int(number) for number in date_cell.numbers[:2] if len(number) == 2]
        has_part = len(date_cell.numbers) == 2 if date_cell.month else date_cell.mark in _IN_A_YEAR
        return has_part and len(short) == 2 and short[1] == short[0] + 1

    if len(date_cells) < 3 or not all(map(spans, date_cells)):
        return date_cells
    return [s._replace(numbers=(f"20{s.numbers[0]}", *s.numbers[2:]), fiscal=1) for s in date_cells]


def _readings(
    date_cells: list[DateCell], hint: str, order: str, year_starts: int
) -> Iterator[list[tuple[Callable[[], Positions], float]]]:
    """Groups of readings, each with a handicap. A later group is tried only if these all fail."""

    def days(order: str) -> Positions:
        @cache
        def midnight(*day: Any) -> int:
            return as_day(DateCell(*day), order)

        def minutes(date_cell: DateCell) -> int:
            if date_cell.minutes > DAY:
                raise ValueError
            return midnight(*date_cell[:4]) + date_cell.minutes

        return Positions(_each(date_cells, minutes), dated=True)

    yield [(partial(days, o), 0.5 * (o == "ymd")) for o in DATE_ORDERS if order in ("", o)]
    usual = next((cell for cell in date_cells if cell.numbers or cell.month), date_cells[0])
    mark = usual.mark or hint
    units = ["month"] if usual.month else [mark] if mark in _IN_A_YEAR else ["month", "week"]
    yield [
        *((partial(_in_years, date_cells, u, year_starts), 0.2 * n) for n, u in enumerate(units)),
        (partial(_whole_years, date_cells), 0.1),
        *((partial(_without_year, date_cells, o), 0.3) for o in ("dmy", "mdy") if order in ("", o)),
    ]
    yield [(partial(_serial, date_cells), 0)]
    yield [(partial(_counted, date_cells, mark), 0)]


def _each(date_cells: list[DateCell], read: Callable[[DateCell], int]) -> Ints:
    try:
        return np.fromiter(map(read, date_cells), np.intp, len(date_cells))
    except (ValueError, OverflowError):
        raise _UnreadableError(read) from None


def _in_years(date_cells: list[DateCell], unit: str, year_starts: int) -> Positions:
    """A year, and a month, quarter or week of it. The year may be a fiscal one."""
    size = _IN_A_YEAR[unit]

    def coded(date_cell: DateCell) -> int:
        year, rest = year_and_rest(date_cell)
        (part,) = [date_cell.month, *rest] if date_cell.month else rest
        if not (unit != "week") <= part <= size or date_cell.minutes:
            raise ValueError
        return 100 * year + part

    years, parts = np.divmod(_each(date_cells, coded), 100)
    fiscal, named = date_cells[0].fiscal, bool(date_cells[0].month)
    start = (year_starts if unit == "month" else 0) or _first_of_the_year(years, parts)
    if fiscal and named and start in (0, 1) and not year_starts:
        raise Question(
            "The years are fiscal ones, and the order of the rows does not show in which month "
            "they begin. Say which month that is.",
            "year_starts",
            *(Answer(f"{date(2000, n, 1):%B}", {"year_starts": n}) for n in (4, 7, 10)),
        )
    note = ""
    if start > 1:
        years = years + (parts < start) - (fiscal < 0)
        first = f"{date(2000, start, 1):%B}" if unit == "month" else f"{unit} {start}"
        note = f"The file's years were read as beginning in {first}."
    if unit == "week":
        return _weeks(years, parts, dated=not fiscal or start > 1, note=note)
    months = (years - 1970) * 12 + (parts - 1) * (12 // size)
    if fiscal and start <= 1 and not named:  # its first month or quarter could be any
        return Positions(months // (12 // size), unit=cast(Unit, unit))
    values = months.astype("M8[M]").astype("M8[m]").astype(np.intp)
    return Positions(values, True, cast(Unit, unit), note)


def _first_of_the_year(years: Ints, parts: Ints) -> int:
    """The month, quarter or week with which the file's years begin; 0 if its order does not tell.

    It tells if the rows of a year run on past the calendar's new year, forwards or backwards.
    """
    codes = [divmod(code, 100) for code in dict.fromkeys((100 * years + parts).tolist())]
    for rows in (codes, codes[::-1]):
        pairs = list(pairwise(rows))
        follows = [y1 >= y0 and (p1 == p0 + 1 or p1 <= 1 < p0 - 2) for (y0, p0), (y1, p1) in pairs]
        if pairs and np.mean(follows) >= 0.8:
            starts = [p1 for (y0, p0), (y1, p1) in pairs if y1 == y0 + 1 and p1 == p0 + 1]
            wraps = any(y1 == y0 and p1 < p0 for (y0, p0), (y1, p1) in pairs)
            return min(starts) if starts else rows[0][1] if wraps else 1
    return 0


def _weeks(years: Ints, weeks: Ints, dated: bool, note: str) -> Positions:
    """By ISO's numbering if the weeks fit it, and otherwise as they come."""
    new_years = {
        year: date.fromisocalendar(year, 1, 1) for year in range(years.min(), years.max() + 2)
    }
    firsts, nexts = (
        np.array([minutes_at(new_years[y + n]) for y in years.tolist()]) for n in (0, 1)
    )
    values = firsts + (weeks - 1) * 7 * DAY
    if dated and ((firsts <= values) & (values < nexts)).all():
        return Positions(values, True, "week", note)
    span = range(years.min(), years.max() + 1)
    lengths = np.array(
        [weeks[years == year].max(initial=52) + (0 in weeks[years == year]) for year in span]
    )
    zero = np.array([0 in weeks[years == year] for year in span])[years - years.min()]
    return Positions(
        (lengths.cumsum() - lengths)[years - years.min()] + weeks + zero, False, "week", note
    )


def _whole_years(date_cells: list[DateCell]) -> Positions:
    """Years such as 2022, or 2022-23."""

    def year(date_cell: DateCell) -> int:
        first, rest = year_and_rest(date_cell)
        if (
            len(date_cell.numbers[0]) < 4
            or date_cell.month
            or [n % 100 for n in rest] not in ([], [(first + 1) % 100])
        ):
            raise ValueError
        return first

    return Positions(_each(date_cells, year), unit="year")


def _without_year(date_cells: list[DateCell], order: str) -> Positions:
    """Days such as 4 Mar. They run on from row to row, so the year follows."""

    def day(date_cell: DateCell) -> int:
        with_year = date_cell._replace(numbers=(*date_cell.numbers, "2004" if leap else "2001"))
        return as_day(with_year, order) // DAY

    late = {cell for cell in date_cells if "29" in cell.numbers}
    leap = any(2 in {*map(int, cell.numbers), cell.month} for cell in late)
    days = _unwrapped(_each(date_cells, day), 365 + leap)
    step = _usual_step(days)
    units: dict[int, Unit] = {1: "day", 7: "week"}
    return Positions(np.rint((days - days.min()) / step).astype(np.intp), unit=units.get(step))


def _serial(date_cells: list[DateCell]) -> Positions:
    """A spreadsheet's day numbers, or seconds or milliseconds since 1970."""

    def minutes(date_cell: DateCell) -> int:
        whole, *decimals = date_cell.numbers
        number = float(".".join([whole, *decimals]))
        if 32_000 < number < 60_000:
            return round((number - _EXCEL_1970) * DAY) + date_cell.minutes
        if len(whole) not in (10, 13):
            raise ValueError
        return int(whole[:10]) // 60

    return Positions(_each(date_cells, minutes), dated=True)


def _counted(date_cells: list[DateCell], mark: str) -> Positions:
    """Period numbers, month names or hours. They may run up to the year's end and start again."""

    def count(date_cell: DateCell) -> int:
        numbers = ("".join(date_cell.numbers),) if date_cell.is_packed and runs_on else None
        (number,) = numbers or date_cell.numbers or [date_cell.month or date_cell.minutes // 60]
        if int(number) > 10**9 or not (date_cell.numbers or date_cell.month or hours):
            raise ValueError
        return int(number)

    hours = any(date_cell.minutes for date_cell in date_cells)
    runs_on = np.mean([cell.is_packed and cell.numbers[1] < "54" for cell in date_cells]) < 0.8
    counts = _each(date_cells, count)
    unit = "month" if date_cells[0].month else "hour" if hours else mark
    size = int(counts.max() - counts.min()) + 1
    if counts.min() <= 1 and size in {"quarter": (4,), "hour": (24,)}.get(unit, (12, 52, 53)):
        unwrapped = _unwrapped(counts, size)
        steps = np.diff(unwrapped)
        if (steps >= 0).all() or (steps <= 0).all():
            counts = unwrapped
    return Positions(counts, unit=cast(Unit, unit or None))


def _unwrapped(values: Ints, size: int) -> Ints:
    return np.rint(np.unwrap(values, period=size)).astype(np.intp)


def _steps(values: Ints) -> Ints:
    distinct = np.unique(values)
    return distinct[1:] - distinct[:-1]


def _usual_step(values: Ints) -> int:
    steps = _steps(values)
    return int(np.percentile(steps, 25, method="lower")) if len(steps) else 1


def grid_of(positions: Positions) -> Grid | None:
    """The periods that the rows stand for; None if they come at no regular step."""
    values = positions.values
    if not positions.dated:
        step = 1 if positions.unit else int(np.gcd.reduce(values - values.min())) or 1
        return Grid((values - values.min()) // step, positions.unit)
    if positions.unit:
        first = positions.times.min()
        return Grid(
            timeline.steps_after(first, positions.unit, positions.times), positions.unit, first
        )
    distinct = np.unique(values)
    if len(np.unique(distinct // DAY)) == len(distinct):  # the time of day is by the way
        values = values // DAY * DAY
    first, step = values.min().astype("M8[m]"), _usual_step(values)
    if DAY < step <= 4 * DAY and not (values % DAY).any() and (_steps(values) % step).any():
        step = DAY  # open on some days of the week, or with customers on some days only
    unit, length = _unit_of(step, _steps(values))
    exact = (values - values.min()) / length
    ticks = np.rint(exact).astype(np.intp)
    if np.abs(exact - ticks).max() > 0.3 or len(np.unique(ticks)) < len(np.unique(values)):
        return None
    if unit in ("month", "quarter", "year"):
        first = first.astype("M8[M]").astype("M8[m]")
    return Grid(ticks, unit, first if unit else None)


def _unit_of(step: int, steps: Ints) -> tuple[Unit | None, float]:
    """The unit whose periods are about `step` minutes long, and their mean length."""
    for unit, count in timeline.IN_A_YEAR.items():
        length = 365.25 * DAY / count
        four_weekly = unit == "month" and (steps % (28 * DAY) == 0).all() and len(steps) > 1
        if abs(step - length) <= (0.15 if length > DAY else 0.001) * length and not four_weekly:
            return unit, length
    return None, step


def _irregularity(positions: Positions, hint: str) -> float:
    """Periods for each one that has a row, so 1 at best; with a little more for what is odd."""
    grid = grid_of(positions)
    if grid is None or (positions.dated and grid.unit in (None, "hour")):
        days = np.unique(positions.values // DAY)  # as for events
        if grid is None or _usual_step(positions.values) < DAY:
            return float(np.ptp(days) + 1) / len(days) + 0.05
    score = float(grid.ticks.max() + 1) / len(np.unique(grid.ticks))
    if grid.unit == "month" and positions.dated:
        days_in = (positions.times - positions.times.astype("M8[M]")).astype(np.intp) // DAY
        score += 0.02 if (days_in % 27 > 3).any() or days_in[0] in (1, 2, 3) else -0.001
    return score - 0.05 * (grid.unit == hint and hint != "day")


def _most_regular(column: Column, found: list[tuple[float, Positions]]) -> Positions:
    (score, best), *others = sorted(found, key=lambda pair: pair[0])
    order = np.argsort(best.values, kind="stable")
    for other_score, other in others:
        if other_score < score + 0.015 and (other.values != best.values).any():
            if (np.argsort(other.values, kind="stable") != order).any():
                place = int((other.values != best.values).argmax())
                raise column.error(
                    place,
                    "could have the day or the month first. Say which.",
                    "dates",
                    *(Answer(DATE_ORDERS[order], {"dates": order}) for order in ("dmy", "mdy")),
                )
            note = "The dates could be days or months, and were read as months."
            return Positions(best.values, best.dated, best.unit, note)
    return best
