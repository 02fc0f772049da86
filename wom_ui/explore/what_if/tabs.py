"""The tabs of What if besides the map. Each draws itself, and returns the page's first sentence."""

import streamlit as st

from wom_core.analysis.profit_curves import FIRMS, decide, flexibility, most_solves
from wom_core.analysis.sweeps import CURVE_POINTS, curve, natural_range
from wom_core.analysis.tornado import tornado
from wom_core.model.parameters import PARAMETERS, has_effect
from wom_core.model.scenario import Scenario, changed
from wom_ui.explore.what_if import charts, peak_charts, peak_words, words
from wom_ui.kit import plot, widgets
from wom_ui.shell import jobs, views

MEASURES = {"aware_profit": "Aware firm's profit", "voi_percent": "Value of information (%)"}
CHANGES = {str(change): f"{change}%" for change in (1, 2, 5, 10, 20, 30, 50)}
LEVERS = {"capacity": ("capacity",), "price": ("price",), "both": ("price", "capacity")}


def pick(label: str, scenario: Scenario, key: str, *usual: str, other: str = "") -> str:
    """Any input that has an effect, except `other`. It starts at the first `usual` that it can."""
    options = {
        name: described.label
        for name, described in PARAMETERS.items()
        if has_effect(vars(scenario), name) and name != other
    }
    first = next(name for name in usual if name in options)
    return views.choice(st.selectbox, label, key, options, first, width=240)


def one_input(scenario: Scenario) -> str:
    name = pick("Vary", scenario, "vary", "price")
    apart = jobs.is_heavy(CURVE_POINTS, scenario.periods)
    table = jobs.cached(
        "Solving", curve, scenario, name, *natural_range(scenario, name), apart=apart
    )
    chart = charts.with_staying_out(charts.profits(table, name), table, name)
    now = table.loc[(table[name] - getattr(scenario, name)).abs().idxmin()]
    marked = now[[name, "aware_profit", "naive_profit", "voi_percent"]]
    plot.show(charts.with_marks(chart, *marked), "sweep")
    st.caption(
        f"{words.THE_PARTS} "
        "Sudden steps are real: a small change can alter a plan, or when customers start to come."
    )
    st.header("How the plans change", anchor=False)
    st.caption("Solid is high advertising and faint is low. Where it is blank, the firm stays out.")
    plot.show(charts.plans(table, name, getattr(scenario, name)), "plans")
    st.caption(words.unproven(table))
    widgets.csv_download("These points (CSV)", lambda: table, "sweep.csv")
    return words.sweep_summary(table, name)


def all_inputs(scenario: Scenario) -> str:
    with st.container(horizontal=True, gap="medium"):
        column = views.choice(st.radio, "Show", "show", MEASURES, "aware_profit", horizontal=True)
        change = views.choice(st.radio, "Change each by", "by", CHANGES, "10", horizontal=True)
    table = jobs.cached("Solving", tornado, scenario, int(change) / 100)
    plot.show(charts.tornado(table, column, MEASURES[column]), "tornado")
    st.caption(f"Each change is solved anew, as far as it is valid. {words.unproven(table)}")
    return words.tornado_summary(table, column, int(change))


def peaks(scenario: Scenario) -> str:
    options = {name: name.capitalize() for name in LEVERS}
    levers = LEVERS[views.choice(st.radio, "Vary", "lever", options, "capacity", horizontal=True)]
    apart = jobs.is_heavy(most_solves(len(levers)), scenario.periods)
    decision = jobs.cached("Searching", decide, scenario, levers, apart=apart)
    if decision.surface is None:
        plot.show(peak_charts.curve(decision, scenario), "curve")
        st.caption("Shading is within 1% of each firm's peak. At 0, the firm stays out.")
    else:
        firms = {firm: f"{firm} firm" for firm in FIRMS}
        shown = views.choice(st.radio, "Show the", "firm", firms, "aware", horizontal=True)
        plot.show(peak_charts.surface(decision, decision.surface, scenario, shown), "surface")
        st.caption("Where it is blank, the firm stays out.")
    if levers == ("capacity",):
        flexible = jobs.solved(changed(scenario, {"capacity": None}))
        st.markdown(peak_words.flexibility(flexibility(decision, flexible)))
    st.caption(
        f"{peak_words.NOT_THE_ADVICE} The search tried {len(decision.tried):,} choices; a narrow "
        f"peak may lie between them. {words.unproven(decision.tried)}"
    )
    return peak_words.summary(decision, scenario)
