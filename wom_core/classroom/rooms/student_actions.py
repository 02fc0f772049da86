"""A student's side of a room. Their token opens their own game, and nothing else."""

import secrets
import time
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from sqlalchemy import BigInteger, Boolean, Connection, Integer, Row, bindparam, exists, select

from wom_core import limits
from wom_core.classroom import names
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms.database import Database, digest
from wom_core.classroom.rooms.rounds import (
    GoneError,
    Round,
    insert_into,
    is_live,
    recent_misses,
    rounds_of,
    shown_name,
    typed_code,
)
from wom_core.classroom.rooms.tables import misses, moves, rooms, rounds, students
from wom_core.errors import InputError


class WrongCodeError(InputError):
    pass


@dataclass(frozen=True)
class Seat:
    code: str
    revision: int
    name: str
    shown: str  # on the projector
    round: Round | None  # the latest
    moves: tuple[Move, ...]

    @cached_property
    def game(self) -> Game:
        assert self.round
        return self.round.game(self.moves)

    @property
    def may_move(self) -> bool:
        return self.round is not None and self.round.state == "open" and not self.game.finished


def new_token() -> str:
    return secrets.token_urlsafe(18)


def join(db: Database, code: str, invite: str, name: str, token: str, address: str) -> None:
    """Joining again with the same token does nothing, so a double tap takes one seat.

    `address` is the student's on the network, or "" where the server is not told it.
    """
    name, code, origin = names.checked(name), typed_code(code), digest(address)
    with db.transaction(writes=True, room=code) as connection:
        query = select(rooms).where(rooms.c.code == code, is_live())
        room = connection.execute(query.with_for_update()).first()
        if address:
            _check_guessing(connection, room, invite, origin)
        if room:
            present = connection.execute(select(students).where(students.c.room == code)).all()
            if all(other.token != digest(token) for other in present):
                _check_place(room, name, [other.name for other in present])
                number = max((other.number for other in present), default=0) + 1
                new = {"token": digest(token), "number": number, "name": name, "address": origin}
                connection.execute(students.insert().values(room=code, **new))
            return
        if address:
            connection.execute(misses.insert().values(address=origin, at=time.time()))
    raise WrongCodeError("No room has this code. Check it against the screen.", "code")


def _check_guessing(
    connection: Connection, room: Row[Any] | None, invite: str, origin: str
) -> None:
    """An address with many wrong codes can still use a QR code, and enter a room that it is already
    in. So it cannot go on guessing, and a class that shares it is not locked out."""
    if recent_misses(connection, origin) < limits.MAX_WRONG_CODES:
        return
    if room:
        is_in = select(exists().where(students.c.room == room.code, students.c.address == origin))
        if (
            digest(invite) == digest(room.invite)
            or room.address == origin
            or connection.scalar(is_in)
        ):
            return
    raise WrongCodeError(
        "Too many wrong codes have come from your network. Check the code, scan the QR code, or "
        "wait a minute.",
        "code",
    )


def _check_place(room: Row[Any], name: str, present: list[str]) -> None:
    if room.locked:
        raise InputError("Your teacher has locked this room. Ask them to let you in.")
    if len(present) >= limits.MAX_STUDENTS:
        raise InputError(f"The room is full, with {limits.MAX_STUDENTS}. Play with a neighbour.")
    if names.folded(name) in map(names.folded, present):
        raise InputError("Someone in the room has that name. Add a letter to it.", "name")


def seat(db: Database, token: str) -> Seat:
    of_room = (rooms.c.code, rooms.c.revision, rooms.c.noisy, rooms.c.names_hidden)
    query = (
        select(students, *of_room).join(rooms).where(students.c.token == digest(token), is_live())
    )
    with db.transaction() as connection:
        if not (row := connection.execute(query).first()):
            raise GoneError("You are no longer in this room.")
        played = rounds_of(connection, row)
        query_moves = select(moves.c.high, moves.c.units).where(
            moves.c.student == row.id, moves.c.round == len(played)
        )
        made = tuple(
            Move(*move) for move in connection.execute(query_moves.order_by(moves.c.period))
        )
    shown = shown_name(row, row.names_hidden)
    return Seat(row.code, row.revision, row.name, shown, played[-1] if played else None, made)


def move(
    db: Database,
    token: str,
    round_number: int,
    period: int,
    chosen: Move,
    known: Seat | None = None,
) -> Seat:
    """Store the move if it is the student's next in an open round. Either way, say how it stands.

    So a move that is sent twice counts once. With the seat as last `known`, it takes one statement.
    """
    now = known or seat(db, token)
    if (
        now.round
        and now.may_move
        and (round_number, period) == (now.round.number, len(now.moves) + 1)
    ):
        made = now.round.game((*now.moves, chosen)).moves  # refuses an impossible capacity
        new = {"token": digest(token), "number": round_number, "turn": period, "now": time.time()}
        with db.transaction(writes=True, room=now.code) as connection:
            stored = connection.scalar(
                _storing(connection.dialect.name),
                new | {"is_high": chosen.high, "size": chosen.units},
            )
        if stored:
            return replace(now, moves=made)
    return seat(db, token)


@cache
def _storing(dialect: str) -> Any:
    """Inserts a move, unless its round is over or its period has one.

    The shared lock makes a teacher who closes the round wait for it, and no other student.
    """
    chosen = (
        bindparam("turn", type_=Integer),
        bindparam("is_high", type_=Boolean),
        bindparam("size", type_=BigInteger),
    )
    allowed = (
        select(students.c.id, rounds.c.number, *chosen)
        .select_from(students.join(rooms).join(rounds))
        .where(
            students.c.token == bindparam("token"),
            rooms.c.expires > bindparam("now"),
            rounds.c.number == bindparam("number"),
            rounds.c.state == "open",
            rounds.c.closes.is_(None) | (rounds.c.closes > bindparam("now")),
        )
        .with_for_update(read=True, of=(students, rounds))
    )
    return (
        insert_into(moves, dialect)
        .from_select(list(moves.c), allowed)
        .on_conflict_do_nothing()
        .returning(moves.c.period)
    )


def revisions(db: Database, codes: Collection[str]) -> dict[str, int]:
    """A room's rises whenever its teacher does something. One that is gone is left out."""
    query = select(rooms.c.code, rooms.c.revision).where(rooms.c.code.in_(codes), is_live())
    with db.transaction() as connection:
        return {row.code: row.revision for row in connection.execute(query)}
