"""What the teacher's side and the students' share: rounds, games and live rooms."""

import re
import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, Row, Table, func, select
from sqlalchemy.dialects import postgresql, sqlite

from wom_core import limits
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms import tables
from wom_core.classroom.stories import Branch, branch_of
from wom_core.errors import InputError
from wom_core.model.scenario_text import unpack

State = Literal["open", "closed", "revealed"]


class GoneError(InputError):
    """The room is no more, or the key or token fits none."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} A room is deleted after {limits.ROOM_DAYS} days at the latest.")


@dataclass(frozen=True)
class Round:
    number: int
    branch: Branch
    informed: bool
    noisy: bool
    stored_state: State
    closes: float | None  # the end of a countdown

    @property
    def state(self) -> State:
        return "closed" if self.seconds_left == 0 else self.stored_state

    @property
    def seconds_left(self) -> float | None:
        """None without a countdown."""
        is_counting = self.closes is not None and self.stored_state == "open"
        return max((self.closes or 0) - time.time(), 0) if is_counting else None

    def game(self, moves: tuple[Move, ...] = ()) -> Game:
        return Game(self.branch.scenario, moves, self.informed, noisy=self.noisy)


def shown_name(student: Row[Any], all_hidden: bool) -> str:
    """What the projector calls a student."""
    return f"Player {student.number}" if student.hidden or all_hidden else student.name


def typed_code(text: str) -> str:
    """A new room's code is eight digits, and an earlier release's has letters."""
    return re.sub("[^A-Z0-9]", "", text.upper())[:8]


def recent_misses(connection: Connection, origin: str) -> int:
    """Wrong codes or passwords in the last minute."""
    recent = (tables.misses.c.address == origin, tables.misses.c.at > time.time() - 60)
    return connection.scalar(select(func.count()).where(*recent)) or 0


def insert_into(table: Table, dialect: str) -> Any:
    """An INSERT that can be told to do nothing on a conflict."""
    return (sqlite if dialect == "sqlite" else postgresql).insert(table)


def is_live() -> ColumnElement[bool]:
    return tables.rooms.c.expires > time.time()


def rounds_of(connection: Connection, room: Row[Any]) -> tuple[Round, ...]:
    table = tables.rounds
    rows = connection.execute(
        select(table).where(table.c.room == room.code).order_by(table.c.number)
    )
    return tuple(
        Round(
            row.number,
            _branch(row.market, row.scenario),
            row.informed,
            room.noisy,
            row.state,
            row.closes,
        )
        for row in rows
    )


@lru_cache(256)
def _branch(market: str, packed: str) -> Branch:
    return branch_of(market, lambda: unpack(packed))
