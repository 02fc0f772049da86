"""An error that is ours, not the visitor's: log it, and say so plainly.

Some hosts overrule `client.showErrorDetails`, so that setting cannot be relied on.
"""

import logging
import time
from pathlib import Path

import streamlit as st

_ROOT = Path(__file__).parents[2]
_LOADED = time.time()
_LOG = logging.getLogger("wom")


def show(error: Exception) -> bool:
    """True tells Streamlit that it need show nothing itself."""
    _LOG.error("A page failed.", exc_info=error)
    cause = (
        "This app was updated while it was running. Its owner needs to reboot it."
        if _was_updated()
        else "Something went wrong on our side, and the server's log has the details."
    )
    st.error(f"{cause} Your inputs are kept in this page's address.", icon=":material/error:")
    return True


def _was_updated() -> bool:
    """Python keeps the modules that it has, so new pages then meet old modules."""
    folders = (_ROOT / name for name in ("wom_core", "wom_ui", "pages"))
    sources = [path for folder in folders for path in folder.rglob("*.py")]
    return any(path.stat().st_mtime > _LOADED for path in sources)
