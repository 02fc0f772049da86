"""Track: what really happened, and what to spend next."""

from dataclasses import replace

import streamlit as st

from wom_core.business.advice import track_words as said
from wom_core.business.advice.track import timing_of, tracking_of
from wom_ui.business.track import charts, downloads, entry, refit, words
from wom_ui.explore.plan import caveats
from wom_ui.kit import plot, widgets
from wom_ui.shell import frame, jobs, navigation, saving, state

frame.begin("What happened, and what do we spend next?")
business = state.business()
plan = replace(business, name="", actuals=(), options=(), baseline=None)
tracking = tracking_of(business, jobs.cached("Working out the rule", timing_of, plan))
state.describe(actuals=tracking.business.actuals)  # later advice must not change what was spent

widgets.answer(said.headline(tracking))
with st.container():
    if tracking.drifted or tracking.ad_spend is None:
        refit.offer(tracking)
    elif not business.adopted:
        navigation.notice("decide", words.NOT_ADOPTED, "info")
caveats.draw(with_terms=False)
entry.draw(tracking)
plot.show(charts.against_forecast(tracking), "tracked")
st.caption(f"{said.reputation(tracking) if business.actuals else ''} {words.CHART_KEY}")
with st.container():
    if business.actuals:
        widgets.table(words.so_far(tracking), "The periods tracked so far")

st.caption(words.KEPT)
with st.container(horizontal=True):
    saving.save_button(tracking.business, "Save my business")
    if business.actuals:
        downloads.actuals_button(tracking.business)
        st.button(
            f"Remove the last {business.terms.noun}", on_click=entry.remove_last, type="tertiary"
        )
left, right = st.columns(2)
with left:
    entry.uploader()
with right:
    saving.loader("Or open a business that you saved")
