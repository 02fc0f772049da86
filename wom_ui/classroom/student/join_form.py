"""Join a room with its code and a name."""

import time

import streamlit as st

from wom_core import limits
from wom_core.classroom import names
from wom_core.classroom.rooms import student_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError, typed_code
from wom_core.errors import InputError
from wom_ui.classroom import hosting, page
from wom_ui.kit import memory, widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import navigation

NO_ROOMS = (
    "The database for rooms is not available. Try again in a moment, or ask your teacher for a "
    "link to play by result code."
)


def code_box() -> None:
    """On Play. It leads where the room's QR code does."""
    with (
        st.form("code_box", border=False, width="content"),
        st.container(horizontal=True, wrap=False, gap="xsmall"),
    ):
        code = st.text_input(
            "Room code",
            placeholder="In a class? Room code",
            label_visibility="collapsed",
            autocomplete="off",
            width=190,
        )
        is_sent = st.form_submit_button("Join a room")
    if is_sent:
        page.go_to("join", {"room": typed_code(code)})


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
    navigation.page_link("play", "Not in a class? Play alone", "sports_esports")


def _join(code: str, invite: str, name: str) -> None:
    if not code.strip():
        raise InputError("Type the room's code. It is on your teacher's screen.")
    wrong = [at for at in st.session_state.get("wrong_codes", []) if at > time.monotonic() - 60]
    if len(wrong) >= limits.MAX_WRONG_CODES_A_VISIT:
        raise InputError("Too many wrong codes. Wait a minute, or scan the QR code.")
    # A second tap can come after the first has taken a seat. It must ask for that same seat.
    tokens = st.session_state.setdefault("tokens", {})
    asked = typed_code(code), names.folded(names.tidied(name))
    token = tokens.setdefault(asked, student_actions.new_token())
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
    memory.keep("seat", token, lasting=True)


def _offer_return(code: str) -> None:
    with st.container():
        if not (token := memory.recall("seat", lasting=True)):
            return
        try:
            seat = student_actions.seat(database(), token)
        except (GoneError, UnavailableError):
            return
        if typed_code(code) in ("", seat.code) and st.button(
            f"Continue as {escaped(seat.name)}", type="primary"
        ):
            _enter(token)
