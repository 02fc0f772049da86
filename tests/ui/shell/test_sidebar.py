from dataclasses import replace

import pytest

from tests.ui.driving import boxes, button, edit, inputs, screen, sent_to
from wom_core.business.record import Business
from wom_core.formats.business_file import dump_business
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import AIRLINE, CLEANING, DEFAULT, OPENING


def test_presets_reset_and_the_capacity_switch(visit):
    app = edit(visit(), preset="Airline (illustration)", is_variable=True)
    assert inputs(app) == vars(replace(AIRLINE, capacity=None))
    assert inputs(edit(app, is_variable=False)) == vars(AIRLINE)
    assert sent_to("inputs", app.sidebar)["preset"] == "Airline (illustration)"
    assert inputs(button(app, "Reset").click().run()) == vars(OPENING)


def test_an_edit_counts_once_and_only_for_its_own_visit(visit):
    app = edit(visit(), price=19)
    button(app, "Reset").click().run()  # the browser's last message is still there
    assert inputs(app.run()) == vars(OPENING)
    app.session_state["edits"] = {"sent": {"visit": "another", "edits": [[9, "price", 17]]}}
    assert inputs(app.run()) == vars(OPENING)


def test_large_values_can_be_typed_and_then_slid(visit):
    app = edit(visit(), capacity="1", price="450", ad_cost="2000000")
    box = boxes(app)["ad_cost"]
    assert not app.error and box["value"] == 2e6 < box["track"][1]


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
    app = edit(visit(scenario=AIRLINE), **{name: str(value)})
    faults = [box["fault"] for box in boxes(app).values() if "fault" in box]
    assert faults[0].startswith(PARAMETERS[name].words) and "sidebar" in app.error[0].value
    assert inputs(app) == vars(AIRLINE) | {name: value}
    assert not edit(app, **{name: getattr(AIRLINE, name)}).error


@pytest.mark.parametrize(
    ("page", "key", "value"),
    [
        ("overview", "price", "abc"),
        ("states", "periods", "1e9"),
        ("overview", "wom_weight", "nan"),
        ("overview", "prize", "3"),
        ("overview", "baseline", "1_2"),
        ("overview", "name", "x" * 999),
        ("overview", "you", "HXL"),
        ("overview", "you", "99999999999H"),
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
    named = PARAMETERS[key].words if key in PARAMETERS else key.replace("you", "You row")
    assert named in app.warning[0].value and inputs(app)["ad_cost"] == 123 and not app.error


def test_a_typed_decimal_comma_is_read_and_an_unclear_one_is_asked_about(visit):
    app = edit(visit(), price="18,50", ad_cost="1,850")
    assert (inputs(app)["price"], inputs(app)["ad_cost"]) == (18.5, OPENING.ad_cost)
    box = boxes(app.run())["ad_cost"]
    assert "1850 or 1.85" in box["fault"] and box["text"] == "1,850"
    assert "fault" not in boxes(edit(app, ad_cost="1850"))["ad_cost"]


def test_a_season_is_set_by_its_shape_or_by_numbers(visit):
    app = visit()
    assert "market_index" not in app.query_params
    edit(app, season_length=4, season_peak=2, season_strength=50)
    assert inputs(app)["market_index"] == (1, 1.5, 1, 0.5)
    assert "X1" not in screen(app)["frame"]["key"]  # bands that move have no edges
    edit(app, season_growth=10, periods=40)
    assert inputs(app)["market_index"][36] == pytest.approx(1.1**9, abs=1e-3)
    assert boxes(visit(**app.query_params))["season_growth"]["value"] == 10

    edit(app, market_index="0,8\n1\n1,3", capacity_index="1, x")
    assert inputs(app)["market_index"] == (0.8, 1, 1.3)
    assert "'x'" in boxes(app)["capacity_index"]["fault"]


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
    assert app.query_params["present"] in ("1", ["1"]) and not boxes(app)
    assert visit("lessons", present="1").toggle(key="present").value
    assert "present" not in app.toggle(key="present").set_value(False).run().query_params


@pytest.mark.parametrize("page", ["results", "what-if", "stress", "model"])
def test_present_stays_on(page, visit):
    app = visit(page, present="1")
    assert app.toggle(key="present").value and not boxes(app)


def test_only_inputs_that_do_something_are_offered(visit):
    assert set(PARAMETERS) <= set(boxes(visit()))
    idle = set(PARAMETERS) - set(boxes(visit(scenario=CLEANING)))
    assert idle == {"capacity", "unevenness", "turnaway_weight"}
