"""Lock a lever, bound it, or cap the spend on ads."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from wom_core.business.levers import AMOUNTS, STAFFING, Brief, Range
from wom_core.business.planner.advise import limits_of
from wom_core.business.record import Business
from wom_core.business.wording.own_words import Pace
from wom_core.formats.typed_numbers import typed_number
from wom_core.wording import significant
from wom_ui.business.setup.boxes import as_typed
from wom_ui.kit import widgets
from wom_ui.shell import my_business

_STAFFING = dict(zip(STAFFING, ("Constant", "Following the forecast", "Flexible"), strict=True))


def _brief() -> Brief:
    business = my_business.current()
    return business.brief if business else Brief()


def change(**changes: Any) -> None:
    my_business.change(brief=replace(_brief(), **changes))


def draw(business: Business) -> None:
    brief, terms, limits = business.brief, business.terms, limits_of(business)
    usual, names, pace = limits.usual_bounds, dict(AMOUNTS), Pace.of(limits.source.today, terms)
    if belief := limits.source.belief:
        names["quiet_spend"] = f"Ad spend {pace.each}"
        names["capacity"] = "Each day's capacity" if belief.week else names["capacity"]
        unused = {
            name for name, why in limits.source.held.items() if why in ("not given", "locked")
        }
        if not belief.answers.is_new:
            unused.add("campaign_spend")
        unused -= {*dict(brief.bounds), *brief.locked}
        names = {name: words for name, words in names.items() if name not in unused}
    for name, words in names.items():
        scale = pace.open_periods if name == "quiet_spend" else 1
        with _row(name, words):
            for end, label in enumerate(("At least", "At most")):
                stated = dict(brief.bounds).get(name)
                widgets.parsed_box(
                    st.text_input,
                    label,
                    f"bound_{name}_{end}",
                    f"{stated[end] * scale:.10g}" if stated else "",
                    partial(_bound, usual, name, end, scale),
                    placeholder=as_typed(usual[name][end] * scale),
                    width=120,
                    disabled=name in brief.locked,
                )
    if "campaign_spend" in names:
        with _row("timing", "Campaigns"):
            _optional("Most campaigns", "max_campaigns", 120)
    with st.container(horizontal=True):
        _optional(f"Most ad spend over {pace.span(business.scenario.periods)}", "budget", 220)
        st.pills(
            "Capacity may be",
            _STAFFING,
            default=list(brief.staffing),
            selection_mode="multi",
            format_func=_STAFFING.__getitem__,
            help="Flexible capacity matches demand exactly, and is taken to cost nothing extra. "
            "Constant keeps any staffing pattern that you have.",
            disabled="capacity" in brief.locked,
            **widgets.controlled(
                "staffing", list(brief.staffing), lambda kinds: change(staffing=kinds)
            ),
        )
    st.button("Back to the usual limits", on_click=_reset, disabled=not replace(brief, trials=True))


def _reset() -> None:
    my_business.change(brief=Brief(trials=_brief().trials))
    widgets.forget_refused()


def _row(name: str, words: str) -> Any:
    def lock(is_locked: bool) -> None:
        locked = set(_brief().locked)
        change(locked=tuple(locked | {name} if is_locked else locked - {name}))

    row = st.container(horizontal=True, vertical_alignment="bottom")
    state = widgets.controlled(f"lock_{name}", name in _brief().locked, lock)
    row.checkbox(
        f"Lock **{words[0].lower()}{words[1:]}**", name in _brief().locked, width=250, **state
    )
    return row


def _bound(usual: Mapping[str, Range], name: str, end: int, scale: int, text: str) -> None:
    """What is typed is `scale` times the amount of one period."""
    bounds = dict(_brief().bounds)
    typed = [amount * scale for amount in bounds.get(name, usual[name])]
    typed[end] = typed_number(text) if text.strip() else usual[name][end] * scale
    Brief(bounds=((name, (typed[0], typed[1])),))  # so that a refusal quotes what was typed
    bounds[name] = significant(typed[0] / scale, 12), significant(typed[1] / scale, 12)
    if not text.strip() and np.allclose(bounds[name], usual[name], 1e-9, 0):
        del bounds[name]
    change(bounds=tuple(bounds.items()), **({"week": None} if name == "capacity" else {}))


def _optional(label: str, name: str, width: int) -> None:
    value = getattr(_brief(), name)
    widgets.parsed_box(
        st.text_input,
        label,
        name,
        "" if value is None else f"{value:.10g}",
        lambda text: change(**{name: typed_number(text) if text.strip() else None}),
        placeholder="No limit",
        width=width,
    )
