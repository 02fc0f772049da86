import json
from dataclasses import replace

import pytest

from benchmarks import draws
from wom_core import solve
from wom_core.business import Business
from wom_core.classroom.codes import encode
from wom_core.classroom.game import Game, Move
from wom_core.files.business_file import dump_business
from wom_core.files.links import pack
from wom_core.paper.experiments import cycling_example, experiments
from wom_core.parameters import PARAMETERS
from wom_core.presets import AIRLINE, CLEANING, DEFAULT, PRESETS
from wom_ui.classroom.lessons import LESSONS
from wom_ui.kit.text import escaped
from wom_ui.shell.frame import MENU

PAGES = [name for entries in MENU.values() for name, _, _ in entries]
WITH_SLIDERS = ["plan", "states", "sensitivity", "stress", "decide", "teach"]
VIEWS = [
    *(("plan", "plan_view", v) for v in ("Demand and service", "Profit", "Period table")),
    *(("sensitivity", "sensitivity_view", v) for v in ("Two inputs", "All inputs")),
    *(("stress", "stress_view", v) for v in ("Profit spread", "Reputation")),
    *(("decide", "levers", v) for v in ("Price", "Both")),
    *(("study", "study_view", v) for v in ("Each input", "Distribution", "By states")),
    ("study", "study_view", "The paper's claims"),
]
EXTREMES = [
    replace(DEFAULT, periods=1),
    replace(DEFAULT, periods=6, reputation_value=20),
    replace(
        DEFAULT, periods=6, ad_high=1, ad_low=0, wom_weight=1, initial_reputation=0, capacity=2000
    ),
    replace(CLEANING, periods=6, ad_cost=0, capacity_cost=0, wom_weight=0, reservation_utility=0),
    replace(DEFAULT, periods=6, market_size=1e12, capacity=1e-6, ad_cost=1e12, ad_resistance=1000),
    replace(DEFAULT, periods=6, market_size=1e-6, capacity=1e-6, ad_resistance=1e-9),
    replace(DEFAULT, periods=6, satisfaction=0, market_index=(0, 9), capacity_index=(1, 0, 9)),
]


def text(app):
    return " ".join(block.value for block in [*app.main.markdown, *app.main.caption])


def button(app, label):
    return next(b for b in app.button if b.label == label)


def inputs(app):
    return app.session_state["inputs"].values


@pytest.mark.parametrize("page", PAGES)
def test_every_page_with_every_preset(page, visit):
    for preset in PRESETS.values():
        app = visit(page, preset)
        assert not app.error and not app.warning and text(app)
        assert inputs(app) == vars(preset)


@pytest.mark.parametrize("page", WITH_SLIDERS)
@pytest.mark.parametrize("name", PARAMETERS)
def test_each_slider_at_both_ends(page, name, visit):
    app = visit(page, replace(DEFAULT, periods=8))
    for end in (app.slider(key=name).min, app.slider(key=name).max):
        app.slider(key=name).set_value(int(end) if name == "periods" else end).run()
        assert not app.exception and inputs(app)[name] == end
        assert app.main.error or text(app)
        assert set(PARAMETERS) <= {slider.key for slider in app.sidebar.slider}


@pytest.mark.parametrize(("page", "key", "view"), [*VIEWS, *((page, "-", "") for page in PAGES)])
def test_every_view_draws_valid_charts_at_the_extremes(
    page, key, view, visit, charts, valid_figure
):
    for scenario in [DEFAULT, *EXTREMES] if page in (*WITH_SLIDERS, "play") else [DEFAULT]:
        app = visit(page, scenario, {key: view})
        assert not app.error and "nan" not in text(app).split()
        for chart in charts.values():
            valid_figure(chart)


@pytest.mark.parametrize("name", PARAMETERS)
def test_sensitivity_to_any_parameter(name, visit, charts):
    for scenario in (AIRLINE, EXTREMES[1]):
        assert not visit("sensitivity", scenario, {"varied": name}).error
        assert charts["sweep"].layout["xaxis"]["title"]["text"] == PARAMETERS[name].label


def test_plan_opens_on_a_plain_difference_and_follows_a_slider(visit):
    app = visit()
    assert DEFAULT.capacity and solve(DEFAULT).voi_percent > 30
    app.slider(key="price").set_value(19.0).run()
    assert f"{solve(replace(DEFAULT, price=19)).aware.profit:,.0f}" in app.markdown[0].value
    assert app.query_params["price"] in ("19", ["19"])


def test_presets_reset_and_the_capacity_switch(visit):
    app = visit()
    app.selectbox(key="preset").select("Airline (illustration)").run()
    app.radio(key="mode_of_capacity").set_value("Variable").run()
    assert inputs(app) == vars(replace(AIRLINE, capacity=None))
    app.radio(key="mode_of_capacity").set_value("Constant").run()
    assert inputs(app) == vars(AIRLINE)
    assert inputs(button(app, "Reset").click().run()) == vars(DEFAULT)


def test_large_values_can_be_typed_and_then_slid(visit):
    app = visit().toggle(key="typed").set_value(True).run()
    for name, value in {"market_size": 2e6, "price": 450.0, "reputation_value": 1000.0}.items():
        app.text_input(key=f"{name}_typed").set_value(str(value)).run()
    app.toggle(key="typed").set_value(False).run()
    assert not app.exception and not app.error
    assert app.slider(key="market_size").value == 2e6 < app.slider(key="market_size").max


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
    app = visit(scenario=AIRLINE).toggle(key="typed").set_value(True).run()
    app.text_input(key=f"{name}_typed").set_value(str(value)).run()
    for typed in (True, False):
        app.toggle(key="typed").set_value(typed).run()
        assert not app.exception and name in app.sidebar.error[0].value
        assert inputs(app) == vars(AIRLINE) | {name: value}


@pytest.mark.parametrize(
    ("page", "key", "value"),
    [
        ("plan", "price", "abc"), ("states", "periods", "1e9"), ("plan", "wom_weight", "nan"),
        ("plan", "prize", "3"), ("plan", "baseline", "1_2"), ("plan", "name", "x" * 999),
        ("stress", "unsure", "price~9"), ("stress", "unsure", "~~"), ("play", "moves", "?"),
        ("play", "game", "cheat"), ("decide", "fit", "x"),
    ],
    ids=lambda value: value[:12],
)  # fmt: skip
def test_a_bad_part_of_a_link_is_named(page, key, value, visit):
    app = visit(page, ad_cost="123", **{key: value})
    assert key in app.warning[0].value and inputs(app)["ad_cost"] == 123 and not app.error


def test_a_typed_decimal_comma_is_read_and_an_unclear_one_is_asked_about(visit):
    app = visit().toggle(key="typed").set_value(True).run()
    assert inputs(app.text_input(key="price_typed").set_value("18,50").run())["price"] == 18.5
    app.text_input(key="ad_cost_typed").set_value("1,850").run()
    assert "1850 or 1.85" in app.sidebar.error[0].value and inputs(app)["ad_cost"] == 2000
    assert app.run().text_input(key="ad_cost_typed").value == "1,850"
    assert not app.text_input(key="ad_cost_typed").set_value("1850").run().error


def test_a_season_is_set_by_its_shape_or_by_numbers(visit, charts):
    app = visit()
    assert not app.sidebar.expander[0].proto.expanded and "market_index" not in app.query_params
    for name, value in {"length": 4, "peak": 2, "strength": 50}.items():
        app.slider(key=f"season_{name}").set_value(value).run()
    assert inputs(app)["market_index"] == (1, 1.5, 1, 0.5)
    assert charts["reputation"].layout["yaxis3"]["title"]["text"] == "Season"
    app.slider(key="season_growth").set_value(10).run().slider(key="periods").set_value(40).run()
    assert inputs(app)["market_index"][36] == pytest.approx(1.1**9, abs=1e-3)
    assert visit(**app.query_params).slider(key="season_growth").value == 10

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


def test_stress_inputs_and_the_question(visit):
    app = visit("stress", cycling_example())
    app.multiselect(key="unsure_names").select("price").run()
    app.slider(key="noise").set_value(3.0).run()
    assert "price (p) ±5%" in text(app) and "noise: 3%" in text(app)
    app.number_input[0].set_value(7)
    app.number_input[1].set_value(0.52).run()
    assert "In period 7, with a reputation of 0.52: **advertise" in text(app)


def test_decide_applies_a_choice(visit):
    app = button(visit("decide"), "Apply the aware firm's choice").click().run()
    assert inputs(app)["capacity"] == pytest.approx(950, abs=1) and "no change" in text(app)


@pytest.mark.parametrize("version", ["recovered", "printed"])
def test_every_figure_of_the_paper(version, visit, charts, valid_figure):
    app = visit("paper").radio[0].set_value(version).run()
    for figure in [*experiments(), "cycle"]:
        app.selectbox[0].set_value(figure).run()
        assert not app.exception and f"With the {version}" in text(app)
        valid_figure(charts["figure"])
    assert inputs(button(app, "Open in Plan").click().run()) == vars(cycling_example(version))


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
    app.session_state["debrief_view"] = "Cost of each move"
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
