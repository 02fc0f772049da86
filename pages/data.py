"""Your data: from ten questions, or a firm's own history, to a business."""

import streamlit as st

from wom_core import limits
from wom_core.business.beliefs.fit.findings import ad_scale, findings
from wom_core.business.beliefs.fit.fit import fit
from wom_ui.business.history import charts, questions, source, words
from wom_ui.business.history.reading_step import reading_step
from wom_ui.business.setup import form
from wom_ui.business.setup import words as set_up
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import frame, jobs, state, views

frame.begin("What do we know about our business?")
if state.extra("door") == "questions":
    widgets.answer(set_up.INVITATION)
    form.draw()
    st.button(
        "I have a spreadsheet instead", on_click=state.set_extra, args=("door", ""), type="tertiary"
    )
    st.stop()

top = st.container()
if source.in_hand():
    upload = st.container()
else:
    with top:
        widgets.answer(set_up.DOORS)
    ask, upload = st.columns([2, 3], border=True)
    ask.header("Without a spreadsheet", anchor=False)
    ask.write(set_up.WITHOUT_A_FILE)
    ask.button(
        "Answer ten questions", on_click=state.set_extra, args=("door", "questions"), type="primary"
    )
    upload.header("With one", anchor=False)
with upload:
    history = reading_step()
if (chosen := source.in_hand()) is None:
    upload.caption(f"{words.WHAT_HELPS} {words.PRIVACY}")
    st.stop()
if history is None:
    with top:
        widgets.answer(words.STOPPED)
    st.stop()

with st.container():
    apart = len(history.labels) > limits.MAX_LIGHT_PERIODS
    found = jobs.private("fit", history, lambda: jobs.run("Fitting", fit, history, apart=apart))

st.header("What it shows", anchor=False)
widgets.answer(words.verdict(found))
for column, finding in zip(st.columns(4, border=True), findings(found), strict=True):
    column.markdown(f"{finding.question} **{finding.verdict}.**")
    column.caption(finding.because)
for warning in found.warnings.values():
    st.warning(escaped(warning), icon=":material/warning:")

ahead, parts, inputs = views.tabs("data_view", "Forecast", "What moves demand", "Model inputs")
whole = not inputs.open and charts.first_shown(found) > 0 and st.toggle("Show the whole history")
if ahead.open:
    with ahead:
        plot.show(charts.forecast(found, whole), "fit")
        st.caption(words.chart_key(found))
if parts.open:
    with parts:
        if found.contributions:
            plot.show(charts.contributions(found, whole), "parts")
        st.caption(
            words.PARTS if found.contributions else "Nothing was found to move it but chance."
        )
if inputs.open:
    with inputs:
        st.table(words.estimates(found), hide_index=True)
        st.caption(" ".join(["The intervals assume that the model is right.", *ad_scale(found)]))

questions.draw(chosen, found)
st.button(
    "Answer ten questions instead",
    on_click=state.set_extra,
    args=("door", "questions"),
    type="tertiary",
)
