"""The business's files as buttons. Their work is done only when one is pressed."""

import re
from datetime import date

import streamlit as st

from wom_core.business.planner.result import Advice
from wom_core.business.record import Business
from wom_ui.business import frame
from wom_ui.business.track import tables
from wom_ui.kit import widgets
from wom_ui.shell import saving, state


def file_name(business: Business, ending: str) -> str:
    name = "-".join(re.findall(r"[^\W_]+", re.sub("['’]", "", business.name.lower())))[:60]
    return f"{name or 'my-business'}-{date.today()}{ending}"


def save_button(business: Business) -> None:
    saving.save_button(business, "Save my business", file_name(business, ".json"))


def draw(business: Business, advice: Advice | None) -> None:
    link = state.link("decide")
    tracking = frame.tracking(business) if business.actuals else None

    def as_report() -> str:
        from wom_ui.business.exports.report import report

        assert advice
        return report(business, advice, tracking, link)

    def as_workbook() -> bytes:
        from wom_ui.business.exports.workbook import workbook

        assert advice
        return workbook(business, advice, tracking, link)

    with st.popover("Download", icon=":material/download:"):
        if advice:
            widgets.download("Report (one page)", as_report, file_name(business, "-plan.html"))
            widgets.download("Workbook (Excel)", as_workbook, file_name(business, "-plan.xlsx"))
        if business.actuals:
            name = file_name(business, "-tracked.csv")
            widgets.csv_download("Tracked figures (CSV)", lambda: tables.actuals(business), name)
        save_button(business)
