"""Each lesson's question and explanation, against its numbers."""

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


def test_the_market_looks_bad_only_to_the_firm_that_waits():
    found = across("A market that looks bad")[0]
    result = solve(found.scenario)
    assert found.right == 2 and not result.naive.operates and result.naive.plan.startswith("LLL")
    assert result.aware.table["profit"][0] < result.naive.table["profit"][0] < 0


def test_the_crowds_come_with_low_ads_and_campaigns_with_room_to_spare():
    found = across("Boom and bust")
    table = solve(found[0].scenario).naive.table
    crowded = table[table["turned_away"] > 0]
    after = table.loc[crowded.index[:-1] + 1]
    assert set(crowded["advertising"]) == {"L"} and crowded["reputation"].min() > 0.9
    assert set(after["advertising"]) == {"H"} and (after["fill_rate"] == 1).all()
    assert after["demand"].between(1, 20).all() and found[0].scenario.wom_weight > 0.9
    assert (found[0].right, found[-1].right) == (2, 0)


def test_knowledge_pays_between_an_easy_market_and_a_hopeless_one():
    for found in across("When knowing pays most"):
        s, peak = found.scenario, found.scenario.ad_resistance
        table = sweep(s, "ad_resistance", [0.5, peak, 1000])
        assert table["naive_profit"][0] > 0.95 * table["aware_profit"][0] > 0
        assert table["aware_profit"][2] == 0 and table["voi_percent"][1] > 50
    assert across("When knowing pays most")[0].right == 1


def test_the_best_plan_is_fragile_and_reacting_keeps_most_of_it():
    found = across("How safe is the best plan?", 3)
    assert (found[0].right, found[1].right) == (2, 0)
    s, result = found[0].scenario, solve(found[0].scenario)
    assert result.proven_optimal
    for error in (0.01, 0.03):
        assert stress_test(s, error).table["mean"]["rule"] > 0.8 * result.aware.profit


@pytest.mark.parametrize("title", LESSONS)
def test_a_lesson_shows_its_chart_only_after_a_prediction(title, visit, charts, valid_figure):
    app = visit("lessons", state={"lesson": title})
    assert not charts
    app.radio[0].set_value(LESSONS[title].options[0]).run()
    button(app, "Commit and see").click().run()
    for end in LESSONS[title].slider[1:3]:
        assert not app.slider[0].set_value(type(app.slider[0].value)(end)).run().exception
        valid_figure(charts["lesson"])
