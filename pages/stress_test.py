"""Stress test: what is left of the plan when the inputs are a little wrong."""

import streamlit as st

from wom_core.analysis.stress_test import stressed
from wom_ui.explore.overview import caveats
from wom_ui.explore.overview.words import gap_left
from wom_ui.explore.stress import charts, question, uncertainty_inputs, words
from wom_ui.kit import plot, widgets
from wom_ui.shell import frame, jobs, state, views

frame.begin("Will the plan survive if our numbers are off?")
scenario = state.scenario()
top = st.container()
uncertainty_inputs.controls()
result = jobs.solved(scenario)
test = jobs.cached("Testing", stressed, result.aware, uncertainty_inputs.current())

with top:
    widgets.answer(words.advice(test))
    caveats.draw()
    st.caption(f"{words.EXPLAINED} {words.ONLY_TIMING}")
st.table(words.comparison(test), hide_index=True)

rule, spread, fans = views.tabs("stress_view", "The feedback rule", "Profit spread", "Reputation")
if rule.open:
    with rule:
        lines = jobs.private(
            "rule", (scenario, test.uncertainty), lambda: words.rule_in_words(test)
        )
        st.markdown("  \n".join(lines))
        plot.show(charts.rule_map(test.rule, question.ask(test)), "rule")
if spread.open:
    with spread:
        plot.show(charts.profits(test), "spread")
if fans.open:
    with fans:
        plot.show(charts.fans(test), "fans")
        st.caption("The line is the median run. The band holds nine runs in ten.")
st.caption(f"{words.method(test)} {gap_left(result)}")
