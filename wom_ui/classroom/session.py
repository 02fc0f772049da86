"""The visitor's game. It lives in the link, as `game` and `moves`, so a reload loses nothing."""

from dataclasses import replace
from typing import NamedTuple

from wom_core.classroom import codes
from wom_core.classroom.game import Game
from wom_core.errors import InputError, quoted
from wom_ui.shell import state


class Mode(NamedTuple):
    informed: bool = False
    practice: bool = False
    fixed: bool = False  # set by a teacher's link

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


def game() -> Game:
    fresh = Game(state.scenario())
    begun = state.parsed_extra("moves", lambda text: codes.game_from_text(text, fresh.scenario))
    return replace(begun or fresh, informed=mode().informed, practice=mode().practice)


def undo() -> None:
    if game().practice:
        keep(replace(game(), moves=game().moves[:-1]))


def restart() -> None:
    state.set_extra("moves", "")


def keep(played: Game) -> None:
    state.set_extra("moves", codes.moves_as_text(played))
