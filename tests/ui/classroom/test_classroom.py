import json
import re
import time
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.core.classroom.rooms.test_rooms import finish_round, opened
from tests.ui import driving
from tests.ui.driving import button
from wom_core import limits, solve
from wom_core.classroom.game import Game, Move
from wom_core.classroom.result_codes import encode
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import Database, UnavailableError, database
from wom_core.model.presets import CLEANING, DEFAULT
from wom_ui.classroom import hosting
from wom_ui.kit.text import escaped
from wom_ui.shell import state

JARGON = r"aware|naive|X1|X₁|state [A-F]|best"


def text(app):
    """With the pictures and tables that are drawn as HTML."""
    drawn = [
        html.proto.body for html in app.get("html") if not html.proto.body.startswith("<style")
    ]
    return driving.text(app) + re.sub("<[^>]*>", "", " ".join(drawn))


def on_tab(app, name):
    app.session_state["inputs"].extras["tab"] = name
    assert not app.run().exception
    return app


def play(db, token, number, plan):
    for period, level in enumerate(plan, start=1):
        student_actions.move(db, token, number, period, Move(level == "H"))


def test_the_game_has_a_story_and_reviews_and_gives_nothing_away(visit):
    app = visit("play", market="crowd", game="fixed")
    assert "The Copper Pot" in text(app)
    assert "240 seats" in text(app)
    button(app, "Advertise high").click().run()
    assert "240 of 240 seats filled" in text(app)
    assert "★☆☆☆☆" in text(app) and "Undo" not in [b.label for b in app.button]
    assert not re.search(f"{JARGON}|reputation|word of mouth", text(app), re.I)
    app = (
        button(visit("play", market="crowd", game="informed-practice"), "Advertise low")
        .click()
        .run()
    )
    assert "Week 2" in text(app) and "Your reputation is" in text(app)
    assert not re.search(JARGON, text(app))
    assert "Week 1" in text(button(app, "Undo").click().run())
    assert "The Copper Pot" in text(visit("play")) and "Period 1 of 16" in text(
        visit("play", DEFAULT)
    )


@pytest.mark.parametrize("mode", ["standard", "noisy"])
def test_a_variable_game_asks_for_capacity_and_ends_in_a_debrief(mode, visit, charts, valid_figure):
    app = visit("play", replace(CLEANING, periods=2, initial_reputation=0.7), game=mode)
    assert "capacity" in button(app, "Advertise high").click().run().error[0].value
    app.number_input(key="my_capacity").set_value(9000.0)
    assert "0 to 2,500" in button(app, "Advertise high").click().run().error[0].value
    assert "Period 1" in text(app)
    app.number_input(key="my_capacity").set_value(50.0)
    for _ in range(2):
        button(app, "Advertise high").click().run()
    assert "costliest move" in text(app) and ("luck" in text(app)) == (mode == "noisy")
    assert app.code[0].value.startswith("WOM-E" if mode == "noisy" else "WOM-A")
    on_tab(app, "cost-of-each-move")
    assert {"paths", "costs"} <= set(charts)
    for chart in charts.values():
        valid_figure(chart)
    assert "Period 1" in text(button(app, "Discard these moves").click().run())


def test_names_stay_text_on_the_leaderboard(visit, charts, valid_figure):
    code = encode(Game(DEFAULT, (Move(True),) * 16))
    app = (
        visit("teach", DEFAULT)
        .text_area[0]
        .set_value(f"<b>A</b> {code}\n$x$ WOM-1234-5678\nhi")
        .run()
    )
    assert app.table[0].value["Name"].tolist() == [r"\<b\>A\</b\>"]
    assert r"\$x\$" in app.warning[-1].value and app.expander[1].label == "1 line without a code"
    on_tab(app, "reputations")
    assert "<b>" not in json.loads(charts["class"].as_json())["data"][0]["text"][0]
    valid_figure(charts["class"])
    assert escaped("[a](b) wom_weight _x_") == r"\[a\](b) wom_weight \_x\_"


def test_a_student_sees_no_answer_until_it_is_revealed_and_then_the_projectors_score(visit, charts):
    db = database()
    key, room = opened(db)
    student = visit("join", room=room.code)
    student.text_input[1].set_value("Ana")
    assert "You are in" in text(button(student, "Join").click().run())
    teacher = button(visit("room", key=key), "Start round 1").click().run()
    student.run()
    for _ in range(12):
        button(student, "Advertise high").click().run()
    best = solve(teacher_actions.room(db, key).rounds[0].branch.scenario).aware
    for step in ("Close now", "Reveal the answer"):
        assert "Done" in text(student.run()) and list(student.query_params) == ["me"] and not charts
        for page in (student, teacher.run()):
            assert not re.search(f"{JARGON}|score|{best.profit:,.0f}", text(page))
        button(teacher, step).click().run()
    score = re.search(r"You score (\d+)", text(student.run()))[1]
    assert teacher.table[0].value["Score"].tolist() == [score] and f"{best.profit:,.0f}" in text(
        student
    )


def test_the_projectors_debrief_says_what_the_class_did(visit, charts, valid_figure):
    db = database()
    key, _ = opened(db, "A", "B", "C", "Late")
    for number in (1, 2):
        teacher_actions.start_round(db, key, number, False)
        s = teacher_actions.room(db, key).rounds[-1].branch.scenario
        best = solve(s).aware.plan
        slipped = best[:-1] + {"H": "L", "L": "H"}[best[-1]]
        plans = (
            {"A": best, "B": slipped, "C": slipped, "Late": best[0]}
            if number > 1
            else dict.fromkeys("ABC", "H" * 12)
        )
        for name, plan in plans.items():
            play(db, name, number, plan)
        finish_round(db, key, number)
    app = visit("room", key=key)
    assert "Round 2 goes to A, with 100" in text(app)
    board = app.table[0].value[["Name", "Rank", "Played"]].values.tolist()
    assert board == [["A", "1", "all"], ["B", "2", "all"], ["C", "2", "all"], ["Late", "–", "1/12"]]
    assert f"{solve(s).aware.profit:,.0f} profit, and a score of 100" in text(app)
    followed = dict(parse_qsl(urlsplit(app.get("link_button")[0].proto.url).query))
    assert driving.inputs(visit(**followed)) == vars(s)
    assert re.search(
        "Week 12 cost the class most.* 4 who played the round, 2 advertised",
        text(on_tab(app, "the-classs-choices")),
    )
    assert "3 did better and 0 worse" in text(on_tab(app, "round-against-round"))
    assert "also counts 1 who missed round 1" in text(app)
    assert on_tab(app, "all-rounds").table[0].value["Round 1"].tolist()[-1] == "–"
    for chart in charts.values():
        valid_figure(chart)
    teacher_actions.switch(db, key, "names_hidden", True)
    on_tab(app, "round-against-round")
    assert "goes to Player 1" in text(app) and '"A"' not in charts["rounds"].as_json()
    teacher_actions.start_round(db, key, 3, False)
    assert "Round 3 is on" in text(app.run())
    assert "Round 1 goes to" in text(app.button_group[0].set_value(1).run())


def test_the_key_leaves_the_address_and_a_password_is_the_way_back_in(visit):
    app = visit("teach")
    app.text_input[0].set_value("short")
    assert "at least 8" in button(app, "Open a room").click().run().error[0].value
    app.text_input[0].set_value("copper pot")
    button(app, "Open a room").click().run()
    key, room = app.session_state["my_room"]
    for page in (app, visit("room", key=key)):
        assert list(page.query_params) == ["room"] and room.code[-4:] in text(page)
        assert key not in text(page) + "".join(html.proto.body for html in page.get("html"))
    stranger = visit("room", room=room.code)
    assert [each.label for each in stranger.button] == ["Run this room"]
    stranger.text_input[1].set_value(room.invite)
    assert "No room" in button(stranger, "Run this room").click().run().error[0].value
    stranger.text_input[1].set_value("copper pot")
    assert "0 students are in" in text(button(stranger, "Run this room").click().run())


def test_a_round_counts_down_reopens_and_debriefs_an_unfinished_game(visit, monkeypatch):
    db = database()
    key, _ = opened(db, "A", "Idle")
    teacher_actions.start_round(db, key, 1, False)
    play(db, "A", 1, "H" * 10)
    teacher = button(visit("room", key=key), "Close in 30 seconds").click().run()
    student = button(visit("join", me="A"), "Advertise low").click().run()
    assert "closes in" in text(student) and "closes in" in text(teacher)
    later = time.time() + 31
    monkeypatch.setattr(time, "time", lambda: later)
    assert "played 11 of its 12 weeks" in text(student.run()) and not student.button
    assert "finishes 1 game" in text(teacher.run())
    button(teacher, "Reopen the round").click().run()
    assert "Week 12 of 12" in text(student.run()) and "closes in" not in text(student)
    for step in ("Close now", "Reveal the answer"):
        button(teacher, step).click().run()
    assert f"You score {teacher.table[0].value['Score'].iloc[0]} " in text(student.run())
    assert "11 of 12 weeks" in text(student) and "costliest move" in text(student)
    assert "no move" in text(visit("join", me="Idle"))


def test_a_class_stays_informed_and_a_deleted_room_says_so(visit):
    db = database()
    key, room = opened(db)
    for number in (1, 2):
        teacher_actions.start_round(db, key, number, number == 2)
        finish_round(db, key, number)
    app = button(visit("room", key=key), "Start round 3").click().run()
    assert teacher_actions.room(db, key).rounds[-1].informed
    teacher_actions.delete(db, key)
    assert f"Room {room.code} has been deleted" in text(app.run())


def test_play_leads_to_a_room_unless_a_teacher_fixed_the_game(visit):
    _, room = opened(database())
    app = visit("play")
    app.text_input[0].set_value(f"{room.code[:4]} {room.code[4:]}")
    button(app, "Join a room").click().run()
    assert "Type your name" in text(app) and app.text_input[0].value == room.code
    assert not visit("play", market="bistro", game="fixed").text_input


def test_nothing_beside_the_qr_code_for_result_codes_tells_the_lesson(visit):
    app = visit("teach", way="codes")
    assert not app.expander[0].proto.expanded and len(app.expander[0].selectbox) == len(
        app.selectbox
    )
    assert not re.search("turned away|boom|bust", text(app))


def test_community_cloud_promises_no_week_and_has_no_visitors_addresses(visit, monkeypatch):
    monkeypatch.setattr(state, "address", lambda: "192.0.2.7")
    assert "for 7 days" in text(visit("teach")) and hosting.visitor_address()
    monkeypatch.setattr(hosting, "app_folder", lambda: Path("/mount/src/wom"))
    assert "12 hours" in text(app := visit("teach")) and "7 days" not in text(app)
    assert not hosting.visitor_address()
    monkeypatch.setenv("WOM_DATABASE_URL", "postgresql://db.example/never-opened")
    assert "for 7 days" in text(visit("teach"))


def test_a_released_code_is_scored_in_its_own_market_whichever_is_chosen(visit):
    app = visit("teach", way="codes").text_area[0].set_value("Ana WOM-AQAV-V294-46G").run()
    assert app.table[0].value["Profit"].tolist() == ["24,541"] and "Millbrook" in app.info[0].value


def test_wrong_codes_keep_what_was_typed_and_then_have_to_wait(visit):
    app = visit("join")
    app.text_input[0].set_value("AAAAAA")
    app.text_input[1].set_value("Ana")
    for _ in range(limits.MAX_WRONG_CODES_A_VISIT):
        assert "No room" in button(app, "Join").click().run().error[0].value
    assert "Wait a minute" in button(app, "Join").click().run().error[0].value
    assert app.text_input[1].value == "Ana"


def test_without_the_database_the_game_goes_on_by_result_code(visit, monkeypatch):
    db = database()
    key, _ = opened(db, "A")
    teacher_actions.start_round(db, key, 1, False)
    student, teacher = visit("join", me="A"), visit("room", key=key)
    button(student, "Advertise high").click().run()

    def fail(*_, **__):
        raise UnavailableError

    monkeypatch.setattr(Database, "transaction", fail)
    button(student, "Advertise low").click().run()
    assert "Week 2 of" in text(student) and "not available" in student.warning[0].value

    def followed(page, app):
        return visit(page, **dict(parse_qsl(urlsplit(app.get("link_button")[0].proto.url).query)))

    alone = followed("play", student)
    for _ in range(11):
        button(alone, "Advertise low").click().run()
    assert "not available" in text(teacher.run())
    pasted = followed("teach", teacher).text_area[0].set_value(f"A {alone.code[0].value}").run()
    assert f"You score {pasted.table[0].value['Score'].iloc[0]} " in text(alone)
    assert "by result code" in button(visit("teach"), "Open a room").click().run().error[0].value


@pytest.mark.parametrize(
    "host", ["127.0.0.1", "127.8.0.2", "localhost", "app.localhost", "::1", "0.0.0.0"]
)
def test_addresses_that_a_phone_cannot_use(host):
    assert (
        hosting.is_local(host)
        and not hosting.is_local("192.0.2.7")
        and not hosting.is_local("a.example")
    )


def test_the_qr_code_gets_a_warning_or_the_computers_own_address(visit, monkeypatch):
    key, _ = opened(database())
    monkeypatch.setattr(hosting, "network_addresses", list)
    assert "Phones cannot open" in visit("room", key=key).warning[0].value
    monkeypatch.setattr(hosting, "network_addresses", lambda: ["192.0.2.7"])
    app = visit("room", key=key)
    assert not app.warning and "same Wi-Fi" in text(app)
    assert any("192.0.2.7:8501/join" in html.proto.body for html in app.get("html"))
