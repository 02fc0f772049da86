"""What must be said beside any advice for the current business."""

import streamlit as st

from wom_ui.explore.plan.words import in_their_terms
from wom_ui.shell import state


def draw() -> None:
    business = state.business()
    if business.warnings:
        st.warning(" ".join(business.warnings), icon=":material/warning:")
    if terms := in_their_terms(business):
        st.caption(terms)
