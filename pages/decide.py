"""Decide: the best capacity and price."""

import streamlit as st

from wom_core.analysis.decide import FIRMS, decide, flexibility, most_solves
from wom_core.scenario import changed
from wom_ui.business.decide import charts, words
from wom_ui.explore.plan import caveats
from wom_ui.explore.sensitivity.words import unproven
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import BEYOND
from wom_ui.shell import frame, jobs, state, views

LEVERS = {"capacity": ("capacity",), "price": ("price",), "both": ("price", "capacity")}

frame.begin("What capacity and price should we choose?")
scenario = state.scenario()
top = st.container()
options = {name: name.capitalize() for name in LEVERS}
chosen = views.choice(st.radio, "Choose", "lever", options, "capacity", horizontal=True)
levers = LEVERS[chosen]
apart = jobs.is_heavy(most_solves(len(levers)), scenario.periods)
decision = jobs.cached("Searching", decide, scenario, levers, apart=apart)

with top:
    widgets.answer(words.summary(decision, jobs.solved(scenario)))
    caveats.draw()
if decision.surface is None:
    plot.show(charts.curve(decision, scenario), "curve")
    st.caption("Shading is the range within 1% of each firm's best. At 0, the firm stays out.")
else:
    shown = st.radio("Show the", FIRMS, format_func="{} firm".format, horizontal=True)
    plot.show(charts.surface(decision, decision.surface, scenario, shown), "surface")
    st.caption("Where it is blank, the firm stays out.")

for firm, column in zip(FIRMS, st.columns(2), strict=True):
    choice = decision.best[firm]
    column.markdown(words.for_firm(firm, choice))
    column.button(
        f"Apply the {firm} firm's choice",
        type="primary" if firm == "aware" else "secondary",
        on_click=state.change_to,
        args=(choice.scenario,),
        disabled=choice.profit <= 0 or choice.scenario == scenario,
    )
if levers == ("capacity",):
    st.markdown(
        words.flexibility(flexibility(decision, jobs.solved(changed(scenario, {"capacity": None}))))
    )
st.caption(
    f"{BEYOND} The search tried {len(decision.tried):,} choices across the whole range; a narrow "
    f"peak may lie between them. {unproven(decision.tried)} A sharp peak is easy to miss in "
    "practice, so stress-test a choice after applying it."
)
