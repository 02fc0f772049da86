"""Get files from the visitor, and keep what they say about how to read them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.business.fit.simulated_history import EXAMPLE, TEMPLATE, example_csv
from wom_core.business.history.read import File, Reading, read
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.workbooks import is_light
from wom_core.errors import InputError
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import jobs, saving, state


@dataclass
class Source:
    files: list[File]
    simulated: bool = False
    choices: Choices = field(default_factory=Choices)
    answers: dict[str, float | None] = field(default_factory=dict)  # to the questions for a plan
    currency: str = ""  # where the visitor chose one
    # The headings of the files before, if the choices and answers are still those made for them.
    inherited: list[str] | None = None
    headings: list[str] = field(default_factory=list)
    known_by: list[str] = field(default_factory=list)  # the headings before a sheet was chosen
    confirmed: Choices | None = None  # those whose reading the visitor agreed to
    may_recall: bool = True  # the choices that the browser keeps for these headings
    is_recalled: bool = False

    @property
    def is_confirmed(self) -> bool:
        return self.confirmed == self.choices

    @property
    def name(self) -> str:
        return " + ".join(file.name for file in self.files)[: limits.MAX_NAME_LENGTH - 10]

    def choose(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)

    def answer(self, changes: Mapping[str, Any]) -> None:
        self.choices = self.choices.changed(changes)

    def confirm(self, shown: Choices) -> None:
        self.confirmed = shown

    def reopen(self) -> None:
        self.confirmed, self.may_recall = None, False

    def start_afresh(self) -> None:
        self.choices, self.is_recalled = Choices(), False


def in_hand() -> Source | None:
    source: Source | None = st.session_state.get("source")
    return source if source and source.files else None


def uploader() -> None:
    """The ways to bring files."""
    st.file_uploader(
        "Your sales or bookings, and any ad reports: CSV, Excel or OpenDocument",
        type=["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json"],
        accept_multiple_files=True,
        key="history_file",
        on_change=_uploaded,
        help="Several files are joined by date. A business that you saved here opens too.",
    )
    if "not_opened" in st.session_state:
        st.error(explained(st.session_state.pop("not_opened")))
    source = in_hand()
    if "source" in st.session_state:  # the link outlasts a lost connection
        state.set_extra("upload", "1" if source and not source.simulated else "")
    if source is None or source.simulated:
        with st.container(horizontal=True):
            st.button("Try a simulated example", on_click=_try_example)
            widgets.download("Template", lambda: TEMPLATE, "history-template.csv")
            widgets.download("Simulated example", example_csv, "simulated-history.csv")


def _uploaded() -> None:
    uploads, before = st.session_state["history_file"], st.session_state.get("source")
    files = [File(each.name[: limits.MAX_NAME_LENGTH], each.getvalue()) for each in uploads]
    if files and saving.is_saved(files[-1].name, files[-1].data):
        try:
            saving.open_file(files[-1].data)
        except InputError as error:
            st.session_state["not_opened"] = f"{error} Your inputs are unchanged."
    files = [file for file in files if not saving.is_saved(file.name, file.data)]
    if before and not before.simulated:  # it may be the same file, corrected
        _keep(replace(before, files=_latest(files), inherited=before.headings, confirmed=None))
    else:
        _keep(Source(_latest(files)))


def _latest(files: list[File]) -> list[File]:
    """A corrected file takes the place of its namesake."""
    return list({file.name: file for file in files}.values())


def _try_example() -> None:
    answers = {"capacity_cost": EXAMPLE.capacity_cost, "full_spend": EXAMPLE.ad_cost}
    files = [File("Simulated example", example_csv())]
    _keep(Source(files, simulated=True, answers=dict(answers), confirmed=Choices()))


def _keep(source: Source) -> None:
    st.session_state["source"] = source
    jobs.forget_private()


def reading_of(source: Source) -> Reading:
    def compute() -> Reading:
        apart = not is_light(*(file.data for file in source.files))
        return jobs.run("Reading", read, source.files, source.choices, apart=apart)

    reading = jobs.private("reading", source.choices, compute)
    if source.inherited is not None and not _are_alike(source.inherited, reading.headings):
        source.choices, source.answers = Choices(), {}
        source.may_recall, source.is_recalled = True, False
        reading = jobs.private("reading", source.choices, compute)
    source.inherited = None
    source.headings = reading.headings
    if not source.choices.sheet or not source.known_by:
        source.known_by = reading.headings
    return reading


def _are_alike(before: list[str], now: list[str]) -> bool:
    """Whether these are the same files, perhaps with one more."""
    return bool(before) and set(before) <= set(now)
