"""Save the business to a file, and open one."""

import streamlit as st

from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.formats.business_file import dump_business, load_business
from wom_ui.kit.text import explained
from wom_ui.shell import state


def save_button(business: Business | None, label: str) -> None:
    st.download_button(
        label,
        (lambda: dump_business(business)) if business else "",
        "scenario.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
        disabled=business is None,
        key=label,
    )


def loader(label: str) -> None:
    st.file_uploader(label, type="json", key="scenario_file", on_change=_load)
    if "load_error" in st.session_state:
        st.error(explained(st.session_state.pop("load_error")))


def _load() -> None:
    if upload := st.session_state["scenario_file"]:
        try:
            state.open_business(load_business(upload.getvalue()))
        except InputError as error:
            st.session_state["load_error"] = f"{error} Your inputs are unchanged."
