import json
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from benchmarks import tracking as benchmark
from benchmarks.markets import market
from tests.core.business.planner.businesses import bistro, physiotherapy, restaurant, takeaway, yoga
from wom_core import advise, track
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.levers import Trial
from wom_core.business.planner.ledger import recorded
from wom_core.business.planner.track import tracking_of
from wom_core.business.record import Actual
from wom_core.business.wording import track_words
from wom_core.cli import main
from wom_core.formats.business_file import dump_business, load_business
from wom_core.formats.links import about_from_query, about_to_query

TODAY = {"price": 24, "capacity": 1400, "ad_spend": 150}
USUAL = [950, 985, 940, 970, 955, 975]


def weeks(requests, lost=0.04, **levers):
    asked = np.array(requests, float)
    return pd.DataFrame(
        {"requests": asked, "served": (asked * (1 - lost)).round(), **TODAY | levers}
    )


@cache
def usual():
    return track(takeaway(), weeks(USUAL))


@pytest.mark.parametrize("elasticity", [0.7, 4])
def test_a_price_trial_teaches_the_elasticity_and_frees_the_price(elasticity):
    advice = advise(takeaway())
    prices = advice.schedule["price"][:4].to_numpy()
    review = track(advice.business, weeks(960 * (prices / 24) ** -elasticity, price=prices))
    low, _, high = review.advice.belief.range_of(review.advice.belief.effects.price)
    assert low < elasticity < high < low + 2.5
    assert (review.advice.scenario.price > 24) == (elasticity < 1)
    assert 0.92 * prices.min() <= review.advice.scenario.price <= 1.08 * prices.max()
    _, before, now = track_words.learned(review)[0]
    assert before != now and now in " ".join(track_words.what_changed(review))


def test_a_trial_that_is_under_way_is_finished_first():
    advice = advise(takeaway())
    review = track(advice.business, pd.DataFrame({"requests": [900]}))
    assert review.advice.schedule["price"][:4].tolist() == advice.schedule["price"][1:5].tolist()
    assert advise(review.business, trials=False).advised.setting.trial is None


@pytest.mark.parametrize("closed", [(), (1,), (2,), (3,)])
@pytest.mark.parametrize("count", [1, 2, 4, 5])
def test_the_plan_is_the_same_when_it_is_opened_again_during_and_after_a_trial(count, closed):
    business = advise(takeaway(requests=200, capacity=260, turned_away=10)).business
    rows = tuple(Actual(status="closed") if t in closed else Actual(200) for t in range(count))
    review = tracking_of(recorded(business, rows))
    assert review.advice.current.price == 24
    assert advise(review.business).schedule.equals(review.advice.schedule)


def after_a_trial(business, lever, periods, spell=1, **last):
    """The plan's own amount, and the business once it has kept to a trial round that."""
    business = advise(business, trials=False).business
    setting = business.adopted.setting
    own = setting.price if lever == "price" else setting.quiet_spend
    trial = Trial(lever, 1.05 * own + 1, 0.95 * own, len(business.actuals) + 1, periods, spell)
    adopted = replace(business.adopted, setting=replace(setting, trial=trial))
    expected = advise(business, trials=False).schedule["requests"].round()[:periods].tolist()
    rows = (*business.actuals, *map(Actual, expected[:-1]), Actual(expected[-1], **last))
    return own, recorded(replace(business, adopted=adopted), rows)


@pytest.mark.parametrize(
    ("business", "lever", "periods", "spell"),
    [
        (lambda: track(takeaway(), weeks(USUAL, price=25.5)).business, "price", 4, 1),
        (lambda: takeaway(ad_lift=0.1), "ad_spend", 8, 1),
        (bistro, "price", 28, 7),
    ],
)
def test_a_trials_last_amount_is_not_where_the_business_stands(business, lever, periods, spell):
    own, tried = after_a_trial(business(), lever, periods, spell)
    stored = load_business(dump_business(tried).encode())
    now = advise(stored).limits.current
    assert stored == tried and getattr(tried.actuals[-1], lever) == pytest.approx(0.95 * own)
    assert (now.price if lever == "price" else now.quiet_spend) == own


def test_a_price_of_the_managers_own_at_the_end_of_a_trial_stands():
    assert (
        tracking_of(after_a_trial(takeaway(), "price", 4, price=26)[1]).advice.current.price == 26
    )


def test_new_limits_hold_during_a_trial():
    business = track(advise(takeaway()).business, pd.DataFrame({"requests": [900]})).business
    schedule = advise(business, budget=1000, bounds={"capacity": (1500, 1600)}).schedule
    assert schedule["ad_spend"].sum() <= 1000 and schedule["capacity"].min() >= 1500
    assert schedule["price"].nunique() == 3


def test_the_plan_rolls_forward_and_is_the_one_plan():
    review = usual()
    schedule = review.advice.schedule
    assert (review.period, len(schedule), schedule["period"][0]) == (7, 26, 7)
    assert str(schedule["date"][0].date()) == "2027-02-15" and not review.drifted
    assert review.ad_spend == schedule["ad_spend"][0]
    assert review.table["forecast"][6] == schedule["requests"][0]
    stored = load_business(dump_business(review.business).encode())
    assert stored == review.business and advise(stored).schedule.equals(schedule)
    assert about_from_query(takeaway(), about_to_query(stored))[0] == replace(
        stored, scenario=takeaway().scenario
    )


def test_renewed_plans_never_ratchet():
    course = benchmark.renewed(real := market(3), 32)
    for week in course.weeks:
        assert week.price <= 1.15 * real.today.price and week.capacity <= 1.5 * real.today.capacity
    assert course.weeks[-1].price > 1.1 * real.today.price
    assert benchmark.outcome(real, course, 32, 1).gain > 0.2


@pytest.mark.parametrize(
    ("last", "doubt"),
    [
        (Actual(0, 0), "empty"),
        (Actual(), "missing"),
        (Actual(300, 300), "odd"),
        (Actual(9600, 1400), "odd"),
        (Actual(status="closed"), None),
        (Actual(850, 800, status="odd"), None),
    ],
)
def test_a_closed_missing_or_odd_period_teaches_nothing(last, doubt):
    before = replace(usual().business, adopted=None)
    review = tracking_of(recorded(before, (*before.actuals, last)))
    assert review.doubts == ({7: doubt} if doubt else {}) and len(
        track_words.doubts(review)
    ) == bool(doubt)
    assert review.advice.belief.weights == pytest.approx(usual().advice.belief.weights)
    now, was = review.advice.advised.setting, usual().advice.advised.setting
    assert now.price == was.price and now.capacity == pytest.approx(was.capacity, rel=0.02)


def test_no_figures_keeps_the_plan_and_earns_nothing():
    business = recorded(advise(takeaway()).business, (Actual(), Actual(950)))
    assert business.actuals[0].requests is None and business.actuals[0].price > 24
    assert tracking_of(business).scoreboard["earned"][0] == 0


@pytest.mark.parametrize("factor", [0.75, 1.25])
def test_a_new_level_is_followed_within_four_periods(factor):
    review = track(takeaway(), weeks([*USUAL, *(factor * np.array(USUAL[:4]))]))
    assert review.advice.today.schedule["requests"][0] == pytest.approx(960 * factor, rel=0.05)
    assert review.drifted and not review.doubts
    assert ("above" if factor > 1 else "below") in track_words.what_changed(review)[0]


def test_far_more_turned_away_than_planned_is_noticed_and_learned():
    business = takeaway(turned_away=5)
    first = track(business, weeks(USUAL[:1], lost=1 / 6))
    assert "You turned away 158" in track_words.against_forecast(first)
    review = track(business, weeks(USUAL, lost=1 / 6))
    assert review.advice.today.schedule["turned_away"][0] == pytest.approx(160, rel=0.15)
    assert any("more in peaks" in line for line in track_words.what_changed(review))
    assert track_words.what_changed(usual()) == [
        "So far, your figures are in line with what was believed."
    ]


def test_the_scoreboard_by_hand():
    table = weeks(USUAL[:3], capacity=[1400, 1400, 1300])
    board = track(takeaway(overheads=100), table).scoreboard
    profits = 14.5 * table["served"] - 5 * table["capacity"] - 150 - 100
    assert board["earned"].tolist() == profits.cumsum().tolist()
    assert board["carrying_on"][:2].tolist() == pytest.approx(board["earned"][:2].tolist())
    # Room for 100 fewer saved 500, and turned a few more away.
    assert 200 < board["earned"][2] - board["carrying_on"][2] < 500
    assert (board["planned_low"] < board["earned"]).all() and (
        board["earned"] < board["planned_high"]
    ).all()


def test_the_scoreboard_comes_close_to_the_true_gain_in_another_market():
    real = market(0)
    course = benchmark.renewed(real, 12)
    figures = pd.DataFrame(course.weeks)
    review = track(benchmark.describe_business(**real.figures()), figures.drop(columns="profit"))
    last = review.scoreboard.iloc[-1]
    assert last["earned"] == pytest.approx(figures["profit"].sum())
    assert last["carrying_on_low"] < real.profit(real.today, 12) < last["carrying_on_high"]
    assert "ahead of carrying on" in track_words.score(review)


def test_a_new_business_learns_its_size():
    asked = np.array([20, 45, 70, 90, 105, 120, 128, 135])
    review = track(yoga(), pd.DataFrame({"requests": asked, "served": asked}))
    assert 120 < review.advice.today.schedule["requests"][0] < 175
    assert review.advice.scenario.capacity < 400


def test_a_month_that_is_partly_closed_is_no_surprise():
    asked = np.array([1000] * 11 + [742, 1000])
    review = track(
        physiotherapy(turned_away=150), pd.DataFrame({"requests": asked, "served": 0.85 * asked})
    )
    assert not review.doubts and review.table["forecast"][11] == pytest.approx(742, rel=0.02)


@pytest.mark.parametrize(
    "text",
    [
        "date,requests,served,ad spend\n2027-01-04,431,400,600\n2027-01-11,390,390,0",
        "Week ending;Orders;Delivered;Ads (€)\n17.01.2027;390;390;0\n10.01.2027;431;400;600,00",
        "week,calls,missed,spend\n1,431,31,600\n2,390,0,0\nTotal,821,31,600",
        "date,demand,served,ad_spend\n12/28/2026,1,1,1\n01/04/2027,431,400,600\n01/11/2027,390,390,0",
        "date,demand,served,ad_spend\n04/01/2027,431,400,600\n11/01/2027,390,390,0\n18/01/2027,,,",
        "requests,served,capacity,ad_spend,status\n431,400,400,600,\n390,390,400,0,",
    ],
)
def test_ways_to_write_two_weeks(text):
    business = recorded(restaurant(), with_actuals(restaurant(), text.encode(), []))
    figures = business.actuals_table(2).iloc[:, 2:].to_numpy().tolist()
    assert figures == [[431, 400, 600, 32, 400], [390, 390, 0, 32, 400]]


def test_a_later_file_adds_to_what_is_saved_and_corrects_it():
    first = track(restaurant(), pd.DataFrame({"requests": [431, 4000]})).business
    rows = pd.DataFrame(
        {"period": [2, 4], "requests": [400, 410], "ad_spend": 0, "status": ["", "odd"]}
    )
    later = track(first, rows).business.actuals
    assert [own.requests for own in later] == [431, 400, None, 410]
    assert (later[1].ad_spend, later[1].price, later[3].status) == (0, 32, "odd")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2", "which column has the requests"),
        ("requests,served\n400,431", "above the demand"),
        ("requests,served\n-4,0", "negative"),
        ("period,requests\n5,400", "next to track is the week of 4 Jan 2027"),
        ("period,requests\n1,400\n530,400", "One business can track 520 weeks"),
        ("date,requests\n2027-01-04,60\n2027-01-05,60", "same week"),
        ("date,requests\n2025-01-04,60", "before the plan"),
        ("requests,advertising\n400,H\n400,X", "neither H nor L"),
    ],
)
def test_bad_actuals_are_explained(text, message):
    with pytest.raises(ValueError, match=message):
        with_actuals(restaurant(), text.encode(), [])


@pytest.mark.parametrize(
    "text", [b"requests,status\n400,\n,Closed", b"week,requests\n1,400\n2,closed"]
)
def test_a_closed_period_can_be_written_in_a_file(text):
    assert with_actuals(restaurant(), text, []) == (Actual(400), Actual(status="closed"))


def test_a_spend_that_is_not_given_is_not_taken_for_none():
    notes = []
    read = with_actuals(restaurant(), b"requests,spend\n400,n/a\n410,600", notes)
    assert [week.ad_spend for week in read] == [None, 600] and "not given in 1" in notes[-1]


def test_the_command(tmp_path, capsys):
    file, table = tmp_path / "b.json", tmp_path / "a.csv"
    file.write_text(dump_business(restaurant()))
    table.write_text("requests,served\n420,400\n")
    assert main(["track", str(file), str(table), "--json", "--out", str(file)]) == 0
    printed, stored = json.loads(capsys.readouterr().out), load_business(file.read_bytes())
    assert printed["period"] == 2 and stored.actuals[0].requests == 420
    assert printed["advice"]["expected_profit"] == advise(stored).expected_profit
    assert printed["scoreboard"][0]["earned"] == 21 * 400 - 9 * 400 - 600
    assert main(["track", str(file)]) == 0 and "week of 11 Jan 2027" in capsys.readouterr().out
    assert main(["track", str(file), str(table), "--out", str(table)]) == 2


def test_a_renewed_plan_finds_its_way_back_from_a_misleading_trial():
    """The trial leads to a lower price and fewer ads, and staying there loses 11.5 %."""
    real = market(326)
    weeks = benchmark.renewed(real, 26).weeks
    assert sum(week.profit for week in weeks) > 0.93 * real.profit(real.today, 26)
