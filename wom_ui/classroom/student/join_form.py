"""Join a room with its code and a name."""

import time

import streamlit as st

from wom_core import limits
from wom_core.classroom.rooms import student_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError
from wom_core.errors import InputError
from wom_ui.classroom import hosting
from wom_ui.classroom.student.words import NO_ROOMS
from wom_ui.kit import memory, widgets
from wom_ui.kit.text import escaped, explained


def draw() -> None:
    code, invite = st.query_params.get("room", "")[:20], st.query_params.get("pass", "")
    widgets.answer(
        "**Type your name to join.**" if code else "**Type the code on the screen, and a name.**"
    )
    _offer_return(code)
    with st.form("join", border=False, width=360):
        typed = st.text_input("Room code", code, max_chars=20, autocomplete="off")
        name = st.text_input("Your name", max_chars=limits.MAX_STUDENT_NAME)
        is_sent = st.form_submit_button("Join", type="primary", width="stretch")
    if is_sent:
        try:
            _join(typed, invite, name)
        except UnavailableError:
            st.error(NO_ROOMS)
        except InputError as error:
            st.error(explained(error))
    st.caption(
        f"Your class sees this name. It is kept with your moves for at most {limits.ROOM_DAYS} "
        "days, and a nickname will do."
    )


def _join(code: str, invite: str, name: str) -> None:
    if not code.strip():
        raise InputError("Type the room's code. It is on your teacher's screen.")
    wrong = [at for at in st.session_state.get("wrong_codes", []) if at > time.monotonic() - 60]
    if len(wrong) >= limits.MAX_WRONG_CODES_A_VISIT:
        raise InputError("Too many wrong codes. Wait a minute, or scan the QR code.")
    token = st.session_state.setdefault("new_token", student_actions.new_token())
    try:
        student_actions.join(database(), code, invite, name, token, hosting.visitor_address())
    except student_actions.WrongCodeError:
        st.session_state["wrong_codes"] = [*wrong, time.monotonic()]
        raise
    _enter(token)


def _enter(token: str) -> None:
    st.query_params.from_dict({"me": token})
    st.rerun()


def remember(token: str) -> None:
    """For a student who closes the tab, and scans the code again."""
    st.session_state.pop("new_token", None)
    memory.keep("seat", token, lasting=True)


def _offer_return(code: str) -> None:
    with st.container():
        if not (token := memory.recall("seat", lasting=True)):
            return
        try:
            seat = student_actions.seat(database(), token)
        except (GoneError, UnavailableError):
            return
        if code in ("", seat.code) and st.button(
            f"Continue as {escaped(seat.name)}", type="primary"
        ):
            _enter(token)
