import json
import re
from dataclasses import replace

import pytest

from tests.core.business.planner.businesses import bistro, groomer
from tests.ui.business.managing import SYMBOLS, answered, mine, pressed, takeaway, text
from tests.ui.driving import button, edit, inputs, link_of, reloaded
from wom_core import advise
from wom_core.business.beliefs.from_answers import with_answers
from wom_core.business.planner.ledger import settled
from wom_core.business.record import Actual
from wom_core.business.wording.plan_words import headline
from wom_core.errors import InputError
from wom_core.formats.business_file import dump_business
from wom_core.model.presets import CLEANING, OPENING
from wom_ui.business.setup import closed_days
from wom_ui.business.setup.draft import Draft
from wom_ui.shell.routes import page_file

OPEN = {"optional": True}


def test_a_few_figures_give_the_plan_and_survive_a_reload_half_typed(visit):
    app = visit("data")
    assert len([own for own in app.text_input if own.key.startswith("answer_")]) == 7
    app.selectbox(key="currency").select("EUR").run()
    app = reloaded(visit, answered(app, served=920, capacity=1400), "data")
    answered(app, price=24, serving_cost="9,50", staff_cost=7000, ad_spend=150)
    assert "Turned away in a week" in app.info[0].value
    plan = advise(takeaway(campaign_spend=None), trials=False)
    advice = headline(plan)
    assert advice in text(answered(app, turned_away=40)) and "€5 for each place" in text(app)
    served = (plan.today.schedule["requests"] - plan.today.schedule["turned_away"]).mean()
    assert f"sales of {plan.business.terms.about(24 * served)} a week" in text(app)
    assert not re.search(SYMBOLS, text(app) + str([each.label for each in app.text_input]))
    assert "answers" not in app.query_params and inputs(app) == vars(OPENING)
    assert advice in text(reloaded(visit, app, "decide"))


def typed(app, name, *figures):
    for day, figure in enumerate(figures):
        if figure != "":
            app.text_input(key=f"day_{name}_{day}").set_value(str(figure))
    return app.run()


def test_a_week_is_typed_in_seven_columns_and_its_money_by_the_week(visit):
    app = visit("data").toggle(key="draft_by_day").set_value(True).run()
    app.button_group(key="closed_days").set_value([0]).run()
    typed(typed(app, "served", "", 45, 55, 70, 110, 110, 60), "turned_away", *[""] * 4, 30, 40)
    assert "Most you can serve on Tuesday" in app.info[0].value
    answered(
        typed(app, "capacity", "", 120), price=32, serving_cost=11, staff_cost=5040, ad_spend=180
    )
    assert mine(app).answers == bistro(periods=None).answers and mine(app).period == "day"

    for wrong, words in (("130", "served on Friday” is 130"), ("x", "served on Friday”: 'x'")):
        assert words in typed(app, "served", *[""] * 4, wrong).error[0].value
    app = reloaded(visit, app, "data")
    assert app.text_input(key="day_served_4").value == "x"
    typed(app, "served", *[""] * 4, 110).toggle(key="draft_by_day").set_value(False).run()
    assert mine(answered(app, served=450, capacity=720, turned_away=70)).period == "week"
    assert "day by day" in text(app)
    app.toggle(key="draft_by_day").set_value(True).run()
    assert mine(app).answers == bistro(periods=None).answers


def test_a_diary_is_asked_for_its_bookings_slots_and_wait(visit):
    app = visit("data").radio(key="draft_kind").set_value("book").run()
    answered(app, bookings=39, capacity=40, price=55, serving_cost=6, staff_cost=1000, ad_spend=30)
    assert "Wait for a slot, in weeks" in app.info[0].value
    assert mine(answered(app, wait=3)).answers == groomer().answers


@pytest.mark.parametrize(
    "business",
    [
        takeaway(),
        takeaway(turned_away=None),
        takeaway(capacity=None, turned_away=None),
        takeaway(requests=0, turned_away=None),
        groomer(),
        bistro(overheads=100, campaign_spend=70, most_capacity=150),
        bistro(turned_away=None, periods=30, noise=0.2),
        bistro(turned_away=None, capacity=None),
    ],
)
def test_the_form_gives_back_the_business_that_it_shows(business):
    draft = Draft.from_text(Draft.behind(business).as_text())
    assert not draft.lacking(False) and draft.business(business) == business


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
    answered(app, served=850, capacity=880, turned_away=150, price=48, staff_cost=16720)
    answered(app, capacity_step=110, overheads=3000, closed="24 December - 1 Jan")
    own = mine(app.checkbox(key="price_fixed").check().run()).answers
    assert (own.periods, own.closed, own.price_fixed) == (12, ("12-24..01-01",), True)
    assert (advise(mine(app)).schedule["capacity"] % 110 == 0).all() and own.overheads == 3000


def test_a_business_that_has_not_opened(visit):
    app = answered(visit("data").radio(key="draft_kind").set_value("new").run(), price=18)
    assert "needs its capacity" in app.error[0].value
    answered(app, capacity=600, staff_cost=3600, expected_requests=300)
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
        ("overview", "scenario_file"),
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
    app = visit("decide", **link_of(takeaway())).switch_page("pages/overview.py").run()
    button(edit(app, wom_weight=0.9), "Reset").click().run()
    assert mine(app.switch_page("pages/plan.py").run()) == takeaway()


@pytest.mark.parametrize("page", ["decide", "track"])
def test_without_a_business_set_up_and_an_example_are_offered(page, visit):
    app = visit("overview", CLEANING).switch_page(page_file(page)).run()
    assert button(app, "Set up my business") and not app.sidebar.slider
    app = pressed(app, "See a worked example", page)
    assert "nine times in ten" in text(app) and "made up" in text(app)
    assert mine(button(app, "Set up my own").click().run()) is None


@pytest.mark.parametrize("page", ["data", "decide"])
def test_a_tracked_restaurant_is_asked_for_its_days_and_starts_them_as_a_new_business(page, visit):
    totals = {"requests": 520, "capacity": 720, "turned_away": 70, "period": "week", "periods": 26}
    tracked = replace(bistro(**totals, noise=0.03), actuals=(Actual(520, 450),))
    app = visit(page, **link_of(tracked))
    assert "At set-up you turned away 70" in text(app) and "stays on this device" in text(app)
    old = mine(app)
    app = pressed(app, "Give my figures day by day", "data")
    typed(typed(app, "served", *[60] * 4, 110, 110, 60), "turned_away", *[0] * 4, 30, 40, 0)
    new = mine(typed(app, "capacity", 120))
    assert new.id != old.id and not new.actuals and new.answers.week.requests[5] == 150
    assert (new.answers.price, new.answers.serving_cost, new.answers.noise) == (32, 11, None)
