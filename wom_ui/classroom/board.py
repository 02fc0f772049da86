"""The game while it is being played. Nothing is solved here, so nothing gives the answer away."""

from functools import partial

import streamlit as st

from wom_core.classroom.game import Game, capacity_unit, most_units
from wom_ui.classroom import charts, session, words
from wom_ui.explore.states.words import chart_key
from wom_ui.kit import plot, widgets
from wom_ui.shell import state

# Other pages would show the answer.
_NO_MENU = '<style>[data-testid="stHeader"], [data-testid="stSidebar"] {display: none}</style>'


def draw(game: Game) -> None:
    if session.mode().fixed:
        st.html(_NO_MENU)
    widgets.answer(words.standing(game))
    left, right = st.columns([2, 3], gap="medium")
    with left:
        st.markdown(words.last_period(game))
        _choices(game)
        controls(game)
        st.caption(words.rules(game))
    with right:
        if game.moves:
            plot.show(charts.so_far(game), "so_far")
        if game.informed:
            st.markdown(words.mechanism(game))
            st.caption(chart_key(game.scenario))
        if not game.moves:
            _settings()
    if game.moves:
        with st.expander("Your periods so far"):
            widgets.table(game.table, "Your periods so far", words.TABLE_COLUMNS)


def _choices(game: Game) -> None:
    scenario = game.scenario
    capacity: float | None = 0
    if scenario.capacity is None:
        unit = capacity_unit(scenario)
        capacity = st.number_input(
            "Capacity this period",
            0.0,
            most_units(scenario) * unit,
            game.moves[-1].units * unit if game.moves else None,
            unit,
            "%.10g",
            key="my_capacity",
            placeholder="How many customers can you serve?",
        )
    # Not a callback: after a long disconnection the click opens a new session, which has none yet.
    pressed = []
    with st.container(horizontal=True, wrap=False):
        for high, level in enumerate(("low", "high")):
            with st.container(gap="xsmall"):
                if st.button(
                    f"Advertise {level}",
                    key=f"move_{level}",
                    shortcut=level[0].upper(),
                    type="primary",
                    width="stretch",
                ):
                    pressed.append(bool(high))
                st.markdown(words.forecast(game, high))
    if pressed and capacity is None:
        st.error("Enter a capacity for this period, then choose your advertising.")
    elif pressed:
        session.keep(game.after(pressed[0], capacity or 0))
        st.rerun()


def controls(game: Game) -> None:
    with st.container(horizontal=True):
        if game.practice:
            st.button(
                "Undo", on_click=session.undo, disabled=not game.moves, icon=":material/undo:"
            )
        with st.popover("Restart", disabled=not game.moves, key=f"restart_{bool(game.moves)}"):
            st.button("Discard these moves", on_click=session.restart)


def _settings() -> None:
    mode = session.mode()
    if state.extra("moves"):
        st.info("The inputs have changed since your last game, so a move here starts a new one.")
    if not mode.fixed:
        for flag, label in words.MODES.items():
            change = partial(session.set_mode, flag)
            st.toggle(label, **widgets.controlled(f"play_{flag}", getattr(mode, flag), change))
        st.caption("You play the current scenario. To play another, choose it on Plan first.")
