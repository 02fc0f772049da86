"""The reading step: show the files and what was read from them, until the visitor confirms it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read import Reading
from wom_core.business.history.record import History
from wom_core.errors import InputError
from wom_ui.business.history import charts, controls, file_table, remembered
from wom_ui.business.history.source import Source, reading_of
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets, escaped, explained


def confirmed_history(source: Source, top: DeltaGenerator) -> History | None:
    """None until the files can be read and the visitor agrees. `top` is for the page's answer."""
    try:
        with st.container():
            reading = reading_of(source)
    except InputError as error:  # a heavy job that was stopped
        st.error(explained(error))
        return None
    if reading.history and source.is_confirmed:
        if source.simulated:
            st.text(f"{source.name}: not a real firm")
        st.markdown(_sentence(reading.history))
        st.button("Back to the file", on_click=source.reopen, icon=":material/table:")
    else:
        with top:
            _answer(source, reading)
        _file(source, reading)
    if not source.simulated:
        remembered.draw(source)
    return reading.history if source.is_confirmed else None


def _sentence(history: History) -> str:
    first, dot, rest = history.summary.partition(". ")
    return f"**{escaped(first + dot.strip())}** {escaped(rest)}"


def _answer(source: Source, reading: Reading) -> None:
    if reading.history is None:
        widgets.answer("**One thing needs your say before this file can be read.**")
        _ask(source, reading.problems[0], "problem")
        return
    widgets.answer(_sentence(reading.history))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("That is right", on_click=source.confirm, args=(source.choices,), type="primary")
        st.caption("Check it against your own totals. Nothing is fitted before.", width="content")


def _file(source: Source, reading: Reading) -> None:
    if source.is_recalled:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Your choices for the last file with these headings apply.", width="content")
            st.button("Start afresh", on_click=source.start_afresh, type="tertiary")
    file_table.draw(source, reading)
    for number, doubt in enumerate(reading.doubts):
        _ask(source, doubt, f"doubt_{number}")
    controls.draw(source, reading)
    if reading.history:
        plot.show(charts.as_read(reading.history), "read")
        if reading.history.notes:
            st.caption(bullets(map(escaped, reading.history.notes)))


def _ask(source: Source, question: Question, key: str) -> None:
    """A status is explained beside the others, under the file."""
    show = st.warning if key == "problem" else st.info
    show(escaped(str(question)), icon=":material/help:")
    answers = [] if question.field == "status_means" else list(question.answers)
    if question.field == "time_zone" and (zone := st.context.timezone):
        answers.insert(0, Answer(f"Use this device's zone, {zone}", {"time_zone": zone}))
    with st.container(horizontal=True):
        for number, answer in enumerate(answers):
            st.button(
                escaped(str(answer)),
                key=f"data_{key}_{question.field}_{number}",
                on_click=source.answer,
                args=(answer.changes,),
                type="primary" if answer.is_supported else "secondary",
            )
