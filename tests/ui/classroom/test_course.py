"""What Teach offers, against the dashboard that its links open."""

import re
from dataclasses import replace
from html import unescape
from io import BytesIO
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest

from benchmarks import reference
from tests.core.classroom.rooms.test_rooms import finish_round
from tests.core.classroom.test_homework import far_sighted_profit, following
from tests.ui import driving
from tests.ui.classroom.test_classroom import text
from tests.ui.classroom.test_sentences import figure
from wom_core.classroom import homework
from wom_core.classroom.debrief import debrief, yardstick
from wom_core.classroom.game import Game, Move
from wom_core.classroom.leaderboard import Standings, every_round
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import database
from wom_core.classroom.stories import STORIES, branch_of, every_branch
from wom_core.formats.csv_export import as_csv
from wom_core.model.presets import BISTRO, CLEANING, ESCAPE_ROOM, NOODLE_BAR
from wom_core.theory.balance import balance
from wom_ui.classroom import guide
from wom_ui.classroom.teacher.homework import document
from wom_ui.kit.text import amount

HOME = "http://localhost:8501/"


def opened(visit, link):
    parts = urlsplit(unescape(link))
    page = [parts.path.strip("/")] if parts.path.strip("/") else []
    app = visit(*page, **dict(parse_qsl(parts.query)))
    assert not app.session_state["inputs"].notices
    return app


def figures(app):
    """On the first screen."""
    return driving.screen(app)["frame"]["texts"]


@pytest.mark.parametrize("informed", [False, True])
@pytest.mark.parametrize(
    ("market", "custom", "noisy"),
    [
        *((key, None, False) for key in STORIES if key != "own"),
        ("staff", None, True),
        ("own", BISTRO, False),
        ("own", CLEANING, False),
        ("own", CLEANING, True),
    ],
)
def test_phone_projector_file_and_dashboard_give_one_set_of_profits(
    market, custom, noisy, informed, visit
):
    db = database()
    key = teacher_actions.open_room(db, branch_of(market, lambda: custom), noisy, "")
    student_actions.join(db, teacher_actions.room(db, key).code, "", "A", "A", "")
    teacher_actions.start_round(db, key, 1, informed)
    game = student_actions.move(db, "A", 1, 1, Move(False)).game
    finish_round(db, key, 1)
    s, found = game.scenario, debrief(game)
    played = Standings({1: found}, found.yardstick)
    row = pd.read_csv(BytesIO(as_csv(every_round([played], {1: "A"})))).iloc[0]
    best, naive, theirs = (amount(row[name]) for name in ("best_profit", "naive_profit", "profit"))

    phone, projector = visit("join", me="A"), visit("room", key=key)
    assert re.search(f"made {theirs}\\. .* {best}\\. .* {naive} and scores 50", text(phone))
    assert re.search(f"{best} .*{theirs} profit.*{naive} \\w+, and a score of 50", text(projector))

    dashboard = opened(visit, projector.get("link_button")[0].proto.url)
    known = reference.enumerate_best(s), reference.plan_profit(s, reference.naive_plan(s))
    shown = figures(dashboard)["aware"], figures(dashboard)["naive"]
    assert shown == tuple(map(amount, known))
    notices = text(dashboard)
    if noisy:
        assert re.search(
            f"cannot show.* {best} .* {naive}\\. .* {shown[0]} and {shown[1]}", notices
        )
        driving.edit(dashboard, price=s.price + 1)
        assert "cannot show" not in text(dashboard)
    else:
        assert shown == (best, naive) and "cannot show" not in notices


@pytest.mark.parametrize("branch", every_branch(), ids=lambda branch: branch.key)
def test_the_naive_player_who_finishes_a_game_is_the_one_it_is_measured_against(branch):
    s = branch.scenario
    for noisy in {False, s.capacity is None}:
        naive = yardstick(s, noisy).naive_table
        begun = Game(s, noisy=noisy).after(naive["advertising"][0] == "H", naive["capacity"][0])
        found = debrief(begun)
        assert found.moves["advertising"].tolist() == naive["advertising"].tolist()
        whole_customers = s.capacity_cost * s.periods if s.capacity is None and not noisy else 1e-6
        assert found.profit == pytest.approx(naive["profit"].sum(), abs=whole_customers)
        assert found.score == pytest.approx(50, abs=2 if noisy else 0)


def test_the_demonstrations_links_open_their_markets_in_present_with_their_questions(visit):
    teach = visit("teach", way="demonstration")
    assert text(driving.reloaded(visit, teach, "teach")) == text(teach)
    for step, link in zip(guide.STEPS, teach.get("link_button"), strict=True):
        app = opened(visit, link.proto.url)
        assert driving.inputs(app) == vars(step.scenario) and app.toggle(key="present").value
        assert step.ask in text(teach) and step.ask in text(app)


def test_the_demonstrations_answers_hold():
    early, rule, settling, mattering = (step.finding() for step in guide.STEPS)
    for pattern, plan in {
        r"(\S+) in period 6": "LLLLLHLLLLLL",
        r"(\S+) in period 1": "HLLLLLLLLLLL",
        r"and makes (\S+)\.": "H" * 12,
    }.items():
        assert figure(pattern, early) == round(reference.plan_profit(ESCAPE_ROOM, plan))
    assert figure(r"beat (\S+):", early) == round(reference.enumerate_best(ESCAPE_ROOM))

    s, below, until = NOODLE_BAR, figure(r"below (0\.\d+)", rule), figure(r"to period (\d+)", rule)
    plan, profit = following(s, lambda t, reputation: "LH"[t < until and reputation < below])
    assert profit == pytest.approx(reference.enumerate_best(s))
    assert [t + 1 for t in range(12) if plan[t] == "H"] == [2, 4, 7] and "2, 4 and 7" in rule

    def last_swing(market):
        reputation = [np.array(market.initial_reputation)]
        for _ in range(300):
            reputation.append(reference.period(market, reputation[-1], market.ad_low)[1])
        return abs(reputation[-1] - reputation[-2])

    places, weight = figure(r"with (\d+) places", settling), figure(r"weight of (0\.\d+)", settling)
    calmed = replace(s, capacity=places), replace(s, wom_weight=weight)
    assert last_swing(s) > 0.3 and max(map(last_swing, calmed)) < 1e-6
    assert figure(r"back (\S+) times", settling) == round(-balance(s).slope, 2)

    patterns = (r"worth (\S+)\.", r"falls to (\S+) with", r"and to (\S+) with")
    for pattern, market in zip(patterns, (s, *calmed), strict=True):
        worth = reference.enumerate_best(market) - far_sighted_profit(market)
        assert figure(pattern, mattering) == pytest.approx(worth, abs=0.5)


@pytest.mark.parametrize("seed", ["My class", "<b>Autumn</b>"])
def test_each_link_of_the_key_shows_its_answer_and_the_sheet_has_none(seed, visit):
    drawn = homework.sheet(seed)
    sheet, key = document([drawn], HOME), document([drawn], HOME, seed)
    assert "<b>Autumn" not in key and "Autumn" not in sheet and sheet.count("<li>") == 6
    answers = key.split("<li>")[1:]
    apps = [opened(visit, re.search('href="(.*?)"', answer)[1]) for answer in answers]
    shown = {0: ["you"], 1: ["you"], 2: ["aware", "naive"], 4: ["you", "naive"]}
    for number, names in shown.items():
        for name in names:
            told = f"<b>{figures(apps[number])[name]}</b>"
            assert told in answers[number] and told not in sheet
    assert f"{drawn.balance.reputation:.2f}" in text(apps[3])
    assert figures(apps[5])["word_of_mouth"] == "0"
    assert f"w = {driving.inputs(apps[5])['wom_weight']}<" in answers[5]
    a, b, c = map(float, re.search(r"(\S+) R′² − (\S+) R′ \+ (\S+) = 0", answers[3]).groups())
    assert figure(r"k is\s+(0\.\d+)", answers[3]) == pytest.approx(
        max(np.roots([a, -b, c])), abs=1e-3
    )
    assert driving.inputs(opened(visit, re.search('href="(http.*?)"', sheet)[1])) == vars(
        drawn.scenario
    )


def test_a_reload_keeps_the_homeworks_seed(visit):
    app = visit("teach", way="homework")
    app.text_input[0].set_value("Autumn *MBA*")
    app.number_input[0].set_value(2)
    driving.button(app, "Make the sheets").click().run()
    assert app.get("download_button")[0].proto.label == r"2 sheets for “Autumn \*MBA\*”"
    assert driving.reloaded(visit, app, "teach").text_input[0].value == "Autumn *MBA*"
