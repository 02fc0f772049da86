"""A few cells that are no dates do not stop a column from being read."""

from dataclasses import replace

import numpy as np

from wom_core.business.history.columns.headings import unit_of
from wom_core.business.history.dates.parse_dates import parse_date_cell, spelled
from wom_core.business.history.dates.period_grid import NoDateError, Positions, read_positions
from wom_core.business.history.question import IN_ORDER, Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import MOST_ROWS_NAMED, named
from wom_core.errors import quoted
from wom_core.model.arrays import Flags

_MOST_SKIPPED = 0.01  # of a log's rows, without asking


def placed(
    when: Column, choices: Choices, is_log: bool, notes: list[str]
) -> tuple[Positions, Flags]:
    """The positions of the rows that have a date, and which rows those are."""

    def read(column: Column) -> Positions:
        return read_positions(column, unit_of(when.heading), choices.dates, choices.year_starts)

    dated = np.ones(len(when.rows), dtype=bool)
    try:
        positions = read(when)
    except NoDateError as error:
        dated = ~_unreadable(when, choices)
        if not 0.8 < dated.mean() < 1:
            raise Question(str(error), "period", *[IN_ORDER] * (not is_log)) from None
        bad = when.at(np.flatnonzero(~dated))
        texts = tuple(dict.fromkeys(map(spelled, bad.cells)))
        rows = named(bad.rows, MOST_ROWS_NAMED)
        if not set(texts) <= set(choices.ignore) and not (
            is_log and dated.mean() > 1 - _MOST_SKIPPED
        ):
            others = f" The bad rows are {rows}." if len(bad.rows) > 1 else ""
            raise bad.error(
                0,
                f"cannot be read as a date or period.{others} Use one spelling throughout, such as "
                "2024-01-31, or ignore these rows.",
                "ignore",
                Answer("Ignore them", {"ignore": texts}),
            ) from None
        notes.append(f"Left out for a date such as {quoted(texts[0])}, which is none: row {rows}.")
        positions = read(when.at(np.flatnonzero(dated)))
    notes += filter(None, [positions.note])
    if not positions.dated and choices.unit:
        positions = replace(positions, unit=choices.unit)
    return positions, dated


def _unreadable(when: Column, choices: Choices) -> Flags:
    """Found one at a time, among one cell for each day."""
    days = when.mapped(lambda cell: parse_date_cell(cell)._replace(minutes=0))
    left = dict(zip(days, when.cells, strict=True))
    for _ in range(min(MOST_ROWS_NAMED, len(left))):
        try:
            cells = Column(when.heading, [0] * len(left), list(left.values()))
            read_positions(cells, unit_of(when.heading), choices.dates, choices.year_starts)
        except NoDateError as error:
            del left[list(left)[error.place]]
            continue
        except Question:  # about the rest, and asked when they are read
            pass
        return np.array([day not in left for day in days])
    return np.ones(len(days), dtype=bool)
