"""When each row is, on the firm's own clock. A few cells that are no dates do not stop that."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core.business.history import places
from wom_core.business.history.columns.headings import says, unit_of
from wom_core.business.history.dates.parse_dates import DAY, parse_date_cell, spelled
from wom_core.business.history.dates.period_grid import NoDateError, Positions, read_positions
from wom_core.business.history.question import IN_ORDER, Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import MOST_ROWS_NAMED, named
from wom_core.errors import quoted
from wom_core.model.arrays import Flags

_MOST_SKIPPED = 0.01  # of a log's rows, without asking
_ZONE = re.compile(
    r":\d\d(?:[.,]\d+)? ?(?:[ap]m )?(?:z|utc|gmt|(?:utc|gmt)?([-+]\d\d):?(\d\d)?)$"
    r"|^1\d{9}(\d{3})?$",
    re.I,
)


def placed(
    when: Column, choices: Choices, is_log: bool, notes: list[str]
) -> tuple[Positions, Flags]:
    """The positions of the rows that have a date, and which rows those are."""
    date_cells, dated = when.mapped(parse_date_cell), np.ones(len(when.rows), dtype=bool)
    spelling = unit_of(when.heading), choices.dates, choices.year_starts
    try:
        positions = read_positions(when, *spelling, date_cells)
    except NoDateError as error:
        dated = ~error.unreadable
        if dated.mean() <= 0.8:
            raise Question(str(error), "period", *([] if is_log else [IN_ORDER])) from None
        bad, when = when.at(np.flatnonzero(~dated)), when.at(np.flatnonzero(dated))
        texts = tuple(dict.fromkeys(map(spelled, bad.cells)))
        rows, are_few = named(bad.rows, MOST_ROWS_NAMED), dated.mean() > 1 - _MOST_SKIPPED
        if not set(texts) <= set(choices.ignore) and not (is_log and are_few):
            others = f" The bad rows are {rows}." if len(bad.rows) > 1 else ""
            ignore = Answer("Ignore them", {"ignore": texts}, "", len(texts) <= 3)
            raise bad.error(
                0,
                f"cannot be read as a date or period.{others} Use one spelling throughout, such as "
                "2024-01-31, or ignore these rows.",
                "ignore",
                *([ignore] if len(texts) <= MOST_ROWS_NAMED else []),
            ) from None
        notes.append(f"Left out for a date such as {quoted(texts[0])}, which is none: row {rows}.")
        positions = read_positions(when, *spelling, [date_cells[n] for n in np.flatnonzero(dated)])
    notes += filter(None, [positions.note])
    if positions.dated:
        return _on_the_firms_clock(when, positions, choices, notes), dated
    return replace(positions, unit=choices.unit or positions.unit), dated


def _minutes_ahead(cell: object) -> int | None:
    """Of UTC, where the cell says."""
    if not (zone := _ZONE.search(spelled(cell))):
        return None
    hours, minutes = zone[1] or "+0", zone[2] or "0"
    return 60 * int(hours) + int(hours[0] + minutes)


def _on_the_firms_clock(
    when: Column, positions: Positions, choices: Choices, notes: list[str]
) -> Positions:
    """A time with another offset than UTC's is taken to be local, unless a zone is named."""
    zone = places.time_zone(choices.time_zone, places.country_code(choices.country))
    hours = positions.values % DAY // 60
    offsets = set(map(_minutes_ahead, when.cells[:: len(when.cells) // 200 + 1]))
    is_utc = offsets == {0} or (offsets == {None} and says(when.heading, "utc|gmt"))
    if not hours.any() or not (is_utc or choices.time_zone):
        return positions
    if zone is None and np.mean((hours >= 6) & (hours < 23)) > 0.99:
        notes.append("The times are in UTC, and stay so until the firm's time zone is given.")
        return positions
    if zone is None:
        raise Question(
            f"The times in column {quoted(when.heading)} are in UTC, whose days may not be the "
            "firm's. Give its time zone, such as America/Los_Angeles or UTC-8.",
            "time_zone",
            Answer("Keep the days of UTC", {"time_zone": "UTC"}),
        )
    ahead = np.array([minutes or 0 for minutes in when.mapped(_minutes_ahead)])
    in_utc = pd.DatetimeIndex((positions.values - ahead).astype("M8[m]"), tz="UTC")
    local = in_utc.tz_convert(zone).tz_localize(None).to_numpy("M8[m]")
    notes.append(f"The times were moved from {'UTC' if not ahead.any() else 'theirs'} to {zone}.")
    return replace(positions, values=local.astype(np.intp))
