"""A student's side of a room. Their token opens their own game, and nothing else."""

import re
import secrets
import time
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Connection, Row, exists, func, select

from wom_core import limits
from wom_core.classroom import names
from wom_core.classroom.game import Game, Move
from wom_core.classroom.rooms.database import Database, digest
from wom_core.classroom.rooms.rounds import GoneError, Round, alias, is_live, rounds_of
from wom_core.classroom.rooms.tables import misses, moves, rooms, students
from wom_core.errors import InputError

_MINUTE = 60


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

    @property
    def game(self) -> Game:
        assert self.round
        return self.round.game(self.moves)

    @property
    def may_move(self) -> bool:
        return self.round is not None and self.round.state == "open" and not self.game.finished


def new_token() -> str:
    return secrets.token_urlsafe(18)


def join(db: Database, code: str, invite: str, name: str, token: str, address: str) -> None:
    """Joining again with the same token does nothing, so a double tap takes one seat."""
    name, origin = names.checked(name), digest(address)
    with db.transaction(writes=True) as connection:
        if room := _admitted(connection, re.sub("[^A-Z0-9]", "", code.upper())[:8], invite, origin):
            present = connection.execute(select(students).where(students.c.room == room.code)).all()
            if all(other.token != digest(token) for other in present):
                _check_place(room, name, [other.name for other in present])
                number = max((other.number for other in present), default=0) + 1
                new = {"token": digest(token), "number": number, "name": name, "address": origin}
                connection.execute(students.insert().values(room=room.code, **new))
            return
        connection.execute(misses.insert().values(address=origin, at=time.time()))
    raise WrongCodeError("No room has this code. Check it against the screen.", "code")


def _admitted(connection: Connection, code: str, invite: str, origin: str) -> Row[Any] | None:
    """An address with many wrong codes can still use a QR code, and enter a room that it is already
    in. So it cannot go on guessing, and a class that shares it is not locked out."""
    query = select(rooms).where(rooms.c.code == code, is_live()).with_for_update()
    room = connection.execute(query).first()
    recent = (misses.c.address == origin, misses.c.at > time.time() - _MINUTE)
    if connection.scalar(select(func.count()).where(*recent)) < limits.MAX_WRONG_CODES:  # type: ignore[operator]
        return room
    is_in = select(exists().where(students.c.room == code, students.c.address == origin))
    if room and (
        digest(invite) == digest(room.invite) or room.address == origin or connection.scalar(is_in)
    ):
        return room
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
    if name.casefold() in (other.casefold() for other in present):
        raise InputError("Someone in the room has that name. Add a letter to it.", "name")


def seat(db: Database, token: str) -> Seat:
    with db.transaction() as connection:
        return _seat(connection, _row(connection, token, locked=False))


def move(db: Database, token: str, round_number: int, period: int, chosen: Move) -> Seat:
    """Store the move if it is the student's next in an open round. Either way, say how it stands.

    So a move that is sent twice counts once, and the seat returned is what the database holds.
    """
    with db.transaction(writes=True) as connection:
        row = _row(connection, token, locked=True)
        now = _seat(connection, row)
        if not (
            now.may_move
            and now.round
            and (round_number, period) == (now.round.number, len(now.moves) + 1)
        ):
            return now
        made = now.round.game((*now.moves, chosen)).moves  # refuses an impossible capacity
        new = {"student": row.id, "round": round_number, "period": period, **chosen._asdict()}
        connection.execute(moves.insert(), new)
    return replace(now, moves=made)


def revision(db: Database, code: str) -> int | None:
    """It changes whenever the teacher does something. None once the room is gone."""
    with db.transaction() as connection:
        return connection.scalar(select(rooms.c.revision).where(rooms.c.code == code, is_live()))


_SEATS = select(students, rooms.c.code, rooms.c.revision, rooms.c.noisy, rooms.c.names_hidden).join(
    rooms
)


def _row(connection: Connection, token: str, locked: bool) -> Row[Any]:
    """`locked` makes the teacher wait, and this student's other taps, but no other student."""
    query = _SEATS.where(students.c.token == digest(token), is_live())
    row = connection.execute(
        query.with_for_update(read=True, of=rooms) if locked else query
    ).first()
    if row and locked and connection.dialect.name != "sqlite":  # SQLite has locked everything
        row = connection.execute(query.with_for_update(of=students)).first()
    if not row:
        raise GoneError("You are no longer in this room.")
    return row


def _seat(connection: Connection, row: Row[Any]) -> Seat:
    played = rounds_of(connection, row)
    query = select(moves.c.high, moves.c.units).where(
        moves.c.student == row.id, moves.c.round == len(played)
    )
    made = tuple(Move(*move) for move in connection.execute(query.order_by(moves.c.period)))
    shown = alias(row.number) if row.hidden or row.names_hidden else row.name
    return Seat(row.code, row.revision, row.name, shown, played[-1] if played else None, made)
