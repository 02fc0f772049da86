"""A page's reading step: take the files, say what was read, and ask what is open."""

import streamlit as st

from wom_core.business.history.record import History
from wom_core.errors import InputError
from wom_ui.business.history import preview, source
from wom_ui.kit.text import explained
from wom_ui.shell import state
from wom_ui.shell.navigation import page_file


def reading_step() -> History | None:
    """None until there are files and they can be read. `source.in_hand()` has their names.

    A saved business that is uploaded is opened instead, and the visitor goes on to its advice.
    """
    chosen = source.current()
    if st.session_state.pop("business_opened", False):
        st.switch_page(page_file("decide"), query_params=state.query())
    if chosen is None:
        return None
    try:
        with st.container():
            reading = source.reading_of(chosen)
    except InputError as error:  # a heavy job that was stopped
        st.error(explained(error))
        return None
    preview.draw(chosen, reading)
    return reading.history
