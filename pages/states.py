"""States: why each firm acts as it does."""

import streamlit as st

from wom_core import state_bands
from wom_core.model.scenario import nobody_buys
from wom_core.model.seasons import is_seasonal
from wom_core.theory.propositions import one_switch, structural_results
from wom_ui.explore.plan import caveats
from wom_ui.explore.plan.words import gap_left
from wom_ui.explore.states import charts, words
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets
from wom_ui.shell import frame, jobs, state, views

frame.begin("Why do the two firms act as they do?")
scenario = state.scenario()
result = jobs.solved(scenario)
top, period = st.container(), 1
if is_seasonal(scenario) and scenario.periods > 1:
    period = st.slider("The states differ by period. Show period", 1, scenario.periods, width=380)
bands = state_bands(scenario, period)
with top:
    widgets.answer(words.why(result, period))
    caveats.offer_set_up(scenario, nobody_buys(scenario))

simple, cobweb, proved, thresholds = views.tabs(
    "states_view", "The states", "Reputation map", "What is proved", "Thresholds"
)
if simple.open:
    with simple:
        st.markdown("What ads can do depends on reputation, which falls into bands called states.")
        plot.show(charts.strip(result, bands), "strip")
        st.table(words.states_table(result, bands), hide_index=True)
        st.caption(
            f"The states that can occur are Ω = {words.as_a_set(bands.states)}. {gap_left(result)}"
        )
if cobweb.open:
    with cobweb:
        plot.show(charts.reputation_map(result, bands, period), "map")
        st.caption(
            "The curves show where low and high advertising would take each reputation, and each "
            "dot is one period of a firm. Below the diagonal, reputation falls."
        )
if proved.open:
    with proved:
        statements = structural_results(scenario)
        st.markdown(
            bullets(f"{s.says} ({s.name})" for s in statements if s.applies)
            or "None of the paper's results applies here, so the aware plan comes from a search."
        )
        with st.expander("Results that do not apply here"):
            st.markdown(bullets(f"{s.name} needs {s.needs}." for s in statements if not s.applies))
        if one_switch(scenario):
            st.header("When to switch", anchor=False)
            st.markdown(words.switching(result))
            plot.show(charts.switching(result), "switching")
if thresholds.open:
    with thresholds:
        st.table(words.thresholds_table(scenario, period), hide_index=True)
        absent = words.NO_X if scenario.capacity is None else ""
        st.caption(
            "A reputation threshold below 0 is always passed; one above 1 is never reached. "
            f"{absent}"
        )
