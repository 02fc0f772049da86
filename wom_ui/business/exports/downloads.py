"""The report and the workbook as buttons. Their work is done only when one is pressed."""

from dataclasses import replace

import streamlit as st

from wom_core.business.advice.advise import Advice
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.model.outcome import Result
from wom_core.solver.solve import solve
from wom_ui.business.decide import computed
from wom_ui.business.decide import tables as advice_tables
from wom_ui.business.exports.contents import Contents
from wom_ui.kit import tables, widgets
from wom_ui.shell import jobs, saving, state


def for_the_plan(result: Result) -> None:
    with st.popover("Download", icon=":material/download:"):
        _report_and_workbook(state.link(), result)
        widgets.csv_download("Period table (CSV)", lambda: tables.both_firms(result), "periods.csv")


def for_the_advice(advice: Advice) -> None:
    with st.popover("Download", icon=":material/download:"):
        _report_and_workbook(state.link("decide"), None)
        widgets.csv_download(
            "Schedule (CSV)", lambda: advice_tables.schedule(advice), "schedule.csv"
        )
        saving.save_button(state.business(), "My business (to open again)")


def contents_of(business: Business, link: str, result: Result | None = None) -> Contents:
    result = result or solve(business.scenario, effort="quick")
    try:
        advice = computed.advice(business, jobs.unseen)
    except InputError as error:
        return Contents(business, link, result, None, {}, f"There is no advice to give. {error}")
    return Contents(business, link, result, advice, computed.options(business, jobs.unseen))


def _report_and_workbook(link: str, result: Result | None) -> None:
    business = state.business()

    def as_report() -> str:
        from wom_ui.business.exports.report import report

        return report(replace(contents_of(business, link, result), with_exact_plan=bool(result)))

    def as_workbook() -> bytes:
        from wom_ui.business.exports.workbook import workbook

        return workbook(contents_of(business, link, result))

    widgets.download("Report (HTML)", as_report, "report.html")
    widgets.download("Workbook (Excel)", as_workbook, "plan.xlsx")
