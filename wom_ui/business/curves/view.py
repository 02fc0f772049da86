"""The tab itself."""

import streamlit as st

from wom_core.analysis.profit_curves import FIRMS, decide, flexibility, most_solves
from wom_core.model.scenario import Scenario, changed
from wom_ui.business.curves import charts, words
from wom_ui.explore.sensitivity.words import unproven
from wom_ui.kit import plot
from wom_ui.shell import jobs, views

_LEVERS = {"capacity": ("capacity",), "price": ("price",), "both": ("price", "capacity")}


def draw(scenario: Scenario) -> None:
    st.markdown(words.NOT_THE_ADVICE)
    options = {name: name.capitalize() for name in _LEVERS}
    levers = _LEVERS[views.choice(st.radio, "Vary", "lever", options, "capacity", horizontal=True)]
    apart = jobs.is_heavy(most_solves(len(levers)), scenario.periods)
    decision = jobs.cached("Searching", decide, scenario, levers, apart=apart)

    if decision.surface is None:
        plot.show(charts.curve(decision, scenario), "curve")
        st.caption("Shading is within 1% of each firm's peak. At 0, the firm stays out.")
    else:
        shown = st.radio("Show the", FIRMS, format_func="{} firm".format, horizontal=True)
        plot.show(charts.surface(decision, decision.surface, scenario, shown), "surface")
        st.caption("Where it is blank, the firm stays out.")
    for firm, column in zip(FIRMS, st.columns(2), strict=True):
        column.markdown(words.for_firm(firm, decision.best[firm]))
    if levers == ("capacity",):
        flexible = jobs.solved(changed(scenario, {"capacity": None}))
        st.markdown(words.flexibility(flexibility(decision, flexible)))
    st.caption(
        f"The search tried {len(decision.tried):,} choices; a narrow peak may lie between them. "
        f"{unproven(decision.tried)}"
    )
