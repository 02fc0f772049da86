"""A scenario's files as buttons. Their work is done only when one is pressed."""

import streamlit as st

from wom_core.model.outcome import Result
from wom_ui.kit import tables, widgets
from wom_ui.shell import state


def for_the_plan(result: Result) -> None:
    business, link = state.business(), state.link()
    plan, far_sighted = state.current().plan, state.extra("far") == "1"

    def as_report() -> str:
        from wom_ui.explore.exports.report import report

        return report(business, result, link, plan, far_sighted)

    def as_workbook() -> bytes:
        from wom_ui.explore.exports.workbook import workbook

        return workbook(business, result, link)

    with st.popover("Download", icon=":material/download:"):
        widgets.download("This screen, to share (HTML)", as_report, "report.html")
        widgets.download("Workbook (Excel)", as_workbook, "plan.xlsx")
        widgets.csv_download("Period table (CSV)", lambda: tables.both_firms(result), "periods.csv")
