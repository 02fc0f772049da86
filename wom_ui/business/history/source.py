"""Get a file from the visitor, and keep what they say about how to read it."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.business.beliefs.fit.simulated_history import EXAMPLE, TEMPLATE, example_csv
from wom_core.business.history.read import Reading, read
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.workbooks import is_light
from wom_ui.kit import widgets
from wom_ui.shell import jobs


@dataclass
class Source:
    name: str
    data: bytes
    simulated: bool = False
    choices: Choices = field(default_factory=Choices)
    answers: dict[str, float | None] = field(default_factory=dict)  # to the questions for a plan
    currency: str = ""  # where the visitor chose one
    # The headings of the file before, if the choices and answers are still those made for it.
    inherited: list[str] | None = None
    headings: list[str] = field(default_factory=list)

    def choose(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)


def is_in_hand() -> bool:
    return bool(getattr(st.session_state.get("source"), "name", ""))


def current() -> Source | None:
    """Show the ways to bring a file, and return the one in hand."""
    st.file_uploader(
        "Your history: CSV, Excel or OpenDocument, with a row a period or a row a request",
        type=["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"],
        key="history_file",
        on_change=_uploaded,
    )
    source: Source | None = st.session_state.get("source")
    if source is None or not source.name or source.simulated:
        with st.container(horizontal=True):
            st.button("Try a simulated example", on_click=_try_example)
            widgets.download("Template", lambda: TEMPLATE, "history-template.csv")
            widgets.download("Simulated example", example_csv, "simulated-history.csv")
    return source if source and source.name else None


def _uploaded() -> None:
    upload, before = st.session_state["history_file"], st.session_state.get("source")
    name, data = (upload.name[: limits.MAX_NAME_LENGTH], upload.getvalue()) if upload else ("", b"")
    if before and not before.simulated:  # it may be the same file, corrected
        _keep(replace(before, name=name, data=data, inherited=before.headings))
    else:
        _keep(Source(name, data))


def _try_example() -> None:
    answers = {"capacity_cost": EXAMPLE.capacity_cost, "full_spend": EXAMPLE.ad_cost}
    _keep(Source("Simulated example", example_csv(), simulated=True, answers=dict(answers)))


def _keep(source: Source) -> None:
    st.session_state["source"] = source
    jobs.forget_private()


def reading_of(source: Source) -> Reading:
    def compute() -> Reading:
        apart = not is_light(source.data)
        return jobs.run("Reading", read, source.data, source.choices, apart=apart)

    reading = jobs.private("reading", source.choices, compute)
    if source.inherited is not None and source.inherited != reading.headings:
        source.choices, source.answers = Choices(), {}
        reading = jobs.private("reading", source.choices, compute)
    source.inherited, source.headings = None, reading.headings
    return reading
