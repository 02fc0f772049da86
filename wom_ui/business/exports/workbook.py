"""The Excel workbook: the advice, the inputs, and each firm's periods with exact inputs."""

import re
from datetime import datetime
from io import BytesIO

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font

from wom_core import __version__
from wom_core.business.advice import small_print, words
from wom_core.formats.csv_export import decimals
from wom_ui.business.decide import tables as advised
from wom_ui.business.exports.contents import Contents
from wom_ui.kit import tables

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ITEMS = ["Item", "Value"]
_WIDTHS = {
    "Advice": (26, 100),
    "Options": (26,),
    "Summary": (34,),
    "Inputs": (34,),
    "Schedule": (17,),
}


def workbook(contents: Contents) -> bytes:
    business, result = contents.business, contents.result
    about = [
        ("Scenario", business.name),
        *(("Take care", warning) for warning in business.warnings),
        ("These figures", "take every input as exact, so they can differ from the advice"),
        ("Aware firm's profit if it operates", result.aware.profit),
        ("Naive firm's profit if it operates", result.naive.profit),
        ("Value of information (%)", result.voi_percent),
        ("The aware plan is", "proven best" if result.proven_optimal else "the best found"),
        ("No plan earns more than", result.upper_bound),
        *tables.about(business),
        ("Link", contents.link),
        ("Made with", f"wom {__version__}"),
    ]
    sheets = {
        **_advice(contents),
        "Summary": pd.DataFrame(about, columns=_ITEMS),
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


def _advice(contents: Contents) -> dict[str, pd.DataFrame]:
    business, advice = contents.business, contents.advice
    rows: list[tuple[str, object]] = [("Business", business.name)]
    if advice is None:
        return {"Advice": pd.DataFrame([*rows, ("Advice", contents.refusal)], columns=_ITEMS)}
    low, high = advice.gain_range
    rows += [
        ("Advice", words.headline(advice).replace("**", "")),
        ("Currency", business.currency),
        ("Expected profit", advice.expected_profit),
        ("Carrying on as now", advice.current_profit),
        ("Gain, 9 times in 10, from", low),
        ("Gain, 9 times in 10, to", high),
        ("Bad case (1 in 20)", advice.bad_case),
        *(
            (row.Lever, f"{row.Now} → {row.Advice}; adds {row.Adds}")
            for row in advised.levers(advice).itertuples()
        ),
        ("Limits", words.held_back(advice)),
        *(("Risk", risk.replace("**", "")) for risk in small_print.risks(advice)),
        *(("Assumed", assumed) for assumed in small_print.assumptions(business)),
        ("Method", f"{small_print.method(advice)} {advised.SCHEDULE_NOTE}"),
    ]
    options = advised.options(advice, contents.options).astype(object)
    compared = advised.side_by_side(advice, contents.options).values()
    options.iloc[-3, 1:] = [own.mean for own in compared]  # as numbers, to calculate with
    options.iloc[-1, 1:] = [own.bad_case for own in compared]
    return {
        "Advice": pd.DataFrame([row for row in rows if row[1] != ""], columns=_ITEMS),
        "Options": options,
        "Schedule": advised.schedule(advice),
    }


def _fill(book: Workbook, title: str, table: pd.DataFrame) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    widths = _WIDTHS.get(title, (14,))
    for column, heading in enumerate(table, start=1):
        top = sheet.cell(1, column)
        _write(top, heading)
        top.font = Font(bold=True)
        sheet.column_dimensions[top.column_letter].width = widths[min(column, len(widths)) - 1]
        places = decimals(table[heading]) if table[heading].dtype == float else None
        for row, value in enumerate(table[heading], start=2):
            _write(cell := sheet.cell(row, column), value)
            if isinstance(value, datetime):
                cell.number_format = "d mmm yyyy" + " hh:mm" * bool(table[heading].dt.hour.any())
            elif places is not None:
                cell.number_format = f"#,##0.{'0' * places}".rstrip(".")
            elif isinstance(value, float) and title in ("Advice", "Options"):
                cell.number_format = "#,##0" if abs(value) >= 100 else "0.00"


def _write(cell: Cell, value: object) -> None:
    cell.value = _NOT_IN_XML.sub("", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # openpyxl takes text that starts with = for a formula
        cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
        cell.alignment = Alignment(wrap_text=len(value) < 1000, vertical="top")
