"""The start of a classroom's page."""

from pathlib import Path

import streamlit as st

from wom_ui.shell import frame

_STYLE = f"<style>{(Path(__file__).parent / 'style.css').read_text(encoding='utf-8')}</style>"


def begin(question: str) -> None:
    """As `frame.begin`, with the classroom's own styles."""
    frame.begin(question)
    st.html(_STYLE)
