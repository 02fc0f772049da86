"""States: what X1 to Y2 and the bands are, why each firm acts as it does, and the balance."""

import streamlit as st

from wom_core import state_bands
from wom_core.model.scenario import nobody_buys
from wom_core.model.seasons import is_seasonal
from wom_ui.classroom import guide
from wom_ui.explore.overview import caveats
from wom_ui.explore.overview.words import gap_left
from wom_ui.explore.states import charts, loop, words
from wom_ui.explore.states.bands import key
from wom_ui.kit import plot, widgets
from wom_ui.kit.chart import FIRMS
from wom_ui.shell import frame, jobs, present, state, views

QUESTIONS = {
    "The states": "What do ads do at each reputation, and who uses them better?",
    "Reputation map": "Can reputation settle?",
    "Step by step": "What happens in one period?",
}
FOLDED = {"Thresholds": "The states"}


def go_to(period: int) -> None:
    st.session_state["states_period"] = period


def stepper(period: int, last: int) -> None:
    if last == 1:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.button("Back", on_click=go_to, args=(period - 1,), disabled=period == 1)
        st.button("Next period", on_click=go_to, args=(period + 1,), disabled=period == last)
        shown = widgets.controlled("period_shown", period, go_to)
        st.slider(
            "Period",
            1,
            last,
            period,
            format="Period %d",
            label_visibility="collapsed",
            width=380,
            **shown,
        )


frame.begin(lambda: QUESTIONS[views.open_tab(*QUESTIONS)])
guide.draw()
scenario = state.scenario()
result = jobs.solved(scenario)
period = min(st.session_state.get("states_period", 1), scenario.periods)
bands = state_bands(scenario, period)
top = st.container()
picture, cobweb, stepping = views.tabs("states_view", *QUESTIONS, folded=FOLDED)
with top:
    if cobweb.open:
        widgets.answer(words.about_the_balance(scenario))
    else:
        when = f" That is in period {period}." if is_seasonal(scenario) else ""
        widgets.answer(
            loop.in_short(scenario) if stepping.open else words.definitions(bands) + when
        )
    caveats.offer_set_up(scenario, nobody_buys(scenario))
for tab in (picture, cobweb, stepping):
    if tab.open and (tab is stepping or is_seasonal(scenario)):
        with tab:
            stepper(period, scenario.periods)
if picture.open:
    with picture:
        st.html(key([bands]))
        plot.show(charts.crossings(result, bands, period), "crossings")
        st.caption(words.about_the_picture(scenario))
        heading = "Why the aware firm wins" if words.wins(result) else "The two firms"
        st.header(heading, anchor=False)
        widgets.say(f"{words.why(result, period)} {gap_left(result)}")
        if not present.is_on():
            st.table(words.states_table(result, bands), hide_index=True)
            st.caption(
                f"The paper calls the set of states Ω. Here it is {words.as_a_set(bands.states)}."
            )
            with views.fold("Thresholds"):
                st.table(words.thresholds_table(scenario, period), hide_index=True)
                st.caption(words.about_thresholds(scenario))
if stepping.open:
    most_demand = max(getattr(result, firm).table["demand"].max() for firm in FIRMS)
    for column, (firm, style) in zip(stepping.columns(2), FIRMS.items(), strict=True):
        with column:
            outcome = getattr(result, firm)
            st.markdown(loop.steps(outcome, period, f"The {firm} firm"))
            plot.show(loop.chart(outcome, period, style, most_demand), f"loop_{firm}")
if cobweb.open:
    with cobweb:
        st.html(key([bands]))
        plot.show(charts.reputation_map(result, bands, period), "map")
        st.caption(
            "The curves show where low and high advertising would take each reputation, and each "
            "dot is one period of a firm. Below the diagonal, reputation falls, and "
            "the star, where the low curve crosses it, is any balance. The bar at the top "
            "is where the naive firm advertises high."
        )
