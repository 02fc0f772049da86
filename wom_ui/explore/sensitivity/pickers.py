"""Choosing a parameter to vary."""

import streamlit as st

from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario
from wom_ui.shell import views


def parameter(label: str, scenario: Scenario, key: str, first: str, other: str = "") -> str:
    """Any parameter that the scenario has, except `other`. It starts at `first` if it can."""
    names = [n for n in PARAMETERS if getattr(scenario, n) is not None and n != other]
    options = {name: PARAMETERS[name].label for name in names}
    return views.choice(
        st.selectbox, label, key, options, first if first in names else names[0], width=260
    )
