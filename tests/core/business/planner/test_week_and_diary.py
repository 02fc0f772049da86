import re
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks import following, own_problem, sentences
from tests.core.business.planner.businesses import bistro, groomer
from tests.core.business.planner.test_advice import numbers
from wom_core import advise, describe_business, fit_history, track
from wom_core.business.beliefs.bridge import starting_on
from wom_core.business.planner.evaluation import evaluate
from wom_core.business.planner.search import Search
from wom_core.business.wording import plan_words, reasons, side_by_side, track_words
from wom_core.cli import main
from wom_core.formats.business_file import dump_business, load_business
from wom_ui.business.setup.draft import Draft


@cache
def plan(business):
    return advise(business(), trials=False)


def test_each_day_gets_its_room_and_a_closed_day_costs_nothing():
    advice = plan(bistro)
    monday, tuesday, *_, friday, saturday, _ = rooms = advice.schedule["capacity"][:7].tolist()
    assert monday == 0 < tuesday < 80 and min(friday, saturday) > 140
    assert advice.schedule["capacity"].tolist() == 8 * rooms
    assert not advice.schedule.loc[0, ["requests", "ad_spend", "profit"]].any()
    assert advice.current_profit == pytest.approx(8 * (450 * 21 - 720 * 7 - 180), rel=0.06)
    assert advice.today.schedule["turned_away"][4:6].tolist() == pytest.approx([30, 40], rel=0.2)
    assert "more room on Friday and Saturday" in plan_words.headline(advice)
    assert side_by_side.week(advice)["Room advised"].tolist() == [f"{r:g}" for r in rooms[1:]]


def test_the_week_keeps_to_its_days_whenever_the_plan_starts():
    from_friday = advise(bistro(start=date(2027, 1, 8), periods=7), lock=["capacity"]).schedule
    assert from_friday["capacity"].tolist() == [120, 120, 120, 0, 120, 120, 120]
    assert from_friday["requests"][:2].tolist() == pytest.approx([140, 150], rel=0.03)


def test_seats_least_staff_and_steps_hold_and_the_search_matches_trying_every_week():
    business = bistro(most_capacity=160, least_capacity=80, capacity_step=40, periods=14)
    advice = advise(business, lock=["quiet_spend"], trials=False)
    assert set(advice.schedule["capacity"]) <= {0, 80, 120, 160}
    seated = advise(bistro(most_capacity=130, periods=14), lock=["quiet_spend"])
    assert plan_words.held_back(seated).startswith("The limit on capacity (130)")
    search, today = Search(advice.limits, advice.source.choosing()), advice.today.setting
    best = search.best_of(today.with_week((0, *week)) for week in product((80, 120, 160), repeat=6))
    assert best.week == advice.advised.setting.week
    bounded = advise(bistro(periods=14), bounds={"capacity": (100, 130)}).schedule["capacity"]
    assert (bounded[bounded > 0].min(), bounded.max()) == (100, 130)


def test_a_refusal_on_saturday_costs_on_tuesday_what_is_said_and_only_by_word_of_mouth():
    def lost_on_tuesday(advice):
        today = advice.today.setting
        short = today.with_week((0, 120, 120, 120, 120, 110, 120))
        usual, less = (evaluate(advice.source, s).schedule.tail(7) for s in (today, short))
        refusals = less["turned_away"].sum() - usual["turned_away"].sum()
        return (usual["requests"] - less["requests"]).iloc[1] * 21 / refusals

    advice = advise(bistro(periods=140), lock=["capacity", "quiet_spend", "price"])
    said = reasons.cost_of_turning_away(advice)
    assert "on Saturday" in said and "on Tuesdays" in said
    assert lost_on_tuesday(advice) == pytest.approx(numbers(said)[-1], rel=0.3)
    without = advise(bistro(lasting_turnaway_drop=0), lock=["capacity", "quiet_spend", "price"])
    assert abs(lost_on_tuesday(without)) < 0.01
    assert "Tuesday" not in reasons.cost_of_turning_away(without)


def test_totals_that_hide_a_week_are_asked_about_first():
    totals = {"requests": 520, "capacity": 720, "turned_away": 70, "period": "week", "periods": 26}
    assert plan_words.headline(advise(bistro(**totals))).startswith(
        "**Give your figures day by day"
    )
    assert not plan_words.ask_for_days(advise(bistro(**totals | {"turned_away": 5})))


@pytest.mark.parametrize(
    ("business", "change", "words"),
    [
        (bistro, {"requests": [1, 2]}, "“Requests” needs seven"),
        (bistro, {"turned_away": [0, 0, 0, 0, 0, 40, 0]}, "On Friday.*at least 20 are turned away"),
        (bistro, {"turned_away": [0, 40, 0, 0, 30, 40, 0]}, "On Tuesday.*at most"),
        (bistro, {"capacity": [0, 0, 120, 120, 120, 120, 120]}, "Tuesday is closed, but has"),
        (bistro, {"capacity": [9] + [120] * 6}, "Monday has room but no requests"),
        (bistro, {"capacity": [0, 1, -1, 1, 1, 1, 1]}, "can serve on Wednesday” must be"),
        (bistro, {"requests": [0] * 7}, "No day has any"),
        (bistro, {"most_capacity": 100}, "Tuesday has room for 120, which is above the 100"),
        (bistro, {"period": "week"}, 'need period="day"'),
        (bistro, {"wait": 2}, "a whole week's figures"),
        (groomer, {"wait": -1}, "Wait for the next free slot"),
        (groomer, {"capacity": None}, "needs the slots"),
        (groomer, {"requests": 10}, "nobody would have to wait"),
        (groomer, {"turned_away": 3}, "not both"),
    ],
)
def test_an_impossible_answer_names_its_box_and_its_day(business, change, words):
    with pytest.raises(ValueError, match=words):
        business(**change)


def test_a_diary_sets_its_remedies_side_by_side_and_each_shortens_the_wait():
    advice = plan(groomer)
    assert advice.current_profit == pytest.approx(26 * (39 * 49 - 40 * 25 - 30), rel=0.05)
    assert advice.today.last_wait == pytest.approx(3, abs=0.4)
    assert advice.remedies.keys() == {"price", "capacity", "quiet_spend"}
    assert all(each.last_wait < advice.today.last_wait for each in advice.remedies.values())
    assert advice.expected_profit > 1.1 * advice.current_profit and advice.scenario.price > 55
    assert len(side_by_side.remedies(advice)) >= 4 and "wait" in plan_words.headline(advice)
    schedule = advice.schedule
    on_a_napkin = (schedule["price"] - 6) * schedule["served"] - 25 * schedule["capacity"]
    assert schedule["profit"].tolist() == pytest.approx(on_a_napkin - schedule["ad_spend"])
    assert "price" not in advise(groomer(price_fixed=True)).remedies


def test_a_hire_that_earns_more_on_average_but_is_riskier_is_called_so():
    advice = advise(groomer(capacity_step=20))
    assert (
        advice.scenario.capacity == 40 and advice.remedies["capacity"].mean > advice.expected_profit
    )
    assert reasons.riskier_remedy(advice).startswith("More slots would earn more on average")


def test_track_tells_a_week_its_whole_week():
    advice = plan(bistro)
    said = track_words.headline(track(advice.business))
    assert f"{advice.advised.setting.week[5]:g} on Saturday" in said and "that week's" in said


def test_a_queue_gets_no_discount_however_keen_its_customers():
    for change in ({"price_drop": 0.8}, {"price_drop": 0.5, "capacity_cost": 2}, {}):
        assert advise(groomer(**change)).schedule["price"].min() >= 55
    assert advise(groomer(wait=0, requests=25, price_drop=0.5)).scenario.price < 55


def test_the_price_is_freed_where_a_rise_gains_in_nearly_every_market():
    swamped = {"requests": 200, "capacity": 100, "turned_away": 100, "wait": None}
    advice = advise(groomer(**swamped), lock=["capacity", "quiet_spend"])
    assert advice.scenario.price > 55 and "19 of 20" in reasons.held_levers(advice)[0]
    idle = swamped | {"requests": 70, "turned_away": 0}
    assert advise(groomer(**idle), trials=False).scenario.price == 55


def test_a_tracked_wait_moves_the_plan():
    def after(waits):
        weeks = pd.DataFrame(
            {"requests": 39, "served": 39, "capacity": 40, "price": 55, "wait": waits}
        )
        return track(groomer(), weeks).advice

    longer, shorter = after([3.5, 4, 5, 5.5, 6, 7]), after([2.5, 2, 1.5, 1, 0.5, 0])
    assert longer.today.schedule["wait"][0] > 6 and shorter.today.schedule["wait"][0] < 1
    gains = [each.expected_profit - each.current_profit for each in (longer, shorter)]
    assert gains[0] > 2 * gains[1]


def test_tracked_weeks_move_the_room_to_the_day_that_turns_out_busy():
    advice, week = plan(bistro), [None, 110, 55, 70, 140, 150, 60]
    tracking = track(
        advice.business, pd.DataFrame({"period": range(1, 29), "requests": 4 * week}).dropna()
    )
    before, after = advice.advised.setting.week, tracking.advice.advised.setting.week
    assert after[1] > 1.3 * before[1] and after[2] == pytest.approx(before[2], rel=0.25)
    assert not tracking.advice.schedule.loc[0, "capacity"]
    assert not tracking.business.actuals[0].ad_spend and 1 not in tracking.doubts


@pytest.mark.parametrize("business", [bistro, groomer])
def test_a_file_holds_it_and_the_command_shows_it(business, tmp_path, capsys):
    followed = plan(business).business
    assert load_business(dump_business(followed).encode()) == followed
    (file := tmp_path / "b.json").write_text(dump_business(followed))
    assert main(["advise", str(file)]) == 0
    assert re.search("Room advised|Wait by then", capsys.readouterr().out)


def test_advice_makes_money_in_markets_with_other_equations():
    for run, seeds in ((own_problem.by_weekday, range(4)), (own_problem.in_a_diary, range(8))):
        assert following.share_of_attainable([run(seed) for seed in seeds]) > 40


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", sentences.KINDS)
def test_the_sentences_are_true_of_the_figures(kind, seed):
    assert not list(sentences.untruths(advise(sentences.business(kind, seed))))


def test_small_gains_are_not_advised_and_a_trial_is_not_in_the_first_sentence():
    figures = {"requests": 100, "capacity": 100, "price": 20, "serving_cost": 2, "capacity_cost": 8}
    advice = advise(describe_business(**figures, ad_spend=50))
    gain, first = advice.expected_profit - advice.current_profit, plan_words.headline(advice)
    assert first.startswith("**Carry on") or gain > 0
    assert not list(sentences.untruths(advice))
    near = advise(
        replace(advice.business, adopted=None),
        bounds={"capacity": (99, 101)},
        lock="quiet_spend",
        trials=False,
    )
    assert near.advised.setting == near.today.setting


def test_a_range_keeps_the_signs_of_its_chart_when_limits_make_the_plan_earn_less():
    advice = advise(groomer(), bounds={"capacity": (20, 25)}, lock=["price"])
    low, high = numbers(plan_words.headline(advice).split("a gain of")[1])[:2]
    assert [low, high] == pytest.approx(advice.gain_range, rel=0.02) and high < 0


def test_a_new_business_is_not_told_a_change_that_loses():
    costs = {"price": 32, "serving_cost": 11, "capacity_cost": 9, "ad_spend": 150}
    advice = advise(describe_business(requests=0, capacity=500, **costs))
    assert min(advice.levers.values()) >= 0 and not list(sentences.untruths(advice))


def test_what_ignoring_word_of_mouth_would_cost_is_simulated():
    advice = advise(bistro(lasting_turnaway_drop=0.3, periods=182), trials=False)
    ignoring = advise(bistro(lasting_turnaway_drop=0, periods=182), trials=False).advised.setting
    cost = advice.expected_profit - evaluate(advice.source, ignoring).mean
    said = numbers(reasons.without_word_of_mouth(advice))
    assert said[0] == sum(ignoring.week) and np.isclose(said[-2], cost, rtol=0.01)


def test_a_daily_upload_fills_in_the_seven_columns_and_keeps_them_when_it_is_moved():
    days = pd.date_range("2025-01-06", periods=140)
    usual = np.array([0, 45, 55, 70, 140, 150, 60])
    asked = np.random.default_rng(0).poisson(usual[days.day_of_week])
    rows = pd.DataFrame({"date": days, "requests": asked, "served": asked.clip(max=120)})
    costs = {"price": 32, "serving_cost": 11, "capacity_cost": 7}
    business = fit_history(rows[asked > 0], capacity=120, **costs)
    week = business.answers.week
    assert week.requests == pytest.approx(usual, rel=0.12) and week.capacity == (0, *[120] * 6)
    assert week.turned_away == pytest.approx([0, 0, 0, 0, 20, 30, 0], abs=10)
    for moved in (business, starting_on(business, date(2025, 7, 4))):
        figures = side_by_side.week_figures(advise(moved, trials=False))
        assert figures["requests"].tolist() == pytest.approx(usual[1:], rel=0.15)
        assert figures["advised"][1] < 80 and figures["advised"][5] > 140
    draft = Draft.behind(business)
    assert draft.closed_days == [0] and draft.business(business).answers == business.answers


def test_format_5s_samples_of_a_week_and_a_diary():
    folder = Path(__file__).parents[3] / "fixtures"
    week, diary = (
        load_business((folder / f"format-5-{n}.json").read_bytes()) for n in ("week", "diary")
    )
    assert week.answers == bistro(periods=14, most_capacity=160).answers
    assert week.adopted.setting.week[0] == 0 and week.adopted.setting.week[5] == 160
    assert diary.answers == groomer(periods=4).answers
