import base64
from io import BytesIO
from urllib.parse import urlsplit

import pandas as pd
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from benchmarks.live import server, settle
from tests.core.classroom.rooms.test_rooms import opened, rows
from tests.ui.browsing import answer, assert_fits_and_is_accessible, downloaded
from wom_core import solve
from wom_core.classroom.game import Move
from wom_core.classroom.rooms import student_actions, tables, teacher_actions
from wom_core.classroom.rooms.database import Database
from wom_core.classroom.stories import branch_of


def scanned(page):
    picture = base64.b64decode(page.locator(".wom-qr").get_attribute("src").partition(",")[2])
    return zxingcpp.read_barcode(Image.open(BytesIO(picture)).convert("L")).text


def press(page, label):
    page.get_by_role("button", name=label).click()


@pytest.mark.parametrize("database_url", ["sqlite", "pgbouncer"], indirect=True)
def test_a_room_on_two_servers_one_of_which_is_killed(open_page, database_url, tmp_path):
    with server(database=database_url) as first:
        teacher = open_page(f"{first.url}/teach")
        press(teacher, "Open a room")
        expect(teacher.get_by_text("Phones cannot open this address")).to_be_visible()
        invitation = urlsplit(scanned(teacher))
        with server(database=database_url) as second:
            invited = f"{second.url}{invitation.path}?{invitation.query}"
            student = open_page(invited, 390, has_touch=True)
            student.get_by_role("textbox", name="Your name").fill("=<b>Zoë")
            press(student, "Join")
            expect(teacher.locator(".wom-roster")).to_have_text("=<b>Zoë")
            press(teacher, "Start round 1")
            press(student, "Advertise high")
            expect(answer(student)).to_contain_text("Week 2 of")

            low = student.get_by_role("button", name="Advertise low")
            low.dblclick()
            expect(answer(student)).to_contain_text("Week 3 of")
            low.click(trial=True)
            box = low.bounding_box()
            for _ in range(2):  # slowly enough for the next turn to have arrived
                student.touchscreen.tap(box["x"] + 20, box["y"] + 20)
                student.wait_for_timeout(200)
            expect(teacher.locator(".wom-race")).to_contain_text("3/12")
            settle(student)
            expect(answer(student)).to_contain_text("Week 4 of")
            assert_fits_and_is_accessible(student)

        with server(database=database_url, port=urlsplit(second.url).port):
            student.goto(invited)  # the tab was lost too, and the code is scanned again
            press(student, "Continue as")
            for week in range(4, 13):
                expect(answer(student)).to_contain_text(f"Week {week} of")
                press(student, "Advertise low")
            expect(answer(teacher)).to_contain_text("1 of 1 student finished")
            assert_fits_and_is_accessible(teacher)
            press(teacher, "Close now")
            press(teacher, "Reveal the answer")
            expect(answer(student)).to_contain_text("You score")
            settle(teacher)
            results = pd.read_csv(downloaded(teacher, "Results (CSV)", tmp_path))
            assert results[["name", "plan"]].values.tolist() == [["'=<b>Zoë", "H-11L"]]
            expect(answer(student)).to_contain_text(f"You score {results['score'][0]} ")


def test_the_key_stays_off_the_projector_and_phones_follow_the_teacher(open_page, tmp_path):
    typed = ["- Bob", "1. Ann", "A -> B", ":smile: *x*"]
    db = Database(url := f"sqlite:///{tmp_path}/rooms.db")
    key, room = opened(db, *typed)
    with server(database=url) as app:
        teacher = open_page(f"{app.url}/room?key={key}", has_touch=False)  # a browser of its own
        expect(teacher).to_have_url(f"{app.url}/room?room={room.code}")
        teacher.reload()
        expect(teacher.locator(".wom-roster bdi")).to_have_text(typed)
        press(teacher, "Start round 1")
        student = open_page(f"{app.url}/join?me=- Bob", 390)
        press(student, "Advertise high")
        for name in typed[1:]:
            student_actions.move(db, name, 1, 1, Move(False))
        expect(teacher.locator(".wom-race bdi")).to_have_text(typed)

        press(teacher, "Close in 30 seconds")
        expect(student.get_by_role("timer")).to_be_visible()
        teacher_actions.advance(db, key, 1, "open", 3)
        expect(answer(student)).to_contain_text("is closed")
        press(teacher, "Reveal the answer")
        expect(answer(student)).to_contain_text("You played 1 of 12 weeks")
        names = teacher.locator(".st-key-board tbody td:nth-child(2)")
        expect(names).to_have_count(4)
        assert {name.replace("\u2060", "").strip() for name in names.all_inner_texts()} == set(
            typed
        )
        assert_fits_and_is_accessible(teacher)

        teacher.get_by_text("Manage room").click()
        private = downloaded(teacher, "Private link", tmp_path).read_text()
        assert f"/room?key={key}" in private and key not in teacher.content()


def choose(page, student):
    page.get_by_role("combobox", name="Student").click()
    page.get_by_role("option", name=student).click()


def slow_down(page):
    """A tap then reaches the server late enough for a second to follow it on the same page."""
    page.evaluate(
        """() => {
          const send = WebSocket.prototype.send;
          WebSocket.prototype.send = function (data) {
            setTimeout(() => send.call(this, data), 700);
          };
        }"""
    )


def tap_twice(page, label, gap):
    button = page.get_by_role("button", name=label)
    button.click(trial=True)
    box = button.bounding_box()
    for pause in (gap, 1500):
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        page.wait_for_timeout(pause)
    settle(page)


@pytest.mark.parametrize("gap", [30, 350])
def test_a_double_tap_does_a_thing_once(gap, open_page, tmp_path):
    db = Database(url := f"sqlite:///{tmp_path}/rooms.db")
    with server(database=url) as app:
        teacher = open_page(f"{app.url}/teach", has_touch=False)
        slow_down(teacher)
        tap_twice(teacher, "Open a room", gap)
        expect(answer(teacher)).to_contain_text("0 students are in")
        assert rows(db, tables.rooms) == 1

        student = open_page(f"{app.url}/play", 390, has_touch=False)
        slow_down(student)
        for week in (2, 3):
            tap_twice(student, "Advertise high", gap)
            expect(answer(student)).to_contain_text(f"Week {week} of")
        tap_twice(student, "Undo", gap)
        student.get_by_role("textbox").press_sequentially("HL")  # and no move
        settle(student)
        expect(answer(student)).to_contain_text("Week 2 of")
        student.get_by_role("textbox").fill(teacher.locator(".wom-code").inner_text())
        tap_twice(student, "Join a room", gap)
        student.get_by_role("textbox", name="Your name").fill("Ana")
        tap_twice(student, "Join", gap)
        expect(answer(student)).to_contain_text("You are in")
        tap_twice(teacher, "Start round 1", gap)
        expect(answer(student)).to_contain_text("Week 1 of")
        assert rows(db, tables.students) == 1 and "me=" in student.url

        teacher.get_by_text("Manage room").click()
        teacher.get_by_label("A password").fill("copper pot")
        tap_twice(teacher, "Set the password", gap)
        expect(teacher.get_by_text("The password is set")).to_be_visible()
        choose(teacher, "Ana")
        tap_twice(teacher, "Hide their name", gap)
        expect(teacher.locator(".wom-race bdi")).to_have_text("Player 1")
        choose(teacher, "Player 1")
        press(teacher, "Remove them")
        assert rows(db, tables.students) == 1
        tap_twice(teacher, "Remove Player 1", gap)
        expect(answer(student)).to_contain_text("no longer in this room")
        tap_twice(teacher, "Close now", gap)
        expect(answer(teacher)).to_contain_text("Round 1 is closed")
        tap_twice(teacher, "Reveal the answer", gap)
        expect(answer(teacher)).to_contain_text("Round 1 is over")
        assert not teacher.get_by_test_id("stAlertContentError").count()


def test_a_browser_offers_all_its_rooms_and_forgets_them_all(open_page, tmp_path):
    db = Database(url := f"sqlite:///{tmp_path}/rooms.db")
    (old_key, old), (new_key, new) = opened(db, "A"), opened(db)
    with server(database=url) as app:
        teacher = open_page(f"{app.url}/room?key={new_key}", has_touch=False)
        expect(teacher).to_have_url(f"{app.url}/room?room={new.code}")
        for name in (old.code, ""):  # as release 1.2 kept them
            teacher.evaluate(f"localStorage['wom_key-{name}'] = '{old_key}'")
        teacher.goto(f"{app.url}/teach")
        teacher.get_by_role("link", name="Back to a room").click()
        expect(teacher.get_by_role("button", name="The Copper Pot")).to_have_count(2)
        press(teacher, f"Room {old.code}")
        expect(answer(teacher)).to_contain_text("1 student is in")
        teacher.get_by_text("Manage room").click()
        press(teacher, "Forget my rooms")
        press(teacher, "Forget them all")
        expect(answer(teacher)).to_contain_text("type its code")
        teacher.wait_for_function("!JSON.stringify(localStorage).includes('wom_key')")


def test_a_game_by_keyboard_and_a_paste_that_outlasts_a_reload(open_page, tmp_path):
    teacher = open_page("teach?way=codes")
    link = teacher.locator("code", has_text="/play?").inner_text()
    assert len(link) < 70 and scanned(teacher) == link
    student = open_page(link, width=390)
    expect(student.get_by_test_id("stHeader")).to_be_hidden()
    for week, level in enumerate(solve(branch_of("bistro", None).scenario).aware.plan, start=1):
        expect(answer(student)).to_contain_text(f"Week {week} of 12")
        if week == 9:
            student.reload()
        settle(student)
        student.keyboard.press(level.lower())
    expect(answer(student)).to_contain_text("You score 100")

    code = student.locator("code").inner_text()
    teacher.locator("textarea").fill(f"{code} - =1+1\nB: WOM-0000-0000")
    press(teacher, "Show the leaderboard")
    expect(teacher.get_by_text("is mistyped")).to_be_visible()
    settle(teacher)
    teacher.reload()
    table = pd.read_csv(downloaded(teacher, "Leaderboard (CSV)", tmp_path))
    assert table[["name", "score"]].values.tolist() == [["'=1+1", 100]]
