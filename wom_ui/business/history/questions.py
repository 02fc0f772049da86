"""Ask for what the history cannot tell, then hand the business over."""

from dataclasses import replace

import streamlit as st
from wom_core.business.beliefs.handover import hand_over
from wom_core.business.beliefs.questions import JUDGEMENTS

from wom_core.business.beliefs import questions
from wom_core.business.beliefs.fit.fit import Fit
from wom_core.business.money_and_dates import Terms
from wom_core.errors import InputError
from wom_ui.business.history.source import Source
from wom_ui.business.setup import asking
from wom_ui.kit.text import explained
from wom_ui.shell import jobs


def draw(source: Source, found: Fit) -> None:
    answers = questions.answers(found, source.answers)
    terms = Terms(source.currency or found.history.currency, found.history.unit)
    boxes = asking.Boxes(source.answers, answers, float(found.outlook(1).demand[0]), terms)
    st.header("What your history cannot tell", anchor=False)
    st.caption(
        "Your calendar and today's demand go into the plan. Replace what is assumed if you know "
        "better; whatever you leave stays marked as assumed."
    )
    asking.currency_box(terms.currency, lambda code: setattr(source, "currency", code))
    if answers["price"].origin == "assumed":
        replace(boxes, answers={}).row("price")
        st.info("Start with what one served customer pays, or is worth to you.")
        return
    boxes.row(*(name for name in answers if name not in JUDGEMENTS))
    boxes.row(*(name for name in JUDGEMENTS if name in answers))
    try:
        made = jobs.private(
            "handover",
            (found, answers),
            lambda: hand_over(found, source.answers, f"Fitted to {source.name}"),
        )
    except InputError as error:
        st.error(explained(error))
        return
    if not found.check.beats_baseline:
        st.warning("The fit did not pass its forecast check, so treat the advice as a what-if.")
    asking.hand_on(replace(made.business, currency=terms.currency), made.effects)
