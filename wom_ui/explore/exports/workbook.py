"""A scenario's workbook: its inputs, and the periods of each firm and of the simple rule."""

import pandas as pd

from wom_core import __version__
from wom_core.business.record import Business
from wom_core.model.outcome import Result, simulate
from wom_core.solver.simple_rule import simple_rule, verdict
from wom_ui.explore.exports.inputs import about, inputs
from wom_ui.kit import tables
from wom_ui.kit.spreadsheets import as_workbook


def workbook(business: Business, result: Result, link: str) -> bytes:
    rule = simple_rule(result.scenario)
    known = [
        ("Scenario", business.name),
        ("The rule", verdict(rule, result.aware.profit)),
        *(("Take care", warning) for warning in business.warnings),
        ("These figures", "take every input as exact"),
        ("Aware firm's profit if it operates", result.aware.profit),
        ("Naive firm's profit if it operates", result.naive.profit),
        ("The best simple rule's profit", rule.profit),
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
        "Simple rule": tables.for_reading(simulate(result.scenario, rule.plan).table),
    }
    return as_workbook(sheets, {"Summary": (34,), "Inputs": (34,)})
