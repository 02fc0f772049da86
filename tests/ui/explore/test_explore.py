import json
import re
from dataclasses import replace

import pytest

from benchmarks import draws
from tests.ui.driving import button, text
from tests.ui.test_pages import EXTREMES
from wom_core import solve
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import AIRLINE, BISTRO, CLEANING, DEFAULT
from wom_core.model.scenario_text import pack
from wom_core.paper.experiments import cycling_example
from wom_ui.explore.plan.reasons import why_they_differ


@pytest.mark.parametrize("name", PARAMETERS)
def test_sensitivity_to_any_parameter(name, visit, charts):
    for scenario in (AIRLINE, EXTREMES[1]):
        assert not visit("sensitivity", scenario, vary=name).error
        assert charts["sweep"].layout["xaxis"]["title"]["text"] == PARAMETERS[name].label


def test_plan_opens_on_a_plain_difference_and_follows_a_slider(visit):
    app = visit(scenario=DEFAULT)
    assert DEFAULT.capacity and solve(DEFAULT).voi_percent > 30
    app.slider(key="price").set_value(19.0).run()
    assert f"{solve(replace(DEFAULT, price=19)).aware.profit:,.0f}" in text(app)
    assert app.query_params["price"] in ("19", ["19"])


def test_plan_explains_a_market_without_buyers(visit):
    assert "nobody would buy" in text(visit(reputation_value="20"))


def test_states_explains_the_missing_thresholds(visit):
    assert "do not exist" in text(visit("states", CLEANING, tab="thresholds"))


def test_a_gap_is_shown_and_a_further_search_closes_it(visit):
    scenario = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="quick").proven_optimal)
    app = visit(scenario=scenario)
    assert "not a proven best" in app.info[0].value and app.metric[3].value == "Best found"
    button(app, "Search further").click().run()
    assert not app.info and app.metric[3].value == "Proven best"


def test_only_a_fragile_plan_is_flagged(visit):
    app = visit(scenario=cycling_example())
    assert (
        app.metric[3].value == "Proven, but fragile"
        and "fragile" in app.get("page_link")[-1].proto.label
    )
    assert visit().metric[3].value == "Proven best"


def test_a_baseline_is_compared_drawn_and_kept_in_the_link(visit, charts):
    app = button(visit(scenario=DEFAULT), "Pin as baseline").click().run()
    app.slider(key="price").set_value(19.0).run()
    assert "price 18 → 19" in text(app) and pack(DEFAULT) in app.query_params["baseline"]
    gain = solve(replace(DEFAULT, price=19)).aware.profit - solve(DEFAULT).aware.profit
    assert app.metric[0].delta == f"{gain:+,.0f}"
    assert "Aware, baseline" in [
        t["name"] for t in json.loads(charts["reputation"].as_json())["data"]
    ]


def test_why_the_firms_differ_in_the_two_restaurants(visit):
    result = solve(DEFAULT)
    early = (result.aware.table["profit"] - result.naive.table["profit"])[:4].sum()
    share = early / (result.aware.profit - result.naive.profit)
    assert result.naive.table["demand"].gt(0).idxmax() == 4
    assert re.search(
        f"new restaurant.* first 4 periods.* {share:.0%} of the gap", text(visit(scenario=DEFAULT))
    )
    assert "over-advertises: it goes high in 12 periods instead of 3" in text(
        visit(scenario=BISTRO)
    )


def test_the_reason_given_is_true_of_the_period_tables():
    kinds = set()
    for s in [
        *draws.paper(250, 12, 3),
        *draws.paper(80, 12, 3, "variable"),
        *draws.hard(120, 12, 3),
    ]:
        result = solve(s)
        said, aware, naive = why_they_differ(result), result.aware.table, result.naive.table
        more = naive.sum(numeric_only=True) - aware.sum(numeric_only=True)
        truths = {
            "never gets": not naive["demand"].any(),
            "no customers in its first": naive["demand"][0] == 0 and naive["advertising"][0] == "L",
            "over-advertises": more["ad_spend"] > 0,
            "too little": more["ad_spend"] < 0,
            "as much": more["ad_spend"] == pytest.approx(0, abs=1e-6),
            "fewer customers": more["served"] < 0,
            "turns away": more["turned_away"] > 0,
        }
        assert bool(said) == (result.voi_percent > 1e-9)
        assert all(holds for words, holds in truths.items() if words in said)
        kinds |= {words for words in truths if words in said}
    assert kinds == set(truths)


def test_a_message_on_a_page_uses_labels(visit):
    app = visit(price="5", ad_low="7")
    said = " ".join(own.value for own in [*app.error, *app.warning])
    assert "above the capacity cost," in said and "Low ad level must" in said and "_" not in said
