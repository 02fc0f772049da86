"""Teach: a demonstration, the game, or homework."""

import streamlit as st

from wom_ui.classroom import guide, page
from wom_ui.classroom.teacher import homework, opening
from wom_ui.kit.widgets import controlled
from wom_ui.shell import state

OFFERS = {
    "demonstration": ("Demonstration", guide.offer),
    "": ("Game", opening.draw),
    "homework": ("Homework", homework.draw),
}

page.begin("How do I teach this?")
state.set_extra("market", state.market())  # a link without one is taken for a link of format 1
chosen = state.extra("way") if state.extra("way") in OFFERS else ""
st.segmented_control(
    "What to prepare",
    OFFERS,
    default=chosen,
    required=True,
    format_func=lambda way: OFFERS[way][0],
    label_visibility="collapsed",
    **controlled("offer", chosen, lambda way: state.set_extra("way", way)),
)
OFFERS[chosen][1]()
