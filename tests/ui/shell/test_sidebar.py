from dataclasses import replace

import pytest

from tests.ui.driving import OPEN_GROUP, button, inputs, screen
from wom_core.business.record import Business
from wom_core.formats.business_file import dump_business
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import AIRLINE, CLEANING, DEFAULT, OPENING


def test_presets_reset_and_the_capacity_switch(visit):
    app = visit()
    app.selectbox(key="preset").select("Airline (illustration)").run()
    app.radio(key="mode_of_capacity").set_value("Variable").run()
    assert inputs(app) == vars(replace(AIRLINE, capacity=None))
    app.radio(key="mode_of_capacity").set_value("Constant").run()
    assert inputs(app) == vars(AIRLINE)
    assert inputs(button(app, "Reset").click().run()) == vars(OPENING)


def test_large_values_can_be_typed_and_then_slid(visit):
    app = visit().toggle(key="typed").set_value(True).run()
    for name, value in {"capacity": 1.0, "price": 450.0, "ad_cost": 2e6}.items():
        app.text_input(key=f"{name}_typed").set_value(str(value)).run()
    app.toggle(key="typed").set_value(False).run()
    assert not app.exception and not app.error
    assert app.slider(key="ad_cost").value == 2e6 < app.slider(key="ad_cost").max


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ad_low", 0.9),
        ("wom_weight", 7.0),
        ("price", -1.0),
        ("periods", 9999),
        ("market_size", 0.0),
    ],
)
def test_a_bad_value_is_explained_beside_its_input_and_the_rest_are_kept(name, value, visit):
    app = visit(scenario=AIRLINE, state=OPEN_GROUP | {"typed": True})
    app.text_input(key=f"{name}_typed").set_value(str(value)).run()
    for typed in (True, False):
        app.toggle(key="typed").set_value(typed).run()
        assert not app.exception and app.sidebar.error[0].value.startswith(PARAMETERS[name].words)
        assert inputs(app) == vars(AIRLINE) | {name: value}


@pytest.mark.parametrize(
    ("page", "key", "value"),
    [
        ("plan", "price", "abc"),
        ("states", "periods", "1e9"),
        ("plan", "wom_weight", "nan"),
        ("plan", "prize", "3"),
        ("plan", "baseline", "1_2"),
        ("plan", "name", "x" * 999),
        ("stress", "unsure", "price~9"),
        ("stress", "unsure", "~~"),
        ("play", "moves", "?"),
        ("play", "game", "cheat"),
        ("decide", "fit", "x"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_part_of_a_link_is_named(page, key, value, visit):
    app = visit(page, ad_cost="123", **{key: value})
    named = PARAMETERS[key].words if key in PARAMETERS else key
    assert named in app.warning[0].value and inputs(app)["ad_cost"] == 123 and not app.error


def test_a_typed_decimal_comma_is_read_and_an_unclear_one_is_asked_about(visit):
    app = visit().toggle(key="typed").set_value(True).run()
    assert inputs(app.text_input(key="price_typed").set_value("18,50").run())["price"] == 18.5
    app.text_input(key="ad_cost_typed").set_value("1,850").run()
    assert "1850 or 1.85" in app.sidebar.error[0].value and inputs(app)["ad_cost"] == 4800
    assert app.run().text_input(key="ad_cost_typed").value == "1,850"
    assert not app.text_input(key="ad_cost_typed").set_value("1850").run().error


def test_a_season_is_set_by_its_shape_or_by_numbers(visit):
    assert not visit().sidebar.expander[1].slider
    app = visit(state=OPEN_GROUP)
    assert "market_index" not in app.query_params
    for name, value in {"length": 4, "peak": 2, "strength": 50}.items():
        app.slider(key=f"season_{name}").set_value(value).run()
    assert inputs(app)["market_index"] == (1, 1.5, 1, 0.5)
    assert len(screen(app)["frame"]["bands"]) == 12
    app.slider(key="season_growth").set_value(10).run().slider(key="periods").set_value(40).run()
    assert inputs(app)["market_index"][36] == pytest.approx(1.1**9, abs=1e-3)
    assert visit(state=OPEN_GROUP, **app.query_params).slider(key="season_growth").value == 10

    app.radio(key="season_by").set_value("Numbers").run()
    app.text_area(key="market_index").set_value("0,8\n1\n1,3").run()
    app.text_area(key="capacity_index").set_value("1, x").run()
    assert inputs(app)["market_index"] == (0.8, 1, 1.3) and "'x'" in app.sidebar.error[0].value


def test_loading_a_scenario_file(visit):
    app = visit()
    upload = app.file_uploader(key="scenario_file")
    upload.set_value(
        (
            "s.json",
            dump_business(Business(scenario=CLEANING, name="Mine")).encode(),
            "application/json",
        )
    ).run()
    assert inputs(app) == vars(CLEANING) and app.text_input(key="scenario_name").value == "Mine"
    app.file_uploader(key="scenario_file").set_value(("s.json", b"{", "application/json")).run()
    assert "line 1" in app.sidebar.error[0].value and inputs(app) == vars(CLEANING)


@pytest.mark.parametrize(
    ("query", "scenario"),
    [
        ({}, OPENING),
        ({"present": "1", "tab": "profit", "utm_source": "mail"}, OPENING),
        ({"price": "19"}, replace(DEFAULT, price=19)),
        ({"name": "Mine"}, DEFAULT),
        ({"game": "informed"}, DEFAULT),
    ],
)
def test_a_partial_link_is_completed_from_the_new_restaurant(query, scenario, visit):
    assert inputs(visit(**query)) == vars(scenario)


def test_present_is_kept_in_the_link_and_puts_the_sidebar_away(visit):
    app = visit().toggle(key="present").set_value(True).run()
    assert app.query_params["present"] in ("1", ["1"]) and not app.sidebar.slider
    assert visit("lessons", present="1").toggle(key="present").value
    assert "present" not in app.toggle(key="present").set_value(False).run().query_params


def test_a_few_inputs_come_first_and_the_rest_fold_away(visit):
    def shown(app):
        return [slider.key for slider in app.sidebar.slider]

    assert shown(visit()) == ["wom_weight", "capacity", "price", "ad_cost"]
    assert set(PARAMETERS) <= set(shown(visit(state=OPEN_GROUP)))
    idle = set(PARAMETERS) - set(shown(visit(scenario=CLEANING, state=OPEN_GROUP)))
    assert idle == {"capacity", "unevenness", "turnaway_weight"}
    assert "ad_low" in shown(visit(ad_low="0.9"))  # a fault opens its group
