"""The boxes that both doors ask their questions in, and the way on to the advice."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import streamlit as st
from wom_core.business.beliefs.questions import QUESTIONS, Answer

from wom_core.business.beliefs import questions
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Business
from wom_core.formats.typed_numbers import typed_number
from wom_ui.business.setup import words
from wom_ui.business.track.downloads import actuals_button
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import navigation, state

_MARKS = {"measured": "From your history.", "judged": "", "assumed": "**Assumed.**"}
_COMMON = ("USD", "EUR", "GBP")


@dataclass
class Boxes:
    given: dict[str, float | None]  # what the visitor has typed; the boxes change it
    answers: Mapping[str, Answer]  # with the offers; empty until those can be worked out
    requests: float
    terms: Terms
    on_change: Callable[[], object] = lambda: None
    labels: Mapping[str, str] = field(default_factory=dict)  # in place of the usual ones

    def row(self, *names: str) -> None:
        with st.container(horizontal=True):
            for name in names:
                self._box(name)

    def _box(self, name: str) -> None:
        question, answer = QUESTIONS[name], self.answers.get(name)
        value, shown = answer.value if answer else self.given.get(name), ""
        if value is not None:
            shown = f"{100 * value:.6g}%" if question.is_share else f"{value:.10g}"
        with st.container(width=320 if question.is_share else 210, gap="xxsmall"):
            widgets.parsed_box(
                st.text_input,
                words.in_terms(self.labels.get(name, question.words), self.terms),
                f"answer_{name}",
                shown,
                lambda text: self._keep(name, text),
                placeholder={
                    "capacity": "Follows demand",
                    "price": "Needed",
                    "requests": "Needed",
                }.get(name),
                help=words.in_terms(question.help, self.terms),
            )
            if answer and name != "periods":
                effect = words.comes_to(name, self.answers, self.requests, self.terms)
                st.caption(f"{_MARKS[answer.origin]} {escaped(effect)}")

    def _keep(self, name: str, text: str) -> None:
        if text.strip() or name == "capacity":
            value = typed_number(text) if text.strip() else None
            if value is not None and QUESTIONS[name].is_share and "%" not in text:
                value /= 100
            self.given[name] = questions.checked(name, value)
        else:
            self.given.pop(name, None)
        self.on_change()


@cache
def _currencies() -> dict[str, str]:
    from babel.core import get_global
    from babel.numbers import get_currency_name, get_territory_currencies

    in_use = {
        c for land in get_global("territory_currencies") for c in get_territory_currencies(land)
    }
    codes = [*_COMMON, *sorted(in_use - {*_COMMON})]
    return {code: f"{code}, {get_currency_name(code, locale='en')}" for code in codes}


def currency_box(shown: str, keep: Callable[[str], object]) -> None:
    names = ({shown: shown} if shown else {}) | _currencies()
    st.selectbox(
        "Currency",
        names,
        index=None,
        format_func=names.__getitem__,
        placeholder="Choose one",
        width=210,
        **widgets.controlled("currency", shown or None, lambda code: keep(code or "")),
    )


def hand_on(business: Business, effects: Mapping[str, float]) -> None:
    """What was kept for the same plan stays with it."""
    if moved := words.moved(business, effects):
        st.info(escaped(moved))
    before = state.current().about
    if before.today and (before.start, before.period) == (business.start, business.period):
        kept = {name: getattr(before, name) for name in ("brief", "options", "actuals")}
        business = replace(business, **kept)
    elif before.actuals:
        st.warning("This starts a new plan. Download the figures tracked so far, to keep them.")
        actuals_button(before)
    navigation.open_in(
        "decide", "See the advice", business, without=("answers", "door", "tab", "upload")
    )
