"""Ask for what the history cannot tell, then hand the business over."""

from collections.abc import Mapping

import streamlit as st

from wom_core.errors import InputError
from wom_core.files.typed import typed_number
from wom_core.fitting import questions
from wom_core.fitting.fit import Fit
from wom_core.fitting.handover import hand_over
from wom_core.fitting.questions import JUDGEMENTS, QUESTIONS, Answer
from wom_ui.business.history import words
from wom_ui.business.history.source import Source
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import jobs, navigation

_MARKS = {
    "measured": "From your history",
    "judged": "Your answer",
    "assumed": ":orange-badge[Assumed]",
}


def draw(source: Source, found: Fit) -> None:
    answers = questions.answers(found, source.answers)
    unpriced = answers["price"].origin == "assumed"
    st.header("Make it a plan", anchor=False)
    st.caption(
        "Your calendar and today's demand go into the plan. Replace what is assumed if you know "
        "better; whatever you leave stays marked as assumed."
    )
    with st.container(horizontal=True):
        for name in ["price"] if unpriced else [name for name in answers if name not in JUDGEMENTS]:
            _ask(source, name, None if unpriced else answers[name])
    if unpriced:
        st.info("Start with what one served customer pays, or is worth to you.")
        return
    with st.container(horizontal=True):
        for name in filter(answers.__contains__, JUDGEMENTS):
            _ask(source, name, answers[name])
    _offer_plan(source, found, answers)


def _ask(source: Source, name: str, answer: Answer | None) -> None:
    question = QUESTIONS[name]

    def keep(text: str) -> None:
        if not text.strip() and name != "capacity":
            source.answers.pop(name, None)
            return
        value = typed_number(text) if text.strip() else None
        if value is not None and question.is_share and "%" not in text:
            value /= 100
        source.answers[name] = questions.checked(name, value)

    shown = ""
    if answer and answer.value is not None:
        shown = f"{100 * answer.value:.6g}%" if question.is_share else f"{answer.value:.10g}"
    with st.container(width=300 if question.is_share else 165, gap="xxsmall"):
        hint = "Follows demand" if name == "capacity" else "Needed"
        widgets.parsed_box(
            st.text_input,
            question.words,
            f"answer_{name}",
            shown,
            keep,
            placeholder=hint,
            help=question.help,
        )
        if answer and name != "periods":
            st.caption(_MARKS[answer.origin])


def _offer_plan(source: Source, found: Fit, answers: Mapping[str, Answer]) -> None:
    try:
        made = jobs.private(
            "handover",
            (found, answers),
            lambda: hand_over(found, source.answers, f"Fitted to {source.name}"),
        )
    except InputError as error:
        st.error(escaped(str(error)))
        return
    if made.moved:
        st.info(words.moved(made))
    if not found.check.beats_baseline:
        st.warning("The fit did not pass its forecast check, so treat the plan as a what-if.")
    navigation.open_in_plan("See the plan", made.business)
