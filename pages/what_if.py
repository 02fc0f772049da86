"""What if: how profit, the value of information and the best plan move with the inputs."""

import streamlit as st

from wom_ui.classroom import guide
from wom_ui.explore.overview import caveats
from wom_ui.explore.what_if import map_tab, tabs
from wom_ui.kit import widgets
from wom_ui.shell import frame, state, views

VIEWS = {
    "Map": ("Where does word of mouth matter, and what plan is best there?", map_tab.draw),
    "One input": ("What if one input were different?", tabs.one_input),
    "All inputs": ("Which input matters most?", tabs.all_inputs),
    "Best capacity and price": ("Which capacity and price earn the most?", tabs.peaks),
}

frame.begin(lambda: VIEWS[views.open_tab(*VIEWS)][0])
guide.draw()
_, view = VIEWS[views.open_tab(*VIEWS)]
top = st.container()
with next(tab for tab in views.tabs("what_if_view", *VIEWS) if tab.open):
    sentence = view(state.scenario())
with top:
    widgets.answer(sentence)
    caveats.draw()
map_tab.refine()
