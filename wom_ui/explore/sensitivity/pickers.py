"""Choosing a parameter to vary."""

import streamlit as st

from wom_core.parameters import PARAMETERS
from wom_core.scenario import Scenario


def parameter(label: str, scenario: Scenario, key: str, first: str, other: str = "") -> str:
    """Any parameter that the scenario has, except `other`. It starts at `first` if it can."""
    names = [n for n in PARAMETERS if getattr(scenario, n) is not None and n != other]
    return st.selectbox(
        label,
        names,
        index=names.index(first) if first in names else 0,
        format_func=lambda name: PARAMETERS[name].label,
        key=key,
        persist_state="session",
        width=260,
    )
