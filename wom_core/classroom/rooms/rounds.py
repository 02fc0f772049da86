"""What the teacher's side and the students' share: rounds, games and live rooms."""

import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, Row, select

from wom_core import limits
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms import tables
from wom_core.classroom.stories import Stage, stage_of
from wom_core.errors import InputError
from wom_core.model.scenario_text import unpack

# No vowels, so no words; and nothing that looks like another.
CODE_LETTERS, CODE_LENGTH = "BCDFGHJKMNPQRSTVWXZ3479", 6

State = Literal["open", "closed", "revealed"]


class GoneError(InputError):
    def __init__(self, what: str) -> None:
        days = limits.ROOM_DAYS
        super().__init__(f"{what} A room lasts {days} days, unless its teacher deletes it sooner.")


@dataclass(frozen=True)
class Round:
    number: int
    stage: Stage
    informed: bool
    noisy: bool
    state: State

    def game(self, moves: tuple[Move, ...] = ()) -> Game:
        return Game(self.stage.scenario, moves, self.informed, noisy=self.noisy)


def alias(number: int) -> str:
    """What the projector shows for a hidden name."""
    return f"Player {number}"


def is_live() -> ColumnElement[bool]:
    return tables.rooms.c.expires > time.time()


def rounds_of(connection: Connection, room: Row[Any]) -> tuple[Round, ...]:
    table = tables.rounds
    rows = connection.execute(
        select(table).where(table.c.room == room.code).order_by(table.c.number)
    )
    return tuple(
        Round(row.number, _stage(row.market, row.scenario), row.informed, room.noisy, row.state)
        for row in rows
    )


@lru_cache(256)
def _stage(market: str, packed: str) -> Stage:
    return stage_of(market, lambda: unpack(packed))
