"""A pinned scenario to compare with."""

import streamlit as st

from wom_core.model.outcome import Result
from wom_core.model.scenario import Scenario
from wom_ui.shell import jobs, state


def pinned() -> Result | None:
    scenario = state.current().about.baseline
    return jobs.solved(scenario) if scenario else None


def buttons(scenario: Scenario) -> None:
    baseline = state.current().about.baseline
    if baseline != scenario:
        st.button(
            "Pin as baseline",
            on_click=lambda: state.describe(baseline=scenario),
            icon=":material/keep:",
            help="Then change inputs, and see what difference they make.",
        )
    if baseline:
        st.button(
            "Unpin", on_click=lambda: state.describe(baseline=None), icon=":material/keep_off:"
        )
