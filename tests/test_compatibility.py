"""What users stored with a release must go on opening. Add fixtures here; never change one."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import wom_core
from tests.ui.business.managing import table
from tests.ui.driving import boxes, text
from wom_core import Scenario
from wom_core.analysis.uncertainty import Anchor, Uncertainty
from wom_core.business.levers import Adopted, Brief, Option, Setting
from wom_core.business.planner.ledger import settled
from wom_core.business.record import Actual, Business, Origins, Practice
from wom_core.classroom.game import Move
from wom_core.classroom.result_codes import decode
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import Database
from wom_core.classroom.stories import branch_of
from wom_core.formats.business_file import load_business
from wom_ui.shell.routes import FORMER, TITLES

FIXTURES = Path(__file__).parent / "fixtures"
SAVED = json.loads((FIXTURES / "format-1-links.json").read_text())
CONSTANT = Scenario(
    initial_reputation=0.35,
    ad_low=0.3,
    ad_high=0.6,
    ad_resistance=3,
    wom_weight=0.7,
    market_size=2000,
    reputation_value=40,
    reservation_utility=3,
    price=18,
    capacity_cost=6,
    ad_cost=2000,
    periods=16,
    capacity=350,
)
VARIABLE = Scenario(
    initial_reputation=0.3,
    ad_low=0.4,
    ad_high=0.7,
    ad_resistance=4,
    wom_weight=0.15,
    market_size=2500,
    reputation_value=45,
    reservation_utility=4,
    price=20,
    capacity_cost=9,
    ad_cost=2000,
    periods=12,
    capacity=None,
)


def test_a_format_1_scenario_file():
    saved = (FIXTURES / "format-1-scenario.json").read_bytes()
    assert load_business(saved) == Business(scenario=CONSTANT, name="Restaurant (illustration)")


def test_a_format_1_link(visit):
    query = dict(parse_qsl(urlsplit(SAVED["link"]).query))
    for page, words in (
        ("overview", "capacity variable → 350"),
        ("stress", "price (p) ±5% and market size (Λ) ±10%. Demand noise: 3%"),
        ("play", "Period 4 of 16"),
    ):
        app = visit(page, **query)
        assert not app.warning and app.session_state["inputs"].values == vars(CONSTANT)
        assert any(words in block.value for block in [*app.markdown, *app.caption])
        assert app.session_state["inputs"].about.name == "Café & co"


def test_format_1_result_codes():
    assert decode(SAVED["constant_code"], CONSTANT).plan == "HHLHLHLLLHLHLLLL"
    game = decode(SAVED["variable_code"], VARIABLE)
    assert game.plan == "HHH" + "L" * 9 and game.informed and not game.practice
    assert game.table["capacity"].tolist() == list(range(0, 1200, 100))


WHOLE = Business(
    scenario=replace(
        CONSTANT,
        periods=52,
        satisfaction=0.9,
        serving_cost=4,
        market_index=tuple(round(0.74 + 0.01 * week, 3) for week in range(52)),
        capacity_index=(1, 1.25),
    ),
    name="Café & co",
    currency="EUR",
    period="week",
    start=date(2027, 1, 4),
    today=Practice(420, 600, 18, 350),
    uncertainty=Uncertainty((("price", 0.05), ("market_size", 0.1)), 0.03, (-0.5,)),
    origins=Origins.of({"price": "judged", "market_size": "measured", "wom_weight": "assumed"}),
    caveats=("fitted", "unchecked"),
    baseline=VARIABLE,
)


def test_a_format_2_scenario_file():
    assert load_business((FIXTURES / "format-2-scenario.json").read_bytes()) == WHOLE


def test_a_format_2_link_and_code(visit):
    saved = json.loads((FIXTURES / "format-2-links.json").read_text())
    app = visit(**dict(parse_qsl(urlsplit(saved["link"]).query)))
    opened = app.session_state["inputs"]
    assert replace(opened.about, scenario=Scenario(**opened.values)) == WHOLE
    assert opened.extras == {"lever": "price"} and "forecast check" in app.warning[0].value
    assert decode(saved["code"], WHOLE.scenario).plan == "HL" * 26


FOLLOWED = replace(
    WHOLE,
    scenario=replace(CONSTANT, price=20),
    period="day",
    shut=(5, 6),
    uncertainty=Uncertainty((("price_drop", 0.5), ("price", 0.05)), 0.03, (), Anchor(18, 600, 0.9)),
    caveats=("unchecked", "described", "movedwom"),
    brief=Brief(("capacity",), (("price", (17, 20)),), 12_000, 5, ("constant", "season")),
    options=(Option("=Dearer", Setting(21, 400, 500, 1200, (200, 600), None, 3, 40)),),
    adopted=Adopted(Setting(20, 350, 600, 1200, rhythm=None), CONSTANT),
    actuals=(Actual(431, 350, 1200, 20), Actual(None, None, 600, 20), Actual(0, 0, 600, 20)),
)


def test_a_format_3_file_and_link(visit):
    assert load_business((FIXTURES / "format-3-scenario.json").read_bytes()) == FOLLOWED
    saved = json.loads((FIXTURES / "format-3-links.json").read_text())
    app = visit("data", **dict(parse_qsl(urlsplit(saved["link"]).query)))
    assert app.session_state["my_business"].business == settled(FOLLOWED)
    assert app.text_input(key="answer_requests").value == "420"
    assert app.selectbox(key="draft_period").value == "month" and not app.error


@pytest.mark.parametrize("plain", [False, True], ids=["a business", "a plain scenario"])
def test_format_3_links_to_decide_and_track_keep_all_their_parts(plain, visit):
    saved = json.loads((FIXTURES / "format-3-links.json").read_text())
    query = dict(parse_qsl(urlsplit(saved["link"]).query))
    for key in ("door", "answers", *["today"] * plain):
        del query[key]
    expected = replace(FOLLOWED, today=None) if plain else settled(FOLLOWED)
    app = visit("decide", **query, tab="options")
    assert app.session_state["my_business"].business == expected and not app.error
    assert "=Dearer" in app.table[1].value["Option"].iloc[-1]
    assert app.checkbox(key="lock_capacity").value and "forecast check" in app.warning[0].value
    app = visit("track", **query)
    assert app.session_state["my_business"].business == expected and not app.error
    assert "On Thu 7 Jan 2027, charge" in text(app)
    assert [row["cells"]["requests"] for row in table(app)["rows"][:3]] == ["431", "", "0"]


@pytest.mark.parametrize("view", [{}, {"tab": "exact-profit-curves"}])
def test_a_link_to_a_lever_on_decide_opens_its_exact_curve(view, visit, charts):
    app = visit("decide", CONSTANT, lever="price", **view)
    assert "curve" in charts and "the peak is at a price of 26.798" in text(app)
    assert boxes(app) and app.query_params["price"]
    assert "my_business" not in app.session_state or not app.session_state["my_business"].business


def test_a_format_1_links_caveats_and_missing_values(visit):
    app = visit(price="19", fit="fitted-guessed-oneprice")
    assert app.session_state["inputs"].values == vars(replace(CONSTANT, price=19))
    assert "are guesses" in app.warning[0].value and "price never varied" in app.warning[0].value


def test_public_names_and_routes():
    names = {"Scenario", "solve", "simulate", "state_bands", "sweep", "feedback_rule"}
    assert names <= set(wom_core.__all__)
    routes = {"states", "sensitivity", "model", "paper", "study", "stress", "decide", "data"}
    routes |= {"plan", "play", "teach", "lessons", "track"}
    assert routes <= {*TITLES, *FORMER}


def test_the_games_markets_and_luck_never_change():
    saved = json.loads((FIXTURES / "format-3-codes.json").read_text())
    for key, (code, profit) in saved.items():
        assert round(decode(code, branch_of(key, None).scenario).profit) == profit


def test_a_room_of_schema_1(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript((FIXTURES / "rooms-1.sql").read_text(encoding="utf-8"))
    db = Database(f"sqlite:///{tmp_path}/old.db")
    room = teacher_actions.room(db, "teachers-key")
    assert [(own.name, own.shown) for own in room.students] == [("Zoë", "Zoë"), ("B", "Player 2")]
    assert [own.state for own in room.rounds] == ["revealed", "open"]
    assert teacher_actions.games(db, "teachers-key")[0][1].plan == "HLL" * 4
    assert student_actions.move(db, "token-1", 2, 2, Move(False, 50)).moves == (
        (True, 300),
        (False, 50),
    )


def test_an_old_link_to_teach_still_takes_codes_for_its_scenario(visit):
    app = visit("teach", CONSTANT).text_area[0].set_value(f"A {SAVED['constant_code']}").run()
    assert app.table[0].value["Score"].tolist() == ["100"]


@pytest.mark.parametrize(
    ("route", "query", "shown"),
    [
        ("sensitivity", {}, "sweep"),
        ("sensitivity", {"tab": "two-inputs"}, "map"),
        ("sensitivity", {"tab": "all-inputs"}, "tornado"),
        ("curves", {}, "curve"),
        ("curves", {"lever": "both"}, "surface"),
        ("paper", {"figure": "cycle"}, "figure"),
        ("study", {}, "swings"),
        ("study", {"tab": "distribution"}, "distribution"),
        ("study", {"tab": "by-states"}, "by_states"),
        ("states", {"tab": "what-is-proved"}, "switching"),
    ],
)
def test_a_merged_pages_link_opens_the_same_view(route, query, shown, visit, charts):
    scenario = replace(CONSTANT, capacity=None, periods=8)
    app = visit(route, scenario, **query)
    assert shown in charts and app.session_state["inputs"].values == vars(scenario)
    if shown == "map":
        assert "Value of information over price (p) and ad resistance" in charts["map"].description
    assert [fold.proto.expanded for fold in app.expander if fold.label == "Distribution"] != [
        "tab" not in query
    ]
