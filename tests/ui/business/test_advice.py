import re
from dataclasses import replace

import pytest

from tests.core.business.advice.businesses import restaurant
from tests.ui.driving import button, inputs, link_of, reloaded, text
from wom_core import simulate
from wom_core.business.record import Actual
from wom_core.model.presets import DEFAULT
from wom_core.paper.experiments import cycling_example

SYMBOLS = "[αΛΩ₁ₐ]|naive|aware"


def about(app):
    return app.session_state["inputs"].about


def answered(app, **answers):
    for name, value in answers.items():
        app.text_input(key=f"answer_{name}").set_value(value).run()
    return app


def box(app, label):
    return next(each for each in app.text_input if each.label == label)


def test_stress_inputs_and_the_question(visit):
    app = visit("stress", cycling_example())
    app.multiselect(key="unsure_names").select("price").run()
    app.slider(key="noise").set_value(3.0).run()
    assert "price (p) ±5%" in text(app) and "noise: 3%" in text(app)
    app = visit("stress", DEFAULT)
    app.number_input[0].set_value(6).run()
    box(app, "we had requests").set_value("500")
    box(app, "and served").set_value("350").run()
    assert "a reputation of 0.70: in period 7, **advertise" in text(app)
    assert "only 500 asked" in box(app, "and served").set_value("501").run().error[0].value


def test_the_questions_survive_a_reload_and_can_be_changed_later(visit):
    app = button(visit("data"), "Answer ten questions").click().run()
    app.selectbox(key="currency").select("GBP").run()
    answered(
        app,
        requests="420",
        price="32,50",
        capacity="400",
        quiet_spend="600",
        ad_lift="8",
        periods="13",
    )
    app.slider(key="draft_swing").set_value(30).run()
    app = reloaded(visit, app, "data")
    assert "At £35.75, 370 would ask instead of 420" in text(app) and "brings 34 more" in text(app)
    assert not re.search(SYMBOLS, text(app) + str([each.label for each in app.text_input]))
    assert "makes a loss" in answered(app, serving_cost="40").error[0].value
    button(answered(app, serving_cost="11"), "See the advice").click().run()
    assert "than carrying on as now" in text(app) and not app.sidebar.slider
    assert not re.search(SYMBOLS, text(app)) and "answers" not in app.query_params

    again = reloaded(visit, app, "data", door="questions")
    assert [again.text_input(key=f"answer_{n}").value for n in ("price", "ad_lift")] == [
        "32.5",
        "8%",
    ]
    assert (again.slider(key="draft_swing").value, again.selectbox(key="draft_busiest").value) == (
        30,
        7,
    )
    assert inputs(button(again, "See the advice").click().run()) == inputs(app)


def test_a_moved_judgement_is_shown_with_the_value_used(visit):
    app = answered(visit("data", door="questions"), requests="420", price="32", capacity="400")
    assert re.search(r"fifth fewer costs \d\d%", answered(app, turnaway_drop="70").info[0].value)


def test_limits_and_options_stay_in_the_link(visit):
    app = visit("decide", **link_of(restaurant()))
    for name, lever in (
        ("=Dearer", "price"),
        ("", "capacity"),
        ("", "timing"),
        ("", "quiet_spend"),
    ):
        app.session_state["inputs"].extras["tab"] = "options"
        box(app.run(), "Name this advice").set_value(name)
        button(app, "Keep as an option").click().run().checkbox(key=f"lock_{lever}").check().run()
    app = reloaded(visit, app, "decide")
    assert [o.name for o in about(app).options] == ["=Dearer", "Option 1", "Option 2", "Option 3"]
    assert app.table[1].value.shape[1] >= 6 and "Remove one" in text(app)
    assert "Carry on as now" in app.markdown[0].value
    assert "no advice to give" in text(app.text_input(key="budget").set_value("10").run())
    button(app, "Back to the usual limits").click().run()
    assert "price to €34" in text(app.text_input(key="bound_price_1").set_value("34").run())
    assert (
        "at least 200 but at most 40"
        in app.text_input(key="bound_capacity_1").set_value("40").run().error[0].value
    )
    app.text_input(key="bound_capacity_1").set_value("")
    assert "is not a number" in app.text_input(key="budget").set_value("x").run().error[0].value
    assert inputs(button(app, "Follow =Dearer").click().run())["price"] == 36.5


def test_an_old_link_to_a_lever_opens_its_curve_and_says_why_it_differs(visit, charts):
    app = visit("decide", DEFAULT, lever="price")
    assert "curve" in charts and "26.798" in text(app) and "not the advice" in text(app)


def test_tracking_by_hand_and_by_file(visit):
    app = button(visit("decide", **link_of(restaurant())), "Follow this advice").click().run()
    app.switch_page("pages/track.py").run()
    box(app, "Requests").set_value("380")
    box(app, "Served").set_value("390")
    assert "only 380 asked" in button(app, "Save").click().run().error[0].value
    assert box(app, "Requests").value == "380"
    box(app, "Served").set_value("")
    app = reloaded(visit, button(app, "Save").click().run(), "track")
    assert about(app).actuals[0].requests == 380 and "week of 11 Jan 2027" in text(app)
    assert about(app).actuals[0].price == 36.5

    upload = app.file_uploader(key="actuals_file")
    assert "unchanged" in upload.set_value(("a.csv", b"x,y\n1,2", "text/csv")).run().error[0].value
    rows = b"week,orders\n2,200\n3,190\n4,210"
    app.file_uploader(key="actuals_file").set_value(("b.csv", rows, "text/csv")).run()
    assert app.markdown[0].value.startswith("**The business has drifted")
    again = button(reloaded(visit, app, "track"), "Plan again from today's figures").click().run()
    assert [again.text_input(key=f"answer_{n}").value for n in ("requests", "price")] == [
        "200",
        "36.5",
    ]
    assert str(again.date_input[0].value) == "2027-02-01" and "new plan" in again.warning[0].value
    assert len(about(button(app, "Remove the last week").click().run()).actuals) == 3


def test_tracked_figures_outlast_new_answers_or_are_offered_first(visit):
    tracked = replace(restaurant(), actuals=(Actual(400, 400, 600, 32),))
    app = answered(visit("data", **link_of(tracked), door="questions"), price_drop="15")
    assert about(button(app, "See the advice").click().run()).actuals == tracked.actuals
    app = visit("data", **link_of(tracked), door="questions")
    assert (
        "starts a new plan"
        in app.selectbox(key="draft_period").select("month").run().warning[0].value
    )


@pytest.mark.parametrize("page", ["plan", "decide", "stress", "track", "states", "sensitivity"])
def test_where_nobody_would_buy_the_input_is_named_and_the_door_offered(page, visit):
    app = visit(page, replace(DEFAULT, price=45))
    links = " ".join(link.proto.label for link in app.get("page_link"))
    assert "price is too high" in text(app) + links and "Answer ten questions" in links
    assert "Proven best" not in [metric.value for metric in app.metric]
    assert not simulate(replace(DEFAULT, price=45), "16H").table["demand"].any()
