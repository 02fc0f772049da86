"""Track: what really happened, what it taught, and what to do next."""

import streamlit as st

from wom_core.business.wording import plan_words, track_words
from wom_core.errors import InputError
from wom_ui.business import frame, questions
from wom_ui.business.exports import downloads
from wom_ui.business.track import charts, entry, tables
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets, explained
from wom_ui.shell import navigation

business = frame.needed("Track", "**Enter what happens, and your plan learns from it.**")
try:
    with st.container(key="planning"):  # its bar of progress must not move the table
        tracking = frame.tracking(business)
except InputError as error:
    widgets.answer(f"**There is no plan to track yet.** {explained(error)}")
    navigation.page_link("decide", "Change the plan's limits", "tune")
    st.stop()
followed, noun = frame.following(business, tracking), business.terms.noun

frame.answer(business, track_words.headline(tracking))
with st.container(border=True):
    entry.table(followed, tracking)
with st.container():
    entry.doubts(tracking)
    questions.reminder(business)
with st.expander(f"Paste or upload several {noun}s", key="many", on_change="rerun"):
    entry.many(followed)

left, right = st.columns(2, gap="large")
with left:
    if score := track_words.score(tracking):
        st.header("So far", anchor=False)
        widgets.say(score)
        plot.show(charts.scoreboard(tracking), "score")
    st.header("Against the forecast", anchor=False)
    plot.show(charts.against_forecast(tracking), "tracked")
    st.caption(f"Each forecast is made before its {noun}. The band should hold nine in ten.")
with right:
    if business.actuals:
        st.header("What was learned", anchor=False)
    if tracking.renewed and business.actuals:
        widgets.say(bullets(track_words.what_changed(tracking) or ["Nothing yet."]))
        widgets.text_table(tables.learned(tracking))
        st.header("The plan from here", anchor=False)
        widgets.say(plan_words.headline(tracking.advice))
        widgets.text_table(tables.since_the_first_plan(tracking))
        navigation.page_link("decide", "See its reasons", "arrow_forward")
    elif business.actuals:
        st.write(track_words.reputation(tracking))
with st.container(horizontal=True):
    downloads.draw(business, tracking.renewed)
