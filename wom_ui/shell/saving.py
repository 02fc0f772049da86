"""Save a scenario or a business to a file, and open one."""

from collections.abc import Callable

import streamlit as st

from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.formats.business_file import dump_business, load_business
from wom_ui.kit.text import explained
from wom_ui.shell import my_business, state


def save_button(
    business: Business | None,
    label: str,
    file_name: str = "scenario.json",
    on_click: Callable[[], None] | None = None,
) -> None:
    st.download_button(
        label,
        (lambda: dump_business(business)) if business else "",
        file_name,
        "application/json",
        on_click=on_click or "ignore",
        icon=":material/download:",
        disabled=business is None,
        key=label,
    )


def is_saved(name: str, data: bytes) -> bool:
    """Whether an upload is a file of ours, and not a table."""
    return name.lower().endswith(".json") or data[:20].lstrip().startswith(b"{")


def open_file(data: bytes) -> None:
    """A business goes on to its plan, and a plain scenario to the dashboard."""
    opened = load_business(data)
    if my_business.is_one(opened):
        my_business.open_copy(opened)
        mine = my_business.held()
        mine.filed = max(mine.filed, len(opened.actuals))
        state.set_extra("answers", "")
        st.session_state["next_page"] = (
            "track" if mine.business and mine.business.actuals else "decide"
        )
    else:
        state.open_business(opened)
        if st.session_state["page"] in my_business.STEPS:
            st.session_state["next_page"] = "overview"


def loader(label: str) -> None:
    st.file_uploader(label, type="json", key="scenario_file", on_change=_load)
    if "load_error" in st.session_state:
        st.error(explained(st.session_state.pop("load_error")))


def _load() -> None:
    if upload := st.session_state["scenario_file"]:
        try:
            open_file(upload.getvalue())
        except InputError as error:
            st.session_state["load_error"] = f"{error} Your inputs are unchanged."
