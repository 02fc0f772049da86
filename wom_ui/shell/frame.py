"""The frame round every page: navigation, the link, the sidebar and errors."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from starlette.formparsers import MultiPartParser

from wom_core import limits
from wom_core.errors import InputError
from wom_ui.kit.text import explained
from wom_ui.shell import faults, sidebar, state
from wom_ui.shell.navigation import page_file

# Menu section → (file in pages/, title, icon). The first page is the home page.
MENU = {
    "": [("plan", "Plan", "route")],
    "Your business": [
        ("data", "Your data", "upload_file"),
        ("decide", "Decide", "tune"),
        ("track", "Track", "event_available"),
        ("stress", "Stress test", "shield"),
    ],
    "Understand": [
        ("states", "States", "stacks"),
        ("sensitivity", "Sensitivity", "show_chart"),
        ("model", "Model", "function"),
    ],
    "Classroom": [
        ("teach", "Teach", "school"),
        ("join", "Join", "login"),
        ("room", "Room", "cast"),
        ("play", "Play", "sports_esports"),
        ("lessons", "Lessons", "lightbulb"),
    ],
    "Check the paper": [("paper", "Paper", "article"), ("study", "Study", "science")],
}
HOME = "plan"
# Pages that the scenario does not change, and Play, where the inputs would tell too much.
_WITHOUT_SIDEBAR = {
    "data",
    "track",
    "model",
    "paper",
    "study",
    "lessons",
    "play",
    *state.ROOM_PAGES,
}
# Streamlit leaves the last page's sidebar open and empty. On a phone it holds the menu.
_NO_SIDEBAR = '<style>@media (min-width: 769px) {[data-testid="stSidebar"] {display: none}}</style>'
_MARK = (Path(__file__).parent / "logo.svg").read_text(encoding="utf-8")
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
    st.set_page_config(layout="wide", page_icon=_MARK)
    st.html(_STYLE)
    st.logo(_MARK)
    pages = {
        section: [
            st.Page(
                page_file(name),
                title=title,
                icon=f":material/{icon}:",
                url_path=name,
                default=name == HOME,
                visibility="hidden" if name == "room" else "visible",
            )
            for name, title, icon in entries
        ]
        for section, entries in MENU.items()
    }
    page = st.navigation(pages, position="top", expanded=True)
    st.session_state["pages"] = [name for entries in MENU.values() for name, _, _ in entries]
    state.read_link(page.url_path)
    # A manager who has set a business up needs no symbols beside its advice.
    is_set_up = page.url_path == "decide" and state.current().about.today
    is_a_story = page.url_path == "teach" and state.market() != "own"
    if page.url_path not in _WITHOUT_SIDEBAR and not is_set_up and not is_a_story:
        sidebar.draw()
    else:
        st.html(_NO_SIDEBAR)
    state.write_link()
    for notice in state.current().notices:
        st.warning(explained(notice), icon=":material/link_off:")
    return page


def begin(question: str) -> None:
    """Start a page. Streamlit runs a page's file alone on a cold link; then run the shell."""
    if not _inside.get():
        run()
        st.stop()
    st.title(question, anchor=False)
