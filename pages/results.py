"""Results: what the paper proves, its figures, and its study, all computed now."""

from importlib.resources import files

import streamlit as st

from wom_ui.kit.text import CREDIT
from wom_ui.paper.figures import page as figures
from wom_ui.paper.study import page as study
from wom_ui.paper.tour import page as tour
from wom_ui.shell import frame, present, state, views

PARTS = {
    "propositions": ("What does the paper prove?", tour.draw),
    "figures": ("Does this solver give the paper's figures?", figures.draw),
    "study": ("Across many markets, when does the aware firm earn more?", study.draw),
}

with frame.begin(lambda: PARTS.get(state.extra("part"), PARTS["propositions"])[0]):
    options = {name: name.capitalize() for name in PARTS}
    part = views.choice(
        st.radio,
        "Part",
        "part",
        options,
        "propositions",
        horizontal=True,
        label_visibility="collapsed",
    )
PARTS[part][1](st.container())
if present.is_on():
    st.caption(CREDIT)
else:
    with st.expander("The paper, and how to cite it"):
        st.markdown((files("wom_ui.paper") / "reference.md").read_text(encoding="utf-8"))
