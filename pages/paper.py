"""Paper: its figures and tables, computed now, beside the published ones."""

from typing import Literal

import streamlit as st

from wom_core.analysis.sweeps import curve
from wom_core.model.parameters import PARAMETERS
from wom_core.paper.experiments import (
    CYCLE_EXPERIMENT,
    Version,
    compare_cycle,
    comparison,
    cycling_example,
    experiments,
    split_of,
)
from wom_core.paper.tables import table_comparison
from wom_core.theory.bands import bands_by_period
from wom_ui.explore.states import bands
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import CREDIT, number
from wom_ui.paper.figures import charts, words
from wom_ui.paper.figures.conclusions import CONCLUSIONS
from wom_ui.shell import frame, jobs, navigation, present, views

VERSIONS: list[Version] = ["recovered", "printed"]

frame.begin("Does this solver give the paper's results?")
top, titles, presenting = st.container(), words.titles(), present.is_on()
with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
    labels: Literal["collapsed", "visible"] = "collapsed" if presenting else "visible"
    chosen = views.choice(
        st.selectbox,
        "Figure",
        "figure",
        titles,
        next(iter(titles)),
        width=700 if presenting else 430,
        label_visibility=labels,
    )
    version = st.radio(
        "Parameters",
        VERSIONS,
        format_func=lambda own: f"{own.capitalize()}{' parameters' * presenting}",
        horizontal=True,
        help=words.WHY_TWO_VERSIONS,
        label_visibility=labels,
        key="version",
    )
experiment = experiments()[CYCLE_EXPERIMENT if chosen == "cycle" else chosen]
name = experiment.varied

if chosen == "cycle":
    scenario = cycling_example(version)
    result = jobs.solved(scenario)
    points = compare_cycle(result)
    sentence, chart = words.cycle_agreement(points, version), charts.cycle(result, points)
    tabled = points[["period", "aware_ads", "aware_state", "naive_ads", "naive_state"]]
    spikes, published = "", [scenario]
else:
    tabled = jobs.cached("Solving", table_comparison, chosen, version)
    points = jobs.cached("Solving", comparison, chosen, version) if experiment.points else tabled
    values = sorted(set(points[name]))
    ours = jobs.cached(
        "Solving", curve, experiment.scenario(values[0], version), name, values[0], values[-1]
    )
    sentence, chart = words.agreement(points, version), charts.experiment(ours, points, name)
    spikes = words.spikes(ours, experiment, version)
    published = [experiment.scenario(value, version) for value in values]


def draw_figure() -> None:
    if spikes:
        st.caption(spikes)
    if chosen == "cycle":
        st.html(bands.key(bands_by_period(scenario)))
    plot.show(chart, "figure")


with top:
    widgets.answer(f"**{titles[chosen].partition(':')[0]}.** {CONCLUSIONS[chosen]}")
    if not presenting:
        st.markdown(f"{sentence} {words.ABOUT[version]}")
if presenting:
    draw_figure()
    st.caption(f"{sentence} {CREDIT}")
    st.stop()
figure, plans, inputs, sets = views.tabs(
    "paper_view", "Chart", "Plans and states", "Parameters", "The eleven sets Ω"
)
if figure.open:
    with figure:
        draw_figure()
        if chosen == "cycle":
            st.caption("H is a period of high ads, and L one of low ads.")
        st.caption(words.parts(jobs.cached("Solving", split_of, tuple(published))))
if plans.open:
    with plans:
        if chosen != "cycle":
            st.markdown(words.table_agreement(tabled, experiment))
        widgets.table(tabled, "Plans and states, in the paper and computed now")
        st.caption(words.NOTATION)
if inputs.open:
    with inputs:
        st.markdown(words.WHY_TWO_VERSIONS)
        st.table(words.both_versions(experiment), hide_index=True)
if sets.open:
    with sets:
        st.markdown(words.OMEGA)
        st.table(words.eleven_sets(), hide_index=True)

with st.container(horizontal=True, vertical_alignment="bottom"):
    if chosen != "cycle":
        at = values.index(experiment.example)
        value = st.selectbox(PARAMETERS[name].label, values, at, format_func=number, width=220)
        scenario = experiment.scenario(value, version)
    navigation.open_in("plan", "Open in the dashboard", scenario)
    shown = tabled if plans.open else points
    widgets.csv_download("This comparison (CSV)", lambda: shown, "comparison.csv")
navigation.page_link("study", "Test its claims in the study", "science")
st.caption(f"The conclusions are the paper's, in our words. {CREDIT}")
