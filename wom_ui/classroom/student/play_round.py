"""A student in a room. Only one fragment runs again, for a move or for news of the room."""

from functools import partial

import streamlit as st

from wom_core.classroom.game import Game
from wom_core.classroom.rooms import student_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.rounds import GoneError, Round
from wom_core.classroom.rooms.student_actions import Seat
from wom_core.errors import InputError
from wom_ui.classroom.game import board, pictures, review, session
from wom_ui.classroom.game.words import standing
from wom_ui.classroom.student import alarms, join_form
from wom_ui.kit import widgets
from wom_ui.kit.text import amount, escaped, explained
from wom_ui.shell import state

# Seconds between a page's own looks at the room, where an alarm can wake it and where none can.
_SELDOM, _OFTEN = 45, 2
_NOT_SAVED = (
    "The database for rooms is not available, so no move can be saved just now. Those that you "
    "see here are safe. Try again in a moment, or go on by result code."
)


def draw(token: str) -> None:
    board.hide_menu()
    # The timer runs this same fragment: on a busy server, Streamlit can drop what a run drew if
    # another begins just as it ends, and then the second one must draw it again.
    st.fragment(_page, run_every=_SELDOM if alarms.can_wake() else _OFTEN)(token)
    join_form.remember(token)


def _page(token: str) -> None:
    seats: dict[str, Seat] = st.session_state.setdefault("seats", {})
    outcome = st.session_state.pop("just_moved", None)  # a move has just asked the database
    try:
        if isinstance(outcome, InputError):
            raise outcome
        seats[token], is_cut_off = outcome or student_actions.seat(database(), token), False
    except GoneError as error:
        st.session_state.pop("alarm", None)
        widgets.answer(explained(error))
        if st.button("Join a room", type="primary"):
            st.query_params.clear()
            st.rerun()
        return
    except UnavailableError:
        is_cut_off = True
    seat = seats.get(token)
    # A refused tap may be this room's trouble alone, so its warning stays until there is news.
    shown = None if is_cut_off and not outcome else seat
    st.session_state["alarm"] = alarms.set_alarm(database(), shown)
    if seat is None:
        widgets.answer(join_form.NO_ROOMS)
        return
    if seat.round and seat.may_move:
        with st.container(width=520):
            _turn(token, seat, seat.round, is_cut_off)
    elif seat.round and seat.round.state == "revealed" and seat.moves:
        review.draw(seat.game, seat.round.branch, with_code=False)
    else:
        widgets.answer(_waiting(seat))
        if is_cut_off:
            _offer_codes(seat)
        if seat.round and seat.moves:
            branch = seat.round.branch
            st.html(
                pictures.venue(seat.game, branch) + pictures.so_far(seat.game, branch.story),
                width=520,
            )
    hidden = f", shown as {seat.shown}" if seat.shown != seat.name else ""
    st.caption(f"You are {escaped(seat.name)}{hidden}, in room {seat.code}.")


def _waiting(seat: Seat) -> str:
    """None of it holds the answer."""
    if seat.round is None:
        return "**You are in.** The game starts here when your teacher is ready."
    game, closed = seat.game, f"**Round {seat.round.number} is closed.**"
    if game.finished:
        earned = amount(game.profit)
        return f"**Done: you earned {earned}.** Your teacher will reveal how good that is."
    if not game.moves:
        return f"{closed} You made no move in it. Watch the screen."
    return (
        f"{closed} You played {len(game.moves)} of its {game.scenario.periods} "
        f"{seat.round.branch.story.period}s. Unless your teacher reopens it, the rest is played "
        "for you."
    )


def _turn(token: str, seat: Seat, now: Round, is_cut_off: bool) -> None:
    widgets.answer(standing(seat.game, now.branch))
    if is_cut_off:
        _offer_codes(seat)
    board.scene(seat.game, now.branch)
    board.choice(seat.game, now.branch, partial(_move, token, seat), str(now.number))
    board.mechanism(seat.game, now.branch)
    if seconds := now.seconds_left:
        st.container(key="countdown").html(pictures.countdown(seconds))


def _move(token: str, seat: Seat, game: Game) -> None:
    """The page moves on only once the database has the move."""
    assert seat.round
    try:
        st.session_state["just_moved"] = student_actions.move(
            database(), token, seat.round.number, len(game.moves), game.moves[-1], seat
        )
    except (UnavailableError, GoneError) as error:
        st.session_state["just_moved"] = error


def _offer_codes(seat: Seat) -> None:
    st.warning(_NOT_SAVED if seat.may_move else join_form.NO_ROOMS)
    if seat.round and (seat.may_move or seat.game.finished):
        link = state.link("play", session.query_for(seat.round.branch, seat.game))
        st.link_button("Go on by result code", link)
