"""The propositions' part of Results."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve
from wom_core.theory.bands import state_bands
from wom_core.theory.propositions import Statement, one_switch, structural_results
from wom_core.wording import listed
from wom_ui.explore.states import bands, charts, words
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets
from wom_ui.paper.tour.exhibits import EXHIBITS, Showing
from wom_ui.shell import jobs, navigation, present, state, views

_NAMES = {name.lower().replace(" ", "-"): name for name in EXHIBITS}


def evidence(name: str, scenario: Scenario, progress: Progress = silent) -> Showing:
    return EXHIBITS[name].evidence(solve(scenario))


def draw(top: DeltaGenerator) -> None:
    tour, yours = views.tabs("tour_view", "Examples", "Your scenario")
    with tour if tour.open else yours:
        sentence = _examples() if tour.open else _yours(state.scenario())
    with top:
        widgets.answer(sentence)


def _examples() -> str:
    options = {key: f"{name}: {EXHIBITS[name].title.lower()}" for key, name in _NAMES.items()}
    chosen = views.choice(
        st.selectbox,
        "Result",
        "result",
        options,
        "proposition-2",
        width=460,
        label_visibility="collapsed",
    )
    name, exhibit = _NAMES[chosen], EXHIBITS[_NAMES[chosen]]
    sides = {"Where it applies": exhibit.applies, "Where its assumption fails": exhibit.fails}
    for column, (side, (market, scenario)) in zip(st.columns(2), sides.items(), strict=True):
        found = jobs.cached("Solving", evidence, name, scenario)
        with column:
            st.markdown(f"**{side}.** {market}.  \n{found.words}")
            key = "applies" if scenario is exhibit.applies[1] else "fails"
            plot.show(found.chart, key)
            if found.chart.layout["meta"]["key"]:
                st.html(bands.key([state_bands(scenario)]))
            if not present.is_on():
                navigation.open_in("overview", "Open in the dashboard", scenario, "secondary", key)
    (statement,) = (s for s in structural_results(exhibit.applies[1]) if s.name == name)
    return f"**{name}. {statement.says}** It needs {statement.needs}."


def _yours(scenario: Scenario) -> str:
    statements = structural_results(scenario)
    st.markdown(bullets(map(_standing, sorted(statements, key=lambda s: not s.applies))))
    if one_switch(scenario):
        result = jobs.solved(scenario)
        st.header("When to switch", anchor=False)
        st.markdown(words.switching(result))
        plot.show(charts.switching(result), "switching")
    if applying := [s.name for s in statements if s.applies]:
        return f"**The dashboard's scenario meets the assumptions of {listed(applying)}.**"
    return (
        "**The dashboard's scenario lies beyond what the paper proves,** so its best plan comes "
        "from a search. Each result would need something else of it."
    )


def _standing(statement: Statement) -> str:
    name, applies, says, needs = statement
    return f"**{name} applies.** {says}" if applies else f"{name} needs {needs}."
