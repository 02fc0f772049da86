import json
from dataclasses import replace

import pytest

from benchmarks import draws
from tests.ui.driving import button, text
from tests.ui.test_pages import EXTREMES
from wom_core import solve
from wom_core.files.links import pack
from wom_core.paper.experiments import cycling_example
from wom_core.parameters import PARAMETERS
from wom_core.presets import AIRLINE, CLEANING, DEFAULT


@pytest.mark.parametrize("name", PARAMETERS)
def test_sensitivity_to_any_parameter(name, visit, charts):
    for scenario in (AIRLINE, EXTREMES[1]):
        assert not visit("sensitivity", scenario, vary=name).error
        assert charts["sweep"].layout["xaxis"]["title"]["text"] == PARAMETERS[name].label


def test_plan_opens_on_a_plain_difference_and_follows_a_slider(visit):
    app = visit()
    assert DEFAULT.capacity and solve(DEFAULT).voi_percent > 30
    app.slider(key="price").set_value(19.0).run()
    assert f"{solve(replace(DEFAULT, price=19)).aware.profit:,.0f}" in app.markdown[0].value
    assert app.query_params["price"] in ("19", ["19"])


def test_plan_explains_a_market_without_buyers(visit):
    assert "nobody would buy" in text(visit(reputation_value="20"))


def test_states_explains_the_missing_thresholds(visit):
    assert "do not exist" in text(visit("states", CLEANING))


def test_a_gap_is_shown_and_a_further_search_closes_it(visit):
    scenario = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="quick").proven_optimal)
    app = visit(scenario=scenario)
    assert "not a proven best" in app.info[0].value and app.metric[3].value == "Best found"
    button(app, "Search further").click().run()
    assert not app.info and app.metric[3].value == "Proven best"


def test_only_a_fragile_plan_is_flagged(visit):
    assert "fragile" in visit(scenario=cycling_example()).get("page_link")[0].proto.label
    assert not visit().get("page_link")


def test_a_baseline_is_compared_drawn_and_kept_in_the_link(visit, charts):
    app = button(visit(), "Pin as baseline").click().run()
    app.slider(key="price").set_value(19.0).run()
    assert "price 18 → 19" in text(app) and pack(DEFAULT) in app.query_params["baseline"]
    assert "Aware, baseline" in [
        t["name"] for t in json.loads(charts["reputation"].as_json())["data"]
    ]
