"""The teacher's key. It stays in the session and the browser's storage, and off the screen.

The address holds only the room's code. A private link or a password opens it on another device.
"""

from contextlib import suppress
from html import escape
from pathlib import Path

import streamlit as st

from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import database
from wom_core.classroom.rooms.rounds import GoneError, typed_code
from wom_core.errors import InputError
from wom_core.wording import counted
from wom_ui.classroom import hosting, page
from wom_ui.kit.text import explained
from wom_ui.shell import navigation

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_UNKNOWN = ""  # in place of a code, until the database has said which room a key opens
_MOST_OFFERED = 30  # rooms


def _held() -> dict[str, str]:
    """By the room's code."""
    return st.session_state.setdefault("room_keys", {})


def _storage(name: str, **data: object) -> dict[str, str]:
    """With `recall`: nothing at first. If the browser has keys, the page runs again with them."""
    mount = st.components.v2.component("wom_keys", js=_SCRIPT)
    with st.container(key=f"unseen_keys_{name}"):
        kept = mount(key=f"keys_{name}", data=data, on_kept_change=lambda: None).get("kept")
    return {code: str(key) for code, key in kept.items()} if isinstance(kept, dict) else {}


def asked_code() -> str:
    return typed_code(st.query_params.get("room", ""))


def known() -> dict[str, str]:
    """Every key that this browser has, by its room's code."""
    if given := st.query_params.get("key"):
        st.query_params.clear()
        hold(given)
    if st.session_state.get("keys_forgotten"):
        return _storage("forget", forget_all=True)
    if asked_code() in _held():
        return dict(_held())
    stored = _storage("recall", recall=True)
    # A key of no known room is offered as any other, and does not open by itself.
    return {code or "?": key for code, key in stored.items()} | _held()


def hold(key: str, code: str = _UNKNOWN) -> None:
    _held().pop(_UNKNOWN, None)
    _held()[code] = key
    st.session_state.pop("keys_forgotten", None)


def remember(key: str, code: str) -> None:
    """So that a reload, a bookmark or a restarted server finds the room again."""
    hold(key, code)
    if asked_code() != code:
        st.query_params.from_dict({"room": code})
    _storage("keep", keep=key, code=code)


def discard(key: str) -> None:
    """One that opens no room."""
    _held().pop(_UNKNOWN, None)
    _storage("discard", forget=key)


def forget_all() -> None:
    _held().clear()
    st.session_state["keys_forgotten"] = True


def go_to_the_room(key: str) -> None:
    hold(key, code := teacher_actions.room(database(), key).code)
    page.go_to("room", {"room": code})


def ways_in(keys: dict[str, str]) -> None:
    """A button for each room that one of the keys opens, and a form for any other room."""
    try:
        _offer(keys)
        with st.form("sign_in", border=False, width=420):
            code = st.text_input("Room code", asked_code(), max_chars=20, autocomplete="off")
            password = st.text_input(
                "The room's password", type="password", autocomplete="current-password"
            )
            is_sent = st.form_submit_button("Run this room", type="primary", width="stretch")
        if is_sent:
            go_to_the_room(teacher_actions.sign_in(database(), code, password))
    except InputError as error:
        st.error(explained(error))
    with st.container(horizontal=True):
        navigation.page_link("teach", "Open a new room", "school")
        label, query = "Join as a student", {"room": asked_code()} if asked_code() else {}
        st.page_link(
            navigation.page_file("join"), label=label, icon=":material/login:", query_params=query
        )


def _offer(keys: dict[str, str]) -> None:
    rooms, row = {}, st.container(horizontal=True)
    for key in list(keys.values())[:_MOST_OFFERED]:
        with suppress(GoneError):
            room = teacher_actions.room(database(), key)
            rooms[room.code] = key, room
    for key, room in sorted(rooms.values(), key=lambda found: -found[1].expires):
        label = f"Room {room.code}: {room.story.name}, {counted(len(room.students), 'student')}"
        if row.button(label, key=f"back_to_{room.code}", icon=":material/cast:"):
            go_to_the_room(key)


def private_page(code: str, link: str) -> str:
    """A file for the teacher to keep, with the link that holds the key."""
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>Room {code}</title>'
        f'<body style="font-family: sans-serif"><h1>Room {code}: keep this off the projector</h1>'
        f'<p>Whoever has <a href="{escape(link)}">this link</a> or scans this code can run the '
        "room.</p>"
        f"{hosting.qr_code(link, 18)}</body></html>"
    )
