"""The boxes that the questions are asked in, with or without a history."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st

from wom_core.business.answers import checked
from wom_core.business.money_and_dates import Terms
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_core.wording import count, significant
from wom_ui.business.setup import closed_days, words
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped

_COMMON = ("USD", "EUR", "GBP")
_IN_CUSTOMERS = "In customers, or with a per cent sign. Left empty, it takes a wide range."


@dataclass
class Boxes:
    given: dict[str, Any]  # what the visitor has typed; the boxes change it
    terms: Terms
    on_change: Callable[[], object] = lambda: None
    hints: Mapping[str, str] = field(default_factory=dict)  # what an empty box stands for
    totals: Mapping[str, Any] | None = None  # what the answers come to, if not `given` itself
    kind: str = ""  # of business, where its questions have words of their own

    @property
    def known(self) -> Mapping[str, Any]:
        return self.given if self.totals is None else self.totals

    def label(self, name: str) -> str:
        return words.label(name, self.known, self.terms, self.kind)

    def row(self, *names: str) -> None:
        with st.container(horizontal=True):
            for name in names:
                self.box(name)

    def box(self, name: str) -> None:
        question, value = words.ASKED[name], self.given.get(name)
        if value is not None and question.is_share:
            value = significant(value * words.usual_requests(self.known), 4)
        with st.container(width=415 if question.is_share else 200, gap="xxsmall"):
            widgets.parsed_box(
                st.text_input,
                escaped(self.label(name)),
                f"answer_{name}",
                "" if value is None else as_typed(value),
                lambda text: self.keep(name, self._parsed(name, text)),
                placeholder=self.hints.get(name, "I don't know"),
                help=_IN_CUSTOMERS
                if question.is_share
                else words.help_for(name, self.terms, self.kind),
            )
            st.caption(escaped(words.comes_to(name, self.known, self.terms, self.kind)) or "&nbsp;")

    def _parsed(self, name: str, text: str) -> float | None:
        if not text.strip():
            return None
        value, question = typed_number(text), words.ASKED[name]
        if name == "turned_away" and "%" in text:
            of = self.given.get("requests") or self.given.get("served", 0) / max(1 - value, 0.01)
            value = significant(value * of, 4)
        elif "%" in text and not question.is_share:
            raise InputError("Type an amount here, and not a percentage.")
        elif question.is_share and "%" not in text:
            requests = words.usual_requests(self.known)
            if not question.least <= (value := significant(value / requests, 6)) <= question.most:
                ends = (count(end * requests) for end in (question.least, question.most))
                raise InputError("Type a number of customers from {} to {}.".format(*ends))
        named = question._replace(words=self.label(name))
        return checked(name, value, named)

    def keep(self, name: str, value: object) -> None:
        if value is None:
            self.given.pop(name, None)
        else:
            self.given[name] = value
        self.on_change()

    def price_is_fixed(self) -> None:
        is_fixed = self.given.get("price_fixed", False)
        state = widgets.controlled("price_fixed", is_fixed, lambda on: self.keep("price_fixed", on))
        st.checkbox("My price is fixed, and cannot be tried out", is_fixed, **state)

    def closures(self) -> None:
        noun = "day" if self.kind == "week" else self.terms.noun
        widgets.parsed_box(
            st.text_input,
            "Closed each year",
            "answer_closed",
            closed_days.as_text(self.given.get("closed", ()), noun),
            lambda text: self.keep("closed", closed_days.from_text(text, noun)),
            placeholder=f"Such as {closed_days.EXAMPLE}",
            width=415,
        )


def as_typed(value: float) -> str:
    """A figure that was worked out, as from a file, is shown without its long tail."""
    return f"{value if round(value, 4) == value or value < 1 else round(value, 2):.10g}"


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
        index=[*names].index(shown) if shown else None,
        format_func=names.__getitem__,
        placeholder="Choose one",
        width=200,
        **widgets.controlled("currency", shown or None, lambda code: keep(code or "")),
    )
