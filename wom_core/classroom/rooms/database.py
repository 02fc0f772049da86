"""The connection: SQLite in the user's data folder, or whatever WOM_DATABASE_URL names."""

import hashlib
import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, create_engine, event, func, make_url, select
from sqlalchemy.exc import SQLAlchemyError

from wom_core.classroom.rooms import tables
from wom_core.errors import InputError

SETTING = "WOM_DATABASE_URL"
_PATIENCE = 5  # seconds, for a connection, a lock or a statement
_REST = 1.0  # seconds after a failure, in which a class's other requests fail at once
_SWEEP = 600  # seconds between deletions of what has expired
_SET_UP_LOCK = 0x776F6D
_LOG = logging.getLogger("wom")


class UnavailableError(InputError):
    """The message never has the database's own words, which can hold its address."""

    def __init__(self, why: str = "The server's log has the details.") -> None:
        super().__init__(f"The database for rooms is not available. {why}")


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def database() -> "Database":
    return _at(os.environ.get(SETTING, "").strip())


@cache
def _at(url: str) -> "Database":
    return Database(url)


class Database:
    def __init__(self, url: str = "") -> None:
        self._url = url
        self._engine: Engine | None = None
        self._starting, self._writing = threading.Lock(), threading.Lock()
        self._failed = self._swept = -float("inf")

    @contextmanager
    def transaction(self, writes: bool = False) -> Iterator[Connection]:
        """What it wrote is on disk once it ends. Raises `UnavailableError` if that is not sure."""
        if time.monotonic() - self._failed < _REST:
            raise UnavailableError
        try:
            with self._begun(self._started(), writes) as connection:
                yield connection
        except InputError:
            raise
        except (SQLAlchemyError, OSError, ImportError) as error:
            self._failed = time.monotonic()
            _LOG.warning("The database for rooms failed: %s", error)
            raise UnavailableError from None

    @contextmanager
    def _begun(self, engine: Engine, writes: bool) -> Iterator[Connection]:
        is_sqlite = engine.dialect.name == "sqlite"
        # SQLite has one writer, and others would sleep longer than its turn takes.
        if (queues := is_sqlite and writes) and not self._writing.acquire(timeout=2 * _PATIENCE):
            raise TimeoutError("Too many writes are waiting.")
        try:
            with engine.begin() as connection:
                if is_sqlite:
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
                yield connection
        finally:
            if queues:
                self._writing.release()

    def _started(self) -> Engine:
        with self._starting if self._engine is None else nullcontext():
            if self._engine is None:
                engine = _engine(self._url)
                with self._begun(engine, writes=True) as connection:
                    _set_up(connection)
                self._engine = engine
        if time.monotonic() - self._swept > _SWEEP:
            self._swept = time.monotonic()
            with self._begun(self._engine, writes=True) as connection:
                connection.execute(
                    tables.rooms.delete().where(tables.rooms.c.expires < time.time())
                )
                connection.execute(
                    tables.misses.delete().where(tables.misses.c.at < time.time() - _SWEEP)
                )
        return self._engine


def _engine(text: str) -> Engine:
    try:
        url = (
            make_url(text)
            if text
            else URL.create("sqlite", database=str(user_data_path("wom", False) / "rooms.db"))
        )
    except (SQLAlchemyError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgres", "postgresql"):
        waits = {"connect_timeout": _PATIENCE, "tcp_user_timeout": 1000 * _PATIENCE}
        return create_engine(
            url.set(drivername="postgresql+psycopg"),
            pool_pre_ping=True,
            pool_size=10,
            max_overflow=0,  # each would be opened and closed anew, at the busiest time
            pool_timeout=_PATIENCE,
            connect_args=waits,
            hide_parameters=True,
        )
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise UnavailableError(f"{SETTING} must be postgresql://… or sqlite:///FILE. Correct it.")
    Path(url.database or "").parent.mkdir(0o700, parents=True, exist_ok=True)
    own = {"timeout": _PATIENCE, "isolation_level": None}  # `_begun` starts each transaction
    engine = create_engine(url, pool_timeout=_PATIENCE, connect_args=own, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        for setting in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {setting}")

    return engine


def _set_up(connection: Connection) -> None:
    """Several servers may start at once."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_SET_UP_LOCK)))
    tables.version.create(connection, checkfirst=True)
    found = connection.scalar(select(tables.version.c.version))
    if found is None:
        tables.TABLES.create_all(connection)
        connection.execute(tables.version.insert().values(version=tables.VERSION))
    elif found != tables.VERSION:
        raise UnavailableError("It was made by a newer version of this app. Update the app.")
