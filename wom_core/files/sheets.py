"""Find the table in a CSV, TSV or xlsx file. Everything happens in memory."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.files.text import check_size, decode

_ROWS_ABOVE = 50  # how far down the header may be
_MOST_SHEETS = 20

# Says how many of these cells are headings that the caller knows.
Recogniser = Callable[[Sequence[str]], int]


class Row(NamedTuple):
    number: int  # as a spreadsheet or an editor shows it
    cells: list[Any]  # trimmed text, or a workbook's numbers and dates; "" if empty


@dataclass(frozen=True)
class Sheet:
    headings: list[str]
    rows: list[Row]  # none is empty, and each has a cell for each heading
    delimiter: str = ""  # of a text file
    title: str = ""  # of a sheet that was one of several


def read_sheet(data: bytes, known: Recogniser) -> Sheet:
    check_size(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or password-protected workbook. Save it as .xlsx or CSV.")
    return (
        _from_workbook(data, known) if data.startswith(b"PK\x03\x04") else _from_text(data, known)
    )


def _from_text(data: bytes, known: Recogniser) -> Sheet:
    text = decode(data)

    def rows(delimiter: str) -> Iterable[list[str]]:
        return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)

    def plausibility(delimiter: str) -> tuple[int, int]:
        start = _filled(islice(rows(delimiter), 2 * _ROWS_ABOVE))
        widths = Counter(len(row.cells) for row in start if len(row.cells) > 1)
        return _best_header(start, known)[0], max(widths.values(), default=0)

    try:
        delimiter = max("\t;,|", key=plausibility)
        return Sheet(*_table(_filled(rows(delimiter)), known), delimiter)
    except csv.Error:
        raise InputError("The file has a quotation mark that is never closed. Remove it.") from None


def _from_workbook(data: bytes, known: Recogniser) -> Sheet:
    from openpyxl import load_workbook

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > limits.MAX_UNPACKED_MB * 2**20:
            raise InputError(
                f"The workbook unpacks to more than {limits.MAX_UNPACKED_MB} MB. "
                "Copy the history to a new workbook, or save it as CSV."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles that it does not know
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = [s for s in book.worksheets[:_MOST_SHEETS] if s.sheet_state == "visible"]
            best = max(sheets, key=lambda s: _best_header(_cells(s, _ROWS_ABOVE), known)[0])
            table = _table(_cells(best, None), known)
        return Sheet(*table, title=best.title if len(sheets) > 1 else "")
    except InputError:
        raise
    except Exception:  # a damaged archive can raise nearly anything in zipfile and openpyxl
        raise InputError(
            "The file is not an Excel workbook, or is damaged. Save it again as .xlsx or CSV."
        ) from None


def _cells(sheet: Any, most: int | None) -> list[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    return _filled(islice(sheet.iter_rows(values_only=True), most or 2**20))


def _filled(rows: Iterable[Sequence[Any]]) -> list[Row]:
    """The rows that have something in them, without their trailing empty cells."""
    kept = []
    for number, row in enumerate(rows, start=1):
        cells = [c.strip() if isinstance(c, str) else "" if c is None else c for c in row]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > limits.MAX_COLUMNS:
            raise InputError(f"Row {number} has over {limits.MAX_COLUMNS} columns. Remove some.")
        if cells:
            kept.append(Row(number, cells))
        if len(kept) > limits.MAX_ROWS + 2 * _ROWS_ABOVE:
            raise too_many_rows()
    return kept


def too_many_rows() -> InputError:
    return InputError(
        f"The file has more than {limits.MAX_ROWS:,} rows. Keep the latest, or add them up by week."
    )


def _best_header(rows: list[Row], known: Recogniser) -> tuple[int, int]:
    """How many headings the likeliest header has that we know, and its place in `rows`."""
    scores = [known([str(cell) for cell in row.cells]) for row in rows[:_ROWS_ABOVE]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _table(rows: list[Row], known: Recogniser) -> tuple[list[str], list[Row]]:
    count, place = _best_header(rows, known)
    if count < 2:  # take the first row that is as wide as most
        widths = [len(row.cells) for row in rows]
        place = widths.index(max(set(widths), key=widths.count)) if rows else 0
    if len(rows) < place + 2 or len(rows[place].cells) < 2:
        raise InputError(
            "No table was found. The file needs a row of headings, then a row a period, with at "
            "least the columns demand and served."
        )
    header, *body = rows[place:]
    if sum(bool(re.search(r"[^\W\d_]", c)) for c in header.cells if isinstance(c, str)) < 2:
        raise InputError(f"Row {header.number} holds data, not headings. Add a row of headings.")
    width = len(header.cells)
    for row in body:
        if len(row.cells) > width and re.match(r"[\d.,]+$", str(row.cells[width])):
            raise InputError(
                f"Row {row.number} has a value, {quoted(row.cells[width])}, beyond the last "
                "heading. Add the heading, or put numbers that contain commas in quotation marks."
            )
    headings, seen = [], Counter[str]()
    for column, cell in enumerate(header.cells, start=1):
        heading = " ".join(str(cell).split())[:100] or f"column {column}"
        seen[heading] += 1
        headings.append(heading if seen[heading] == 1 else f"{heading} ({seen[heading]})")
    return headings, [Row(row.number, (row.cells + [""] * width)[:width]) for row in body]
