"""Type or upload what really happened."""

import streamlit as st

from wom_core.business.advice.read_actuals import with_actuals
from wom_core.business.advice.track import Tracking
from wom_core.business.record import Actual
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import state

_BOXES = {
    "requests": ("Requests", "Served or not"),
    "served": ("Served", "Up to capacity"),
    "ad_spend": ("Ad spend", "As advised"),
    "price": ("Price", "As planned"),
}


def draw(tracking: Tracking) -> None:
    business, terms = tracking.business, tracking.business.terms
    last = min(tracking.period, business.scenario.periods)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        period = st.selectbox(
            "Figures for",
            range(last, 0, -1),
            format_func=terms.label,
            width=190,
            key=f"tracked_{last}",
        )
        known = business.actuals[period - 1 : period]
        shown = (
            known[0] if known else Actual(ad_spend=tracking.ad_spend, price=business.scenario.price)
        )
        _form(period, shown)
    if "entry_error" in st.session_state:
        st.error(explained(st.session_state.pop("entry_error")))
    if notes := st.session_state.pop("entry_notes", None):
        st.info(escaped(" ".join(notes)))


def _form(period: int, shown: Actual) -> None:
    """Its boxes are new whenever they should show something else, and keep what is typed if not."""
    key = f"actual_{period}_{hash(shown)}"
    with (
        st.form("actual", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        for name, (label, hint) in _BOXES.items():
            value = getattr(shown, name)
            text = "" if value is None else f"{value:.10g}"
            st.text_input(label, text, key=f"{key}_{name}", placeholder=hint, width=125)
        st.form_submit_button("Save", type="primary", on_click=_save, args=(period, key))
        st.form_submit_button(
            "I have no figures",
            type="tertiary",
            on_click=_keep,
            args=(period, Actual()),
            help="It is taken to have gone as expected.",
        )


def _save(period: int, key: str) -> None:
    texts = [st.session_state[f"{key}_{name}"].strip() for name in _BOXES]
    try:
        if not texts[0]:
            raise InputError("Type the number of requests: everyone who asked, served or not.")
        _keep(period, Actual(*(typed_number(text) if text else None for text in texts)))
    except InputError as error:
        st.session_state["entry_error"] = str(error)


def _keep(period: int, actual: Actual) -> None:
    known = state.current().about.actuals
    state.describe(actuals=(*known[: period - 1], actual, *known[period:]))


def remove_last() -> None:
    state.describe(actuals=state.current().about.actuals[:-1])


def uploader() -> None:
    st.file_uploader(
        "Or upload a table with a row a period: its date or number, requests, served and ad spend",
        type=["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"],
        key="actuals_file",
        on_change=_uploaded,
    )


def _uploaded() -> None:
    if not (upload := st.session_state["actuals_file"]):
        return
    try:
        business, notes = state.business(), list[str]()
        state.describe(actuals=with_actuals(business, upload.getvalue(), notes))
        st.session_state["entry_notes"] = notes
    except InputError as error:
        st.session_state["entry_error"] = f"{error} Your earlier figures are unchanged."
