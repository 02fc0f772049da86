import json
import re
from dataclasses import replace

import pytest

from tests.core.business.planner.businesses import bistro, groomer
from tests.ui.business.managing import SYMBOLS, box, mine, takeaway, text
from tests.ui.driving import button, link_of, reloaded
from wom_core import advise
from wom_core.business.levers import Brief
from wom_core.business.record import Actual
from wom_core.business.wording.plan_words import headline
from wom_core.business.wording.small_print import assumptions
from wom_core.cli import main
from wom_core.formats.business_file import dump_business
from wom_core.model.presets import DEFAULT
from wom_ui.shell import job_queue
from wom_ui.shell.routes import page_file

WEEKS = (Actual(900, 850, 150, 24, 1400), Actual(status="closed"), Actual(990, 940, 150, 24, 1400))
KINDS = {
    "tracked": {"actuals": WEEKS},
    "new": {"requests": 0, "turned_away": None},
    "no costs": {"capacity_cost": None, "actuals": WEEKS},
    "flexible": {"capacity": None, "turned_away": None, "actuals": WEEKS},
    "one undated period": {"periods": 1, "period": None, "start": None, "currency": ""},
    "closed at first": {"closed": [1, 2], "currency": "JPY"},
    "by weekday": {
        "requests": [0, 9, 20, 20, 40, 45, 20],
        "capacity": 40,
        "turned_away": None,
        "period": "day",
        "periods": 28,
    },
    "diary": {"capacity": 1000, "turned_away": None, "wait": 3},
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_view_of_each_kind_of_business(kind, visit, charts, valid_figure):
    app = visit("decide", **link_of(takeaway(**KINDS[kind])))
    views = [("decide", tab) for tab in ("", "schedule", "risks", "options")]
    for page, tab in [*views, ("track", ""), ("data", "")]:
        app.session_state["inputs"].extras["tab"] = tab
        app.session_state["optional"] = True
        app.switch_page(page_file(page)).run()
        shown = text(app) + "".join(table.value.to_string() for table in app.table)
        assert not app.error and not app.sidebar.slider and not re.search(SYMBOLS, shown)
        assert kind != "no costs" or "Profit" not in shown
    for chart in charts.values():
        valid_figure(chart)


def test_there_is_one_plan_on_every_page_and_its_chart_ends_at_its_gain(
    visit, charts, tmp_path, capsys
):
    advice = advise(business := takeaway(WEEKS))
    (saved := tmp_path / "saved.json").write_text(dump_business(business))
    assert main(["advise", str(saved), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["expected_profit"] == advice.expected_profit
    for page in ("data", "track", "decide"):
        assert headline(advice) in text(app := visit(page, **link_of(business)))
    assert app.metric[0].value == business.terms.about(advice.expected_profit)
    band, line = (trace["y"] for trace in json.loads(charts["gain"].as_json())["data"])
    assert line[-1] == pytest.approx(advice.expected_profit - advice.current_profit)
    assert band[25:27] == pytest.approx(advice.gain_range)


def test_a_trial_is_offered_beside_the_plan_and_included_once_it_is_accepted(visit):
    app = visit("decide", **link_of(replace(takeaway(), brief=Brief(trials=False))))
    assert "A trial is on offer" in text(app) and "This trial costs" in text(app)
    assert headline(advise(takeaway(), trials=False)) in text(app)
    app = reloaded(visit, app.toggle(key="trials").set_value(True).run(), "decide")
    assert headline(advise(takeaway())) in text(app) and "on offer" not in text(app)


@pytest.mark.parametrize(
    "business", [takeaway(), bistro(), groomer()], ids=["trial", "week", "diary"]
)
def test_an_option_is_followed_whole_whatever_was_limited_meanwhile(business, visit):
    app = visit("decide", **link_of(business), tab="options")
    first = app.markdown[0].value
    button(app, "Keep as an option").click().run()
    app.text_input(key="bound_price_1").set_value(f"{1.01 * business.answers.price:.1f}").run()
    app.checkbox(key="lock_capacity").check().run()
    assert button(app, "Follow Option 1").click().run().markdown[0].value == first
    assert "limits on" not in text(app)


def test_limits_and_options_stay_in_the_link_and_an_option_can_be_followed(visit):
    app = visit("decide", **link_of(takeaway()), tab="options")
    first = app.markdown[0].value
    box(app, "Name this plan").set_value("=First")
    button(app, "Keep as an option").click().run().checkbox(key="lock_capacity").check().run()
    app = reloaded(visit, button(app, "Keep as an option").click().run(), "decide")
    assert app.table[1].value["Option"].tolist()[2:] == [r"\=First", "Option 1"]
    assert app.markdown[0].value != first
    assert button(app, r"Follow \=First").click().run().markdown[0].value == first
    assert "budget of at least" in text(app.text_input(key="budget").set_value("10").run())
    button(app, "Back to the usual limits").click().run()
    app.text_input(key="bound_capacity_1").set_value("40").run()
    assert "at least 700 but at most 40" in app.error[0].value and not mine(app).brief


def test_a_weeks_ads_are_limited_and_told_by_the_week(visit):
    app = visit("decide", **link_of(bistro()), tab="options")
    assert app.checkbox(key="lock_quiet_spend").label == "Lock **ad spend a week**"
    app.text_input(key="bound_quiet_spend_1").set_value("100").run()
    assert app.text_input(key="bound_quiet_spend_1").value == "100"
    assert advise(mine(app)).schedule["ad_spend"][:7].sum() <= 100.001
    app.text_input(key="bound_quiet_spend_0").set_value("120").run()
    assert "at least 120 but at most 100" in app.error[0].value
    app.text_input(key="bound_quiet_spend_1").set_value("").run()
    assert not mine(app).brief.bounds
    assert "ads of €360 a week" in " ".join(assumptions(advise(bistro())))


def test_a_plain_scenario_is_advised_as_one_and_can_be_followed(visit):
    advice = advise(DEFAULT)
    assert headline(advice) in text(app := visit("decide", DEFAULT))
    assert mine(button(app, "Follow and track this plan").click().run()) == advice.business


@pytest.mark.parametrize("page", ["overview", "decide", "stress", "track", "states", "curves"])
def test_where_nobody_would_buy_the_input_is_named_and_set_up_is_offered(page, visit):
    app = visit(page, replace(DEFAULT, price=45))
    links = " ".join(link.proto.label for link in app.get("page_link"))
    assert "price is too high" in text(app) + links and "Set up your business" in links


@pytest.mark.parametrize("business", [bistro(periods=None), groomer(), takeaway()])
def test_a_usual_plan_never_waits_behind_heavy_jobs(business, visit, monkeypatch):
    monkeypatch.setattr(job_queue, "turn", lambda _: pytest.fail("The plan was queued."))
    assert headline(advise(business)) in text(visit("decide", **link_of(business)))
