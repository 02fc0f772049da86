"""Transactions on the rooms' database, and what happens when it is slow or down.

Nothing waits longer than `PATIENCE` for a lock or a statement. A room that waits takes only a few
connections, and only a lost connection counts as trouble for every room.
"""

import hashlib
import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache

from sqlalchemy import Connection, Engine, func, select
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from wom_core.classroom.rooms import tables
from wom_core.classroom.rooms.engines import PATIENCE, engine_for
from wom_core.errors import InputError

SETTING = "WOM_DATABASE_URL"
_REST = 1.0  # seconds after a lost connection, in which other requests fail at once
_SWEEP = 600  # seconds between deletions of what has expired
_WRITERS_A_ROOM = 4  # on PostgreSQL, at once
_SET_UP_LOCK = 0x776F6D
_LOG = logging.getLogger("wom")


class UnavailableError(InputError):
    """The message never has the database's own words, which can hold its address."""

    def __init__(self, why: str = "The server's log has the details.") -> None:
        super().__init__(f"The database for rooms is not available. {why}")


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def setting() -> str:
    return os.environ.get(SETTING, "").strip()


def database() -> "Database":
    return _at(setting())


@cache
def _at(url: str) -> "Database":
    return Database(url)


class Database:
    def __init__(self, url: str = "") -> None:
        self._url = url
        self._engine: Engine | None = None
        self._starting, self._queueing = threading.Lock(), threading.Lock()
        self._queues: dict[str, list[threading.Event]] = {}  # the first in each are writing
        self._failed = self._swept = -float("inf")

    @contextmanager
    def transaction(self, writes: bool = False, room: str = "") -> Iterator[Connection]:
        """What it wrote is on disk once it ends. Raises `UnavailableError` if that is not sure.

        Writes that name the same `room` queue together, and apart from all others.
        """
        if time.monotonic() - self._failed < _REST:
            raise UnavailableError
        try:
            with self._begun(self._started(), writes, room) as connection:
                yield connection
        except (SQLAlchemyError, OSError, ImportError) as error:
            _LOG.warning("The database for rooms failed: %s", error)
            if self._engine is None or _is_a_lost_connection(error):
                self._failed = time.monotonic()
            raise UnavailableError from None

    @contextmanager
    def _begun(
        self, engine: Engine, writes: bool, room: str = "", patience: float = PATIENCE
    ) -> Iterator[Connection]:
        deadline = time.monotonic() + patience
        with self._turn(engine, room, patience) if writes else nullcontext():
            start = _start(engine, writes, deadline - time.monotonic())
            with engine.connect() as connection:
                try:
                    connection.exec_driver_sql(start)
                except DBAPIError as error:
                    if not error.connection_invalidated or time.monotonic() > deadline:
                        raise
                    connection.rollback()  # hosts drop idle connections; this takes a new one
                    connection.exec_driver_sql(start)
                yield connection
                connection.commit()

    @contextmanager
    def _turn(self, engine: Engine, room: str, patience: float) -> Iterator[None]:
        """First come, first served: with a semaphore, later writes could keep one waiting."""
        # SQLite has one writer, and others would sleep longer than its turn takes.
        room, width = ("", 1) if engine.name == "sqlite" else (room, _WRITERS_A_ROOM)
        mine = threading.Event()
        with self._queueing:
            (queue := self._queues.setdefault(room, [])).append(mine)
            if len(queue) <= width:
                mine.set()
        try:
            if not mine.wait(patience):
                raise TimeoutError("Too many writes are waiting.")
            yield
        finally:
            with self._queueing:
                queue.remove(mine)
                if len(queue) >= width:
                    queue[width - 1].set()
                elif not queue:
                    del self._queues[room]

    def _started(self) -> Engine:
        with self._starting if self._engine is None else nullcontext():
            if self._engine is None:
                if time.monotonic() - self._failed < _REST:  # while this one waited for its turn
                    raise UnavailableError
                if not (engine := engine_for(self._url)):
                    raise UnavailableError(
                        f"{SETTING} must be postgresql://… or sqlite:///FILE. Correct it."
                    )
                with self._begun(engine, writes=True) as connection:
                    _set_up(connection)
                self._engine = engine
        if time.monotonic() - self._swept > _SWEEP:
            self._swept = time.monotonic()
            self._sweep(self._engine)
        return self._engine

    def _sweep(self, engine: Engine) -> None:
        """A visitor is waiting for this, so it gives up soon. The next sweep tries again."""
        rooms, misses, now = tables.rooms, tables.misses, time.time()
        expired = select(rooms.c.code).where(rooms.c.expires < now)
        with (
            suppress(SQLAlchemyError, TimeoutError),
            self._begun(engine, writes=True, patience=1) as connection,
        ):
            free = expired.with_for_update(skip_locked=True)
            connection.execute(rooms.delete().where(rooms.c.code.in_(free)))
            connection.execute(misses.delete().where(misses.c.at < now - _SWEEP))


def _start(engine: Engine, writes: bool, seconds: float) -> str:
    """The SQL that begins a transaction. A pooler would refuse or leak limits set any other way."""
    if engine.name == "sqlite":
        return "BEGIN IMMEDIATE" if writes else "BEGIN"
    limit = max(round(1000 * seconds), 100)
    return (
        f"BEGIN; SET LOCAL lock_timeout = {limit}; SET LOCAL statement_timeout = {limit}; "
        f"SET LOCAL idle_in_transaction_session_timeout = {2000 * PATIENCE}"
    )


def _is_a_lost_connection(error: Exception) -> bool:
    """Or one that could not be made, in which case there is no statement."""
    return isinstance(error, DBAPIError) and (error.connection_invalidated or not error.statement)


def _set_up(connection: Connection) -> None:
    """Several servers may start at once."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_SET_UP_LOCK)))
    tables.version.create(connection, checkfirst=True)
    found = connection.scalar(select(tables.version.c.version))
    if found is None:
        tables.TABLES.create_all(connection)
        connection.execute(tables.version.insert().values(version=tables.VERSION))
    elif found > tables.VERSION:
        raise UnavailableError("It was made by a newer version of this app. Update the app.")
    elif found < tables.VERSION:
        tables.migrate(connection, found)
