"""Find the table in a text file or a workbook. Everything happens in memory."""

import csv
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from decimal import Decimal
from itertools import chain, compress, islice, starmap
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.sheets import across, workbooks
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.encoding import CODE_PAGES, as_text, check_size, encoding_of
from wom_core.errors import InputError, quoted
from wom_core.progress import Progress, silent

_ROWS_ABOVE = 50  # how far down the header may be
_A_DAY = re.compile(r"\d{1,4}([-/.])\d\d?\1\d")
_MOST_SHEETS = 40  # that are looked into
_MOST_SHARED = 100_000  # different cells that are kept once however often they occur

# Says how many of these cells are headings that the caller knows.
Recogniser = Callable[[Sequence[str]], int]


class Row(NamedTuple):
    number: int  # as a spreadsheet or an editor shows it
    cells: list[Any]  # trimmed text, or a workbook's numbers and dates; "" if empty


@dataclass(frozen=True)
class Sheet:
    rows: list[int]  # their numbers; none is empty
    cells: dict[str, list[Any]]  # by heading
    delimiter: str = ""  # of a text file
    title: str = ""  # of a workbook's sheet
    notes: tuple[str, ...] = ()

    @property
    def headings(self) -> list[str]:
        return list(self.cells)

    def column(self, heading: str) -> Column:
        return Column(heading, self.rows, self.cells[heading])

    def with_cells(self, cells: dict[str, list[Any]]) -> "Sheet":
        return replace(self, cells=self.cells | cells)

    def where(self, kept: Sequence[bool]) -> "Sheet":
        if all(kept):
            return self
        cells = {heading: list(compress(column, kept)) for heading, column in self.cells.items()}
        return replace(self, rows=list(compress(self.rows, kept)), cells=cells)


def read_sheet(
    data: bytes | workbooks.Workbook | pd.DataFrame,
    known: Recogniser,
    title: str = "",
    encoding: str = "",
    progress: Progress = silent,
) -> Sheet:
    """From a workbook, the sheet of this `title`, or else that with the most known headings."""
    if isinstance(data, pd.DataFrame):
        return replace(_table(_filled(_frame_rows(data)), known, silent), delimiter=",")
    if isinstance(data, workbooks.Workbook) or workbooks.is_workbook(data):
        book = workbooks.Workbook(data) if isinstance(data, bytes) else data
        return _from_workbook(book, known, title, progress)
    check_size(data)
    if (
        data[:200]
        .lstrip(b"\xef\xbb\xbf \r\n")
        .lower()
        .startswith((b"<html", b"<!doc", b"<?xml", b"<table"))
    ):
        raise InputError(
            "The file is a web page or XML, whatever its name says. Open it in a spreadsheet "
            "program, and save it as .xlsx or CSV."
        )
    if title:
        raise InputError("This file is text, so it has no sheets. Do not name one.", "sheet")
    return _from_text(data, known, encoding, progress)


def _frame_rows(table: pd.DataFrame) -> Iterator[list[Any]]:
    """Numbers and dates stay what they are. An index of dates or with a name is a column."""

    def cell(value: Any) -> Any:
        if isinstance(value, np.generic | Decimal):
            value = float(value) if isinstance(value, Decimal) else value.item()
        if value is None or value is pd.NA or value is pd.NaT:
            return ""
        if isinstance(value, float) and not math.isfinite(value):
            return "" if math.isnan(value) else str(value)
        return value if isinstance(value, str | int | float | date | time) else str(value)

    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex) and not table.index.name:
        table = table.rename_axis("date")
    table = table.reset_index(allow_duplicates=True) if any(table.index.names) else table
    for row in chain([table.columns], table.itertuples(index=False, name=None)):
        yield list(map(cell, row))


def _from_text(data: bytes, known: Recogniser, chosen: str, progress: Progress) -> Sheet:
    encoding, lines = chosen or encoding_of(data), data.count(b"\n") + 1

    def rows(delimiter: str) -> Iterator[Row]:
        text = (line.strip("\ufeff\x00\x1a") for line in as_text(data, encoding))
        return _filled(csv.reader(text, delimiter=delimiter, skipinitialspace=True))

    def plausibility(delimiter: str) -> tuple[int, bool, int]:
        start = list(islice(rows(delimiter), 2 * _ROWS_ABOVE))
        count, place = _best_header(start, known)
        widths = Counter(len(row.cells) for row in start if len(row.cells) > 1)
        # Under a lone heading, a comma is part of a number.
        splits = bool(start) and (not count or len(start[place].cells) > 1 or delimiter == "\t")
        return count, splits, max(widths.values(), default=0)

    try:
        delimiter = max("\t;,|", key=plausibility)
        sheet = _table(rows(delimiter), known, lambda row: progress(min(row / lines, 1)))
    except csv.Error:
        raise InputError("The file has a quotation mark that is never closed. Remove it.") from None
    except UnicodeError:
        raise InputError(
            f"The file is not in {quoted(encoding)}. Choose another.", "encoding"
        ) from None
    guessed = not chosen and encoding in CODE_PAGES and encoding != "cp1252"
    notes = (f"The text was read in the {CODE_PAGES[encoding]} code page.",) if guessed else ()
    return replace(sheet, delimiter=delimiter, notes=sheet.notes + notes)


def _from_workbook(
    book: workbooks.Workbook, known: Recogniser, title: str, progress: Progress
) -> Sheet:
    def score(name: str) -> int:
        progress(0.1)
        start = list(islice(_filled(book.rows(name)), _ROWS_ABOVE))
        if across.periods_across([row.cells for row in start], known):
            return 1 + known([str(cell) for row in start for cell in row.cells[:2]])
        return _best_header(start, known)[0]

    if title:
        by_name = {name.casefold(): name for name in book.titles} | {n: n for n in book.titles}
        if not (best := by_name.get(title) or by_name.get(title.strip().casefold())):
            there = ", ".join(map(quoted, book.titles))
            raise InputError(f"There is no sheet {quoted(title)}. There are {there}.", "sheet")
    elif len(book.titles) == 1:
        (best,) = book.titles
    else:
        scores = {name: score(name) for name in book.titles[:_MOST_SHEETS]}
        best = max(scores, key=lambda name: (name not in book.hidden, scores[name]))
        fullest = max(scores, key=scores.__getitem__)
        if scores[best] < 2 <= scores[fullest]:
            raise Question(
                f"The history seems to be on the sheet {quoted(fullest)}, which is hidden. "
                "Choose that sheet to read it.",
                "sheet",
                Answer("Read that sheet", {"sheet": fullest}, "", True),
            )
    sheet = _table(
        _filled(book.rows(best)), known, lambda row: progress(0.2 + 0.8 * row / book.height)
    )
    others = len(book.titles) - 1
    notes = (f"The sheet {quoted(best)} was read, one of {others + 1}.",) if others else ()
    return replace(sheet, title=best, notes=sheet.notes + notes)


def _filled(rows: Iterable[Sequence[Any]]) -> Iterator[Row]:
    """The rows that have something in them, without their trailing empty cells."""
    for number, row in enumerate(rows, start=1):
        if row.count("") == len(row):
            continue
        cells = [cell.strip() if type(cell) is str else cell for cell in row]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            yield Row(number, cells)


def _best_header(rows: list[Row], known: Recogniser) -> tuple[int, int]:
    """How many headings the likeliest header has that we know, and its place in `rows`."""
    scores = [
        0
        if _is_an_entry(row.cells)
        else known([cell for cell in row.cells[: limits.MAX_COLUMNS] if isinstance(cell, str)])
        for row in rows[:_ROWS_ABOVE]
    ]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _is_an_entry(cells: list[Any]) -> bool:
    """A log's row may say "Cancelled" or "Google" as a heading would, but it has a date."""
    if len(cells) == 1:  # a line that this delimiter does not split
        return bool(_A_DAY.search(str(cells[0])[:300]))
    return any(isinstance(cell, date) or _A_DAY.match(str(cell)[:12]) for cell in cells[:30])


def _header(start: list[Row], known: Recogniser) -> int:
    count, place = _best_header(start, known)
    if count < 2:  # take the first row that is as wide as most
        widths = [len(row.cells) for row in start]
        usual = max(sorted(set(widths)), key=widths.count) if start else 0
        if not count or widths[place] < usual:
            place = widths.index(usual) if start else 0
    if len(start) < place + 2:
        raise InputError(
            "No table was found. The file needs a row of headings, then a row a period, with at "
            "least a column of demand."
        )
    number, cells = start[place]
    worded = sum(bool(re.search(r"[^\W\d_]", cell)) for cell in cells if isinstance(cell, str))
    if worded < min(2, sum(cell != "" for cell in cells)):
        raise InputError(f"Row {number} holds data, not headings. Add a row of headings.")
    if len(cells) > limits.MAX_COLUMNS:
        raise InputError(f"Row {number} has over {limits.MAX_COLUMNS} columns. Remove some.")
    return place


def _table(rows: Iterator[Row], known: Recogniser, reached: Callable[[int], None]) -> Sheet:
    start, notes = list(islice(rows, 2 * _ROWS_ABOVE)), tuple[str, ...]()
    if found := across.periods_across([row.cells for row in start[:_ROWS_ABOVE]], known):
        place, labels = found
        above = start[place - 1].cells if place else []
        body = (row.cells for row in chain(start[place + 1 :], rows))
        rows = starmap(Row, across.turned(above, start[place].cells, body, labels, known))
        start = list(islice(rows, 2 * _ROWS_ABOVE))
        notes = ("The periods run across the columns, so row 2 here means the file's column B.",)
    place = _header(start, known)
    header, numbers = start[place].cells, list[int]()
    columns: list[list[Any]] = [[] for _ in header]
    width, shared = len(header), dict[str, str]()
    most = min(limits.MAX_ROWS + _ROWS_ABOVE, limits.MAX_CELLS // width)
    for number, cells in chain(start[place + 1 :], rows):
        if (
            len(cells) > width
            and isinstance(cells[width], str)
            and re.match(r"[\d.,]+$", cells[width])
        ):
            raise InputError(
                f"Row {number} has a value, {quoted(cells[width])}, beyond the last heading. Add "
                "the heading, or put numbers that contain commas in quotation marks."
            )
        if len(numbers) >= most:
            raise InputError(
                f"The file has more than {limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells. "
                "Export fewer rows or columns."
            )
        share = shared.setdefault if len(shared) < _MOST_SHARED else shared.get
        for column, cell in zip(columns, cells + [""] * (width - len(cells)), strict=False):
            column.append(share(cell, cell) if type(cell) is str else cell)
        numbers.append(number)
        if not len(numbers) % 5000:
            reached(number)
    return Sheet(numbers, dict(zip(_named(header), columns, strict=True)), notes=notes)


def _named(header: list[Any]) -> list[str]:
    """A heading for each column, and no two alike."""
    headings: list[str] = []
    for column, cell in enumerate(header, start=1):
        heading = name = " ".join(str(cell).split())[:100] or f"column {column}"
        copy = 1
        while heading in headings:
            copy += 1
            heading = f"{name} ({copy})"
        headings.append(heading)
    return headings
