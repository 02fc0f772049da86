"""Excel workbooks from tables. Text stays text, and only a `Figure` can hold a formula."""

import re
from collections.abc import Mapping
from datetime import datetime
from io import BytesIO
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font

from wom_core.formats.csv_export import decimals

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EMPTY_RESULT = re.compile(r'(<c r="(\w+)"[^>]*><f>[^<]*</f>)<v ?(?:/>|></v>)')


class Figure(NamedTuple):
    """A number with a format of its own. With a `formula`, the number is its result."""

    value: float
    format: str
    formula: str = ""


def as_workbook(sheets: Mapping[str, pd.DataFrame], widths: Mapping[str, tuple[int, ...]]) -> bytes:
    """`widths` has those of each sheet's first columns. The last holds for the rest."""
    book, results = Workbook(), {}
    book.remove(book.active)
    for number, (title, table) in enumerate(sheets.items(), start=1):
        results[f"xl/worksheets/sheet{number}.xml"] = _fill(
            book, title, table, widths.get(title, (14,))
        )
    book.save(file := BytesIO())
    return _with_results(file, results)


def _fill(
    book: Workbook, title: str, table: pd.DataFrame, widths: tuple[int, ...]
) -> dict[str, float]:
    """Gives the result of each formula, by its cell."""
    sheet, results = book.create_sheet(title), {}
    sheet.freeze_panes = "A2"
    for column, heading in enumerate(table, start=1):
        top = sheet.cell(1, column)
        _write(top, heading)
        top.font = Font(bold=True)
        sheet.column_dimensions[top.column_letter].width = widths[min(column, len(widths)) - 1]
        places = decimals(table[heading]) if table[heading].dtype == float else None
        for row, value in enumerate(table[heading], start=2):
            cell = sheet.cell(row, column)
            _write(cell, value if places is None else Figure(value, with_decimals(places)))
            if isinstance(value, Figure) and value.formula:
                results[cell.coordinate] = float(value.value)
    return results


def with_decimals(places: int) -> str:
    return f"#,##0.{'0' * places}".rstrip(".")


def _write(cell: Cell, value: object) -> None:
    if isinstance(value, Figure):
        cell.value, cell.number_format = value.formula or value.value, value.format
        cell.alignment = Alignment(horizontal="right", vertical="top")
    elif isinstance(value, str):
        cell.value = _NOT_IN_XML.sub("", value)
        cell.data_type = "s"  # openpyxl takes text that starts with = for a formula
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
        cell.alignment = Alignment(wrap_text=len(value) < 1000, vertical="top")
    else:
        cell.value = value
        if isinstance(value, datetime):
            cell.number_format = "d mmm yyyy hh:mm" if value.hour else "d mmm yyyy"


def _with_results(file: BytesIO, results: Mapping[str, Mapping[str, float]]) -> bytes:
    """openpyxl stores no result with a formula, so a preview on a phone would show empty cells."""
    with ZipFile(file) as plain, ZipFile(whole := BytesIO(), "w", ZIP_DEFLATED) as filled:
        for name in plain.namelist():
            part = plain.read(name)
            if own := results.get(name):
                part = _filled_in(part.decode(), own).encode()
            filled.writestr(name, part)
    return whole.getvalue()


def _filled_in(sheet: str, results: Mapping[str, float]) -> str:
    return _EMPTY_RESULT.sub(lambda cell: f"{cell[1]}<v>{results[cell[2]]!r}</v>", sheet)
