"""The tables. A change needs a new VERSION, a step in `migrate` and a new fixture.

Secrets and network addresses are stored as digests. Times are seconds since 1970.
"""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Connection,
    Double,
    ForeignKey,
    Integer,
    MetaData,
    String,
    Table,
    Text,
    UniqueConstraint,
)
from sqlalchemy.schema import CreateColumn

VERSION = 2
TABLES = MetaData()


def _of_a_room(primary_key: bool = True) -> Column[str]:
    owner = ForeignKey("wom_rooms.code", ondelete="CASCADE")
    return Column("room", String(8), owner, primary_key=primary_key, nullable=False)


version = Table(
    "wom_schema", TABLES, Column("version", Integer, primary_key=True, autoincrement=False)
)
rooms = Table(
    "wom_rooms",
    TABLES,
    Column("code", String(8), primary_key=True),
    Column("teacher", String(64), nullable=False, unique=True),
    Column("invite", String(16), nullable=False),  # in the QR code, beside the short code
    Column("address", String(64), nullable=False),  # that opened it
    Column("expires", Double, nullable=False),
    Column("story", String(16), nullable=False),
    Column("scenario", Text, nullable=False),  # packed; the teacher's own
    Column("seed", Integer, nullable=False),
    Column("noisy", Boolean, nullable=False),
    Column("names_hidden", Boolean, nullable=False, default=False),
    Column("locked", Boolean, nullable=False, default=False),
    Column("revision", Integer, nullable=False, default=0),  # rises when students should look again
    Column("password", String(64)),  # the digest of a second key, which the password gives
)
rounds = Table(
    "wom_rounds",
    TABLES,
    _of_a_room(),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("market", String(24), nullable=False),  # as a link names it
    Column("scenario", Text, nullable=False),
    Column("informed", Boolean, nullable=False),
    Column("state", String(8), nullable=False),  # open, closed or revealed
    Column("closes", Double),  # the end of a countdown; from then on an open round is closed
)
students = Table(
    "wom_students",
    TABLES,
    Column("id", Integer, primary_key=True),
    _of_a_room(primary_key=False),
    Column("token", String(64), nullable=False, unique=True),
    Column("number", Integer, nullable=False),  # stands in for a hidden name
    Column("name", Text, nullable=False),
    Column("address", String(64), nullable=False),
    Column("hidden", Boolean, nullable=False, default=False),
    UniqueConstraint("room", "number"),
    sqlite_autoincrement=True,  # a removed student's id is never used again
)
moves = Table(
    "wom_moves",
    TABLES,
    Column("student", ForeignKey("wom_students.id", ondelete="CASCADE"), primary_key=True),
    Column("round", Integer, primary_key=True, autoincrement=False),
    Column("period", Integer, primary_key=True, autoincrement=False),
    Column("high", Boolean, nullable=False),
    Column("units", BigInteger, nullable=False),
)
misses = Table(
    "wom_misses",
    TABLES,
    Column("address", String(64), nullable=False, index=True),
    Column("at", Double, nullable=False),
)

_ADDED_IN = {2: (rooms.c.password, rounds.c.closes)}


def migrate(connection: Connection, found: int) -> None:
    """From an earlier version to this one, in the caller's transaction."""
    for step in range(found + 1, VERSION + 1):
        for column in _ADDED_IN[step]:
            definition = CreateColumn(column).compile(dialect=connection.dialect)
            connection.exec_driver_sql(f"ALTER TABLE {column.table.name} ADD COLUMN {definition}")
    connection.execute(version.update().values(version=VERSION))
