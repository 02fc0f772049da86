"""From the text of WOM_DATABASE_URL to an SQLAlchemy engine, for SQLite or PostgreSQL.

Both run in autocommit mode, because `database.py` begins each transaction itself.
"""

import logging
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

PATIENCE = 5  # seconds, for a connection, a lock or a statement
POOL_SIZE = 15  # connections to PostgreSQL
_LOG = logging.getLogger("wom")
# Hosts also hand it out in quotes, after "psql" or "jdbc:", or as a line for a .env file.
_POSTGRES = re.compile(r"(?<![\w/])postgres(?:ql)?(?:\+\w+)?://(.*?)['\"]?$", re.I)


def engine_for(setting: str) -> Engine | None:
    """None if the setting names neither kind of database."""
    if not setting:
        return _sqlite(user_data_path("wom", False) / "rooms.db")
    with suppress(ArgumentError, ValueError, RuntimeError):  # the last, for ~ of an unknown user
        if found := _POSTGRES.search(setting):
            return _postgres(_postgres_url(found[1]))
        url = make_url(setting)
        if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
            return _sqlite(Path(re.sub("^/~", "~", url.database)).expanduser())
    return None


def _postgres_url(after_scheme: str) -> URL:
    """Without the options that hosts add for other drivers, such as `pgbouncer=true`."""
    from psycopg import pq  # it is slow to import, and most servers never need it

    quoted = re.sub("@(?=[^/?]*@)", "%40", after_scheme)  # an @ in the password
    url = make_url(f"postgresql+psycopg://{quoted}")
    options = dict(url.query)
    if options.pop("ssl", "false") != "false":
        options.setdefault("sslmode", "require")
    if options.get("sslmode") == "no-verify":
        options["sslmode"] = "require"
    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    if foreign := sorted(options.keys() - known):
        _LOG.warning("The rooms' database is opened without the options %s.", ", ".join(foreign))
    waits = {"connect_timeout": str(PATIENCE), "tcp_user_timeout": str(1000 * PATIENCE)}
    return url.set(query=waits | {name: options[name] for name in options.keys() & known})


def _postgres(url: URL) -> Engine:
    """Nothing is kept on a connection between transactions, so a pooler may swap it."""
    import psycopg

    class Impatient(psycopg.Connection[Any]):
        """A pooler without a free connection takes a statement, and then says nothing."""

        def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
            try:
                return super().wait(gen, interval, timeout or PATIENCE + 1)
            except psycopg.OperationalError as error:
                if error.sqlstate is None:  # no answer, so its state is unknown
                    self.close()
                raise

    engine = create_engine(
        url,
        pool_size=POOL_SIZE,
        max_overflow=0,  # each would be opened and closed anew, at the busiest time
        pool_timeout=PATIENCE,
        pool_use_lifo=True,
        connect_args={"prepare_threshold": None, "autocommit": True},
        use_native_hstore=False,
        hide_parameters=True,
    )

    @event.listens_for(engine, "do_connect")
    def connect(_: object, __: object, arguments: list[Any], options: dict[str, Any]) -> Any:
        return Impatient.connect(*arguments, **options)

    return engine


def _sqlite(file: Path) -> Engine:
    file.parent.mkdir(0o700, parents=True, exist_ok=True)
    engine = create_engine(
        URL.create("sqlite", database=str(file)),
        pool_timeout=PATIENCE,
        connect_args={"timeout": PATIENCE, "isolation_level": None},
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        for setting in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {setting}")

    return engine
