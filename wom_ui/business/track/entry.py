"""Type, paste or upload what really happened, and answer what is in doubt."""

import streamlit as st

from wom_core import limits
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.planner import ledger
from wom_core.business.planner.track import Tracking
from wom_core.business.record import Business
from wom_core.business.wording import track_words
from wom_core.errors import InputError
from wom_ui.business import device
from wom_ui.business.track import tables
from wom_ui.kit import browser_files, widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import jobs, my_business, saving

_MOST_DOUBTS = 3  # asked about at a time
_REPLIES = {  # by the kind of doubt: each gives the period a status
    "missing": {"We were closed": "closed", "The figures are lost": "odd"},
    "empty": {"We were closed": "closed", "A one-off": "odd", "The new normal": "usual"},
    "odd": {"A one-off": "odd", "The new normal": "usual"},
    "far": {"It is right": "usual", "Right, but a one-off": "odd"},
}


def table(business: Business, tracking: Tracking) -> None:
    """`business` follows the plan, here and below. What is typed comes back through `device`."""
    link, mine = device.link(), my_business.held()
    shown = jobs.private(
        "table", (business.id, business), lambda: tables.periods(business, tracking)
    )
    last = mine.changes[-1] if mine.changes else None
    status = {"said": mine.done, "undo": last and (last.words, last.version)}
    of_link = {name: getattr(link, name) for name in ("visit", "applied", "refused")}
    browser_files.mount("ledger", shown | status | of_link)


def doubts(tracking: Tracking) -> None:
    for period, question in list(track_words.doubts(tracking).items())[-_MOST_DOUBTS:]:
        with st.container(border=True):
            widgets.say(question)
            with st.container(horizontal=True, vertical_alignment="center"):
                for label, status in _REPLIES[tracking.doubts[period]].items():
                    key = f"doubt_{period}_{label}"
                    st.button(label, key=key, on_click=_reply, args=(period, status))
                st.caption("Or correct it in the table.", width="content")


def _reply(period: int, status: str) -> None:
    if (business := my_business.current()) and period <= len(business.actuals):
        answered = ledger.entered(business, period, {"status": status})
        my_business.update(answered, f"Noted your answer for {business.terms.when(period)}.")


def many(business: Business) -> None:
    noun = business.terms.noun
    st.caption(
        f"A table needs headings and a row for each {noun}: its date or number, and its requests. "
        f"It may have served, price, capacity and ad spend. A row replaces that {noun}'s figures."
    )
    with st.form("pasted", border=False):
        st.text_area(
            "Paste rows from a spreadsheet",
            key="pasted_actuals",
            placeholder=f"{noun}, requests, served\n{len(business.actuals) + 1}, 431, 400",
            max_chars=limits.MAX_PASTED_CHARACTERS,
        )
        st.form_submit_button("Add these rows", on_click=_pasted, args=(business,))
    st.file_uploader(
        "Or upload a table, or a business that you saved",
        type=["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json"],
        key="actuals_file",
        on_change=_uploaded,
        args=(business,),
    )
    if error := st.session_state.pop("table_error", None):
        st.error(explained(error))
    if notes := st.session_state.pop("table_notes", None):
        st.info(escaped(" ".join(notes)))


def _pasted(business: Business) -> None:
    if _read(business, "", st.session_state["pasted_actuals"].encode(errors="replace")):
        st.session_state["pasted_actuals"] = ""


def _uploaded(business: Business) -> None:
    if upload := st.session_state["actuals_file"]:
        _read(business, upload.name, upload.getvalue())


def _read(business: Business, name: str, data: bytes) -> bool:
    try:
        if saving.is_saved(name, data):
            saving.open_file(data)
        else:
            actuals = with_actuals(business, data, notes := list[str]())
            my_business.update(ledger.recorded(business, actuals), "Entered the rows of a table.")
            now = f"{business.terms.span(len(actuals))} tracked in all."
            st.session_state["table_notes"] = [now, *notes]
    except InputError as error:
        st.session_state["table_error"] = f"{error} Your earlier figures are unchanged."
        return False
    return True
