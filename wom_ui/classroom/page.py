"""The start of a classroom's page, and the way to a room's."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_ui.shell import frame, navigation

_STYLE = f"<style>{(Path(__file__).parent / 'style.css').read_text(encoding='utf-8')}</style>"


def begin(question: str) -> DeltaGenerator:
    """As `frame.begin`, with the classroom's own styles."""
    title = frame.begin(question)
    st.html(_STYLE)
    return title


def go_to(page: str, query: dict[str, str]) -> None:
    """To a room's page, whose address holds nothing of the dashboard."""
    st.session_state["page"] = page  # or the link of the page that is left would be written
    st.switch_page(navigation.page_file(page), query_params=query)
