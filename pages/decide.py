"""Decide: one piece of advice, against carrying on as now."""

import streamlit as st

from wom_core.business.advice import small_print, words
from wom_core.business.advice.advise import scope_of
from wom_core.errors import InputError
from wom_ui.business.curves import view as curves
from wom_ui.business.decide import charts, computed, limits, options, tables
from wom_ui.business.exports import downloads
from wom_ui.explore.plan import caveats
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import Number, bullets, escaped, explained
from wom_ui.shell import frame, navigation, state, views

frame.begin("What should we change?")
business = state.business()
scope, terms = scope_of(business)[0], business.terms
top = st.container()
with st.expander("Lock or limit the levers", key="limits", on_change="rerun"):
    limits.draw(scope)
with top:
    try:
        advice = computed.advice(business)
    except InputError as error:
        widgets.answer(f"**There is no advice to give yet.** {explained(error)}")
        caveats.offer_set_up(scope.now)
        st.stop()
    widgets.answer(words.headline(advice))
    widgets.numbers(
        Number(
            "Expected profit", terms.about(advice.expected_profit), "The average over the runs."
        ),
        Number("Carrying on as now", terms.about(advice.current_profit), "In the same runs."),
        Number("Bad case (1 in 20)", terms.about(advice.bad_case), "With the advice."),
        Number("Bad case as now", terms.about(advice.today.bad_case), "When carrying on."),
    )
    caveats.draw(with_terms=False)
    widgets.text_table(tables.levers(advice))
    widgets.say(
        f"{words.held_back(advice)} {words.spare_room(advice)} {small_print.dependence(advice)}"
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        is_followed = advice.business.adopted == business.adopted
        navigation.open_in(
            "track", "Go to Track" if is_followed else "Follow this advice", advice.business
        )
        downloads.for_the_advice(advice)
        if "described" in business.caveats:
            navigation.page_link("data", "Change my answers", "edit", door="questions")

CURVES = "Exact profit curves"
schedule, kept, risks, exact = views.tabs(
    "decide_view",
    "Schedule",
    "Options",
    "Risks",
    CURVES,
    usual=CURVES if state.extra("lever") else "",
)
if schedule.open:
    with schedule:
        plot.show(charts.schedule(advice), "schedule")
        widgets.table(tables.schedule_in_words(advice), "The schedule, period by period")
        st.caption(tables.SCHEDULE_NOTE)
if kept.open:
    with kept:
        options.draw(advice)
if risks.open:
    with risks:
        widgets.say(bullets(small_print.risks(advice)))
        st.header("What was assumed", anchor=False)
        widgets.say(bullets(small_print.assumptions(business)))
if exact.open:
    with exact:
        curves.draw(scope.now)
st.caption(
    escaped(f"{small_print.method(advice)} {tables.LEVERS_NOTE} {words.flexibility(advice)}")
)
