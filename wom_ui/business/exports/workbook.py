"""The Excel workbook: inputs, and each firm's periods."""

import re
from io import BytesIO

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font

from wom_core import __version__
from wom_core.business import Business
from wom_core.files.export import decimals
from wom_core.outcome import Result
from wom_ui.kit import tables

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook(business: Business, result: Result, link: str) -> bytes:
    about = [
        ("Scenario", business.name),
        *(("Take care", warning) for warning in business.warnings),
        ("Aware firm's profit if it operates", result.aware.profit),
        ("Naive firm's profit if it operates", result.naive.profit),
        ("Value of information (%)", result.voi_percent),
        ("The aware plan is", "proven best" if result.proven_optimal else "the best found"),
        ("No plan earns more than", result.upper_bound),
        *tables.about(business),
        ("Link", link),
        ("Made with", f"wom {__version__}"),
    ]
    sheets = {
        "Summary": pd.DataFrame(about, columns=["Item", "Value"]),
        "Inputs": tables.inputs(business),
        "Aware firm": tables.for_reading(result.aware.table),
        "Naive firm": tables.for_reading(result.naive.table),
    }
    book = Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        _fill(book, title, table)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(book: Workbook, title: str, table: pd.DataFrame) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for column, heading in enumerate(table, start=1):
        top = sheet.cell(1, column, heading)
        top.font, top.alignment = Font(bold=True), Alignment(wrap_text=True)
        sheet.column_dimensions[top.column_letter].width = (
            34 if title in ("Summary", "Inputs") else 14
        )
        places = decimals(table[heading]) if table[heading].dtype == float else None
        for row, value in enumerate(table[heading], start=2):
            cell = sheet.cell(row, column)
            if isinstance(value, str):
                cell.value = _NOT_IN_XML.sub("", value)
                cell.data_type = "s"  # openpyxl takes text that starts with = for a formula
                cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
            else:
                cell.value = value
                if places is not None:
                    cell.number_format = f"#,##0.{'0' * places}".rstrip(".")
