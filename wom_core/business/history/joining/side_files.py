"""Files that count no customers, such as ad reports. Their figures are shared out by day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.history.columns.headings import RUNNING, says, unit_of
from wom_core.business.history.dates import date_columns
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Positions, grid_of
from wom_core.business.history.dates.row_times import placed
from wom_core.business.history.file_rows import Table
from wom_core.business.history.joining.customer_files import span_text
from wom_core.business.history.parse_numbers import read_numbers
from wom_core.business.history.periods.series import LEAST_COVER, Series
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.row_figures import currency_of
from wom_core.business.history.sheets import data_rows
from wom_core.business.history.sheets.data_rows import MOST_ROWS_NAMED, named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats, Ints

_ADDED = ("ad_spend", "served", "lost")
_AVERAGED = ("ad_level", "price", "capacity")
_ENDING = r"end|ends|ending|ended|w e"


@dataclass(frozen=True, eq=False)
class SideFile:
    name: str
    days: pd.DataFrame  # a column a role; every day from its first to its last, counted from 1970
    unit: Unit  # of its rows
    currency: str
    no_dates: frozenset[str]  # as in `Rows`


def side_file(table: Table, choices: Choices, notes: list[str]) -> SideFile:
    columns = table.match.columns
    sheet = data_rows.without_strays(table.sheet, columns, False, notes)
    when = date_columns.joined(sheet, columns["period"], table.profiles, carry=True)
    positions, dated = placed(when, choices, False, notes)
    if not positions.dated:
        raise InputError(f"Column {quoted(when.heading)} has no dates with a year to join by.")
    sheet = sheet.where(dated.tolist())
    first, after, unit = _spans(sheet, table, positions, choices)
    length = after - first
    days = np.repeat(first - length.cumsum() + length, length) + np.arange(length.sum())
    figures = {}
    for role in (role for role in (*_ADDED, *_AVERAGED) if role in columns):
        values = _numbers(sheet, columns[role], choices.decimal, notes)
        each_day = np.repeat(values if role in ("ad_level", "price") else values / length, length)
        by_day = pd.Series(each_day).groupby(days)
        daily = by_day.mean() if role in ("ad_level", "price") else by_day.sum(min_count=1)
        daily = daily.reindex(range(first.min(), after.max()))
        # A report leaves out the days on which nothing was spent.
        figures[role] = daily.fillna(0) if role in ("ad_spend", "lost") else daily
    currency = currency_of(columns, table.profiles)
    no_dates = frozenset(map(spelled, when.at(np.flatnonzero(~dated)).cells))
    return SideFile(table.name, pd.DataFrame(figures), unit, currency, no_dates)


def _numbers(sheet: Sheet, headings: Sequence[str], decimal: str, notes: list[str]) -> Floats:
    """The sum of these columns. A negative figure is a credit, and counts as nothing."""
    columns = [sheet.column(heading) for heading in headings]
    read = read_numbers(columns, sheet.delimiter, decimal)
    for column, numbers in zip(columns, read, strict=True):
        if says(column.heading, RUNNING):
            raise InputError(f"{quoted(column.heading)} is a running total. Export each day's own.")
        if len(bad := np.flatnonzero(numbers.unreadable | (numbers.values > limits.MAX_AMOUNT))):
            rows = named(column.at(bad).rows, MOST_ROWS_NAMED)
            others = f" The bad rows are {rows}." if len(bad) > 1 else ""
            raise column.error(bad[0], f"is not a number.{others} Correct or empty the cells.")
        if (numbers.values < 0).any():
            notes.append(f"Negative figures in column {quoted(column.heading)} were read as 0.")
    table = pd.DataFrame([numbers.values.clip(0) for numbers in read])
    return table.sum(min_count=1).to_numpy() if read[1:] else read[0].values.clip(0)


def _spans(
    sheet: Sheet, table: Table, positions: Positions, choices: Choices
) -> tuple[Ints, Ints, Unit]:
    """Each row's first day and the day after its last, and the unit that is nearest to that."""
    heading, first = table.match.columns["period"][0], positions.values // DAY
    ends = [h for h, p in table.profiles.items() if p.kind == "date" and says(h, f"{_ENDING}|to")]
    if says(heading, "start|starts|from") and ends and "" not in sheet.cells[ends[0]]:
        last, dated = placed(sheet.column(ends[0]), choices, False, [])
        length = (last.values // DAY + 1 - first).clip(1, 400) if dated.all() else 1
        if len(set(first)) < 3:
            raise InputError(
                "Each row is a total over the whole report. Export it again, broken down by day."
            )
        usual = np.median(length)
        return first, first + length, "day" if usual < 5 else "week" if usual < 20 else "month"
    grid = grid_of(positions)
    if grid is None or grid.unit in (None, "hour", "day") or unit_of(heading) == "day":
        return first, first + 1, "day"
    assert grid.first is not None and grid.unit
    edges = timeline.stepped(grid.first, grid.unit, np.array([grid.ticks, grid.ticks + 1]))
    first, after = edges.astype("M8[D]").astype(np.intp) - _days_back(heading, grid.unit)
    return first, after, grid.unit


def _days_back(heading: str, unit: Unit | None) -> int:
    """A week may be known by its last day."""
    return 6 if unit == "week" and says(heading, _ENDING) else 0


def joined(
    series: Series,
    heading: str,
    files: Sequence[SideFile],
    is_log: bool,
    choices: Choices,
    notes: list[str],
    doubts: list[Question],
) -> Series:
    """`heading` is that of the series' own dates."""
    if series.starts is None or series.unit is None:
        raise InputError(
            f"To be joined to {quoted(files[0].name, 80)}, the customers need dates, by hour, day, "
            "week or month. Add a column of them, or give one file."
        )
    ticks = timeline.steps_after(series.starts[0], series.unit, series.starts)
    edges = timeline.stepped(series.starts[0], series.unit, np.array([ticks, ticks + 1]))
    first, after = edges.astype(np.intp) / DAY - _days_back(heading, series.unit)
    since, until = int(first[0]), int(np.ceil(after[-1])) - 1
    for file in files:
        notes += _overlap(file, since, until)
    values = dict(series.values)
    for role in (*_ADDED, *_AVERAGED):
        if days := [file.days[role] for file in files if role in file.days]:
            daily = _together(days, role, notes)
            if role == "ad_spend" and (daily.index[0] > since or daily.index[-1] < until):
                daily = _beyond_the_report(daily, since, until, choices, doubts)
            _add(values, role, _by_period(daily, first, after, role), is_log, notes)
    return replace(series, values=values).blanked(np.isnan(values["served"]))


def _overlap(file: SideFile, since: int, until: int) -> list[str]:
    name, first, last = quoted(file.name, 80), file.days.index[0], file.days.index[-1]
    if first > until or last < since:
        raise InputError(
            f"The dates do not overlap: the customers run from {span_text(since, until)}, and "
            f"{name} from {span_text(first, last)}. Export both for the same dates."
        )
    lacking = [span_text(a, b) for a, b in ((since, first - 1), (last + 1, until)) if a <= b]
    spare = [span_text(a, b) for a, b in ((first, since - 1), (until + 1, last)) if a <= b]
    said = [f"{name} was joined by date."]
    if lacking:
        said.append(f"It does not cover {' or '.join(lacking)}.")
    if spare:
        said.append(f"Its figures for {' and '.join(spare)} overlap no customers, and are unused.")
    return [" ".join(said)]


def _together(days: list[pd.Series], role: str, notes: list[str]) -> pd.Series:
    """Reports of different channels add up. Two exports of one channel share their days."""
    channels: list[pd.Series] = []
    for report in days:
        for place, other in enumerate(channels):
            mine, theirs = report.align(other, join="inner")
            if mine.any() and np.isclose(mine, theirs).mean() > 0.8 and role in _ADDED:
                notes.append("Two files have the same figures for the days that they share.")
                channels[place] = pd.concat([report, other], axis=1).max(axis=1)
                break
        else:
            channels.append(report)
    table = pd.concat(channels, axis=1).sort_index()
    total = table.sum(axis=1, min_count=1) if role in _ADDED else table.mean(axis=1)
    return total.reindex(range(total.index[0], total.index[-1] + 1))


def _beyond_the_report(
    daily: pd.Series, since: int, until: int, choices: Choices, doubts: list[Question]
) -> pd.Series:
    if choices.no_other_ads:
        days = range(min(since, daily.index[0]), max(until, daily.index[-1]) + 1)
        return daily.reindex(days).fillna(0)
    doubts.append(
        Question(
            "Did you advertise on the dates that no ad report covers? Your usual spend is assumed.",
            "no_other_ads",
            Answer("There were no ads then", {"no_other_ads": True}),
        )
    )
    return daily


def _by_period(daily: pd.Series, first: Floats, after: Floats, role: str) -> Floats:
    """For periods with these edges, in days. NaN where too little of one is covered."""
    edges = np.arange(daily.index[0], daily.index[-1] + 2)

    def between(values: pd.Series, start: Floats, end: Floats) -> Floats:
        running = np.append(0, values.fillna(0).cumsum())
        return np.interp(end, edges, running) - np.interp(start, edges, running)

    if role == "price":
        daily = daily.ffill()
    parts, is_hourly = np.ones(len(first), dtype=np.intp), (after - first).max() < 1
    if is_hourly:  # hours share their day's figure
        _, day, count = np.unique(first // 1, return_inverse=True, return_counts=True)
        first, after, parts = first // 1, first // 1 + 1, count[day]
    covered = between(daily.notna().astype(float), first, after)
    cover = np.where(covered < LEAST_COVER * (after - first), np.nan, covered / (after - first))
    if role in ("ad_level", "price"):
        return between(daily, first, after) / (cover * (after - first))
    if role == "ad_spend" and not is_hourly:  # what is spent while shut counts on reopening
        first = np.append(first[0], after[:-1])
    return between(daily, first, after).round(9) / cover / parts


def _add(
    values: dict[str, Floats], role: str, figures: Floats, is_log: bool, notes: list[str]
) -> None:
    demand, served = values["demand"], values["served"]
    if role == "ad_spend" and role in values:
        is_same = np.isclose(figures, values[role], 0.01)[~np.isnan(figures)]
        if not len(is_same) or is_same.mean() > 0.8:
            return
        notes.append("The ad spend beside the customers was added to that of the other files.")
        values[role] = pd.DataFrame([figures, values[role]]).sum(min_count=1).to_numpy()
    elif role == "lost" and is_log:  # those who were turned away never reached the till
        values["demand"] = demand + figures
        values["served"] = served + 0 * figures
    elif role in ("served", "lost"):
        if (figures > demand + 1e-6).any():
            raise InputError(
                f"More were {role} than asked in {(figures > demand + 1e-6).sum():,} periods. "
                "Check that the files count the same thing."
            )
        values["served"] = figures if role == "served" else demand - figures
    else:
        values[role] = figures
        if role == "capacity" and not is_log and not (served < demand).any():
            values["served"] = np.where(figures < served, figures, served)
