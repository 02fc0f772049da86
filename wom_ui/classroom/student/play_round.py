"""A student's game in a room. Only this part of the page runs again for a move."""

import threading
from functools import partial

import streamlit as st
from cachetools import TTLCache, cached

from wom_core.classroom.game import Game
from wom_core.classroom.rooms import student_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError
from wom_core.classroom.rooms.student_actions import Seat
from wom_ui.classroom.game import board, pictures, review, session
from wom_ui.classroom.game.words import standing
from wom_ui.classroom.student import join_form, words
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import state

_EVERY = 2  # seconds between looks at the room, so that a phone follows within three
_revision = cached(TTLCache(256, 0.25), lock=threading.Lock())(student_actions.revision)


def draw(token: str) -> None:
    board.hide_menu()
    st.session_state["just_drawn"] = True
    seat: Seat | None = st.session_state.get("seats", {}).get(token)
    try:
        seat = _held(token, student_actions.seat(database(), token))
    except GoneError as error:
        widgets.answer(explained(error))
        st.button("Join a room", on_click=st.query_params.clear, type="primary")
        return
    except UnavailableError:
        st.session_state["cut_off"] = True
        if seat is None:
            widgets.answer(words.NO_ROOMS)
            st.fragment(_watch, run_every=_EVERY)(token)
            return

    now = seat.round
    st.session_state["drawn_for"] = seat.revision, now and now.state
    if now and seat.may_move:
        with st.container(width=520):
            if seconds := now.seconds_left:
                st.container(key="countdown").html(pictures.countdown(seconds))
            _turn(token)
    elif now and now.state == "revealed" and seat.moves:
        review.draw(seat.game, now.stage, with_code=False)
    else:
        widgets.answer(words.waiting(seat))
        _offer_codes(seat)
        if now and seat.moves:
            drawn = pictures.venue(seat.game, now.stage) + pictures.so_far(
                seat.game, now.stage.story
            )
            st.html(drawn, width=520)
    st.caption(words.who(seat))
    join_form.remember(token)
    st.fragment(_watch, run_every=_EVERY)(token)


def _held(token: str, seat: Seat) -> Seat:
    st.session_state["seats"], st.session_state["cut_off"] = {token: seat}, False
    return seat


@st.fragment
def _turn(token: str) -> None:
    seat: Seat | None = st.session_state["seats"].get(token)
    if seat is None or seat.round is None or not seat.may_move:
        st.rerun()
    game, stage = seat.game, seat.round.stage
    widgets.answer(standing(game, stage))
    _offer_codes(seat)
    board.scene(game, stage)
    board.choice(game, stage, partial(_move, token, seat.round.number), str(seat.round.number))


def _move(token: str, round_number: int, game: Game) -> None:
    """The page moves on only once the database has the move."""
    known, turn = st.session_state["seats"].get(token), len(game.moves)
    try:
        _held(
            token,
            student_actions.move(database(), token, round_number, turn, game.moves[-1], known),
        )
    except UnavailableError:
        st.session_state["cut_off"] = True
    except GoneError:
        st.session_state["seats"] = {}


def _offer_codes(seat: Seat) -> None:
    if st.session_state["cut_off"]:
        st.warning(words.NOT_SAVED if seat.may_move else words.NO_ROOMS)
        if seat.round and (seat.may_move or seat.game.finished):
            link = state.link("play", session.query_for(seat.round.stage, seat.game))
            st.link_button("Go on by result code", link)


def _watch(token: str) -> None:
    """Draw the page again once the room has changed, or the database has come or gone."""
    if st.session_state.pop("just_drawn", False):
        return
    seat: Seat | None = st.session_state.get("seats", {}).get(token)
    try:
        now = _revision(database(), seat.code if seat else "")
        is_stale = st.session_state["cut_off"] or not seat or now is None or _has_changed(seat, now)
    except UnavailableError:
        is_stale = not st.session_state["cut_off"]
    if is_stale:
        st.rerun()


def _has_changed(seat: Seat, revision: int) -> bool:
    """The teacher has done something, or a countdown has run out."""
    drawn_revision, drawn_state = st.session_state["drawn_for"]
    return revision > drawn_revision or (seat.round and seat.round.state) != drawn_state
