"""Overview: what each firm does and earns, why they differ, and how that moves with an input."""

import streamlit as st

from wom_core.analysis.stress_test import fragility
from wom_ui.business import device
from wom_ui.classroom import guide
from wom_ui.explore.exports import downloads
from wom_ui.explore.overview import baseline, caveats, details, screen, words
from wom_ui.explore.stress.words import fragile
from wom_ui.shell import frame, jobs, navigation, present, state

title = frame.begin(words.QUESTION)
guide.draw()
scenario = state.scenario()
result, pinned = jobs.solved(scenario), baseline.pinned()
is_bare = present.is_on() or present.is_embedded()

screen.draw(result, pinned)

if not is_bare:
    with title:
        device.draw(most=1)
        navigation.page_link("data", "Plan my business", "storefront")

with st.container(key="notices"):  # below the screen, which they would otherwise push away
    if pinned:
        st.markdown(words.against_baseline(result, pinned))
    caveats.draw(with_fault=False)
    if gap := words.gap_left(result):
        st.info(gap, icon=":material/info:")
        jobs.offer_further_search(result)
    if lost := fragility(result.aware):
        navigation.notice("stress", f"{fragile(lost)} **See a safer rule**")

if not is_bare:
    details.draw(result, pinned)
    with st.container(horizontal=True, vertical_alignment="center"):
        baseline.buttons(scenario)
        downloads.for_the_plan(result)
