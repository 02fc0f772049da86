"""Plan: what to do, what it earns, and what ignoring word of mouth costs."""

import streamlit as st

from wom_core.analysis.stress_test import fragility
from wom_ui.business.exports import downloads
from wom_ui.business.stress.words import fragile
from wom_ui.explore.plan import baseline, caveats, start_links, words
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.plan.reasons import why_they_differ
from wom_ui.explore.states.words import chart_key
from wom_ui.kit import plot, tables, widgets
from wom_ui.shell import frame, jobs, navigation, state, views

frame.begin(start_links.NAME)
start_links.draw()
scenario = state.scenario()
result, pinned = jobs.solved(scenario), baseline.pinned()
lost = fragility(result.aware)

widgets.answer(words.example(scenario) + words.recommendation(result))
widgets.numbers(*words.headline(result, pinned, is_fragile=bool(lost)))
with st.container():  # always there, so that the chart below keeps its place
    since = words.against_baseline(result, pinned) if pinned else ""
    if said := f"{why_they_differ(result)} {since}".strip():
        st.markdown(said)
    caveats.draw(with_fault=False)
    if gap := words.gap_left(result):
        st.info(gap, icon=":material/info:")
        jobs.offer_further_search(result)
    if lost:
        navigation.notice("stress", f"{fragile(lost)} **See a safer rule**")
    if state.current().about.today:
        navigation.notice("decide", words.NOT_THE_ADVICE, "info")

firms = paths.paths_of(result, pinned)
reputation, service, profit, periods = views.tabs(
    "plan_view", "Reputation and ads", "Demand and service", "Profit", "Period table"
)
if reputation.open:
    with reputation:
        plot.show(paths.reputation(firms, scenario), "reputation")
        st.caption(f"{words.TWO_FIRMS} {chart_key(scenario)}")
if service.open:
    with service:
        plot.show(paths.service(firms, scenario), "service")
        st.caption("The fill rate is the share of demand served. It is what customers talk about.")
if profit.open:
    with profit:
        plot.show(paths.profit(firms), "profit")
if periods.open:
    with periods:
        widgets.table(tables.both_firms(result), "Both firms, period by period")

with st.container(horizontal=True):
    baseline.buttons(scenario)
    downloads.for_the_plan(result)
