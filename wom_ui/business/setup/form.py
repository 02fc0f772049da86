"""Set up from a few figures. Once they make a business, each change goes straight into it."""

import calendar
from contextlib import suppress
from datetime import date
from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.planner.result import Advice
from wom_core.business.record import Business
from wom_core.business.wording import plan_words
from wom_core.errors import InputError
from wom_ui.business import frame
from wom_ui.business.setup import words
from wom_ui.business.setup.boxes import Boxes, currency_box
from wom_ui.business.setup.draft import MOST_SWING, Draft
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import my_business, navigation, state

_JUDGEMENTS = ("turnaway_drop", "price_drop", "ad_lift")


class Form:
    def __init__(self, business: Business | None) -> None:
        self.before = business
        self.draft = state.parsed_extra("answers", Draft.from_text) or Draft.behind(business)
        answers = business and answers_of(business)
        self.is_fitted = bool(answers and answers.measured)
        # Its figures are tied to their dates.
        self.is_dated = bool(
            answers and business and (business.actuals or (self.is_fitted and business.start))
        )
        self.is_new = self.draft.given.get("requests") == 0
        hints = {
            **dict.fromkeys(("requests", "price"), "Needed"),
            **dict.fromkeys(("serving_cost", "ad_spend", "overheads"), "None"),
            "capacity": "I don't know" if self.is_fitted else "Always enough",
            "capacity_step": "Any amount",
            "campaign_spend": "Twice today's" if self.draft.given.get("ad_spend") else "No ads",
            "periods": str(self.draft.usual_periods),
        }
        self.boxes = Boxes(self.draft.given, self.draft.terms, self.keep, hints)

    def keep(self, **changes: Any) -> None:
        vars(self.draft).update(changes)
        state.set_extra("answers", self.draft.as_text())
        with suppress(InputError):
            my_business.update(self.made())
            state.set_extra("answers", "")

    def made(self) -> Business:
        if not {"requests", "requests" if self.is_fitted else "price"} <= self.draft.given.keys():
            raise InputError(
                "Start with your requests and your price. Not open yet? Then type 0 requests."
            )
        return self.draft.business(my_business.current())

    def kept(self, name: str) -> dict[str, Any]:
        value = getattr(self.draft, name)
        return widgets.controlled(f"draft_{name}", value, lambda new: self.keep(**{name: new}))

    def draw(self) -> None:
        draft, boxes = self.draft, self.boxes
        with st.container(horizontal=True):
            st.text_input("Name", max_chars=limits.MAX_NAME_LENGTH, width=200, **self.kept("name"))
            st.selectbox(
                "You plan by the",
                dict.fromkeys(("day", "week", "month", draft.period)),
                format_func=lambda unit: unit or "period",
                width=200,
                disabled=self.is_dated,
                **widgets.controlled(
                    "draft_period", draft.period, lambda unit: self.keep(period=unit, start="")
                ),
            )
            currency_box(draft.currency, lambda code: self.keep(currency=code))
        boxes.row("requests", "capacity", "price", "serving_cost", "capacity_cost", "ad_spend")
        with st.container(horizontal=True):
            if self.is_new:
                self._start("You open on")
                boxes.box("expected_requests")
        with st.container():
            advice = self._answer()
        more = st.expander("Make the plan surer (optional)", key="optional", on_change="rerun")
        if not more.open or "judgements" not in st.session_state:  # no box moves under the hand
            first = advice and advice.depends_on
            st.session_state["judgements"] = sorted(_JUDGEMENTS, key=lambda name: name != first)
        if more.open:
            with more:
                self._optional()

    def _answer(self) -> Advice | None:
        try:
            is_pending = state.extra("answers") or not (self.before and self.before.today)
            business = self.made() if is_pending or not self.before else self.before
            advice = frame.advice(business)
        except InputError as error:
            has_begun = {"requests", "price"} <= self.draft.given.keys()
            text = words.in_terms(explained(error), self.draft.terms)
            kept = " Until then, the plan keeps your earlier answers." * bool(
                self.before and state.extra("answers")
            )
            (st.error if has_begun else st.info)(text + kept)
            return None
        with st.container(border=True):
            widgets.say(plan_words.headline(advice))
            if st.button("See the plan", type="primary"):
                if is_pending:
                    self.keep()
                navigation.go_to("decide")
        return advice

    def _optional(self) -> None:
        draft, boxes, given = self.draft, self.boxes, self.draft.given
        st.caption("What usually changes the plan most comes first. Skip whatever you don't know.")
        has_peaks = "turned_away" in given or (not self.is_new and "capacity" in given)
        boxes.row(*(["turned_away"] if has_peaks else []), "campaign_spend", "capacity_step")
        boxes.price_is_fixed()
        can_judge = given.get("requests") or given.get("capacity") or given.get("expected_requests")
        if can_judge:
            boxes.row(*filter(None, map(self._asked_as, st.session_state["judgements"])))
        if draft.terms.start:
            boxes.closures()
        if draft.terms.start and not self.is_fitted:
            self._season()
        with st.container(horizontal=True):
            if not self.is_new:
                self._start("The plan starts on")
            for name in ("periods", "overheads", *(["noise"] if can_judge else [])):
                boxes.box(name)

    def _asked_as(self, judgement: str) -> str:
        """As a lasting effect, unless a short-run one was stored."""
        if judgement in self.draft.given:
            return judgement
        if judgement == "price_drop":
            return "" if self.draft.given.get("price_fixed") else judgement
        return f"lasting_{judgement}"

    def _start(self, label: str) -> None:
        def keep(day: date | None) -> None:
            self.keep(start=day.isoformat() if day else "")

        if start := self.draft.terms.start:
            st.date_input(
                label,
                min_value=date(1900, 1, 1),
                max_value=date(2200, 12, 31),
                format="YYYY-MM-DD",
                width=200,
                disabled=self.is_dated,
                **widgets.controlled("draft_start", start.date(), keep),
            )

    def _season(self) -> None:
        with st.container(horizontal=True):
            month = calendar.month_name.__getitem__
            busiest = self.kept("busiest")
            st.selectbox("Busiest month", range(1, 13), format_func=month, width=200, **busiest)
            above = "It is above the year's average by"
            st.slider(above, 0, MOST_SWING, format="%d%%", width=300, **self.kept("swing"))
