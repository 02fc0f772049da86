import base64
from io import BytesIO
from urllib.parse import urlsplit

import pandas as pd
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from benchmarks.live import server, settle
from tests.core.classroom.rooms.test_rooms import opened
from tests.ui.browsing import answer, assert_fits_and_is_accessible, downloaded
from wom_core import solve
from wom_core.classroom.game import Move
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import Database
from wom_core.classroom.stories import stage_of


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
        press(teacher, "Forget the room on this computer")
        expect(answer(teacher)).to_contain_text("type its code")
        teacher.wait_for_function("!JSON.stringify(localStorage).includes('wom_key')")


def test_a_game_by_keyboard_and_a_paste_that_outlasts_a_reload(open_page, tmp_path):
    teacher = open_page("teach?way=codes")
    link = teacher.locator("code", has_text="/play?").inner_text()
    assert len(link) < 70 and scanned(teacher) == link
    student = open_page(link, width=390)
    expect(student.get_by_test_id("stHeader")).to_be_hidden()
    for week, level in enumerate(solve(stage_of("bistro", None).scenario).aware.plan, start=1):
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
