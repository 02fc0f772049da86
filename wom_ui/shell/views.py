"""Choices of what to look at. They travel in the link, so a shared one opens on the same view."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_ui.kit.widgets import controlled
from wom_ui.shell import state


def _in_the_link(label: str) -> str:
    return re.sub(r"\W+", "-", label.lower().replace("'", ""))


def open_tab(*labels: str) -> str:
    """The one that the link names, or else the first."""
    return next((label for label in labels if _in_the_link(label) == state.extra("tab")), labels[0])


def tabs(
    key: str, *labels: str, usual: str = "", folded: Mapping[str, str] | None = None
) -> Sequence[Any]:
    """Tabs of which only the one with `.open` needs drawing. The link calls it `tab`.

    The link can also name a `fold`. `folded` says in which tab each of those is.
    """
    usual, folded = usual or labels[0], folded or {}
    named = open_tab(usual, *labels, *folded)

    def keep(label: str) -> None:
        state.set_extra("tab", "" if label == usual else _in_the_link(label))

    keep(named)  # another page's tab leaves the link
    shown = folded.get(named, named)
    return st.tabs(labels, default=shown, **controlled(key, shown, keep))


def fold(label: str) -> DeltaGenerator:
    """Detail within a tab. It starts open if the link names it."""
    return st.expander(label, expanded=_in_the_link(label) == state.extra("tab"))


def choice(
    widget: Callable[..., object],
    label: str,
    key: str,
    options: Mapping[str, str],
    usual: str,
    **more: Any,
) -> str:
    """One of `options`, which gives each one's words. `key` is one of `state.VIEWS`."""
    chosen = state.extra(key) if state.extra(key) in options else usual

    def keep(option: str) -> None:
        state.set_extra(key, "" if option == usual else option)

    widget(
        label,
        list(options),
        index=list(options).index(chosen),
        format_func=options.__getitem__,
        **more,
        **controlled(key, chosen, keep),
    )
    return chosen
