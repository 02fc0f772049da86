"""From a log's rows to its events: the lines of one order count once."""

import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from wom_core.business.history.columns.headings import says
from wom_core.business.history.dates.date_columns import carried_down
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Positions
from wom_core.business.history.events.outcomes import Fate
from wom_core.business.history.parse_numbers import is_blank
from wom_core.business.history.read_options import Columns
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import quoted
from wom_core.model.arrays import Flags, Floats, Ints


def with_continuations(sheet: Sheet, columns: Columns) -> Sheet:
    """An order's further lines may leave its number or its date empty. This fills them in."""
    if columns.get("event_id") in (None, columns.get("amount")):
        return sheet
    heading, date = columns["event_id"][0], columns["period"][0]
    ids, dates = list(sheet.cells[heading]), list(sheet.cells[date])
    is_written_once = ids.count("") > 0.05 * len(ids)
    if is_written_once or "" in dates:
        for row in range(1, len(ids)):
            if ids[row] == "" and is_written_once and dates[row] in ("", dates[row - 1]):
                ids[row] = ids[row - 1]
            if dates[row] == "" and ids[row] == ids[row - 1] != "":
                dates[row] = dates[row - 1]
    return sheet.with_cells({heading: ids} | {date: dates})


def _as_identifier(cell: Any) -> str:
    return "" if is_blank(cell) else spelled(unicodedata.normalize("NFKC", str(cell)))


def _codes(cells: Any) -> Ints:
    return pd.factorize(np.asarray(cells, dtype=object) if isinstance(cells, list) else cells)[0]


def _paired(one: Ints, other: Ints) -> Ints:
    return _codes(one * (other.max() + 1) + other)


def events_of_rows(
    sheet: Sheet, columns: Columns, positions: Positions, amounts: Floats, notes: list[str]
) -> Ints:
    """Each row's event, numbered from 0; -1 for the refund of an earlier sale.

    Where the amount is all that identifies a sale, its rows share their time too.
    """
    events = days = np.arange(len(sheet.rows))
    if "event_id" in columns and columns["event_id"] == columns.get("amount"):
        events = days = _paired(_codes(positions.values), _codes(np.nan_to_num(amounts)))
        if not (positions.values % DAY).any():  # in a whole day, only rows that stand together
            events = days = np.cumsum(np.diff(events, prepend=events[0]) != 0)
    elif "event_id" in columns:
        cells = sheet.column(columns["event_id"][0]).mapped(_as_identifier)
        is_missing = np.array([not cell for cell in cells])
        events = _codes(np.where(is_missing, -1 - events, _codes(cells)))
        if is_missing.any():
            notes.append(
                f"Rows without a {quoted(columns['event_id'][0])} count one each: row "
                f"{named(np.array(sheet.rows)[is_missing].tolist())}."
            )
        days = _codes(positions.values // DAY if positions.dated else positions.values)
        tills = [h for h in sheet.headings if says(h, "till|register|terminal|kasse|caisse")]
        for heading in (*columns.get("site_column", ()), *tills):  # each may have its own numbers
            events = _paired(events, _codes(carried_down(sheet.cells[heading])))
    refunds = _are_refunds(sheet, _paired(events, days), amounts)
    # Numbers may start again, as each morning. Where they do not, an event may last for days.
    starts = np.diff(events, prepend=-1) != 0
    if starts.sum() < 1.1 * (events.max() + 1):
        days = days[starts][starts.cumsum() - 1]
    events = _paired(events, days)
    events[~refunds] = _codes(events[~refunds])
    return np.where(refunds, -1, events)


def _are_refunds(sheet: Sheet, events: Ints, amounts: Floats) -> Flags:
    refunds = np.bincount(events, np.nan_to_num(amounts))[events] < -1e-6
    for heading in sheet.headings:
        if says(heading, "(event|transaction|sale|record) (type|kind)|^type$"):
            kinds = sheet.column(heading)
            refunds |= kinds.mapped(lambda cell: says(str(cell), "^(refund|return|payout)$"))
    return refunds if refunds.mean() < 0.5 else np.zeros(len(events), dtype=bool)


def best_outcomes(events: Ints, outcomes: Ints) -> Ints:
    """One voided line does not cancel its order, and a line without a status says nothing."""
    best = np.full(events.max() + 1, Fate.BLANK)
    np.minimum.at(best, events, outcomes)
    return best


def totals(events: Ints, first: Ints, values: Floats, may_repeat: bool) -> Floats:
    """The sum of each event's lines or, if every line repeats the event's total, that."""
    known, size = ~np.isnan(values), np.bincount(events)
    differ = np.bincount(events, values != values[first][events])[size > 1] > 0
    if may_repeat and len(differ) > 5 and differ.mean() < 0.02:
        return values[first]
    return np.where(np.bincount(events, known), np.bincount(events, np.nan_to_num(values)), np.nan)
