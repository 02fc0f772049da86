import json
import re
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.core.classroom.rooms.test_rooms import finish_round, opened
from tests.ui.driving import button, text
from wom_core import limits, solve
from wom_core.classroom.game import Game, Move
from wom_core.classroom.result_codes import encode
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import Database, UnavailableError, database
from wom_core.model.presets import CLEANING, DEFAULT
from wom_ui.classroom.teacher import address
from wom_ui.kit.text import escaped

JARGON = r"aware|naive|X1|X₁|state [A-F]|best"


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
    button(app, "Advertise high").click().run()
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
    assert {"so_far", "paths", "costs"} <= set(charts)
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
    assert r"\$x\$" in app.warning[-1].value and app.expander[0].label == "1 line without a code"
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
    best = solve(teacher_actions.room(db, key).rounds[0].stage.scenario).aware
    for step in ("Close the round", "Reveal the answer"):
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
        s = teacher_actions.room(db, key).rounds[-1].stage.scenario
        best = solve(s).aware.plan
        slipped = best[:-1] + {"H": "L", "L": "H"}[best[-1]]
        plans = (
            {"A": best, "B": slipped, "C": slipped, "Late": "H"}
            if number > 1
            else dict.fromkeys("ABC", "H" * 12)
        )
        for name, plan in plans.items():
            play(db, name, number, plan)
        finish_round(db, key, number)
    app = visit("room", key=key)
    assert "Round 2 goes to A, with 100" in text(app)
    assert app.table[0].value[["Name", "Rank in round 2"]].values.tolist() == [
        ["A", "1"],
        ["B", "2"],
        ["C", "2"],
    ]
    assert re.search(
        "Week 12 cost the class most.* 3 who finished, 2 advertised",
        text(on_tab(app, "the-classs-choices")),
    )
    shares = json.loads(charts["share"].as_json())["data"][0]["y"]
    assert shares[0] == (1 if best[0] == "H" else 0.25)
    assert "3 did better and 0 worse" in text(on_tab(app, "round-against-round"))
    for chart in charts.values():
        valid_figure(chart)
    app.toggle(key="names_hidden").set_value(True).run()
    assert "goes to Player 1" in text(app) and '"A"' not in charts["rounds"].as_json()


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
        address.is_local(host)
        and not address.is_local("192.0.2.7")
        and not address.is_local("a.example")
    )


def test_the_qr_code_gets_a_warning_or_the_computers_own_address(visit, monkeypatch):
    key, _ = opened(database())
    monkeypatch.setattr(address, "network_addresses", list)
    assert "Phones cannot open" in visit("room", key=key).warning[0].value
    monkeypatch.setattr(address, "network_addresses", lambda: ["192.0.2.7"])
    app = visit("room", key=key)
    assert not app.warning and "same Wi-Fi" in text(app)
    assert any("192.0.2.7:8501/join" in own.proto.body for own in app.get("html"))
