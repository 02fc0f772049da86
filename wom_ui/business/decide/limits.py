"""Lock a lever, bound it, or cap the spend on ads."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from wom_core.business.advice.plain_scenario.limits import Scope
from wom_core.business.levers import AMOUNTS, STAFFING, Brief
from wom_core.formats.typed_numbers import typed_number
from wom_ui.kit import widgets
from wom_ui.shell import state

_STAFFING = dict(zip(STAFFING, ("Constant", "Following the season", "Flexible"), strict=True))


def _change(**changes: Any) -> None:
    state.describe(brief=replace(state.current().about.brief, **changes))


def draw(scope: Scope) -> None:
    brief = scope.brief
    for name, words in AMOUNTS.items():
        with _row(name, words, brief):
            for end, label in enumerate(("At least", "At most")):
                widgets.parsed_box(
                    st.text_input,
                    label,
                    f"bound_{name}_{end}",
                    f"{scope.bounds[name][end]:.10g}",
                    partial(_bound, scope, name, end),
                    width=120,
                    disabled=name in brief.locked,
                )
    with _row("timing", "When to advertise", brief):
        _optional("Most campaigns", "max_campaigns", 120, "timing" in brief.locked)
    with st.container(horizontal=True):
        _optional(
            f"Most ad spend over {scope.business.terms.span(scope.now.periods)}", "budget", 250
        )
        st.pills(
            "Capacity may be",
            _STAFFING,
            selection_mode="multi",
            format_func=_STAFFING.__getitem__,
            help="Flexible capacity matches demand exactly, and is taken to cost nothing extra. "
            "Constant keeps any staffing pattern that you have.",
            disabled="capacity" in brief.locked,
            **widgets.controlled(
                "staffing",
                list(brief.staffing or scope.staffings),
                lambda own: _change(staffing=own),
            ),
        )
    st.button("Back to the usual limits", on_click=_reset, disabled=not brief)


def _reset() -> None:
    state.describe(brief=Brief())
    widgets.forget_refused()


def _row(name: str, words: str, brief: Brief) -> Any:
    def lock(is_locked: bool) -> None:
        locked = set(state.current().about.brief.locked)
        _change(locked=tuple(locked | {name} if is_locked else locked - {name}))

    row = st.container(horizontal=True, vertical_alignment="bottom")
    label = f"Lock **{words[0].lower()}{words[1:]}**"
    row.checkbox(label, width=250, **widgets.controlled(f"lock_{name}", name in brief.locked, lock))
    return row


def _bound(scope: Scope, name: str, end: int, text: str) -> None:
    bounds = dict(state.current().about.brief.bounds)
    value = typed_number(text) if text.strip() else scope.usual_bounds[name][end]
    least, most = bounds.get(name, scope.usual_bounds[name])
    bounds[name] = (least, value) if end else (value, most)
    _change(bounds=tuple((n, own) for n, own in bounds.items() if own != scope.usual_bounds[n]))


def _optional(label: str, name: str, width: int, disabled: bool = False) -> None:
    value = getattr(state.current().about.brief, name)
    widgets.parsed_box(
        st.text_input,
        label,
        name,
        "" if value is None else f"{value:.10g}",
        lambda text: _change(**{name: typed_number(text) if text.strip() else None}),
        placeholder="No limit",
        width=width,
        disabled=disabled,
    )
