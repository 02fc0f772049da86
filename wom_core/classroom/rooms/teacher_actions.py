"""The teacher's side of a room. Everything here needs the teacher's key, or gives it.

Each change locks the room's row, so all servers see the changes in one order.
"""

import hashlib
import secrets
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, select

from wom_core import limits
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms.database import Database, digest
from wom_core.classroom.rooms.rounds import (
    GoneError,
    Round,
    State,
    insert_into,
    is_live,
    recent_misses,
    rounds_of,
    shown_name,
    typed_code,
)
from wom_core.classroom.rooms.tables import misses, moves, rooms, rounds, students
from wom_core.classroom.stories import STORIES, Branch, Story, for_a_room
from wom_core.errors import InputError
from wom_core.model.scenario_text import pack, unpack

# The states from which a round can go to each. Once the answer is out, there is no way back.
_BEFORE: dict[State, tuple[State, ...]] = {
    "open": ("open", "closed"),
    "closed": ("open",),
    "revealed": ("closed",),
}


class Student(NamedTuple):
    id: int
    name: str
    hidden: bool
    shown: str  # on the projector
    moves: tuple[Move, ...]  # in the latest round


@dataclass(frozen=True)
class Room:
    code: str
    story: Story
    invite: str
    expires: float
    names_hidden: bool
    locked: bool
    has_password: bool
    revision: int
    rounds: tuple[Round, ...]
    students: tuple[Student, ...]


def new_key() -> str:
    return secrets.token_urlsafe(24)


def open_room(db: Database, branch: Branch, noisy: bool, address: str, key: str = "") -> str:
    """Returns the teacher's key, which is stored only as a digest.

    Opening again with the same `key` does nothing, so a double click opens one room.
    `address` is the teacher's on the network, or "" where the server is not told it.
    """
    noisy = Game(branch.scenario, noisy=noisy and branch.scenario.capacity is None).noisy
    key, origin = key or new_key(), digest(address)
    with db.transaction(writes=True) as connection:
        taken = connection.execute(select(rooms.c.code, rooms.c.address, is_live())).all()
        live = [row.address for row in taken if row[2]]
        is_full = len(live) >= limits.MAX_ROOMS
        if is_full or (address and live.count(origin) >= limits.MAX_ROOMS_PER_ADDRESS):
            whose = "This server has" if is_full else "Your network has opened"
            raise InputError(
                f"{whose} as many rooms as it may. Delete one that is done with, or play by "
                "result code."
            )
        # Digits spell no word, and are quick to type on a phone.
        while (code := str(10**7 + secrets.randbelow(9 * 10**7))) in {row.code for row in taken}:
            pass
        new = insert_into(rooms, connection.dialect.name).values(
            code=code,
            teacher=digest(key),
            invite=secrets.token_hex(6),
            address=origin,
            expires=time.time() + limits.ROOM_DAYS * 86_400,
            story=branch.story.key,
            scenario=pack(branch.scenario),
            seed=secrets.randbelow(2**30),
            noisy=noisy,
        )
        connection.execute(new.on_conflict_do_nothing(index_elements=["teacher"]))
    return key


@contextmanager
def _as_teacher(db: Database, key: str, writes: bool) -> Iterator[tuple[Connection, Row[Any]]]:
    fits = (rooms.c.teacher == digest(key)) | (rooms.c.password == digest(key))
    query = select(rooms).where(fits, is_live())
    with db.transaction(writes, room=digest(key)) as connection:
        if not (row := connection.execute(query.with_for_update() if writes else query).first()):
            raise GoneError("This room has been deleted, or its private link was cut short.")
        if writes:
            connection.execute(
                rooms.update().where(rooms.c.code == row.code).values(revision=row.revision + 1)
            )
        yield connection, row


def room(db: Database, key: str) -> Room:
    with _as_teacher(db, key, writes=False) as (connection, row):
        played = rounds_of(connection, row)
        made = _moves(connection, row.code, len(played))
        query = select(students).where(students.c.room == row.code).order_by(students.c.id)
        present = tuple(
            Student(m.id, m.name, m.hidden, shown_name(m, row.names_hidden), made.get(m.id, ()))
            for m in connection.execute(query)
        )
    switches = row.names_hidden, row.locked, row.password is not None
    return Room(
        row.code,
        STORIES[row.story],
        row.invite,
        row.expires,
        *switches,
        row.revision,
        played,
        present,
    )


def games(db: Database, key: str) -> list[dict[int, Game]]:
    """For each round, by student; without those who made no move in it."""
    with _as_teacher(db, key, writes=False) as (connection, row):
        return [
            {
                who: played.game(made)
                for who, made in _moves(connection, row.code, played.number).items()
            }
            for played in rounds_of(connection, row)
        ]


def _moves(connection: Connection, code: str, number: int) -> dict[int, tuple[Move, ...]]:
    query = (
        select(moves.c.student, moves.c.high, moves.c.units)
        .join(students)
        .where(students.c.room == code, moves.c.round == number)
        .order_by(moves.c.student, moves.c.period)
    )
    made = defaultdict(list)
    for student, high, units in connection.execute(query).all():
        made[student].append(Move(high, units))
    return {student: tuple(in_order) for student, in_order in made.items()}


def set_password(db: Database, key: str, password: str) -> str:
    """Returns the key to go on with: one that an earlier password gave no longer fits."""
    check_password(password)
    with _as_teacher(db, key, writes=True) as (connection, row):
        second = _key_from(password, row)
        connection.execute(
            rooms.update().where(rooms.c.code == row.code).values(password=digest(second))
        )
    return key if digest(key) == row.teacher else second


def check_password(password: str) -> None:
    if len(password) < limits.MIN_PASSWORD:
        raise InputError(f"Choose a password of at least {limits.MIN_PASSWORD} characters.")


def sign_in(db: Database, code: str, password: str) -> str:
    """The key that a room's code and password give. Wrong tries count against the room."""
    code = typed_code(code)
    origin = digest(f"password of {code}")
    with db.transaction(writes=True, room=origin) as connection:
        query = select(rooms).where(rooms.c.code == code, is_live())
        row = connection.execute(query.with_for_update()).first()
        if recent_misses(connection, origin) >= limits.MAX_WRONG_PASSWORDS:
            raise InputError("Too many wrong passwords were tried. Wait a minute.")
        if row and row.password and digest(key := _key_from(password, row)) == row.password:
            return key
        connection.execute(misses.insert().values(address=origin, at=time.time()))
    raise InputError(
        "No room has this code and password. If you set no password, use the room's private link."
    )


def _key_from(password: str, room: Row[Any]) -> str:
    salt = f"{room.code}{room.teacher}".encode()
    return hashlib.scrypt(password.encode(errors="replace"), salt=salt, n=2**14, r=8, p=1).hex()


def start_round(db: Database, key: str, number: int, informed: bool) -> None:
    """Nothing happens unless `number` is the next, so a double click starts one round."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        played = rounds_of(connection, row)
        if number != len(played) + 1 or (played and played[-1].state != "revealed"):
            return
        if number > limits.MAX_ROUNDS:
            raise InputError(f"A room has at most {limits.MAX_ROUNDS} rounds. Open another one.")
        branch = for_a_room(STORIES[row.story], unpack(row.scenario), row.seed, number)
        new = {"market": branch.key, "scenario": pack(branch.scenario), "informed": informed}
        connection.execute(
            rounds.insert().values(room=row.code, number=number, state="open", **new)
        )


def advance(
    db: Database, key: str, number: int, state: State, seconds: float | None = None
) -> None:
    """Close, reveal or reopen a round. With `seconds`, an open one closes after that countdown."""
    with _as_teacher(db, key, writes=True) as (connection, row):
        if any(
            r.number == number and r.state in _BEFORE[state] for r in rounds_of(connection, row)
        ):
            closes = None if seconds is None else time.time() + seconds
            which = (rounds.c.room == row.code, rounds.c.number == number)
            connection.execute(rounds.update().where(*which).values(state=state, closes=closes))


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
