"""Ask the feedback rule what to do, from what was seen in the period before."""

import numpy as np
import streamlit as st

from wom_core.analysis.implied_reputation import tracked
from wom_core.analysis.stress_test import StressTest
from wom_core.business.record import Actual
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_core.model.period_step import Market
from wom_ui.explore.stress import words
from wom_ui.kit.text import explained


def ask(test: StressTest) -> tuple[int, float] | None:
    """The period that was asked about, and its reputation. The boxes start as the plan expects."""
    s = test.plan.scenario
    if s.periods == 1:
        return 1, s.initial_reputation
    with st.container(horizontal=True, vertical_alignment="bottom"):
        period = st.number_input("In period", 1, s.periods - 1, width=130)
        planned = test.plan.table.iloc[period - 1]
        digits = 0 if planned["demand"] >= 20 else 2
        texts = [
            st.text_input(label, f"{planned[column]:.{digits}f}", width=130)
            for label, column in (("we had requests", "demand"), ("and served", "served"))
        ]
        try:
            seen = Actual(typed_number(texts[0]), typed_number(texts[1]))
        except InputError as error:
            st.error(explained(error))
            return None
        figures = (planned["reputation"], planned["advertising"] == "H", seen.requests, seen.served)
        before, high, requests, served = (np.array([figure]) for figure in figures)
        reputation = float(tracked(Market.of(s).at(period - 1), before, high, requests, served)[0])
        st.markdown(words.what_now(test.rule, period + 1, reputation))
    return period + 1, reputation
