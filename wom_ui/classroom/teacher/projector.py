"""A room on the projector: who is in, how far along, and the debrief."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.classroom.leaderboard import Standings
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError, Round
from wom_core.classroom.rooms.teacher_actions import Room
from wom_core.errors import InputError
from wom_ui.classroom import hosting
from wom_ui.classroom.game import pictures, session
from wom_ui.classroom.game.words import MODES
from wom_ui.classroom.teacher import by_code, keys, manage, race, results, words
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import present, state

_EVERY = 1  # second
_COUNTDOWN = 30  # seconds


def draw() -> None:
    present.large_type()
    st.session_state["just_drawn"] = True
    storage = st.container(key="unseen_keys")
    with storage:
        known = keys.known()
    if not (key := known.get(code := keys.asked_code())):
        widgets.answer(words.WAYS_IN[bool(known)])
        keys.ways_in(known)
        return
    try:
        room = teacher_actions.room(database(), key)
        over = [played for played in room.rounds if played.state != "open"]
        games = teacher_actions.games(database(), key) if over else []
    except GoneError as error:
        with storage:
            keys.discard(key)
        st.session_state.pop("room_problem", None)  # such as a second tap on Delete
        widgets.answer(words.gone(code) if code else explained(error))
        keys.ways_in(known)
        return
    except UnavailableError as error:
        with storage:
            keys.remember(key, code)
        _without_a_database(key, error)
        return
    with storage:
        keys.remember(key, room.code)
    st.session_state["my_room"] = key, room
    if problem := st.session_state.pop("room_problem", None):
        st.error(escaped(problem))

    # A closed round is scored already, so that the phones' debriefs are ready when it is revealed.
    with st.container():
        scored = [results.standings(games[played.number - 1], played.game()) for played in over]
    rounds = scored[: sum(played.state == "revealed" for played in over)]
    number = _chosen_round(room)
    if 0 < number <= len(rounds):
        _debrief(key, room, rounds, number)
        st.fragment(_live, run_every=2 * _EVERY)(key, _mark(room), False)
    else:
        left, right = st.columns([3, 1] if room.rounds else [3, 2], gap="medium")
        with left:
            st.fragment(_live, run_every=_EVERY)(key, _mark(room), True)
        with right:
            _invitation(room)
        if not room.rounds:
            hosting.advise(state.link("join"))
            if hosting.loses_rooms():
                st.caption(hosting.lifetime())
    manage.draw(key, room, rounds, partial(_do, key))


def _chosen_round(room: Room) -> int:
    """The latest, unless the teacher has gone back to an earlier debrief."""
    latest = len(room.rounds)
    if latest < 2:
        return latest
    with st.container(key="rounds"):
        chosen = st.segmented_control(
            "Show",
            range(1, latest + 1),
            default=latest,
            required=True,
            format_func="Round {}".format,
            label_visibility="collapsed",
            key=f"shown_{room.code}_{latest}_{room.rounds[-1].stored_state == 'revealed'}",
        )
    return chosen or latest


def _debrief(key: str, room: Room, rounds: list[Standings], number: int) -> None:
    branch = room.rounds[number - 1].branch
    names = {student.id: student.shown for student in room.students}
    widgets.answer(words.revealed(rounds[number - 1], names, number))
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(rounds) == len(room.rounds):
            _start_buttons(key, room)
        results.dashboard_link(branch, room.rounds[number - 1].noisy)
        manage.results_button(key, rounds, "Results (CSV)", "results.csv")
    results.draw(rounds[:number], names, branch)


def _invitation(room: Room) -> None:
    link = hosting.reachable(state.link("join", {"room": room.code, "pass": room.invite}))
    page = link.partition("?")[0].partition("://")[2]
    code = f"{room.code[:-4]} {room.code[-4:]}" if room.code.isdigit() else room.code
    st.html(
        f'<div class="wom-join">{hosting.qr_code(link, 13 if room.rounds else 21)}<p>Scan, or go '
        f'to <a href="{escape(link)}" target="_blank">{escape(page)}</a> and type '
        f'<b class="wom-code">{code}</b></p></div>'
    )


def _mark(room: Room) -> object:
    """It changes with anything that a teacher does, and when a countdown runs out."""
    return room.revision, [played.state for played in room.rounds]


def _live(key: str, drawn_for: object, shows_class: bool) -> None:
    """A change from another of the teacher's screens, or an outage, draws the whole page again."""
    room: Room = st.session_state["my_room"][1]
    if not st.session_state.pop("just_drawn", False):
        try:
            room = teacher_actions.room(database(), key)
        except InputError:
            st.rerun()
        if _mark(room) != drawn_for or "room_problem" in st.session_state:
            st.rerun()
    if not shows_class:
        return
    widgets.answer(words.status(room))
    with st.container(horizontal=True, vertical_alignment="center"):
        if room.rounds:
            _round_buttons(key, room, room.rounds[-1])
        else:
            _start_buttons(key, room)
    # Unlike `st.html`, this keeps its elements from run to run, so the bars move smoothly.
    st.markdown(race.as_html(room), unsafe_allow_html=True)


def _do(key: str, action: Callable[..., None], *arguments: Any) -> None:
    try:
        action(database(), key, *arguments)
    except InputError as error:
        st.session_state["room_problem"] = f"That was not done. {error}"


def _start_buttons(key: str, room: Room) -> None:
    """A class that has been told how word of mouth works stays informed."""
    number, was_informed = len(room.rounds) + 1, bool(room.rounds) and room.rounds[-1].informed
    switch = f"informed_{room.code}_{number}"

    def start() -> None:
        _do(key, teacher_actions.start_round, number, st.session_state.get(switch, was_informed))

    if number <= limits.MAX_ROUNDS:
        st.button(f"Start round {number}", type="primary", on_click=start, key=f"step_{number}")
        st.toggle(MODES["informed"], was_informed, switch, persist_state="session")


def _round_buttons(key: str, room: Room, now: Round) -> None:
    def step(label: str, *to: object, primary: bool = False) -> None:
        st.button(
            label,
            type="primary" if primary else "secondary",
            on_click=partial(_do, key, teacher_actions.advance, now.number, *to),
            key=f"step_{now.number}_{label}",
        )

    if now.state != "open":
        step("Reveal the answer", "revealed", primary=True)
        step("Reopen the round", "open")
        return
    all_done = all(len(student.moves) == now.branch.scenario.periods for student in room.students)
    if seconds := now.seconds_left:
        step("Stop the countdown", "open")
    else:
        step(f"Close in {_COUNTDOWN} seconds", "open", _COUNTDOWN, primary=not all_done)
    step("Close now", "closed", primary=all_done)
    if seconds:
        st.html(pictures.countdown(seconds))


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
        by_code.share(last.branch, last.game())
        query |= session.query_for(last.branch, last.game())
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
