"""A game without a room."""

from dataclasses import replace
from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.classroom.game import Game
from wom_core.classroom.stories import PUBLIC, Branch
from wom_ui.classroom.game import board, review, session, words
from wom_ui.kit import widgets
from wom_ui.shell import state


def draw() -> None:
    branch, is_fixed = session.branch(), session.mode().fixed
    if branch.scenario.periods > limits.MAX_GAME_PERIODS and not is_fixed:
        session.story_box("Business", for_a_teacher=False)  # a way out, beside the refusal
    game = session.game(branch)
    if game.finished:
        review.draw(game, branch, with_code=True, with_rule=not is_fixed)
        _controls(game, branch)
        return
    if is_fixed:
        board.hide_menu()
    widgets.answer(words.standing(game, branch))
    with st.container(width=1100):
        left, right = st.columns(2, gap="medium")
        with left:
            board.scene(game, branch)
        with right:
            board.choice(game, branch, session.keep)
        board.mechanism(game, branch)
    if game.moves or is_fixed:
        _controls(game, branch)
    else:
        _settings(game)


def _controls(game: Game, branch: Branch) -> None:
    with st.container(horizontal=True):
        if game.practice:
            # A button for each turn, so that a double tap undoes one.
            undone = partial(session.keep, replace(game, moves=game.moves[:-1]))
            st.button(
                "Undo",
                f"undo_{len(game.moves)}",
                on_click=undone,
                disabled=not game.moves,
                icon=":material/undo:",
            )
        with st.popover("Restart", disabled=not game.moves, key=f"restart_{bool(game.moves)}"):
            st.button("Discard these moves", on_click=state.set_extra, args=("moves", ""))
        if game.finished and branch.story.markets and not session.mode().fixed:
            st.button("Play a new market", on_click=_move_on, args=(branch,), type="primary")


def _move_on(branch: Branch) -> None:
    state.set_extra("market", f"{branch.story.key}-{branch.number % PUBLIC + 1}")
    state.set_extra("moves", "")


def _settings(game: Game) -> None:
    if state.extra("moves"):
        st.info("The market has changed since your last game, so a move here starts a new one.")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        session.story_box("Business", for_a_teacher=False)
        for flag, label in words.MODES.items():
            if flag != "noisy" or game.scenario.capacity is None:
                is_on, change = getattr(game, flag), partial(session.set_mode, flag)
                st.toggle(label, is_on, **widgets.controlled(f"play_{flag}", is_on, change))
    st.caption("The businesses and their reviews are made up.")
