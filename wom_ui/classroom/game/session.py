"""A game outside a room. It lives in the link, so a reload loses nothing."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from wom_core.classroom import result_codes
from wom_core.classroom.game import Game
from wom_core.classroom.stories import CROWD, OWN, STORIES, Branch, branch_of
from wom_core.errors import InputError, quoted
from wom_core.formats.links import to_query
from wom_ui.classroom.game.words import MODES
from wom_ui.kit.widgets import controlled
from wom_ui.shell import state


class Mode(NamedTuple):
    informed: bool = False
    practice: bool = False
    fixed: bool = False  # set by a teacher's link
    noisy: bool = False

    def as_text(self) -> str:
        return "-".join(name for name, on in self._asdict().items() if on) or "standard"

    @classmethod
    def from_text(cls, text: str) -> "Mode":
        words = set(text.split("-")) - {"standard"}
        if not words <= set(cls._fields):
            raise InputError(f"{quoted(text)} is not a mode. Ask for the link again.")
        return cls(*(name in words for name in cls._fields))


def mode() -> Mode:
    return state.parsed_extra("game", Mode.from_text) or Mode(practice=True)


def set_mode(flag: str, on: bool) -> None:
    state.set_extra("game", mode()._replace(**{flag: on}).as_text())


def branch() -> Branch:
    state.set_extra("market", state.market())
    if state.market() == OWN.key:  # a fault in its inputs is no fault of the link's market
        return branch_of(OWN.key, state.scenario)
    chosen = state.parsed_extra("market", lambda key: branch_of(key, state.scenario))
    assert chosen
    return chosen


def story_box(label: str, for_a_teacher: bool) -> None:
    def words(key: str) -> str:
        story = STORIES[key]
        is_told = story is CROWD or (for_a_teacher and story is not OWN)
        return f"{story.name}: {story.teaches.lower()}" if is_told else story.name

    shown = state.extra("market").partition("-")[0]
    keeping = controlled("story", shown, lambda key: state.set_extra("market", key))
    offered = [key for key in STORIES if key != CROWD.key or key == shown]
    st.selectbox(
        label,
        offered,
        offered.index(shown),
        format_func=words,
        width=520 if for_a_teacher else 280,
        **keeping,
    )


def teachers_choice(played_in: Branch) -> bool:
    """The boxes for a class's business. Returns whether its demand is uncertain."""
    story_box("What should it teach?", for_a_teacher=True)
    if played_in.scenario.capacity is not None:
        return False
    noisy = mode().noisy
    st.toggle(MODES["noisy"], noisy, **controlled("class_noisy", noisy, partial(set_mode, "noisy")))
    return noisy


def game(played_in: Branch) -> Game:
    fresh, chosen = Game(played_in.scenario), mode()
    begun = state.parsed_extra(
        "moves", lambda text: result_codes.game_from_text(text, fresh.scenario)
    )
    noisy = chosen.noisy and fresh.scenario.capacity is None
    return replace(begun or fresh, informed=chosen.informed, practice=chosen.practice, noisy=noisy)


def keep(played: Game) -> None:
    state.set_extra("moves", result_codes.moves_as_text(played))


def query_for(played_in: Branch, played: Game) -> dict[str, str]:
    """For a link to this game as a class plays it. A story's market needs no inputs in it."""
    query = to_query(vars(played_in.scenario)) if played_in.story is OWN else {}
    fixed = Mode(played.informed, played.practice, True, played.noisy).as_text()
    moves = {"moves": result_codes.moves_as_text(played)} if played.moves else {}
    return query | {"market": played_in.key, "game": fixed} | moves
