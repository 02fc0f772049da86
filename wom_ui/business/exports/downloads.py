"""The business's files as buttons. Their work is done only when one is pressed."""

import streamlit as st

from wom_core.business.planner.result import Advice
from wom_core.business.record import Business
from wom_ui.business import device, frame
from wom_ui.business.exports.saved_file import file_name as file_name
from wom_ui.business.exports.saved_file import save_button as save_button
from wom_ui.business.track import tables
from wom_ui.kit import widgets


def draw(business: Business, advice: Advice | None) -> None:
    link = device.link_to_share(business, "decide")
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
    share = st.popover("Share a link", icon=":material/link:", key="share", on_change="rerun")
    if share.open:
        with share:
            st.caption("It holds all of today's figures, and anyone who has it can see them.")
            st.code(device.link_to_share(business, st.session_state["page"]), None, width=320)
