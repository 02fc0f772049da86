"""Homework on Teach: sheets to print, and their key. homework.html has the problems' words."""

from collections.abc import Sequence
from functools import partial
from urllib.parse import urlencode, urlsplit

import streamlit as st

from wom_core import limits
from wom_core.classroom.homework import Assignment, sheets
from wom_core.classroom.result_codes import fingerprint
from wom_core.formats.links import to_query
from wom_core.model.parameters import PARAMETERS, in_use
from wom_core.model.plans import compress
from wom_core.model.scenario import Scenario
from wom_core.wording import counted
from wom_ui.classroom import hosting
from wom_ui.explore.overview.words import parts_of_the_gap
from wom_ui.kit import documents, widgets
from wom_ui.kit.text import amount, escaped, number
from wom_ui.shell import jobs, state, views

_USUAL_SEED = "My class"
_LONGEST_SEED = 60
_AT_ONCE = 10  # sheets that are drawn without a job of their own


def draw() -> None:
    widgets.answer(
        "**Print six problems and their key,** from one period by hand to where word of mouth "
        "stops mattering."
    )
    seed, count = _seed_and_count()
    home = state.link().partition("?")[0]
    drawn = jobs.cached("Drawing markets", sheets, seed, count, apart=count > _AT_ONCE)
    with st.container(horizontal=True):
        label = f"{counted(count, 'sheet')} for “{escaped(seed)}”"
        widgets.download(label, partial(document, drawn, home), "homework.html")
        widgets.download("The key", partial(document, drawn, home, seed), "homework-key.html")
    st.caption(
        "Print one sheet for the class, or one for each student. The same seed gives the same "
        "sheets and their key, so choose one that students will not guess."
    )
    if hosting.is_local(urlsplit(home).hostname or ""):
        st.caption(
            "**The sheets' links open on this computer only.** For students at home, make them on "
            "a hosted copy."
        )
    for tab, shown_seed in zip(
        views.tabs("preview", "First sheet", "Its key"), (None, seed), strict=True
    ):
        if tab.open:
            tab.iframe(document(drawn[:1], home, shown_seed), width=760, alt="Homework, sheet 1")


def _seed_and_count() -> tuple[str, int]:
    with (
        st.form("homework", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        linked = state.extra("seed")[:_LONGEST_SEED] or _USUAL_SEED
        typed = st.text_input("Seed: any words", linked, _LONGEST_SEED, "seed", width=240)
        count = st.number_input(
            "Different sheets",
            1,
            limits.MAX_STUDENTS,
            key="sheets",
            persist_state="session",
            width=130,
        )
        st.form_submit_button("Make the sheets", type="primary")
    state.set_extra("seed", seed := typed.strip() or _USUAL_SEED)
    return seed, count


def document(drawn: Sequence[Assignment], home: str, seed: str | None = None) -> str:
    """With the `seed` it is the key. `home` is the dashboard's address."""

    def link(
        scenario: Scenario, page: str = "", plan: str = "", tab: str = "", **changes: float
    ) -> str:
        query = to_query(vars(scenario) | changes)
        shown = {
            key: text for key, text in {"you": plan and compress(plan), "tab": tab}.items() if text
        }
        return f"{home}{page}?{urlencode(query | shown)}"

    def inputs(scenario: Scenario) -> dict[str, str]:
        used = in_use(vars(scenario))
        return {p.label: number(used[name], 6) for name, p in PARAMETERS.items() if name in used}

    return documents.rendered(
        "classroom/teacher/homework.html",
        sheets=drawn,
        seed=seed,
        link=link,
        inputs=inputs,
        mark=fingerprint,
        qr_code=hosting.qr_code,
        money=amount,
        parts=parts_of_the_gap,
        n=partial(number, digits=6),
        fixed=lambda value, decimals=4: f"{value:,.{decimals}f}".replace("-", "−"),
    )
