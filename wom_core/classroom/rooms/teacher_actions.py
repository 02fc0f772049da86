"""The teacher's side of a room. Everything here needs the key in the teacher's link.

Each change locks the room's row, which holds its moves back, so all servers see one order.
"""

import secrets
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, select

from wom_core import limits
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms.database import Database, digest
from wom_core.classroom.rooms.rounds import (
    CODE_LENGTH,
    CODE_LETTERS,
    GoneError,
    Round,
    State,
    alias,
    is_live,
    rounds_of,
)
from wom_core.classroom.rooms.tables import moves, rooms, rounds, students
from wom_core.classroom.stories import STORIES, Stage, for_a_room
from wom_core.errors import InputError
from wom_core.model.scenario_text import pack, unpack

_BEFORE: dict[State, State] = {"closed": "open", "revealed": "closed"}


class Student(NamedTuple):
    id: int
    name: str
    hidden: bool
    shown: str  # on the projector
    played: int  # periods of the latest round


@dataclass(frozen=True)
class Room:
    code: str
    invite: str
    expires: float
    names_hidden: bool
    locked: bool
    revision: int
    rounds: tuple[Round, ...]
    students: tuple[Student, ...]


def open_room(db: Database, stage: Stage, noisy: bool, address: str) -> str:
    """Returns the teacher's key, which is stored only as a digest."""
    noisy = Game(stage.scenario, noisy=noisy and stage.scenario.capacity is None).noisy
    key, origin = secrets.token_urlsafe(24), digest(address)
    with db.transaction(writes=True) as connection:
        taken = connection.execute(select(rooms.c.code, rooms.c.address, is_live())).all()
        live = [row.address for row in taken if row[2]]
        if len(live) >= limits.MAX_ROOMS or live.count(origin) >= limits.MAX_ROOMS_PER_ADDRESS:
            whose = (
                "This server has" if len(live) >= limits.MAX_ROOMS else "Your network has opened"
            )
            raise InputError(
                f"{whose} as many rooms as it may. Delete one that is done with, or play by "
                "result code."
            )
        while (code := _letters(CODE_LENGTH)) in {row.code for row in taken}:
            pass
        new = rooms.insert().values(
            code=code,
            teacher=digest(key),
            invite=_letters(10),
            address=origin,
            expires=time.time() + limits.ROOM_DAYS * 86_400,
            story=stage.story.key,
            scenario=pack(stage.scenario),
            seed=secrets.randbelow(2**30),
            noisy=noisy,
        )
        connection.execute(new)
    return key


def _letters(count: int) -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(count))


@contextmanager
def _as_teacher(db: Database, key: str, writes: bool) -> Iterator[tuple[Connection, Row[Any]]]:
    query = select(rooms).where(rooms.c.teacher == digest(key), is_live())
    with db.transaction(writes) as connection:
        if not (row := connection.execute(query.with_for_update() if writes else query).first()):
            raise GoneError("This link opens no room. Check that it is whole.")
        if writes:
            connection.execute(
                rooms.update().where(rooms.c.code == row.code).values(revision=row.revision + 1)
            )
        yield connection, row


def room(db: Database, key: str) -> Room:
    with _as_teacher(db, key, writes=False) as (connection, row):
        played = rounds_of(connection, row)
        count = select(func.count()).where(
            moves.c.student == students.c.id, moves.c.round == len(played)
        )
        query = select(students, count.scalar_subquery().label("played"))
        members = connection.execute(
            query.where(students.c.room == row.code).order_by(students.c.id)
        )
        present = tuple(
            Student(
                m.id,
                m.name,
                m.hidden,
                alias(m.number) if m.hidden or row.names_hidden else m.name,
                m.played,
            )
            for m in members
        )
    return Room(
        row.code,
        row.invite,
        row.expires,
        row.names_hidden,
        row.locked,
        row.revision,
        played,
        present,
    )


def games(db: Database, key: str) -> list[dict[int, Game]]:
    """For each round, by student; without those who made no move in it."""
    made: dict[int, dict[int, list[Move]]] = defaultdict(lambda: defaultdict(list))
    with _as_teacher(db, key, writes=False) as (connection, row):
        query = select(moves).join(students).where(students.c.room == row.code)
        for move in connection.execute(query.order_by(moves.c.student, moves.c.period)):
            made[move.round][move.student].append(Move(move.high, move.units))
        played = rounds_of(connection, row)
    return [{who: own.game(tuple(m)) for who, m in made[own.number].items()} for own in played]


def start_round(db: Database, key: str, number: int, informed: bool) -> None:
    """Nothing happens unless `number` is the next, so a double click starts one round."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        played = rounds_of(connection, row)
        if number != len(played) + 1 or (played and played[-1].state != "revealed"):
            return
        if number > limits.MAX_ROUNDS:
            raise InputError(f"A room has at most {limits.MAX_ROUNDS} rounds. Open another one.")
        stage = for_a_room(STORIES[row.story], unpack(row.scenario), row.seed, number)
        new = {"market": stage.key, "scenario": pack(stage.scenario), "informed": informed}
        connection.execute(
            rounds.insert().values(room=row.code, number=number, state="open", **new)
        )


def advance(db: Database, key: str, number: int, state: State) -> None:
    """Close an open round, or reveal a closed one."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        which = (
            rounds.c.room == row.code,
            rounds.c.number == number,
            rounds.c.state == _BEFORE[state],
        )
        connection.execute(rounds.update().where(*which).values(state=state))


def switch(db: Database, key: str, name: str, on: bool) -> None:
    """`name` is "names_hidden" or "locked"."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        connection.execute(rooms.update().where(rooms.c.code == row.code).values({name: on}))


def hide(db: Database, key: str, student: int, hidden: bool) -> None:
    with _as_teacher(db, key, writes=True) as (connection, row):
        which = (students.c.room == row.code, students.c.id == student)
        connection.execute(students.update().where(*which).values(hidden=hidden))


def remove(db: Database, key: str, student: int) -> None:
    """With their games."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        connection.execute(
            students.delete().where(students.c.room == row.code, students.c.id == student)
        )


def delete(db: Database, key: str) -> None:
    with _as_teacher(db, key, writes=True) as (connection, row):
        connection.execute(rooms.delete().where(rooms.c.code == row.code))
