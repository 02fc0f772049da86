"""Tell the rows of data from units, totals, notes and repeated headings."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from wom_core.business.history.columns.value_profiles import profiles_of
from wom_core.business.history.dates.parse_dates import month_of, plain, unit_in
from wom_core.business.history.parse_numbers import is_blank, likely_numbers
from wom_core.business.history.read_options import Columns
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted

_WORD = r"(grand |sub-? ?)?(totals?|sum|average|mean|summe|gesamt\w*|totaa?le?|toplam)"
_ONLY_TOTAL = re.compile(rf"^\W*{_WORD}(\W*$|\s?:)", re.I)
_WITH_TOTAL = re.compile(rf"\b{_WORD}\b", re.I)
MOST_ROWS_NAMED = 40
_THOUSANDS = re.compile(r"\W*0{3}s?\W*")


def named(items: Sequence[object], most: int = 6) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def data_rows(sheet: Sheet, notes: list[str]) -> Sheet:
    sheet = _without_units(sheet, notes)
    kinds = {heading: profile.kind for heading, profile in profiles_of(sheet).items()}
    skipped = np.zeros(len(sheet.rows), dtype=bool)
    for place, (heading, kind) in enumerate(kinds.items()):
        # Among names, "Total Petrol" is a name. Among dates or numbers, any such word is a label.
        pattern = _ONLY_TOTAL if kind == "text" else _WITH_TOTAL
        if place < 3 or kind == "date":
            skipped |= sheet.column(heading).mapped(partial(_is_label, pattern))
    first_two = [
        np.array([cell == name for cell in sheet.cells[name]]) for name in sheet.headings[:2]
    ]
    skipped |= np.all(first_two, axis=0)
    for place in reversed(range(len(sheet.rows))):
        if not skipped[place] and not _is_note([cells[place] for cells in sheet.cells.values()]):
            break
        skipped[place] = True
    if skipped.all():
        raise InputError("The table has no rows of data. Fill in a row a period.")
    if skipped.any():
        notes.append(
            f"Skipped as totals or notes: row {named(np.array(sheet.rows)[skipped].tolist())}."
        )
    return sheet.where((~skipped).tolist())


def _is_label(pattern: re.Pattern[str], cell: Any) -> bool:
    return isinstance(cell, str) and not cell.isdigit() and bool(pattern.search(cell[:80]))


def _is_note(cells: list[Any]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    text = str(filled[0]) if filled else ""
    words = re.findall(r"[^\W\d_]{4,}", plain(text[:200]))
    is_period = re.search(r"\w", text) and all(month_of(w) or unit_in([w]) for w in words)
    return len(filled) <= 1 and not is_period and not is_blank(text)


def _without_units(sheet: Sheet, notes: list[str]) -> Sheet:
    """A row under the headings that has words or signs wherever the rest have numbers."""
    if len(sheet.rows) < 2:
        return sheet
    rest = sheet.where([False] + [True] * (len(sheet.rows) - 1))
    numeric = [name for name, p in profiles_of(rest).items() if p.kind in ("number", "date")]
    cells = {name: sheet.cells[name][0] for name in numeric if not is_blank(sheet.cells[name][0])}
    are_units = [
        isinstance(cell, str) and bool(_THOUSANDS.fullmatch(cell) or not re.search(r"\d", cell))
        for cell in cells.values()
    ]
    if not cells or not all(are_units):
        return sheet
    units = named([quoted(cell) for cell in cells.values()])
    notes.append(
        f"Row {sheet.rows[0]} holds units ({units}), not figures, and was skipped. Figures are "
        "taken as they stand, also where they are in thousands."
    )
    signed = {
        name: [f"{cell}%" if not is_blank(cell) else cell for cell in rest.cells[name]]
        for name, unit in cells.items()
        if "%" in unit and sheet.delimiter
    }
    return replace(rest, cells=rest.cells | signed)


def without_strays(sheet: Sheet, columns: Columns, is_events: bool, notes: list[str]) -> Sheet:
    """Without rows that belong to no period: a total without a label, or one with nothing in it."""
    parts = columns.get("period", ())
    undated = np.all([[cell == "" for cell in sheet.cells[part]] for part in parts], axis=0)
    strays = np.zeros(len(sheet.rows), dtype=bool) | (undated if parts else False)
    counted = [columns[role][0] for role in ("demand", "served", "ad_spend") if role in columns]
    if not is_events and counted:
        figures = sheet.column(counted[0])
        counts = np.nan_to_num(likely_numbers(figures)).clip(0, 1e100)
        strays &= figures.mapped(is_blank)
        for end in (0, -1) if len(counts) > 3 else ():
            is_total = counts[end] > 0 and np.isclose(2 * counts[end], counts.sum(), 5e-4, 0)
            when = "".join(str(sheet.cells[part][end]) for part in parts)
            # An ad report's total has dates too, but among many figures it is no coincidence.
            if is_total and (np.count_nonzero(counts) > 8 or not re.search(r"\d", when)):
                notes.append(f"Row {sheet.rows[end]} was skipped: it is the total of the others.")
                strays[end] = True
    elif is_events and strays.any():
        notes.append(f"Requests without a date were left out: {strays.sum():,}.")
    return sheet if strays.all() else sheet.where((~strays).tolist())
