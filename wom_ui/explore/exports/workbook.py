"""A scenario's workbook: its inputs, and each firm's periods."""

import pandas as pd

from wom_core import __version__
from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_ui.explore.exports.inputs import about, inputs
from wom_ui.kit import tables
from wom_ui.kit.spreadsheets import as_workbook


def workbook(business: Business, result: Result, link: str) -> bytes:
    known = [
        ("Scenario", business.name),
        *(("Take care", warning) for warning in business.warnings),
        ("These figures", "take every input as exact"),
        ("Aware firm's profit if it operates", result.aware.profit),
        ("Naive firm's profit if it operates", result.naive.profit),
        ("Value of information (%)", result.voi_percent),
        ("The aware plan is", "proven best" if result.proven_optimal else "the best found"),
        ("No plan earns more than", result.upper_bound),
        *about(business),
        ("Link", link),
        ("Made with", f"wom {__version__}"),
    ]
    sheets = {
        "Summary": pd.DataFrame(known, columns=["Item", "Value"]),
        "Inputs": inputs(business),
        "Aware firm": tables.for_reading(result.aware.table),
        "Naive firm": tables.for_reading(result.naive.table),
    }
    return as_workbook(sheets, {"Summary": (34,), "Inputs": (34,)})
