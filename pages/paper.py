"""Paper: its figures, computed now, under the published points."""

import streamlit as st

from wom_core.analysis.sweeps import curve
from wom_core.paper.experiments import (
    CYCLE_EXPERIMENT,
    Version,
    compare_cycle,
    comparison,
    cycling_example,
    experiments,
)
from wom_core.parameters import PARAMETERS
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import CREDIT, number
from wom_ui.paper import charts, words
from wom_ui.shell import frame, jobs, navigation, views

TITLES = {name: e.title for name, e in experiments().items()} | {"cycle": "The cycling example"}
VERSIONS: list[Version] = ["recovered", "printed"]

frame.begin("Does this solver give the paper's results?")
top = st.container()
with st.container(horizontal=True, gap="medium"):
    chosen = views.choice(st.selectbox, "Figure", "figure", TITLES, next(iter(TITLES)), width=380)
    version = st.radio("Parameters", VERSIONS, format_func=str.capitalize, horizontal=True)
st.caption(words.WHY_TWO_VERSIONS)
left, right = st.columns([3, 2], gap="medium")

if chosen == "cycle":
    scenario = cycling_example(version)
    result = jobs.solved(scenario)
    shown = compare_cycle(result)
    sentence, chart = words.cycle_agreement(shown, version), charts.cycle(result, shown)
    columns = ["period", "aware_ads", "aware_state", "naive_ads", "naive_state"]
else:
    experiment = experiments()[chosen]
    name, shown = experiment.varied, jobs.cached("Solving", comparison, chosen, version)
    values = sorted(set(shown[name]))
    first = experiment.scenario(values[0], version)
    ours = jobs.cached("Solving", curve, first, name, values[0], values[-1])
    sentence, chart = words.agreement(shown, version), charts.experiment(ours, shown, name)
    columns = [name, "states", "aware_plan", "naive_plan"] + [
        c for c in ("matches", "difference") if c in shown
    ]

with top:
    widgets.answer(sentence)
with left:
    plot.show(chart, "figure")
with right:
    widgets.table(shown, "States and advertising plans, computed now", columns)
with st.container(horizontal=True, vertical_alignment="bottom"):
    if chosen != "cycle":
        at = values.index(experiment.example)
        value = st.selectbox(PARAMETERS[name].label, values, at, format_func=number, width=220)
        scenario = experiment.scenario(value, version)
    navigation.open_in("plan", "Open in Plan", scenario)
    widgets.csv_download("This comparison (CSV)", lambda: shown, "comparison.csv")
with st.expander("The printed and the recovered parameters"):
    source = experiments()[CYCLE_EXPERIMENT if chosen == "cycle" else chosen]
    st.table(words.both_versions(source), hide_index=True)
st.caption(CREDIT if chosen == "cycle" else f"{words.RUN_LENGTH} {CREDIT}")
