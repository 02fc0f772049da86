"""Your data: estimate the model from a firm's own history."""

import streamlit as st

from wom_core import limits
from wom_core.errors import InputError
from wom_core.fitting.fit import Fit, fit
from wom_core.history import History
from wom_ui import jobs, plot, shell, widgets
from wom_ui.charts import fitting as charts
from wom_ui.data import questions, source
from wom_ui.wording import fitting as words
from wom_ui.wording.text import BEYOND, escaped

shell.begin("What does our own history say?")
top = st.container()
chosen = source.choose()
if chosen is None:
    with top:
        widgets.answer(words.INVITATION)
    st.caption(BEYOND)
    st.stop()


def fitted(slot: str, history: History, *choices: tuple) -> Fit:
    apart = len(history.demand) > limits.MAX_LIGHT_ROWS
    return jobs.private(
        slot, (history, choices), lambda: jobs.run("Fitting", fit, history, *choices, apart=apart)
    )


history = source.history_of(chosen)
found = fitted("fit", history)
results = st.container()
if supplied := questions.unknowns(found):
    try:
        found = fitted("refit", history, tuple(supplied.items()))
    except InputError as error:
        st.error(escaped(str(error)))
        supplied = {}
with top:
    widgets.answer(words.verdict(found))
with results:
    plot.show(charts.demand(found), "fit")
    st.table(words.estimates(found), hide_index=True)
    st.caption(f"{BEYOND} The intervals assume that the model is right. It has no season or trend.")
questions.hand_over(chosen, found, supplied)
