"""Show what was read from a file, or what stands in the way."""

import streamlit as st

from wom_core.business.history.read import Reading
from wom_core.business.history.record import History
from wom_ui.business.history import charts, controls, words
from wom_ui.business.history.source import Source
from wom_ui.kit import plot
from wom_ui.kit.text import escaped


def draw(source: Source, reading: Reading) -> None:
    st.header("What was read", anchor=False)
    st.text(f"{source.name}{': not a real firm' if source.simulated else ''}")
    with st.container():
        if reading.history:
            _history(reading.history, reading)
        elif reading.problem:
            st.error(escaped(str(reading.problem)), icon=":material/help:")
            _shortcut(source, reading.problem.field)
    if reading.problem:  # it then stays open until the visitor closes it
        st.session_state["data_controls"] = True
    with st.expander("Change how the file is read", key="data_controls", on_change="rerun"):
        controls.draw(source, reading)


def _history(history: History, reading: Reading) -> None:
    table, chart = st.columns(2, gap="medium")
    table.dataframe(
        words.ends_of(history),
        hide_index=True,
        placeholder="–",
        row_height=27,
        alt="The first and last periods",
    )
    with chart:
        plot.show(charts.as_read(history), "read")
    st.caption(escaped(words.how_it_was_read(history, reading)))


def _shortcut(source: Source, about: str | None) -> None:
    """A button for the likeliest answer."""
    if about in ("served", "status") and not source.choices.all_served:
        st.button(
            "All were served", on_click=lambda: source.choose(all_served=True), type="primary"
        )
    if about == "site" and not source.choices.site:
        st.button(
            "Add the sites up", on_click=lambda: source.choose(sum_sites=True), type="primary"
        )
