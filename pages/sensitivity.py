"""Sensitivity: how profit and the value of information move with the inputs."""

import streamlit as st

from wom_core.analysis.sweeps import curve, natural_range
from wom_ui import jobs, pickers, shell, state, widgets
from wom_ui.charts import sweeps as charts
from wom_ui.wording import sensitivity as words

shell.begin("What if an input were different?")
scenario = state.scenario()
top = st.container()
name = pickers.parameter("Vary", scenario, "varied", "price")
table = jobs.cached("Solving", curve, scenario, name, *natural_range(scenario, name))
with top:
    widgets.answer(words.sweep_summary(table, name))
widgets.chart(charts.profits(table, name, getattr(scenario, name)), "sweep")
widgets.chart(charts.plans(table, name, getattr(scenario, name)), "plans")
