"""The frame round every page: navigation, the link, the sidebar and errors."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.delta_generator import DeltaGenerator

from wom_core import limits
from wom_core.errors import InputError
from wom_ui.kit.text import explained
from wom_ui.shell import (
    edits,
    faults,
    menu,
    my_business,
    navigation,
    present,
    routes,
    sidebar,
    state,
)

# Streamlit leaves the last page's sidebar open and empty. On a phone it holds the menu.
_NO_SIDEBAR = '<style>@media (min-width: 769px) {[data-testid="stSidebar"] {display: none}}</style>'
_EMBEDDED = "<style>.stMainBlockContainer {padding-top: 0.6rem !important}</style>"
_SIDEBAR_WIDTH = 264  # pixels
_MARK = (Path(__file__).parent / "logo.svg").read_text(encoding="utf-8")
_WORDMARK = (Path(__file__).parent / "wordmark.svg").read_text(encoding="utf-8")
_STYLE = f"<style>{(Path(__file__).parent / 'style.css').read_text(encoding='utf-8')}</style>"

# Streamlit's web server would spool an upload of over 1 MB to a temporary file.
MultiPartParser.spool_max_size = 2 * limits.MAX_FILE_MB * 2**20


_inside = ContextVar("inside_shell", default=False)


def run() -> None:
    token = _inside.set(True)
    try:
        draw().run()
    except InputError as error:
        st.error(explained(error), icon=":material/error:")
    except Exception as error:
        faults.show(error)
    finally:
        _inside.reset(token)
        if "inputs" in st.session_state:
            state.write_link()


def draw() -> st.Page:
    """Draw everything but the page itself, and return the page."""
    st.set_page_config(layout="wide", page_icon=_MARK, initial_sidebar_state=_SIDEBAR_WIDTH)
    st.html(_STYLE)
    if present.is_embedded():
        st.html(_EMBEDDED)
    else:
        st.logo(_WORDMARK, icon_image=_MARK)
    page = menu.draw()
    name = page.url_path or routes.HOME
    if "inputs" in st.session_state:
        edits.apply()  # before the link is read, as Back undoes them
    state.read_link(page.url_path)
    if now := routes.moved(name, st.query_params.to_dict()):
        for key, text in now[1].items():
            state.set_extra(key, text)
        navigation.go_to(now[0])
    if next_page := st.session_state.pop("next_page", ""):  # a callback cannot go there itself
        navigation.go_to(next_page)
    state.write_link(again=True)
    if name not in state.ROOM_PAGES:
        edits.confirm(name)
    if name in my_business.STEPS:
        menu.steps(name)
    elif name not in state.ROOM_PAGES and not present.is_embedded():
        present.switch()
    is_presented = name not in my_business.STEPS and present.is_on()
    if is_presented:
        present.large_type()
    if menu.has_sidebar(name) and not is_presented and not present.is_embedded():
        sidebar.draw()
    else:
        st.html(_NO_SIDEBAR)
    if notices := state.current().notices:
        with st.container(key="link_notices"):
            st.warning(" ".join(map(explained, notices)), icon=":material/link_off:")
    return page


def begin(question: str | Callable[[], str]) -> DeltaGenerator:
    """Start a page, and return the row of its title. A question may depend on the link's view.

    Streamlit's AppTest runs a page's file alone; then run the shell.
    """
    if not _inside.get():
        run()
        st.stop()
    row = st.container(horizontal=True, vertical_alignment="center", key="title")
    row.title(question() if callable(question) else question, anchor=False)
    return row
