"""The teacher's key. It stays in the session and the browser's storage, and off the screen.

The address holds only the room's code. A private link or a password opens it on another device.
"""

from html import escape

import streamlit as st

from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import database
from wom_core.classroom.rooms.rounds import typed_code
from wom_core.errors import InputError
from wom_ui.classroom.teacher import address
from wom_ui.kit import memory
from wom_ui.kit.text import explained
from wom_ui.shell import navigation

_LATEST = ""  # in place of a code: the room that this browser ran last


def _held() -> dict[str, str]:
    """By the room's code."""
    return st.session_state.setdefault("room_keys", {})


def _code() -> str:
    return typed_code(st.query_params.get("room", ""))


def current() -> str:
    """For the room in the address; "" if this browser has none."""
    if given := st.query_params.get("key"):
        st.query_params.clear()
        hold(given)
    if left := st.session_state.get("left_room"):
        for code in (left, _LATEST):
            memory.keep(f"key-{code}", "", lasting=True)
        return ""
    return _held().get(_code()) or memory.recall(f"key-{_code()}", lasting=True)


def hold(key: str, code: str = _LATEST) -> None:
    _held().update({code: key, _LATEST: key})
    st.session_state.pop("left_room", None)


def remember(key: str, code: str) -> None:
    """So that a reload, a bookmark or a restarted server finds the room again."""
    hold(key, code)
    if code and _code() != code:
        st.query_params.from_dict({"room": code})
    for name in {code, _LATEST}:
        memory.keep(f"key-{name}", key, lasting=True)


def forget(code: str) -> None:
    _held().clear()
    st.session_state["left_room"] = code


def go_to_the_room(key: str) -> None:
    hold(key)
    st.session_state["page"] = "room"  # or this page's link would be written into the address
    st.switch_page(navigation.page_file("room"), query_params={})


def sign_in() -> None:
    with st.form("sign_in", border=False, width=420):
        code = st.text_input("Room code", _code(), max_chars=20, autocomplete="off")
        password = st.text_input(
            "The room's password", type="password", autocomplete="current-password"
        )
        is_sent = st.form_submit_button("Run this room", type="primary", width="stretch")
    if is_sent:
        try:
            hold(teacher_actions.sign_in(database(), code, password))
        except InputError as error:
            st.error(explained(error))
        else:
            st.query_params.clear()
            st.rerun()
    with st.container(horizontal=True):
        navigation.page_link("teach", "Open a new room", "school")
        label, query = "Join as a student", {"room": _code()} if _code() else {}
        st.page_link(
            navigation.page_file("join"), label=label, icon=":material/login:", query_params=query
        )


def private_page(code: str, link: str) -> str:
    """A file for the teacher to keep, with the link that holds the key."""
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Room {code}</title>'
        f'<body style="font-family: sans-serif"><h1>Room {code}: keep this off the projector</h1>'
        f'<p>Whoever has <a href="{escape(link)}">this link</a> or scans this code can run the '
        "room.</p>"
        f"{address.qr_code(link, 18)}</body></html>"
    )
