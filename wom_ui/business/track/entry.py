"""Type, paste or upload what really happened, and answer what is in doubt."""

import math
from dataclasses import replace

import streamlit as st

from wom_core import limits
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.planner.ledger import recorded
from wom_core.business.planner.track import Tracking
from wom_core.business.record import Actual, Business
from wom_core.business.wording import track_words
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import my_business, saving

_BOXES = {
    "requests": ("Requests", "All who asked"),
    "served": ("Served", "As usual"),
    "price": ("Price", "As planned"),
    "capacity": ("Capacity", "As planned"),
    "ad_spend": ("Ad spend", "As planned"),
}
_MOST_DOUBTS = 3  # asked about at a time


def form(business: Business, tracking: Tracking) -> None:
    """`business` follows the plan, here and below."""
    plan = tracking.renewed
    last = min(tracking.period, limits.MAX_PERIODS if plan else business.scenario.periods)
    period = st.selectbox(
        "Figures for",
        range(last, 0, -1),
        format_func=business.terms.label,
        width=200,
        key=f"tracked_{last}",
        help=f"Choose an earlier {business.terms.noun} to correct it.",
    )
    shown = Actual(ad_spend=tracking.ad_spend, price=business.scenario.price)
    hidden = ["capacity"]
    if plan:
        coming = plan.schedule.iloc[0]
        shown = replace(shown, price=coming["price"], capacity=coming["capacity"] or None)
        hidden = plan.invented if plan.advised.setting.capacity else [*plan.invented, "capacity"]
    shown = next(iter(business.actuals[period - 1 : period]), shown)
    key = f"actual_{period}_{hash(shown)}"  # new boxes, whenever they should show something else
    with st.form("actual", border=False):
        with st.container(horizontal=True):
            for name, (label, hint) in _BOXES.items():
                if name not in hidden:
                    text = "" if (value := getattr(shown, name)) is None else f"{value:.10g}"
                    st.text_input(label, text, key=f"{key}_{name}", placeholder=hint, width=98)
        with st.container(horizontal=True, vertical_alignment="center"):
            args = (business, period, key, shown)
            st.form_submit_button("Save", type="primary", on_click=_save, args=args)
            for label, status in (("We were closed", "closed"), ("I have no figures", "")):
                st.form_submit_button(
                    label, on_click=_keep, args=(business, period, Actual(status=status))
                )
            st.checkbox("A one-off: learn nothing from it", shown.status == "odd", key=f"{key}_odd")
    _messages("entry")


def _messages(place: str) -> None:
    if error := st.session_state.pop(f"{place}_error", None):
        st.error(explained(error))
    if notes := st.session_state.pop(f"{place}_notes", None):
        st.info(escaped(" ".join(notes)))


def _save(business: Business, period: int, key: str, before: Actual) -> None:
    texts = {name: st.session_state.get(f"{key}_{name}", "").strip() for name in _BOXES}
    try:
        if not texts["requests"]:
            raise InputError("Type the number of requests: everyone who asked, served or not.")
        figures = {name: typed_number(text) for name, text in texts.items() if text}
        if figures.get("served", 0) > figures.get("capacity", math.inf):
            raise InputError("More were served than there was capacity for. Correct one of them.")
        is_confirmed = before.status == "usual" and before.requests == figures["requests"]
        status = "odd" if st.session_state[f"{key}_odd"] else "usual" if is_confirmed else ""
        _keep(business, period, Actual(**figures, status=status))
    except InputError as error:
        st.session_state["entry_error"] = str(error)


def _keep(business: Business, period: int, actual: Actual) -> None:
    known = business.actuals
    my_business.update(recorded(business, (*known[: period - 1], actual, *known[period:])))


def doubts(business: Business, tracking: Tracking) -> None:
    for period, question in list(track_words.doubts(tracking).items())[-_MOST_DOUBTS:]:
        actual, kind = business.actuals[period - 1], tracking.doubts[period]
        replies = {"We were closed": Actual(status="closed")}
        if kind == "missing":
            replies["The figures are lost"] = replace(actual, status="odd")
        else:
            replies = {} if kind == "odd" else replies
            replies["A one-off"] = replace(actual, status="odd")
            replies["The new normal"] = replace(actual, status="usual")
        with st.container(border=True):
            widgets.say(question)
            with st.container(horizontal=True):
                for label, reply in replies.items():
                    args = (business, period, reply)
                    st.button(label, key=f"doubt_{period}_{label}", on_click=_keep, args=args)
                st.button(
                    "Correct it", key=f"doubt_{period}", on_click=_choose, args=(tracking, period)
                )


def _choose(tracking: Tracking, period: int) -> None:
    st.session_state[f"tracked_{min(tracking.period, limits.MAX_PERIODS)}"] = period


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
    _messages("table")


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
            my_business.update(recorded(business, actuals))
            now = f"{business.terms.span(len(actuals))} tracked in all."
            st.session_state["table_notes"] = [now, *notes]
    except InputError as error:
        st.session_state["table_error"] = f"{error} Your earlier figures are unchanged."
        return False
    return True
