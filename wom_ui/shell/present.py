"""Present: large type, full-height charts and no sidebar, for a projector. The link keeps it."""

from pathlib import Path

import streamlit as st

from wom_ui.kit.widgets import controlled
from wom_ui.shell import state

_LARGE = f"<style>{(Path(__file__).parent / 'large_type.css').read_text(encoding='utf-8')}</style>"


def is_on() -> bool:
    """A page asks this to leave out what a class need not see, such as downloads."""
    return state.extra("present") == "1"


def is_embedded() -> bool:
    """With `embed=true` in the link, for an iframe: no menu, no sidebar and no switch."""
    return st.context.is_embedded is True


def switch() -> None:
    """The frame draws it, in the top right corner of each page outside My business."""
    keep = controlled("present", is_on(), lambda on: state.set_extra("present", "1" if on else ""))
    st.toggle("Present", is_on(), **keep)


def large_type() -> None:
    """Scale this page's text and charts with the screen: at 1080p no text is under 20 px."""
    st.html(_LARGE)
