"""Lessons: a question, a prediction, then the chart and the reason."""

import streamlit as st

from wom_ui.classroom.lessons import LESSONS, picture, reveal
from wom_ui.kit import plot, widgets
from wom_ui.shell import frame, jobs, navigation, present

frame.begin("What would you predict?")
titles = list(LESSONS)
title = st.selectbox(
    "Lesson",
    titles,
    format_func=lambda name: f"{titles.index(name) + 1}. {name}",
    key="lesson",
    persist_state="session",
    width=420,
    label_visibility="collapsed",
)
lesson, predictions = LESSONS[title], st.session_state.setdefault("predictions", {})
widgets.answer(lesson.question)

left, side = st.columns([2, 1], gap="medium")
if title not in predictions:
    with left:
        plot.show(jobs.cached("Drawing", picture, title), "question")
    guess = side.radio("Your prediction", lesson.options, index=None)
    side.button(
        "Commit and see",
        type="primary",
        disabled=guess is None,
        on_click=predictions.update,
        args=({title: guess},),
    )
else:
    label, least, most, start, step = lesson.slider
    right = lesson.options[jobs.cached("Solving", reveal, title, start).right]
    with side:
        if predictions[title] == right:
            st.success(f"You predicted “{right}”, and that is right.")
        else:
            st.info(f"You predicted “{predictions[title]}”. The answer is “{right}”.")
        value = st.slider(f"Try it: {label.lower()}", least, most, start, step)
        found = jobs.cached("Solving", reveal, title, value)
        st.markdown(f"**{found.finding}**\n\n{lesson.why}")
        if lesson.has_two_firms:
            st.caption(
                "The naive firm takes what pays at once. The aware firm follows the best plan."
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            if not present.is_on():
                navigation.open_in("overview", "Open in the dashboard", found.scenario)
            st.button(
                "Predict again", on_click=predictions.pop, args=(title, None), type="tertiary"
            )
    with left:
        plot.show(found.chart, "lesson")
