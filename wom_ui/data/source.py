"""Get a history from the visitor: the file, its columns and the periods to leave out."""

from typing import Any, NamedTuple

import streamlit as st

from wom_core import limits
from wom_core.files.sheets import Sheet, read_sheet
from wom_core.fitting.simulated import TEMPLATE, example_csv
from wom_core.history import TOP_LEVEL, History
from wom_core.reading import roles
from wom_core.reading.table import read_history, without
from wom_ui import jobs, widgets
from wom_ui.wording.text import escaped

_GROUPS = (("Service", roles.SERVICE, "served"), ("Advertising", roles.ADVERTISING, "ad_spend"))
_MARKS = {"": "Detect", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


class Source(NamedTuple):
    name: str
    data: bytes
    serial: int  # counts the visitor's files
    simulated: bool = False


def kept(name: str) -> dict[str, Any]:
    """Arguments for a widget whose value outlasts a page change or a corrected upload."""
    return {"key": f"data_{name}", "persist_state": "session"}


class Reading(NamedTuple):
    roles: tuple[tuple[str, str | None], ...]
    decimal: str
    full_spend: float | None


def choose() -> Source | None:
    st.file_uploader(
        f"Your history: CSV, TSV or Excel, up to {limits.MAX_ROWS:,} rows",
        type=["csv", "tsv", "txt", "xlsx"], key="history_file", on_change=_uploaded,
    )  # fmt: skip
    with st.container(horizontal=True):
        st.button(
            "Try a simulated example",
            on_click=lambda: _keep("Simulated example", example_csv(), True),
        )
        widgets.download("Template", lambda: TEMPLATE, "history-template.csv")
        widgets.download("Simulated example", example_csv, "simulated-history.csv")
    return st.session_state.get("source")


def _uploaded() -> None:
    if upload := st.session_state["history_file"]:
        _keep(upload.name[: limits.MAX_NAME_LENGTH], upload.getvalue(), False)
    else:
        _keep("", b"", False)


def _keep(name: str, data: bytes, simulated: bool) -> None:
    serial = st.session_state["source_serial"] = st.session_state.get("source_serial", 0) + 1
    st.session_state["source"] = Source(name, data, serial, simulated) if name else None
    jobs.forget_private()


def sheet_of(source: Source) -> Sheet:
    return jobs.private("sheet", source.serial, lambda: read_sheet(source.data, roles.count_known))


def _reading(sheet: Sheet) -> Reading:
    """The match of columns, for the visitor to check and change."""
    guessed, chosen = roles.guess(sheet.headings), {}

    layout = hash(tuple(sheet.headings))  # choices carry over to a file with the same headings

    def pick(label: str, role: str, key: str) -> str | None:
        options = [None, *sheet.headings]
        return st.selectbox(
            label, options, options.index(guessed.get(role)), lambda heading: heading or "(none)",
            width=170, **kept(f"{layout}_{key}"),
        )  # fmt: skip

    with st.container(horizontal=True):
        for role in ("period", "demand", "price"):
            chosen[role] = pick(roles.ROLES[role], role, role)
        for label, group, usual in _GROUPS:
            found = next((role for role in group if role in guessed), usual)
            heading = pick(label, found, label)
            role = st.selectbox(
                f"{label} given as", group, group.index(found), roles.ROLES.__getitem__,
                width=170, **kept(f"{layout}_{label}_kind"),
            )  # fmt: skip
            chosen |= dict.fromkeys(group) | {role: heading}
        mark = st.selectbox(
            "Decimal mark", list(_MARKS), format_func=_MARKS.__getitem__, width=170,
            **kept(f"{layout}_decimal"),
        )  # fmt: skip
        full_spend = None
        if chosen["ad_spend"]:
            full_spend = st.number_input(
                "Spend that counts as ad level 1", value=None, format="%.10g", width=300,
                placeholder=f"Largest spend ÷ {TOP_LEVEL}", **kept(f"{layout}_full_spend"),
                help="The ad level is spend divided by this. At level 1, the model has everyone "
                "expecting perfect service, so it should be more than you have ever spent.",
            )  # fmt: skip
    return Reading(tuple(chosen.items()), mark, full_spend)


def _history(source: Source, sheet: Sheet) -> History:
    read_as = _reading(sheet)

    def read() -> History:
        matched = roles.match(sheet.headings, dict(read_as.roles))
        return read_history(sheet, matched, read_as.decimal, read_as.full_spend)

    return jobs.private("history", (source.serial, read_as), read)


def history_of(source: Source) -> History:
    """Show how the file was read, for the visitor to change. The same choices give one object."""
    sheet = sheet_of(source)
    st.text(f"{source.name}{': not a real firm' if source.simulated else ''}")
    with st.expander("Columns and periods: check the match", expanded=True):
        history = _history(source, sheet)
        left_out = st.multiselect(
            "Periods to leave out",
            history.labels,
            help="Such as holidays or outages. They still move reputation, but are not fitted.",
            **kept("left_out"),
        )
        st.caption(escaped(" ".join([f"{len(history.labels):,} periods.", *history.notes])))
    return jobs.private("rest", (history, left_out), lambda: without(history, left_out))
