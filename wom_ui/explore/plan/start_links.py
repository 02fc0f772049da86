"""The front door: what this is, and three ways on."""

import streamlit as st

from wom_ui.shell import navigation

NAME = "Word of Mouth Planner"
ORIENTATION = "How much should a service firm advertise, when those it turns away tell others?"
_WAYS = (
    ("data", "Plan my business", "storefront"),
    ("teach", "Run a class", "school"),
    ("paper", "Explore the paper", "article"),
)


def draw() -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="door"):
        st.markdown(ORIENTATION, width="content")
        for page, label, icon in _WAYS:
            navigation.page_link(page, label, icon)
