"""Draw the menu, and say what the frame puts round each page."""

from typing import Literal

import streamlit as st

from wom_ui.shell import my_business, present, routes, state
from wom_ui.shell.navigation import page_link

# Pages that the scenario does not change, and Play, where the inputs would tell too much.
_WITHOUT_SIDEBAR = {"model", "results", "lessons", "play", "join", "room"}


def draw() -> st.Page:
    """Draw the menu, and return the page that the visitor is on."""
    pages = {
        section: [
            st.Page(
                routes.page_file(route),
                title=title,
                icon=f":material/{icon}:",
                url_path=route,
                default=route == routes.HOME,
                visibility="hidden" if route in routes.UNLISTED else "visible",
            )
            for route, title, icon in entries
        ]
        for section, entries in routes.MENU.items()
    }
    pages["Dashboard"] += [  # the frame leads on from these
        st.Page(st.stop, title=route.title(), url_path=route, visibility="hidden")
        for route in routes.FORMER
    ]
    position: Literal["hidden", "top"] = "hidden" if present.is_embedded() else "top"
    return st.navigation(pages, position=position, expanded=True)


def steps(page: str) -> None:
    """Above each page of My business, as a phone hides the menu."""
    with st.container(horizontal=True, vertical_alignment="center", key="steps"):
        for name, title, icon in routes.MENU["My business"]:
            with st.container(key="this_step" if name == page else None, width="content"):
                page_link(name, title, icon)


def has_sidebar(page: str) -> bool:
    if page == "teach":  # only a game in the dashboard's own scenario
        return state.market() == "own" and state.extra("way") in ("", "codes")
    return page not in {*_WITHOUT_SIDEBAR, *my_business.STEPS}
