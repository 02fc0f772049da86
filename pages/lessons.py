"""Lessons: a question, a prediction, then the chart and the reason."""

from functools import partial

import streamlit as st

from wom_ui.classroom import page
from wom_ui.classroom.lessons import LESSONS, picture, place_in, reveal
from wom_ui.kit import plot, widgets
from wom_ui.shell import jobs, navigation, present, state

page.begin("What would you predict?")
names, left_at = list(LESSONS), st.session_state.setdefault("lessons", {})
name, guess, value = state.parsed_extra("lesson", place_in) or place_in(names[0])
lesson, left_at[name] = LESSONS[name], state.extra("lesson") or name


def keep(*place: object) -> None:
    state.set_extra("lesson", "~".join(map(str, place)))


st.selectbox(
    "Lesson",
    names,
    names.index(name),
    format_func=lambda other: f"{names.index(other) + 1}. {LESSONS[other].title}",
    width=420,
    label_visibility="collapsed",
    **widgets.controlled("lesson", name, lambda other: keep(left_at.get(other, other))),
)
widgets.answer(lesson.question)
label, least, most, start, step = lesson.slider

left, side = st.columns([2, 1], gap="medium")
if guess is None:
    with left:
        plot.show(jobs.cached("Drawing", picture, name), "question")
    with side, st.container(key="options"):
        for number, option in enumerate(lesson.options):
            st.button(option, on_click=keep, args=(name, number, start), width="stretch")
    side.caption("Choose one to see the answer. In a class, take a show of hands first.")
else:
    found = jobs.cached("Solving", reveal, name, value)
    answer = lesson.options[found.right]
    with side:
        if value != start:
            st.info(f"At this setting the answer is “{answer}”.")
        elif guess == found.right:
            st.success(f"You predicted “{answer}”, and that is right.")
        else:
            st.info(f"You predicted “{lesson.options[guess]}”. The answer is “{answer}”.")
        keeping = widgets.controlled(f"try_{name}", value, partial(keep, name, guess))
        st.slider(f"Try it: {label.lower()}", least, most, value, step, **keeping)
        st.markdown(f"**{found.finding}**\n\n{found.why}")
        if lesson.has_two_firms:
            st.caption(
                "The naive firm takes what pays at once. The aware firm follows the best plan."
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            if not present.is_on():
                navigation.open_in("overview", "Open in the dashboard", found.scenario)
            st.button("Predict again", on_click=keep, args=(name,), type="tertiary")
    with left:
        plot.show(found.chart, "lesson")
