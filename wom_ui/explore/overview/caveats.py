"""What must be said beside any result for the dashboard's scenario."""

import streamlit as st

from wom_core.model.scenario import Scenario, nobody_buys
from wom_ui.explore.overview.words import NOT_THE_ADVICE, in_their_terms, is_of_a_business
from wom_ui.kit.text import escaped
from wom_ui.shell import navigation, state


def draw(with_fault: bool = True) -> None:
    """Without the fault, where the page's answer names it."""
    business = state.business()
    if business.warnings:
        st.warning(" ".join(business.warnings), icon=":material/warning:")
    offer_set_up(business.scenario, nobody_buys(business.scenario) if with_fault else "")
    if is_of_a_business(business):
        navigation.notice("decide", NOT_THE_ADVICE, "info")
    if terms := in_their_terms(business):
        st.caption(escaped(terms))


def offer_set_up(scenario: Scenario, fault: str = "") -> None:
    """Where nobody would buy, a real price has most likely met made-up customers."""
    if nobody_buys(scenario):
        offer = "If that is your real figure, the other inputs are not yours yet."
        navigation.notice("data", f"{fault} {offer} **Set up your business**", "edit")
