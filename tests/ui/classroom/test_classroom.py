import json
from dataclasses import replace

import pytest

from tests.ui.driving import button, text
from wom_core import solve
from wom_core.classroom.codes import encode
from wom_core.classroom.game import Game, Move
from wom_core.presets import CLEANING, DEFAULT
from wom_ui.classroom.lessons import LESSONS
from wom_ui.kit.text import escaped


def test_the_game_gives_nothing_away_and_undo_needs_practice(visit):
    app = visit("play", game="fixed")
    button(app, "Advertise high").click().run()
    assert not app.sidebar.slider and "Undo" not in [b.label for b in app.button]
    for secret in ("aware", "word of mouth", "state ", f"{solve(DEFAULT).aware.profit:,.0f}"):
        assert secret not in text(app).lower()
    app = button(visit("play", game="informed-practice"), "Advertise low").click().run()
    assert "Period 2" in text(app) and "Word of mouth" in text(app)
    assert "Period 1" in text(button(app, "Undo").click().run())


def test_a_variable_game_asks_for_capacity_and_ends_in_a_debrief(visit, charts, valid_figure):
    app = button(visit("play", replace(CLEANING, periods=2)), "Advertise high").click().run()
    assert "capacity" in app.error[0].value
    app.number_input(key="my_capacity").set_value(50.0)
    for _ in range(2):
        button(app, "Advertise high").click().run()
    assert "costliest move" in text(app) and app.code[0].value.startswith("WOM-")
    app.session_state["inputs"].extras["tab"] = "cost-of-each-move"
    assert not app.run().exception and {"so_far", "paths", "costs"} <= set(charts)
    for chart in charts.values():
        valid_figure(chart)
    assert "Period 1" in text(button(app, "Discard these moves").click().run())


def test_names_stay_text_on_the_leaderboard(visit, charts, valid_figure):
    code = encode(Game(DEFAULT, (Move(True),) * 16))
    app = visit("teach").text_area[0].set_value(f"<b>A</b> {code}\n$x$ WOM-1234-5678").run()
    assert app.dataframe[0].value["Name"].tolist() == ["<b>A</b>"]
    assert r"\$x\$" in app.warning[0].value
    assert "<b>" not in json.loads(charts["class"].as_json())["data"][0]["text"][0]
    valid_figure(charts["class"])
    assert escaped("[a](b) wom_weight _x_") == r"\[a\](b) wom_weight \_x\_"


@pytest.mark.parametrize("title", LESSONS)
def test_a_lesson_shows_its_chart_only_after_a_prediction(title, visit, charts, valid_figure):
    app = visit("lessons", state={"lesson": title})
    assert not charts
    app.radio[0].set_value(LESSONS[title].options[0]).run()
    button(app, "Commit and see").click().run()
    for end in LESSONS[title].slider[1:3]:
        assert not app.slider[0].set_value(type(app.slider[0].value)(end)).run().exception
        valid_figure(charts["lesson"])
