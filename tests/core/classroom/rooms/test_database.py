"""The databases that hosts offer, their failures, and rooms stored by earlier versions."""

import re
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import inspect

from tests.core.classroom.rooms.test_rooms import HIGH, opened
from wom_core.classroom.game import Move
from wom_core.classroom.rooms import engines, student_actions, tables, teacher_actions
from wom_core.classroom.rooms.database import Database, UnavailableError

FIXTURES = Path(__file__).parents[3] / "fixtures"
on_postgres = pytest.mark.parametrize("database_url", ["postgres", "pgbouncer"], indirect=True)
pooled = pytest.mark.parametrize("database_url", ["pgbouncer"], indirect=True)


def playing(db, *names):
    key, room = opened(db, *names)
    teacher_actions.start_round(db, key, 1, False)
    return key, room


@pooled
def test_a_hundred_students_through_a_transaction_pooler(database_url):
    db, names = Database(f"{database_url}?pgbouncer=true"), [f"S{n}" for n in range(100)]
    key, _ = playing(db, *names)

    def play(name):
        seat = None
        for period in range(1, 13):
            seat = student_actions.move(db, name, 1, period, Move(hash((name, period)) > 0), seat)
        return seat.moves

    with ThreadPoolExecutor(25) as pool:
        confirmed = list(pool.map(play, names))
    assert {len(moves) for moves in confirmed} == {12}
    assert [student.moves for student in teacher_actions.room(db, key).students] == confirmed


@on_postgres
def test_a_held_lock_stops_its_own_room_for_a_while_and_no_other(database_url):
    db, names = Database(database_url), [f"S{n}" for n in range(2 * engines.POOL_SIZE)]
    (_, stuck), _ = playing(db, *names), playing(db, "Elsewhere")
    with ThreadPoolExecutor(len(names)) as pool, psycopg.connect(database_url) as holder:
        holder.execute("SELECT FROM wom_rounds WHERE room = %s FOR UPDATE", [stuck.code])
        taps = [pool.submit(student_actions.move, db, name, 1, 1, HIGH) for name in names]
        time.sleep(1)
        assert student_actions.move(db, "Elsewhere", 1, 1, HIGH).game.plan == "H"
        assert not any(tap.done() for tap in taps)
        assert all(isinstance(tap.exception(25), UnavailableError) for tap in taps)
        assert student_actions.move(db, "Elsewhere", 1, 2, HIGH).game.plan == "HH"
    assert student_actions.move(db, "S0", 1, 1, HIGH).game.plan == "H"


@pooled
def test_the_limits_hold_in_a_transaction_and_do_not_leak_to_the_poolers_other_users(database_url):
    with Database(database_url).transaction() as connection:
        for name in ("lock_timeout", "statement_timeout"):
            query = f"SELECT setting::int FROM pg_settings WHERE name = '{name}'"
            assert 0 < connection.exec_driver_sql(query).scalar() <= 5000
    with psycopg.connect(database_url) as other:
        assert other.execute("SHOW statement_timeout").fetchone() == ("0",)


@pooled
def test_a_pooler_with_no_connection_to_give_does_not_hang_a_phone(database_url):
    playing(db := Database(database_url), "A")
    with ExitStack() as stack:
        for _ in range(15):
            stack.enter_context(psycopg.connect(database_url)).execute("SELECT")
        with pytest.raises(UnavailableError):
            student_actions.seat(db, "A")
    time.sleep(1.1)
    assert student_actions.seat(db, "A").name == "A"


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
def test_a_connection_that_the_host_dropped_is_replaced_unnoticed(database_url):
    playing(db := Database(database_url), "A")
    with psycopg.connect(database_url) as host:
        host.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
    assert student_actions.move(db, "A", 1, 1, HIGH).game.plan == "H"


@pytest.mark.parametrize(
    ("setting", "options"),
    [
        ("postgres://me:p%40ss@db.example/x?pgbouncer=true&connection_limit=1", {}),
        ("postgresql+asyncpg://me:p@ss@db.example/x?ssl=true", {"sslmode": "require"}),
        (
            "postgres://me:p@ss@db.example/x?sslmode=no-verify&supa=base-pooler.x",
            {"sslmode": "require"},
        ),
        (
            "psql 'postgresql://me:p@ss@db.example/x?sslmode=verify-full&channel_binding=require'",
            {"sslmode": "verify-full", "channel_binding": "require"},
        ),
        (
            'DATABASE_URL="postgresql://me:p@ss@db.example/x?connect_timeout=15"',
            {"connect_timeout": "15"},
        ),
    ],
)
def test_urls_as_hosts_hand_them_out(setting, options):
    url = engines.engine_for(setting).url  # an engine connects only once it is used
    assert (url.username, url.password, url.host, url.database) == ("me", "p@ss", "db.example", "x")
    assert url.query == {"connect_timeout": "5", "tcp_user_timeout": "5000"} | options


@pytest.mark.parametrize("url", ["sqlite:///~/class/rooms.db", "sqlite:////~/class/rooms.db"])
def test_a_tilde_is_the_home_folder(url, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    opened(Database(url))
    assert (tmp_path / "class" / "rooms.db").exists()


def test_without_a_setting_rooms_are_in_the_users_data_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(engines, "user_data_path", lambda name, _: tmp_path / "new" / name)
    opened(Database())
    assert (tmp_path / "new" / "wom" / "rooms.db").exists()


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:hunter2@/x?host={}",
        "sqlite:///{}/junk",
        "hunter2",
        "sqlite://",
        "sqlite:///~hunter2/x",
    ],
)
def test_a_database_that_cannot_be_used_is_said_so_without_its_address(url, tmp_path):
    (tmp_path / "junk").write_text("This is no database. " * 99)
    with pytest.raises(UnavailableError) as caught:
        opened(Database(url.format(tmp_path)))
    assert "hunter2" not in str(caught.value) and str(tmp_path) not in str(caught.value)


def test_a_newer_schema_is_left_alone(database_url):
    with Database(database_url).transaction(writes=True) as connection:
        connection.execute(tables.version.update().values(version=tables.VERSION + 1))
    with pytest.raises(UnavailableError, match="newer version"):
        opened(Database(database_url))


def restore(fixture, url):
    """The fixtures are SQLite's dumps, so for PostgreSQL they are translated."""
    script = (FIXTURES / fixture).read_text(encoding="utf-8")
    with closing(sqlite3.connect(url[10:] if url.startswith("sqlite") else ":memory:")) as old:
        old.executescript(script)
        if url.startswith("sqlite"):
            return
        with psycopg.connect(url, cursor_factory=psycopg.ClientCursor) as new:
            for name in ("schema", "rooms", "rounds", "students", "moves", "misses"):
                create = re.search(rf"CREATE TABLE wom_{name} .*?;", script, re.S)[0]
                create = re.sub("INTEGER(.*) AUTOINCREMENT", r"SERIAL\1", create)
                new.execute(create.replace("DOUBLE", "DOUBLE PRECISION"))
                for row in old.execute(f"SELECT * FROM wom_{name}"):
                    cells = [None if cell is None else str(cell) for cell in row]
                    new.execute(
                        f"INSERT INTO wom_{name} VALUES ({','.join(['%s'] * len(row))})", cells
                    )


@pytest.mark.parametrize("version", range(1, tables.VERSION + 1))
def test_a_stored_room_opens_whole_and_goes_on(version, database_url):
    restore(f"rooms-{version}.sql", database_url)
    servers, key = [Database(database_url) for _ in range(3)], "teachers-key"
    with ThreadPoolExecutor(3) as pool:  # they all try to migrate it
        room, *others = pool.map(teacher_actions.room, servers, [key] * 3)
    db = servers[0]
    assert others == [room, room] and [played.state for played in room.rounds] == [
        "revealed",
        "open",
    ]
    assert [(student.name, student.shown) for student in room.students] == [
        ("Zoë", "Zoë"),
        ("B", "Player 2"),
    ]
    assert teacher_actions.games(db, key)[0][1].plan == "HLL" * 4
    if version == 1:
        teacher_actions.set_password(db, key, "a long password")
        teacher_actions.advance(db, key, 2, "open", 600)
    assert teacher_actions.room(db, teacher_actions.sign_in(db, room.code, "a long password"))
    seat = student_actions.move(db, "token-1", 2, 2, Move(False, 50))
    assert seat.moves == ((True, 300), (False, 50)) and seat.round.seconds_left > 0
    with db.transaction() as connection:
        for name, table in tables.TABLES.tables.items():
            assert [c["name"] for c in inspect(connection).get_columns(name)] == table.c.keys()
