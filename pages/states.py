"""States: why each firm acts as it does."""

import pandas as pd
import streamlit as st

from wom_core import state_bands
from wom_core.scenario import nobody_buys
from wom_core.seasons import is_seasonal
from wom_core.theory.propositions import one_switch, structural_results
from wom_core.theory.thresholds import naive_thresholds
from wom_ui.explore.plan import caveats
from wom_ui.explore.plan.words import gap_left
from wom_ui.explore.states import charts, words
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets, number
from wom_ui.shell import frame, jobs, state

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
plot.show(charts.reputation_map(result, bands, period), "map")
st.caption(
    "The curves show where low and high advertising would take each reputation, and each dot is "
    "one period of a firm. Below the diagonal, word of mouth costs reputation. " + gap_left(result)
)

st.header(f"The states that can occur: Ω = {{{', '.join(bands.states)}}}", anchor=False)
st.markdown(
    bullets(
        f"**{letter}**, reputation {low:.3f} to {high:.3f}: {words.STATE_NAMES[letter]}."
        for letter, low, high in reversed(bands.intervals)
    )
)
if scenario.capacity is None:
    st.caption(words.NO_X)

if one_switch(scenario):
    st.header("When to switch", anchor=False)
    st.markdown(words.switching(result))
    plot.show(charts.switching(result), "switching")

st.header("What the paper proves about this scenario", anchor=False)
statements = structural_results(scenario)
st.markdown(
    bullets(f"{s.says} ({s.name})" for s in statements if s.applies)
    or "None of its shortcuts applies here, so the aware firm's plan comes from a search."
)
with st.expander("Results that do not apply here"):
    st.markdown(bullets(f"{s.name} needs {s.needs}." for s in statements if not s.applies))
with st.expander("All thresholds"):
    rows = [(n, v, words.THRESHOLD_MEANINGS[n]) for n, v in words.thresholds_of(bands).items()]
    rows += [
        (symbol, *threshold) for symbol, threshold in naive_thresholds(scenario, period).items()
    ]
    shown = pd.DataFrame(
        [(symbol, number(value, 3), meaning) for symbol, value, meaning in rows],
        columns=["Symbol", "Value", "Meaning"],
    )
    st.table(shown, hide_index=True)
    st.caption("A reputation threshold below 0 is always passed; one above 1 is never reached.")
