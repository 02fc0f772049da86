import json
import re
from dataclasses import replace

import pytest

from tests.ui.business.managing import SYMBOLS, answered, mine, pressed, takeaway, text
from tests.ui.driving import button, inputs, link_of, reloaded
from wom_core import advise
from wom_core.business.beliefs.from_answers import with_answers
from wom_core.business.planner.ledger import settled
from wom_core.business.record import Actual
from wom_core.business.wording.plan_words import headline
from wom_core.errors import InputError
from wom_core.formats.business_file import dump_business
from wom_core.model.presets import CLEANING, OPENING
from wom_ui.business.setup import closed_days

OPEN = {"optional": True}


def test_six_figures_give_the_plan_and_survive_a_reload_half_typed(visit):
    app = visit("data")
    assert len([own for own in app.text_input if own.key.startswith("answer_")]) == 6
    app.selectbox(key="currency").select("EUR").run()
    app = reloaded(visit, answered(app, requests=960, capacity=1400), "data")
    answered(app, price=24, serving_cost="9,50", capacity_cost=5, ad_spend=150)
    advice = headline(advise(takeaway(turned_away=None, campaign_spend=None)))
    assert advice in text(app) and "€7,000 a week" in text(app)
    assert not re.search(SYMBOLS, text(app) + str([each.label for each in app.text_input]))
    assert "answers" not in app.query_params and inputs(app) == vars(OPENING)
    assert advice in text(reloaded(visit, app, "decide"))


def test_a_judgement_is_typed_in_customers_unless_it_has_a_per_cent_sign(visit):
    app = answered(visit("data", state=OPEN, **link_of(takeaway())), price_drop=48)
    assert mine(app).answers.price_drop == 0.05 and "That is 5% of your requests" in text(app)
    assert "At €26.40, how many fewer" in app.text_input(key="answer_price_drop").label
    assert mine(answered(app, lasting_ad_lift="10%")).answers.lasting_ad_lift == 0.1
    assert app.text_input(key="answer_lasting_ad_lift").value == "96"
    assert "to 864" in answered(app, price_drop=2000).error[0].value
    assert mine(answered(app, price_drop="")).answers.price_drop is None


def test_impossible_answers_stay_in_their_boxes_and_the_business_stays_as_it_was(visit):
    app = answered(visit("data", **link_of(takeaway())), serving_cost=40)
    assert "makes a loss" in app.error[0].value and mine(app) == takeaway()
    app = reloaded(visit, app, "data")
    assert app.text_input(key="answer_serving_cost").value == "40"
    assert mine(answered(app, price=60)).answers.serving_cost == 40 and not app.error


def test_what_is_true_of_a_business_can_be_said(visit):
    app = visit("data").selectbox(key="draft_period").select("month").run()
    answered(app, requests=1000, capacity=880, price=48, serving_cost=4, capacity_cost=19)
    answered(app, capacity_step=110, overheads=3000, closed="24 December - 1 Jan")
    own = mine(app.checkbox(key="price_fixed").check().run()).answers
    assert (own.periods, own.closed, own.price_fixed) == (12, ("12-24..01-01",), True)
    assert (advise(mine(app)).schedule["capacity"] % 110 == 0).all() and own.overheads == 3000


def test_a_business_that_has_not_opened(visit):
    app = answered(visit("data"), requests=0, price=18)
    assert "needs its capacity" in app.error[0].value
    answered(app, capacity=600, capacity_cost=6, expected_requests=300)
    assert mine(app).answers.usual_requests == 300 and not app.error


def test_a_season_and_tracked_figures_outlast_other_changes(visit):
    app = visit("data", state=OPEN, **link_of(takeaway()))
    seasonal = mine(app.slider(key="draft_swing").set_value(30).run())
    index = seasonal.answers.market_index
    assert index.index(max(index)) in range(25, 30) and max(index) / min(index) > 1.8
    tracked = replace(seasonal, actuals=(Actual(900, 880, 150, 24, 1400),))
    app = answered(visit("data", **link_of(tracked)), serving_cost=9)
    assert mine(app) == with_answers(settled(tracked), replace(tracked.answers, serving_cost=9))
    assert app.selectbox(key="draft_period").disabled


def test_a_stored_short_run_judgement_stays_until_it_is_cleared(visit):
    app = answered(visit("data", **link_of(takeaway(ad_lift=0.05))), price=25)
    assert mine(app).answers.ad_lift == 0.05 and app.text_input(key="answer_ad_lift").value == "48"
    assert mine(answered(app, ad_lift="", lasting_ad_lift=96)).answers.ad_lift is None


@pytest.mark.parametrize("answers", ["{", "[]", '{"given":{"price":-1}}', '{"period":"x"}'])
def test_unreadable_answers_in_a_link_are_named(answers, visit):
    assert "answers was left out" in visit("data", answers=answers).warning[0].value


def test_a_released_half_filled_form_becomes_a_business(visit):
    given = {"requests": 420, "price": 32, "capacity": None, "quiet_spend": 600}
    app = visit("data", door="questions", answers=json.dumps({"given": given}))
    assert mine(button(app, "See the plan").click().run()).answers.ad_spend == 600


@pytest.mark.parametrize(
    ("typed", "closed"),
    [
        ("24 Dec to 1 Jan, 1 May", ("12-24..01-01", "05-01..05-01")),
        ("August and Dec 24th-26 dec", ("08-01..08-31", "12-24..12-26")),
        ("24–26 December; week 12", ("12-24..12-26", 12)),
        ("", ()),
    ],
)
def test_closed_days_are_read_as_people_write_them(typed, closed):
    assert closed_days.from_text(typed, "week") == closed
    assert closed_days.from_text(closed_days.as_text(closed, "week"), "week") == closed


@pytest.mark.parametrize("typed", ["Christmas", "31 Feb", "12", "1/5", "1 May to", "Mondays"])
def test_other_closures_are_refused_with_an_example(typed):
    with pytest.raises(InputError, match="24 Dec to 1 Jan"):
        closed_days.from_text(typed, "week")


@pytest.mark.parametrize(
    ("page", "key"),
    [
        ("plan", "scenario_file"),
        ("data", "history_file"),
        ("decide", "scenario_file"),
        ("track", "actuals_file"),
    ],
)
def test_a_saved_business_opens_wherever_a_file_can_be_uploaded(page, key, visit):
    app = visit(page, **(link_of(takeaway(name="Other")) if page == "track" else {}))
    saved = ("a.json", dump_business(takeaway()).encode(), "application/json")
    assert mine(app.file_uploader(key=key).set_value(saved).run()) == takeaway()
    assert "Plan" in app.title[0].value and inputs(app) == vars(OPENING)


def test_the_dashboard_never_changes_or_drops_the_business(visit):
    app = pressed(visit("decide", **link_of(takeaway())), "Open in the paper's dashboard", "plan")
    assert inputs(app) == vars(advise(takeaway()).business.scenario)
    assert any("differ from your" in link.proto.label for link in app.get("page_link"))
    button(app.slider(key="wom_weight").set_value(0.9).run(), "Reset").click().run()
    app.selectbox(key="preset").select_index(3).run()
    assert mine(app.switch_page("pages/decide.py").run()) == takeaway()


@pytest.mark.parametrize("page", ["decide", "track"])
def test_without_a_business_set_up_and_an_example_are_offered(page, visit):
    app = visit("plan", CLEANING).switch_page(f"pages/{page}.py").run()
    assert button(app, "Set up my business") and not app.sidebar.slider
    app = pressed(app, "See a worked example", page)
    assert "nine times in ten" in text(app) and "made up" in text(app)
    assert mine(button(app, "Set up my own").click().run()) is None
