import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import func, select

from wom_core import limits
from wom_core.classroom.game import Move
from wom_core.classroom.rooms import database, student_actions, tables, teacher_actions
from wom_core.classroom.rooms.database import Database
from wom_core.classroom.rooms.rounds import GoneError
from wom_core.classroom.stories import branch_of
from wom_core.model.presets import DEFAULT

HIGH, LOW = Move(True), Move(False)


@pytest.fixture
def db(database_url):
    return Database(database_url)


def opened(db, *names, market="crowd", address="teacher"):
    """Each student's token is their name."""
    key = teacher_actions.open_room(db, branch_of(market, lambda: DEFAULT), True, address)
    room = teacher_actions.room(db, key)
    for name in names:
        student_actions.join(db, room.code, "", name, name, "campus")
    return key, room


def finish_round(db, key, number):
    for state in ("closed", "revealed"):
        teacher_actions.advance(db, key, number, state)


def rows(db, table):
    with db.transaction() as connection:
        return connection.scalar(select(func.count()).select_from(table))


def test_moves_count_only_in_order_and_in_an_open_round(db):
    key, _ = opened(db, "A")
    assert student_actions.move(db, "A", 1, 1, HIGH).round is None
    teacher_actions.start_round(db, key, 1, False)
    teacher_actions.start_round(db, key, 2, False)
    teacher_actions.advance(db, key, 1, "revealed")
    for number, period, move in ((1, 1, HIGH), (1, 1, LOW), (1, 3, LOW), (2, 2, LOW), (1, 2, HIGH)):
        seat = student_actions.move(db, "A", number, period, move)
    assert (seat.round.number, seat.round.state, seat.game.plan) == (1, "open", "HH")
    with pytest.raises(ValueError, match="capacity"):
        student_actions.move(db, "A", 1, 3, Move(True, 5))
    teacher_actions.advance(db, key, 1, "closed")
    assert student_actions.move(db, "A", 1, 3, LOW).game.plan == "HH"
    assert teacher_actions.room(db, key).students[0].moves == (HIGH, HIGH)


def test_two_servers_that_start_and_are_tapped_at_once_count_everything_once(database_url):
    servers = [Database(database_url) for _ in range(4)]
    with ThreadPoolExecutor(8) as pool:
        key, room = next(iter(list(pool.map(opened, servers))))

        def everywhere(action):
            list(pool.map(action, servers * 2))

        branch = branch_of("bistro", None)
        everywhere(lambda db: teacher_actions.open_room(db, branch, False, "", "clicked twice"))
        assert rows(servers[0], tables.rooms) == len(servers) + 1
        everywhere(lambda db: student_actions.join(db, room.code, "", "A", "A", ""))
        everywhere(lambda db: teacher_actions.start_round(db, key, 1, False))
        for period in range(1, 14):
            everywhere(lambda db, period=period: student_actions.move(db, "A", 1, period, HIGH))
    assert [
        [game.plan for game in games.values()] for games in teacher_actions.games(servers[0], key)
    ] == [["H" * 12]]


@pytest.mark.parametrize("market", ["crowd", "own"])
def test_each_round_is_a_new_market_up_to_the_limit(db, market):
    key, _ = opened(db, market=market)
    for number in range(1, limits.MAX_ROUNDS + 1):
        teacher_actions.start_round(db, key, number, number > 1)
        finish_round(db, key, number)
    played = teacher_actions.room(db, key).rounds
    assert len({each.branch.scenario for each in played}) == limits.MAX_ROUNDS
    assert (played[0].branch.scenario == DEFAULT) == (market == "own") and not played[0].noisy
    with pytest.raises(ValueError, match="at most"):
        teacher_actions.start_round(db, key, limits.MAX_ROUNDS + 1, False)


def test_only_the_key_runs_a_room_and_only_its_own(db):
    (key, room), (other_key, _) = opened(db, "A", "B"), opened(db)
    teacher_actions.start_round(db, key, 1, False)
    student_actions.move(db, "A", 1, 1, HIGH)
    for secret in ("", room.code, room.invite, "A", key[:-1], database.digest(key), "\x00"):
        for action in (teacher_actions.room, teacher_actions.games, teacher_actions.delete):
            with pytest.raises(GoneError):
                action(db, secret)
    with pytest.raises(GoneError):
        student_actions.seat(db, key)
    first = teacher_actions.room(db, key).students[0]
    teacher_actions.hide(db, other_key, first.id, True)
    teacher_actions.remove(db, other_key, first.id)
    assert (
        teacher_actions.room(db, key).students[0] == first
        and not student_actions.seat(db, "B").moves
    )


def test_names_are_checked_hidden_and_removed(db, monkeypatch):
    key, room = opened(db, "Zoë", "=1+1")
    for name, words in (
        ("ZOË", "has that name"),
        (" \u200b\u202e", "Type a name"),
        ("x" * 25, "at most 24"),
        ("+44 7700 900123", "not a number"),
    ):
        with pytest.raises(ValueError, match=words):
            student_actions.join(db, room.code, "", name, "new", "")
    student_actions.join(
        db, f" {room.code[:3]}-{room.code[3:]}\x00", "", "A\x00\n\u202eb", "new", ""
    )
    assert room.code.isdigit()  # and so no word
    one, two, three = teacher_actions.room(db, key).students
    teacher_actions.hide(db, key, two.id, True)
    teacher_actions.remove(db, key, one.id)
    assert [student.shown for student in teacher_actions.room(db, key).students] == [
        "Player 2",
        "A b",
    ]
    with pytest.raises(GoneError):
        student_actions.seat(db, "Zoë")
    teacher_actions.switch(db, key, "names_hidden", True)
    assert (student_actions.seat(db, "new").name, student_actions.seat(db, "new").shown) == (
        three.name,
        "Player 3",
    )

    monkeypatch.setattr(limits, "MAX_STUDENTS", 2)
    with pytest.raises(ValueError, match="full"):
        student_actions.join(db, room.code, "", "C", "C", "")
    teacher_actions.switch(db, key, "locked", True)
    with pytest.raises(ValueError, match="locked"):
        student_actions.join(db, room.code, "", "C", "C", "")


def test_wrong_codes_stop_guessing_but_not_the_class_behind_the_same_address(db, monkeypatch):
    (_, ours), (_, theirs) = opened(db, "A"), opened(db)
    for _ in range(limits.MAX_WRONG_CODES):
        with pytest.raises(ValueError, match="No room"):
            student_actions.join(db, "AAAAAA", "", "X", "X", "campus")
    for code in ("AAAAAA", theirs.code):
        with pytest.raises(ValueError, match="Too many"):
            student_actions.join(db, code, "", "X", "X", "campus")
    student_actions.join(db, ours.code, "", "typed", "typed", "campus")
    student_actions.join(db, theirs.code, "", "elsewhere", "elsewhere", "home")
    student_actions.join(db, theirs.code, theirs.invite, "scanned", "scanned", "campus")
    later = time.time() + 61
    monkeypatch.setattr(time, "time", lambda: later)
    with pytest.raises(ValueError, match="No room"):
        student_actions.join(db, "AAAAAA", "", "X", "X", "campus")


def test_a_room_that_is_deleted_or_expires_leaves_nothing(db, database_url, monkeypatch):
    keys = [opened(db, name)[0] for name in "AB"]
    for key, name in zip(keys, "AB", strict=True):
        teacher_actions.start_round(db, key, 1, False)
        student_actions.move(db, name, 1, 1, HIGH)
    teacher_actions.delete(db, keys[0])
    kept = (tables.rooms, tables.rounds, tables.students, tables.moves)
    assert [rows(db, table) for table in kept] == [1] * 4
    later = time.time() + limits.ROOM_DAYS * 86_400 + 1
    monkeypatch.setattr(time, "time", lambda: later)
    with pytest.raises(GoneError, match="7 days"):
        student_actions.seat(db, "B")
    assert [rows(Database(database_url), table) for table in kept] == [0] * 4


def test_rooms_are_limited(db, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROOMS_PER_ADDRESS", 1)
    monkeypatch.setattr(limits, "MAX_ROOMS", 2)
    with pytest.raises(ValueError, match="at most 52"):
        teacher_actions.open_room(
            db, branch_of("own", lambda: replace(DEFAULT, periods=53)), False, ""
        )
    for address, words in (("a", "Your network"), ("b", "This server")):
        opened(db, address=address)
        with pytest.raises(ValueError, match=words):
            opened(db, address=address)


def test_without_visitors_addresses_no_limit_for_one_address_holds_for_all(db, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROOMS_PER_ADDRESS", 1)
    opened(db, address="")
    opened(db, address="")
    _, room = opened(db, address="elsewhere")
    for _ in range(limits.MAX_WRONG_CODES + 1):
        with pytest.raises(ValueError, match="No room"):
            student_actions.join(db, "AAAAAA", "", "X", "X", "")
    student_actions.join(db, room.code, "", "X", "X", "")
    assert student_actions.seat(db, "X").code == room.code


def test_a_countdown_closes_the_round_and_it_can_be_reopened_until_it_is_revealed(db, monkeypatch):
    key, _ = opened(db, "A")
    teacher_actions.start_round(db, key, 1, False)
    stale = student_actions.move(db, "A", 1, 1, HIGH)  # a phone that never hears of the countdown
    teacher_actions.advance(db, key, 1, "open", 30)
    assert 0 < student_actions.seat(db, "A").round.seconds_left <= 30
    stale = student_actions.move(db, "A", 1, 2, HIGH, stale)
    later = time.time() + 31
    monkeypatch.setattr(time, "time", lambda: later)
    seat = student_actions.move(db, "A", 1, 3, LOW, stale)
    assert (seat.round.state, seat.game.plan) == ("closed", "HH")
    teacher_actions.advance(db, key, 1, "open")
    assert student_actions.move(db, "A", 1, 3, LOW, stale).game.plan == "HHL"
    assert student_actions.move(db, "A", 1, 3, HIGH, stale).game.plan == "HHL"  # from a second tab
    teacher_actions.advance(db, key, 1, "open", 0)
    for state in ("revealed", "open"):
        teacher_actions.advance(db, key, 1, state)
    assert student_actions.seat(db, "A").round.state == "revealed"


def test_a_password_gives_a_key_to_its_own_room_and_cannot_be_guessed_at_length(db, monkeypatch):
    (key, room), (_, other) = opened(db), opened(db)
    with pytest.raises(ValueError, match="at least 8"):
        teacher_actions.set_password(db, key, "short")
    assert teacher_actions.set_password(db, key, "first words") == key
    old = teacher_actions.sign_in(db, f"{room.code[:4]} {room.code[4:]}", "first words")
    new = teacher_actions.set_password(db, old, "other words")
    assert [teacher_actions.room(db, held).code for held in (key, new)] == [room.code] * 2
    with pytest.raises(GoneError):
        teacher_actions.room(db, old)
    monkeypatch.setattr(limits, "MAX_WRONG_PASSWORDS", 2)
    for code, password in ((other.code, ""), (room.code, "first words"), (room.code, "")):
        with pytest.raises(ValueError, match="No room"):
            teacher_actions.sign_in(db, code, password)
    with pytest.raises(ValueError, match="Wait a minute"):
        teacher_actions.sign_in(db, room.code, "other words")


def test_names_stay_as_typed(db):
    typed = ["- Bob", "1. Ann", "A -> B", "x² ™", "می\u200cنا"]
    key, _ = opened(db, *typed)
    assert [student.shown for student in teacher_actions.room(db, key).students] == typed
