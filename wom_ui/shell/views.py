"""Choices of what to look at. They travel in the link, so a shared one opens on the same view."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from wom_ui.kit.widgets import controlled
from wom_ui.shell import state


def tabs(key: str, *labels: str, usual: str = "") -> Sequence[Any]:
    """Tabs of which only the one with `.open` needs drawing. The link calls it `tab`."""
    usual = usual or labels[0]
    names = {label: re.sub(r"\W+", "-", label.lower().replace("'", "")) for label in labels}
    shown = next((label for label in labels if names[label] == state.extra("tab")), usual)

    def keep(label: str) -> None:
        state.set_extra("tab", "" if label == usual else names[label])

    keep(shown)  # another page's tab leaves the link
    return st.tabs(labels, default=shown, **controlled(key, shown, keep))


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
