"""Each lesson's question and explanation, against its numbers and with its cause switched off."""

import json
from dataclasses import replace

import numpy as np
import pytest

from tests.ui.driving import button
from wom_core import simulate, solve, stress_test, sweep
from wom_ui.classroom.lessons import LESSONS, reveal


def across(title, count=5):
    _, least, most, start, step = LESSONS[title].slider
    values = [start, *(round(v / step) * step for v in np.linspace(least, most, count))]
    return [reveal(title, value) for value in values]


def test_early_campaigns_win_as_nobody_is_turned_away():
    for found in across("When to advertise"):
        table = simulate(found.scenario, "4H-8L").table
        assert found.right == 0 and not table["turned_away"].any()
        assert table["reputation"].is_monotonic_increasing


def test_early_campaigns_do_not_win_if_reputation_does_not_last():
    forgetful = replace(
        reveal("When to advertise", 4).scenario,
        wom_weight=1,
        satisfaction=0.6,
        initial_reputation=0.6,
    )
    early, late = (simulate(forgetful, plan).profit for plan in ("4H-8L", "8L-4H"))
    assert early == pytest.approx(late)


def test_the_market_looks_bad_only_to_the_firm_that_waits():
    found = across("Open, or stay out?")[0]
    result = solve(found.scenario)
    assert found.right == 2 and not result.naive.operates and result.naive.plan.startswith("LLL")
    assert result.aware.table["profit"][0] < result.naive.table["profit"][0] < 0
    assert result.far_sighted.profit > 0.99 * result.aware.profit  # foresight alone does it
    quiet = solve(replace(found.scenario, wom_weight=0))
    assert quiet.aware.operates and not quiet.naive.operates
    assert solve(replace(found.scenario, initial_reputation=0.7)).naive.operates


def test_the_drops_that_are_counted_are_those_on_the_chart():
    for found in across("Ads that pay at once", 11):
        lines = json.loads(found.chart.as_json())["data"]
        drops = sum(
            np.diff(next(line["y"] for line in lines if line["name"] == "Naive firm")) < -0.1
        )
        assert f"has {drops or 'no'} drop" in found.finding


def test_ads_overfill_the_bistro_and_it_swings_only_if_those_turned_away_talk():
    found = across("Ads that pay at once")
    s = found[0].scenario
    table = solve(s).naive.table
    crowded = table[table["turned_away"] > 0]
    after = table.loc[crowded.index[:-1] + 1]
    assert set(crowded["advertising"]) == {"H"} and s.wom_weight > 0.5
    assert (after["fill_rate"] == 1).all() and (
        after["next_reputation"] > after["reputation"]
    ).all()
    assert (found[0].right, found[-1].right) == (2, 0)
    for off in ({"wom_weight": 0}, {"turnaway_weight": 0}):
        assert solve(replace(s, **off)).naive.table["reputation"].diff().min() > -0.02


def test_looking_ahead_pays_between_an_easy_market_and_a_hard_one():
    every = across("When looking ahead pays most")
    for found in every:
        s, peak = found.scenario, found.scenario.ad_resistance
        table = sweep(s, "ad_resistance", [0.5, peak, 1000])
        assert table["naive_profit"][0] > 0.95 * table["aware_profit"][0] > 0
        assert table["aware_profit"][2] == 0 and table["voi_percent"][1] > 50
        assert solve(replace(s, ad_resistance=0.5)).naive.plan[0] == "H"
        parts = solve(s).voi_parts
        assert parts["word_of_mouth"] < 0.05 * parts["foresight"]
    assert every[0].right == 1 and solve(replace(every[0].scenario, wom_weight=0)).voi_percent > 50


def test_the_best_plan_is_fragile_and_reacting_keeps_most_of_it():
    found = across("How safe is the best plan?", 3)
    assert (found[0].right, found[1].right) == (2, 0)
    s, result = found[0].scenario, solve(found[0].scenario)
    assert result.proven_optimal
    for error in (0.01, 0.03):
        assert stress_test(s, error).table["mean"]["rule"] > 0.8 * result.aware.profit
    quiet = replace(s, wom_weight=0)
    assert stress_test(quiet, 0.01).table["mean"]["fixed"] > 0.97 * solve(quiet).aware.profit


@pytest.mark.parametrize("title", LESSONS)
def test_a_lesson_opens_with_a_picture_and_shows_its_answer_only_after_a_prediction(
    title, visit, charts, valid_figure
):
    app = visit("lessons", state={"lesson": title})
    assert list(charts) == ["question"]
    valid_figure(charts["question"])
    app.radio[0].set_value(LESSONS[title].options[0]).run()
    button(app, "Commit and see").click().run()
    for end in LESSONS[title].slider[1:3]:
        assert not app.slider[0].set_value(type(app.slider[0].value)(end)).run().exception
        valid_figure(charts["lesson"])


def test_present_leaves_the_way_to_the_dashboard_out(visit):
    done = {"predictions": {"When to advertise": "Evenly spread out"}}
    for query, count in (({}, 2), ({"present": "1"}, 1)):
        assert len(visit("lessons", state=done, **query).button) == count
