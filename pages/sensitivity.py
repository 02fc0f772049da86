"""Sensitivity: how profit and the value of information move with the inputs."""

import streamlit as st

from wom_core.analysis.maps import MAP_SIDE, tornado, voi_map
from wom_core.analysis.sweeps import CURVE_POINTS, curve, natural_range
from wom_core.model.scenario import Scenario
from wom_ui.explore.overview import caveats
from wom_ui.explore.sensitivity import charts as sweeps
from wom_ui.explore.sensitivity import maps, pickers, words
from wom_ui.kit import plot, widgets
from wom_ui.shell import frame, jobs, state, views

MEASURES = {"aware_profit": "Aware firm's profit", "voi_percent": "Value of information (%)"}


def one_input(scenario: Scenario) -> str:
    name = pickers.parameter("Vary", scenario, "vary", "price")
    apart = jobs.is_heavy(CURVE_POINTS, scenario.periods)
    span = natural_range(scenario, name)
    table = jobs.cached("Solving", curve, scenario, name, *span, apart=apart)
    chart = sweeps.with_staying_out(sweeps.profits(table, name), table, name)
    now = table.loc[(table[name] - getattr(scenario, name)).abs().idxmin()]
    marked = now[[name, "aware_profit", "naive_profit", "voi_percent"]]
    plot.show(sweeps.with_marks(chart, *marked), "sweep")
    st.caption(
        f"{words.THE_PARTS} "
        "Sudden steps are real: a small change can alter a plan, or when customers start to come."
    )
    st.header("How the plans change", anchor=False)
    st.caption("Solid is high advertising and faint is low. Where it is blank, the firm stays out.")
    plot.show(sweeps.plans(table, name, getattr(scenario, name)), "plans")
    st.caption(words.unproven(table))
    widgets.csv_download("These points (CSV)", lambda: table, "sweep.csv")
    return words.sweep_summary(table, name)


def two_inputs(scenario: Scenario) -> str:
    with st.container(horizontal=True):
        x = pickers.parameter("Across", scenario, "across", "price")
        y = pickers.parameter("Up", scenario, "up", "ad_resistance", other=x)
    apart = jobs.is_heavy(MAP_SIDE**2, scenario.periods)
    table = jobs.cached("Solving", voi_map, scenario, x, y, apart=apart)
    plot.show(maps.voi_map(table, x, y, scenario), "map")
    st.caption(f"{words.unproven(table)} Pairs that are not valid together are blank.")
    widgets.csv_download("These points (CSV)", lambda: table, "map.csv")
    return words.map_summary(table)


def all_inputs(scenario: Scenario) -> str:
    with st.container(horizontal=True, gap="medium"):
        column = st.radio("Show", list(MEASURES), format_func=MEASURES.__getitem__)
        change = st.slider("Change each input by", 1, 50, 10, format="%d%%", width=260)
    table = jobs.cached("Solving", tornado, scenario, change / 100)
    plot.show(maps.tornado(table, column, MEASURES[column]), "tornado")
    st.caption(f"Each change is solved anew, as far as it is valid. {words.unproven(table)}")
    return words.tornado_summary(table, column, change)


frame.begin("What if the inputs were different?")
top = st.container()
tabs = views.tabs("sensitivity_view", "One input", "Two inputs", "All inputs")
for tab, view in zip(tabs, (one_input, two_inputs, all_inputs), strict=True):
    if tab.open:
        with tab:
            sentence = view(state.scenario())
        with top:
            widgets.answer(sentence)
            caveats.draw()
