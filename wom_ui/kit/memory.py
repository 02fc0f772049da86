"""Text that outlasts a reload, but has no place in a link or on the server."""

from importlib.resources import files

import streamlit as st

_SCRIPT = (files("wom_ui.kit") / "memory.js").read_text(encoding="utf-8")


def _mount(name: str, text: str | None, lasting: bool) -> object:
    mount = st.components.v2.component("wom_memory", js=_SCRIPT)
    data = {"name": f"wom_{name}", "text": text, "lasting": lasting}
    key = f"memory_{name}_{text is None}"
    with st.container(key=f"unseen_{key}"):
        return mount(key=key, data=data, on_kept_change=lambda: None).get("kept")


def keep(name: str, text: str, lasting: bool = False) -> None:
    """In this tab until it closes; with `lasting`, in this browser. No text forgets it."""
    _mount(name, text, lasting)


def recall(name: str, lasting: bool = False) -> str:
    """Nothing at first. If the browser has a text, the page runs again and gets it."""
    kept = _mount(name, None, lasting)
    return kept if isinstance(kept, str) else ""
