"""A pinned scenario to compare with. It travels in the link as `baseline`."""

import streamlit as st

from wom_core.files import links
from wom_core.outcome import Result
from wom_core.scenario import Scenario
from wom_ui import jobs, state


def pinned() -> Result | None:
    scenario = state.parsed_extra("baseline", links.unpack)
    return jobs.solved(scenario) if scenario else None


def buttons(scenario: Scenario) -> None:
    packed = links.pack(scenario)
    if state.extra("baseline") != packed:
        st.button(
            "Pin as baseline", on_click=state.set_extra, args=("baseline", packed),
            icon=":material/keep:", help="Then change inputs, and see what difference they make.",
        )  # fmt: skip
    if state.extra("baseline"):
        st.button(
            "Unpin", on_click=state.set_extra, args=("baseline", ""), icon=":material/keep_off:"
        )
