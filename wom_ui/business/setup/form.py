"""The door for a manager without a spreadsheet."""

import calendar
from datetime import date
from typing import Any

import streamlit as st
from wom_core.business.beliefs.questions import JUDGEMENTS

from wom_core import limits
from wom_core.business.beliefs.from_answers import effects_of
from wom_core.errors import InputError
from wom_ui.business.setup import asking, words
from wom_ui.business.setup.draft import MOST_SWING, UNITS, Draft
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import state


def draw() -> None:
    draft = state.parsed_extra("answers", Draft.from_text) or _from_business()

    def keep(**changes: Any) -> None:
        vars(draft).update(changes)
        state.set_extra("answers", draft.as_text())

    def kept(name: str) -> dict[str, Any]:
        return widgets.controlled(
            f"draft_{name}", getattr(draft, name), lambda new: keep(**{name: new})
        )

    answers, terms = draft.answers, draft.terms
    boxes = asking.Boxes(
        draft.given, answers, draft.given.get("requests") or 0, terms, keep, words.LABELS
    )
    with st.container(horizontal=True):
        st.text_input(
            "Your business's name", max_chars=limits.MAX_NAME_LENGTH, width=210, **kept("name")
        )
        st.selectbox("You plan by the", UNITS, width=210, **kept("period"))
        asking.currency_box(draft.currency, lambda code: keep(currency=code))

    st.header(f"A usual {terms.noun} now", anchor=False)
    boxes.row("requests", "capacity", "price")
    boxes.row("serving_cost", "capacity_cost", "quiet_spend", "campaign_spend")
    st.header("Your judgement", anchor=False)
    boxes.row(*JUDGEMENTS)

    st.header("The plan", anchor=False)
    with st.container(horizontal=True):
        assert terms.start
        st.date_input(
            "Starts on",
            min_value=date(1900, 1, 1),
            max_value=date(2200, 12, 31),
            format="YYYY-MM-DD",
            width=210,
            **widgets.controlled(
                "draft_start",
                terms.start.date(),
                lambda day: keep(start=day.isoformat() if day else ""),
            ),
        )
        boxes.row("periods")
    with st.expander("A season, and ups and downs"):
        with st.container(horizontal=True, gap="medium"):
            months = calendar.month_name
            st.selectbox(
                "Busiest month",
                range(1, 13),
                format_func=months.__getitem__,
                width=210,
                **kept("busiest"),
            )
            st.slider(
                "It is busier than the year's average by",
                0,
                MOST_SWING,
                format="%d%%",
                width=320,
                **kept("swing"),
            )
        boxes.row("noise")
    _hand_on(draft)


def _from_business() -> Draft:
    try:
        return Draft.behind(state.business())
    except InputError:
        return Draft()


def _hand_on(draft: Draft) -> None:
    if not draft.answers:
        st.info("Start with your requests and your price. Answers are then offered for the rest.")
        return
    try:
        business = draft.business()
    except InputError as error:
        st.error(escaped(words.in_terms(str(error), draft.terms)))
        return
    widgets.say(words.today(business))
    asking.hand_on(business, effects_of(business.scenario))
