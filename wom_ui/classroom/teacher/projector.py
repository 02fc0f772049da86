"""A room on the projector: who is in, how far along, and the debrief."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError
from wom_core.classroom.rooms.teacher_actions import Room
from wom_core.errors import InputError
from wom_ui.classroom.game import session
from wom_ui.classroom.game.words import MODES
from wom_ui.classroom.teacher import address, by_code, manage, results, words
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import navigation, state

_EVERY = 1  # second


def draw(key: str) -> None:
    st.session_state["just_drawn"] = True
    try:
        room = teacher_actions.room(database(), key)
        is_revealed = bool(room.rounds) and room.rounds[-1].state == "revealed"
        games = teacher_actions.games(database(), key) if room.rounds else []
    except GoneError as error:
        st.session_state.pop("my_room", None)
        widgets.answer(explained(error))
        navigation.page_link("teach", "Open a room", "school")
        return
    except UnavailableError as error:
        _without_a_database(key, error)
        return
    st.session_state["my_room"] = key, room
    if problem := st.session_state.pop("room_problem", None):
        st.error(escaped(problem))

    shown = [
        (own, g) for own, g in zip(room.rounds, games, strict=False) if own.state == "revealed"
    ]
    rounds = [results.standings(own_games, own.game()) for own, own_games in shown]
    if is_revealed:
        last, names = room.rounds[-1], {student.id: student.shown for student in room.students}
        widgets.answer(words.revealed(rounds[-1], names, last.number))
        results.draw(rounds, names, last.stage.story, last.noisy)
        _next_step(key, room)
        st.caption(f"Students join with the code {room.code}.")
        st.fragment(_live, run_every=5 * _EVERY)(key, room.revision, False)
    else:
        left, right = st.columns([2, 3], gap="medium")
        with left:
            _invitation(room)
        with right:
            st.fragment(_live, run_every=_EVERY)(key, room.revision, True)
    manage.draw(room, rounds, partial(_do, key))


def _invitation(room: Room) -> None:
    with st.container():
        link = address.for_phones(state.link("join", {"room": room.code, "pass": room.invite}))
    address.qr_code(link, 190 if room.rounds else 300)
    page = link.partition("?")[0]
    st.html(
        f'<p class="wom-join">Scan, or go to <a href="{escape(link)}" target="_blank">'
        f'{escape(page.partition("://")[2])}</a> and type <b class="wom-code">{room.code}</b></p>'
    )


def _live(key: str, revision: int, shows_roster: bool) -> None:
    """A change from another of the teacher's screens, or an outage, draws the whole page again."""
    room: Room | None = st.session_state.get("my_room", (key, None))[1]
    if not st.session_state.pop("just_drawn", False):
        try:
            room = teacher_actions.room(database(), key)
        except InputError:
            st.rerun()
        if room.revision != revision or "room_problem" in st.session_state:
            st.rerun()
    if room and shows_roster:
        widgets.answer(words.status(room))
        _next_step(key, room)
        st.html(
            words.roster(
                room.students, room.rounds[-1].stage.scenario.periods if room.rounds else 0
            )
        )


def _do(key: str, action: Callable[..., None], *arguments: Any) -> None:
    try:
        action(database(), key, *arguments)
    except InputError as error:
        st.session_state["room_problem"] = f"That was not done. {error}"


def _next_step(key: str, room: Room) -> None:
    number = len(room.rounds)
    now = room.rounds[-1].state if number else "revealed"
    with st.container(horizontal=True, vertical_alignment="center"):
        if now != "revealed":
            label, then = (
                ("Close the round", "closed")
                if now == "open"
                else ("Reveal the answer", "revealed")
            )
            step = (key, teacher_actions.advance, number, then)
            st.button(label, type="primary", on_click=_do, args=step, key=f"step_{number}_{then}")
        elif number < limits.MAX_ROUNDS:
            st.button(
                f"Start round {number + 1}",
                type="primary",
                on_click=lambda: _do(
                    key, teacher_actions.start_round, number + 1, st.session_state["informed"]
                ),
                key=f"step_{number}",
            )
            st.toggle(MODES["informed"], key="informed")


def _without_a_database(key: str, error: UnavailableError) -> None:
    widgets.answer(f"**{explained(error)}** Moves that students saw confirmed are safe.")
    known, room = st.session_state.get("my_room", (None, None))
    st.markdown(
        "The class can go on by result code. Students in a round are offered that on their phones, "
        "with their moves so far. This page comes back by itself when the database does."
    )
    query = {"way": "codes"}
    if known == key and room.rounds:
        last = room.rounds[-1]
        by_code.share(last.stage, last.game())
        query |= session.query_for(last.stage, last.game())
    st.link_button("Paste their codes", state.link("teach", query), type="primary")
    st.fragment(_until_it_is_back, run_every=3 * _EVERY)(key)


def _until_it_is_back(key: str) -> None:
    if st.session_state.pop("just_drawn", False):
        return
    try:
        teacher_actions.room(database(), key)
    except UnavailableError:
        return
    except GoneError:
        pass
    st.rerun()
