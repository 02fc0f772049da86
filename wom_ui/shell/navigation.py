"""From one page to another, with the visitor's business."""

from pathlib import Path

import streamlit as st

from wom_core.app_folder import app_folder
from wom_core.business import Business
from wom_core.scenario import Scenario
from wom_ui.shell import state


def page_file(page: str) -> Path:
    return app_folder() / "pages" / f"{page}.py"


def open_in_plan(label: str, chosen: Scenario | Business) -> None:
    """A button that makes `chosen` the current one and shows its plan."""
    if st.button(label, type="primary"):
        if isinstance(chosen, Business):
            state.open_business(chosen)
        else:
            state.open_scenario(chosen)
        st.switch_page(page_file("plan"), query_params=state.query())


def page_link(page: str, label: str, icon: str) -> None:
    """A link that carries the scenario, also into a new tab."""
    st.page_link(
        page_file(page), label=label, icon=f":material/{icon}:", query_params=state.query()
    )
