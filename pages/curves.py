"""Profit curves: a scenario's exact profit against its capacity and its price."""

import streamlit as st

from wom_core.analysis.profit_curves import FIRMS, decide, flexibility, most_solves
from wom_core.model.scenario import changed
from wom_ui.explore.curves import charts, words
from wom_ui.explore.overview import caveats
from wom_ui.explore.sensitivity.words import unproven
from wom_ui.kit import plot, widgets
from wom_ui.shell import frame, jobs, state, views

LEVERS = {"capacity": ("capacity",), "price": ("price",), "both": ("price", "capacity")}

frame.begin("Which capacity and price earn the most?")
scenario, top = state.scenario(), st.container()
options = {name: name.capitalize() for name in LEVERS}
levers = LEVERS[views.choice(st.radio, "Vary", "lever", options, "capacity", horizontal=True)]
apart = jobs.is_heavy(most_solves(len(levers)), scenario.periods)
decision = jobs.cached("Searching", decide, scenario, levers, apart=apart)
with top:
    widgets.answer("  \n".join(words.for_firm(firm, decision.best[firm]) for firm in FIRMS))
    caveats.draw()

if decision.surface is None:
    plot.show(charts.curve(decision, scenario), "curve")
    st.caption("Shading is within 1% of each firm's peak. At 0, the firm stays out.")
else:
    shown = st.radio("Show the", FIRMS, format_func="{} firm".format, horizontal=True)
    plot.show(charts.surface(decision, decision.surface, scenario, shown), "surface")
    st.caption("Where it is blank, the firm stays out.")
if levers == ("capacity",):
    flexible = jobs.solved(changed(scenario, {"capacity": None}))
    st.markdown(words.flexibility(flexibility(decision, flexible)))
st.caption(
    f"{words.NOT_THE_ADVICE} The search tried {len(decision.tried):,} choices; a narrow peak may "
    f"lie between them. {unproven(decision.tried)}"
)
