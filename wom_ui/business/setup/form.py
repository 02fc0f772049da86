"""Set up from a few figures. Once they make a business, each change goes straight into it."""

import calendar
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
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
from wom_ui.business.setup import week_boxes, words
from wom_ui.business.setup.boxes import Boxes, currency_box
from wom_ui.business.setup.draft import KINDS, MOST_SWING, Draft
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import my_business, navigation, state

_JUDGEMENTS = ("turnaway_drop", "price_drop", "ad_lift")
_LIMITS = ("capacity_step", "least_capacity", "most_capacity")


def _last_draft(business: Business | None) -> Draft:
    """The one that made this business, if it is at hand: it has what other kinds were told, too."""
    behind = Draft.behind(business)
    made, draft = st.session_state.get("last_draft", (None, behind))
    return deepcopy(draft) if made == behind else behind


def offer_days(business: Business, is_urged: bool = False) -> None:
    """A button that opens Set up at its seven columns. Tracked periods cannot be split by day."""
    is_pressed = st.button(
        "Give my figures day by day", type="primary" if is_urged else "secondary"
    )
    if business.actuals:
        st.caption("Days start a new business. The one that you track stays on this device.")
    if not is_pressed:
        return
    draft = _last_draft(business)
    if business.actuals:
        my_business.switch_to(None)
        draft.start = ""
    if draft.period != "week":  # its money would be taken for a week's
        draft.given = {n: v for n, v in draft.given.items() if n in ("price", "serving_cost")}
    state.set_extra("answers", replace(draft, by_day=True, period="week").as_text())
    navigation.go_to("data")


class Form:
    def __init__(self, business: Business | None) -> None:
        self.before = business
        self.draft = state.parsed_extra("answers", Draft.from_text) or _last_draft(business)
        answers = business and answers_of(business)
        self.is_fitted = bool(answers and answers.measured)
        # Its figures are tied to their dates.
        self.is_dated = bool(
            answers and business and (business.actuals or (self.is_fitted and business.start))
        )
        draft = self.draft
        self.is_new = draft.kind == "new"
        hints = {
            **dict.fromkeys(("served", "bookings", "wait", "price"), "Needed"),
            **dict.fromkeys(("serving_cost", "ad_spend", "overheads"), "None"),
            **dict.fromkeys(("least_capacity", "most_capacity"), "No limit"),
            "capacity": "I don't know" if self.is_fitted else "Always enough",
            "capacity_step": "Any amount",
            "campaign_spend": "Twice today's" if draft.given.get("ad_spend") else "No ads",
            "periods": str(draft.usual_periods),
        }
        if draft.kind != "turn up":
            hints["capacity"] = "Needed"
        if "requests" not in draft.given:
            hints["turned_away"] = "Needed" if "capacity" in draft.given else "None"
        kind = "week" if draft.has_week else draft.kind
        self.boxes = Boxes(draft.given, draft.terms, self.keep, hints, draft.totals, kind)

    def keep(self, **changes: Any) -> None:
        vars(self.draft).update(changes)
        state.set_extra("answers", self.draft.as_text())
        with suppress(InputError):
            my_business.update(made := self.made())
            state.set_extra("answers", "")
            st.session_state["last_draft"] = Draft.behind(made), self.draft

    def made(self) -> Business:
        if box := self.draft.lacking(self.is_fitted):
            raise InputError(f"Your plan appears here. It still needs “{box}”.")
        return self.draft.business(my_business.current())

    def kept(self, name: str) -> dict[str, Any]:
        value = getattr(self.draft, name)
        return widgets.controlled(f"draft_{name}", value, lambda new: self.keep(**{name: new}))

    def draw(self) -> None:
        draft, boxes, given = self.draft, self.boxes, self.draft.given
        self._kind()
        if draft.has_week:
            week_boxes.draw(draft, self.keep)
        elif self.is_new:
            boxes.row("capacity", "expected_requests")
        elif draft.kind == "book":
            boxes.row("bookings", "capacity", "wait")
        else:
            boxes.row("requests" if "requests" in given else "served", "capacity", "turned_away")
        is_unshared = (
            self.is_fitted and "capacity" not in draft.totals and "staff_cost" not in given
        )
        staff = "capacity_cost" if "capacity_cost" in given or is_unshared else "staff_cost"
        boxes.row("price", "serving_cost", staff, "ad_spend", *self._first_limits)
        with st.container(horizontal=True):
            label = "Name of your business"
            st.text_input(label, draft.name, limits.MAX_NAME_LENGTH, width=200, **self.kept("name"))
            currency_box(draft.currency, lambda code: self.keep(currency=code))
            if self.is_new:
                self._start("You open on")
        with st.container():
            advice = self._answer()
        more = st.expander("Make the plan surer (optional)", key="optional", on_change="rerun")
        if not more.open or "judgements" not in st.session_state:  # no box moves under the hand
            first = advice and advice.depends_on
            st.session_state["judgements"] = sorted(_JUDGEMENTS, key=lambda name: name != first)
        if more.open:
            with more:
                self._optional()

    @property
    def _first_limits(self) -> tuple[str, ...]:
        """Those without which this kind of manager could not act on the plan."""
        return _LIMITS if self.draft.has_week else _LIMITS[:1] if self.draft.kind == "book" else ()

    def _kind(self) -> None:
        draft = self.draft
        st.radio(
            "How do your customers come?",
            KINDS,
            [*KINDS].index(draft.kind),
            format_func=KINDS.__getitem__,
            horizontal=True,
            disabled=self.is_dated and draft.by_day,
            **self.kept("kind"),
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if draft.kind == "turn up" and (draft.by_day or not self.is_dated):
                state = widgets.controlled(
                    "draft_by_day", draft.by_day, lambda on: self.keep(by_day=on, period="week")
                )
                label = "Some days are busier than others"
                st.toggle(label, draft.by_day, disabled=self.is_dated, **state)
            if not draft.has_week:
                units = [*dict.fromkeys(("day", "week", "month", draft.period))]
                st.selectbox(
                    "Your figures are for a",
                    units,
                    units.index(draft.period),
                    format_func=lambda unit: unit or "period",
                    width=200,
                    disabled=self.is_dated,
                    **widgets.controlled(
                        "draft_period",
                        draft.period,
                        lambda unit: self.keep(period=unit, start="", by_day=False),
                    ),
                )
            is_tied = self.is_dated and draft.kind == "turn up" and not draft.by_day
            if is_tied and self.before and self.before.actuals:
                offer_days(self.before)

    def _answer(self) -> Advice | None:
        try:
            is_pending = state.extra("answers") or not (self.before and self.before.today)
            business = self.made() if is_pending or not self.before else self.before
            advice = frame.advice(business)
        except InputError as error:
            has_begun = not self.draft.lacking(self.is_fitted)
            text = words.in_terms(explained(error), self.draft.terms)
            if self.before and state.extra("answers"):
                text += " Until then, the plan keeps your earlier answers."
            (st.error if has_begun else st.info)(text)
            return None
        with st.container(border=True):
            widgets.say(plan_words.headline(advice))
            st.caption(escaped(words.counted_on(advice)))
            if st.button("See the plan", type="primary"):
                if is_pending:
                    self.keep()
                navigation.go_to("decide")
        return advice

    def _optional(self) -> None:
        draft, boxes, given = self.draft, self.boxes, self.draft.totals
        st.caption("What usually changes the plan most comes first. Skip whatever you don't know.")
        boxes.row("campaign_spend", *(name for name in _LIMITS if name not in self._first_limits))
        boxes.price_is_fixed()
        can_judge = given.get("requests") or given.get("capacity") or given.get("expected_requests")
        if can_judge:
            boxes.row(*filter(None, map(self._asked_as, st.session_state["judgements"])))
        if draft.terms.start:
            boxes.closures()
        if draft.terms.start and not self.is_fitted:
            self._season()
        with st.container(horizontal=True):
            if not self.is_new and not (self.is_fitted and self.is_dated):  # the frame asks that
                self._start("The plan starts on")
            for name in (
                "periods",
                "overheads",
                *(["noise"] if can_judge and not draft.has_week else []),
            ):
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
                start.date(),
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
            st.selectbox(
                "Busiest month",
                range(1, 13),
                self.draft.busiest - 1,
                format_func=month,
                width=200,
                **busiest,
            )
            above = "It is above the year's average by"
            st.slider(
                above,
                0,
                MOST_SWING,
                self.draft.swing,
                format="%d%%",
                width=300,
                **self.kept("swing"),
            )
