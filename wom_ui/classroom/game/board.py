"""A turn of the game. Nothing is solved here, so nothing gives the answer away."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from wom_core.classroom.game import Game, capacity_unit, most_units
from wom_core.classroom.stories import Branch
from wom_ui.classroom.game import pictures, words
from wom_ui.kit.text import number

_NO_MENU = """<style>
[data-testid="stHeader"], [data-testid="stSidebar"] {display: none}
[data-testid="stMainBlockContainer"] {padding-top: 0.6rem !important}
</style>"""


def hide_menu() -> None:
    """Other pages could show the answer."""
    st.html(_NO_MENU)


def scene(game: Game, branch: Branch) -> None:
    st.html(pictures.venue(game, branch) + words.news(game, branch))


def choice(game: Game, branch: Branch, keep: Callable[[Game], object], name: str = "") -> None:
    """`keep` gets the game after a move. `name` tells this game's buttons from another's."""
    scenario, story = game.scenario, branch.story
    if scenario.capacity is None:
        st.html(words.forecast(game, story))
        unit = capacity_unit(scenario)
        # It has no limits of its own: past one, the browser would send the last capacity instead.
        st.number_input(
            f"Capacity this {story.period}",
            value=game.moves[-1].units * unit if game.moves else None,
            step=unit,
            format="%.10g",
            key="my_capacity",
            placeholder="How many will you have room for?",
        )
    if st.session_state.pop("needs_capacity", False):
        st.error(
            f"Enter a capacity from 0 to {number(_most(game), 10)}, then choose your advertising."
        )
    row = st.container(horizontal=True, wrap=False)
    for high, level in enumerate(("low", "high")):
        # Each turn has buttons of its own, so a second tap cannot play the next one.
        key, move = f"move_{name}_{len(game.moves)}_{level}", partial(_move, game, bool(high), keep)
        is_pressed = row.button(
            f"Advertise {level}",
            key=key,
            on_click=partial(_once, key, move),
            shortcut=level[0].upper(),
            type="primary",
            width="stretch",
        )
        # After a long disconnection the tap opens a new session, which had no callback yet.
        if is_pressed and st.session_state.pop("handled", None) != key:
            move()
            st.rerun()
    forecast = "" if scenario.capacity is None else words.forecast(game, story)
    rules = f'<p class="wom-rules">{words.rules(game, story)}</p>'
    st.html(forecast + pictures.so_far(game, story) + rules)


def mechanism(game: Game, branch: Branch) -> None:
    if game.informed:
        st.markdown(words.mechanism(game, branch.story))


def _most(game: Game) -> float:
    return most_units(game.scenario) * capacity_unit(game.scenario)


def _once(key: str, move: Callable[[], None]) -> None:
    st.session_state["handled"] = key
    move()


def _move(game: Game, high: bool, keep: Callable[[Game], object]) -> None:
    capacity = st.session_state.get("my_capacity") if game.scenario.capacity is None else 0
    if capacity is None or not 0 <= capacity <= _most(game):
        st.session_state["needs_capacity"] = True
    else:
        keep(game.after(high, capacity))
