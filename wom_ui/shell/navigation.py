"""From one page to another, with what the visitor has entered."""

from typing import Literal

import streamlit as st

from wom_core.business.record import Business
from wom_core.model.scenario import Scenario
from wom_ui.shell import state
from wom_ui.shell.routes import page_file


def open_in(
    page: str,
    label: str,
    chosen: Scenario | Business,
    kind: Literal["primary", "secondary"] = "primary",
    key: str | None = None,
) -> None:
    """A button that makes `chosen` the dashboard's scenario and shows it on a page."""
    if st.button(label, type=kind, key=key):
        if isinstance(chosen, Business):
            state.open_business(chosen)
        else:
            state.open_scenario(chosen)
        go_to(page)


def go_to(page: str) -> None:
    st.session_state["page"] = page  # or the link of the page that is left would be written
    st.switch_page(page_file(page), query_params=state.query(page))


def page_link(page: str, label: str, icon: str, **views: str) -> None:
    """A link that carries the scenario or the business, also into a new tab."""
    query = state.query(page) | views
    st.page_link(page_file(page), label=label, icon=f":material/{icon}:", query_params=query)


def notice(page: str, text: str, icon: str = "warning", **views: str) -> None:
    """A link that stands out as a message. Its bold part says where it leads."""
    with st.container(key=f"notice_{icon}_{page}"):
        page_link(page, text, icon, **views)
