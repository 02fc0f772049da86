"""Plan: what to change, why, and what could go wrong."""

from dataclasses import replace

import streamlit as st

from wom_core.business.levers import Brief
from wom_core.business.wording import plan_words, reasons, side_by_side, small_print
from wom_core.errors import InputError
from wom_ui.business import frame
from wom_ui.business.exports import downloads
from wom_ui.business.plan import charts, limits, options, tables
from wom_ui.business.setup.form import offer_days
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets, escaped, explained
from wom_ui.shell import my_business, navigation, views

business = frame.needed("Plan", "**A few figures give you a plan** for capacity, ads and price.")
terms, top = business.terms, st.container()
with st.expander("Lock or limit the levers", key="limits", on_change="rerun"):
    limits.draw(business)
with top:
    try:
        advice = frame.advice(business)
    except InputError as error:
        widgets.answer(f"**There is no plan yet.** {explained(error)}")
        st.stop()
    frame.answer(business, plan_words.headline(advice))
    if plan_words.ask_for_days(advice):
        offer_days(business, is_urged=True)
    for table, chart, key in (
        (side_by_side.week(advice), charts.week, "days"),
        (side_by_side.remedies(advice), charts.waits, "waits"),
    ):
        if len(table):
            left, right = st.columns(2, gap="large")
            with left:
                widgets.text_table(table)
                if riskier := reasons.riskier_remedy(advice):
                    widgets.say(riskier)
            with right:
                plot.show(chart(advice), key)
    left, right = st.columns(2, gap="large")
    with left:
        with st.container(key="profits"):
            widgets.numbers(*tables.profits(advice))
        widgets.text_table(side_by_side.levers(advice))
        if held_back := plan_words.held_back(advice):
            widgets.say(held_back)
    with right:
        plot.show(charts.gain(charts.prospect(advice), terms), "gain")
        st.caption(charts.BAND_KEY)
    if advice.trial or advice.offer:
        with st.container(border=True):
            widgets.say(("" if advice.trial else "A trial is on offer. ") + reasons.trial(advice))
            is_accepted = business.brief.trials
            state = widgets.controlled("trials", is_accepted, lambda on: limits.change(trials=on))
            st.toggle("Include trials in my plan", is_accepted, **state)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Follow and track this plan", type="primary"):
            if not advice.belief:
                my_business.update(frame.following(business, advice))
            navigation.go_to("track")
        downloads.draw(business, advice)

why, schedule, risks, kept = views.tabs("decide_view", "Why", "Schedule", "Risks", "Options")
if why.open:
    with why:
        said = (advice.trial and reasons.trial(advice), reasons.riskier_remedy(advice))
        if others := [reason for reason in reasons.all_reasons(advice) if reason not in said]:
            widgets.say(bullets(others))
        st.caption(escaped(f"{tables.LEVERS_NOTE} {plan_words.flexibility(advice)}"))
if schedule.open:
    with schedule:
        plot.show(charts.schedule(advice), "schedule")
        widgets.text_table(tables.schedule(advice), most_rows=12)
        each = plan_words.pace(advice).each
        st.caption(f"The table's figures are for {each}. Customers and profit are averages.")
if risks.open:
    with risks:
        widgets.say(bullets(small_print.risks(advice)))
        st.header("What was assumed", anchor=False)
        widgets.say(
            bullets([*filter(None, [*small_print.assumptions(advice), small_print.method(advice)])])
        )
if kept.open:
    with kept:
        options.draw(business, advice)

if not advice.belief:
    bare = replace(
        frame.following(business, advice), adopted=None, brief=Brief(), options=(), actuals=()
    )
    navigation.open_in("overview", "Open in the paper's dashboard", bare, "secondary")
