"""The pages: where each is in the menu, and what the frame puts round it."""

import streamlit as st

from wom_ui.shell import my_business, present, state
from wom_ui.shell.navigation import page_file, page_link

# Menu section → (file in pages/, title, icon).
MENU = {
    "Dashboard": [
        ("plan", "Overview", "monitoring"),
        ("states", "States", "stacks"),
        ("sensitivity", "Sensitivity", "show_chart"),
        ("curves", "Profit curves", "payments"),
        ("stress", "Stress test", "shield"),
        ("model", "Model", "function"),
    ],
    "My business": [
        (page, title, f"counter_{step}")
        for step, (page, title) in enumerate(my_business.STEPS.items(), start=1)
    ],
    "Classroom": [
        ("teach", "Teach", "school"),
        ("join", "Join", "login"),
        ("room", "Room", "cast"),
        ("play", "Play", "sports_esports"),
        ("lessons", "Lessons", "lightbulb"),
    ],
    "The paper": [("paper", "Figures", "article"), ("study", "Study", "science")],
}
HOME = "plan"
_UNLISTED = {"room"}
# Pages that the scenario does not change, and Play, where the inputs would tell too much.
_WITHOUT_SIDEBAR = {"model", "paper", "study", "lessons", "play", "join", "room"}


def draw() -> st.Page:
    """Draw the menu, and return the page that the visitor is on."""
    pages = {
        section: [
            st.Page(
                page_file(name),
                title=title,
                icon=f":material/{icon}:",
                url_path=name,
                default=name == HOME,
                visibility="hidden" if name in _UNLISTED else "visible",
            )
            for name, title, icon in entries
        ]
        for section, entries in MENU.items()
    }
    st.session_state["pages"] = [name for entries in MENU.values() for name, _, _ in entries]
    return st.navigation(
        pages, position="hidden" if present.is_embedded() else "top", expanded=True
    )


def steps(page: str) -> None:
    """Above each page of My business, as a phone hides the menu."""
    with st.container(horizontal=True, vertical_alignment="center", key="steps"):
        for name, title, icon in MENU["My business"]:
            with st.container(key="this_step" if name == page else None, width="content"):
                page_link(name, title, icon)


def has_sidebar(page: str) -> bool:
    is_a_story = page == "teach" and state.market() != "own"
    return page not in {*_WITHOUT_SIDEBAR, *my_business.STEPS} and not is_a_story
