"""Each lesson's question and explanation, against its numbers and with its cause switched off."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import reference
from tests.ui.classroom.test_sentences import figure
from tests.ui.driving import button, reloaded, text
from wom_core import solve, stress_test, sweep
from wom_ui.classroom.lessons import LESSONS, reveal


def at_each_stop(name):
    return {value: reveal(name, value) for value in LESSONS[name].stops}


def line(chart, name):
    return np.array(next(t["y"] for t in json.loads(chart.as_json())["data"] if t["name"] == name))


def test_the_market_looks_bad_only_to_the_firm_that_waits():
    for found in at_each_stop("open").values():
        s, words = found.scenario, f"{found.finding} {found.why}"
        naive, aware = (line(found.chart, f"{firm} firm") for firm in ("Naive", "Aware"))
        assert figure(r"comes to (\S+),", words) == pytest.approx(naive[-1], abs=0.5)
        assert figure(r"ends on (\S+)\.", words) == pytest.approx(aware[-1], abs=0.5)
        assert ("stays out" in words) == (naive[-1] <= 0) and found.right == 2
        assert ("never in the red" in words) == (aware.min() >= 0)
        if aware.min() < 0:
            assert figure(r"is (\S+) in the red", words) == pytest.approx(-aware.min(), abs=0.5)
        plan = reference.naive_plan(s)
        if "do the same" in words:
            assert plan[0] == "H" and naive == pytest.approx(aware)
            continue
        waits = figure(r"waits for (\d+)", words) if "H" in plan else s.periods
        assert plan.startswith("L" * int(waits)) and plan[int(waits) :][:1] != "L"
        assert solve(s).aware.plan.index("H") < waits and aware[-1] > naive[-1]
        assert figure(r"mouth, earns (\S+)\.", words) > 0.99 * aware[-1]  # foresight alone does it
    quiet = solve(replace(reveal("open", LESSONS["open"].slider[3]).scenario, wom_weight=0))
    assert quiet.aware.operates and not quiet.naive.operates


def test_the_bistro_swings_where_it_is_said_to_and_only_if_those_turned_away_talk():
    every = at_each_stop("boom")
    for found in every.values():
        s, late = found.scenario, line(found.chart, "Naive firm")[6:]
        table = solve(s).naive.table[6:]
        told = [float(end) for end in re.findall(r"0\.\d\d", found.finding)]
        assert (told[0], told[-1]) == pytest.approx((late.min(), late.max()), abs=0.0051)
        swings = np.ptp(late) > 0.1
        assert found.right == (2 if swings else 0) and ("overfills" in found.why) == swings
        assert ("stops advertising high" in found.why) == ("H" not in reference.naive_plan(s)[6:])
        if "too few" in found.why or "seats for all" in found.why:
            assert table["turned_away"].any() == ("too few" in found.why)
        if swings:
            assert set(table["advertising"]) == {"H"} and table["turned_away"].any()
            assert (np.diff(np.sign(np.diff(late))) != 0).all()
            for off in ({"wom_weight": 0}, {"turnaway_weight": 0}):
                assert solve(replace(s, **off)).naive.table["reputation"].diff().min() > -0.02
    assert [every[seats].right for seats in (250, 270, 630)] == [0, 2, 0]


def test_looking_ahead_pays_between_an_easy_market_and_a_hard_one():
    every = list(at_each_stop("sway").values())
    for found in every:
        assert found.right == 1
        s, peak = found.scenario, found.scenario.ad_resistance
        table = sweep(s, "ad_resistance", [0.5, peak, 1000])
        assert table["naive_profit"][0] > 0.95 * table["aware_profit"][0] > 0
        assert table["aware_profit"][2] == 0 and table["voi_percent"][1] > 50
        assert solve(replace(s, ad_resistance=0.5)).naive.plan[0] == "H"
        parts = solve(s).voi_parts
        assert parts["word_of_mouth"] < 0.05 * parts["foresight"]
    assert solve(replace(every[0].scenario, wom_weight=0)).voi_percent > 50


def test_the_best_plan_is_fragile_and_reacting_keeps_most_of_it():
    every = at_each_stop("safe")
    exact = every.pop(0)
    s, best = exact.scenario, solve(exact.scenario)
    assert best.proven_optimal and exact.right == 0 and "loses nothing" in exact.why
    for found in every.values():
        fixed, reacting = (figure(rf"{w} averages ([\d,]+)", found.finding) for w in ("it", "sees"))
        lost = 100 * (1 - fixed / best.aware.profit)
        assert figure(r"loss of ([\d.]+)%", found.finding) == pytest.approx(lost, abs=0.6)
        assert found.right == (2 if lost > 25 else 1) and lost > 5 and "knife edge" in found.why
        assert reacting > 0.9 * best.aware.profit
    quiet = replace(s, wom_weight=0)
    assert stress_test(quiet, 0.01).table["mean"]["fixed"] > 0.97 * solve(quiet).aware.profit


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_asks_before_it_shows_and_a_reload_keeps_its_place(
    name, visit, charts, valid_figure
):
    app, lesson = visit("lessons").selectbox[0].set_value(name).run(), LESSONS[name]
    assert list(charts) == ["question"]
    valid_figure(charts["question"])
    button(app, lesson.options[0]).click().run()
    assert "You predicted" in [*app.info, *app.success][0].value
    for end in lesson.slider[1:3]:
        assert not app.slider[0].set_value(end).run().exception
        valid_figure(charts["lesson"])
        assert lesson.options[reveal(name, end).right] in app.info[0].value
    assert text(reloaded(visit, app, "lessons")) == text(app)
    other = next(other for other in LESSONS if other != name)
    assert not app.selectbox[0].set_value(other).run().slider
    assert app.selectbox[0].set_value(name).run().slider[0].value == end


@pytest.mark.parametrize(
    "place", ["x", "boom~9~270", "boom~1", "boom~1~nan", "boom~1~inf", "boom~1~5"]
)
def test_a_bad_place_in_a_link_is_named(place, visit):
    app = visit("lessons", lesson=place)
    assert "not a place in a lesson" in app.warning[0].value and not app.slider


def test_present_leaves_the_way_to_the_dashboard_out(visit):
    for query, count in (({}, 2), ({"present": "1"}, 1)):
        assert len(visit("lessons", lesson="boom~1~270", **query).button) == count
