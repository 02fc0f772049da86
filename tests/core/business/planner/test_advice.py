import json
import re
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from benchmarks import advice as benchmark
from benchmarks import following
from benchmarks.markets import market, truth
from tests.core.business.planner.businesses import physiotherapy, restaurant, takeaway, yoga
from wom_core import advise, describe_business, stress_test
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.search import Search
from wom_core.business.wording import plan_words, reasons, small_print
from wom_core.cli import main
from wom_core.formats.business_file import dump_business, load_business

EVERYTHING = ("price", "capacity", "quiet_spend", "campaign_spend", "timing")
SEASON = (1, 1.3, 1.6, 1.3, 1, 0.7, 0.4, 0)


@cache
def plan(business=restaurant):
    return advise(business())


def numbers(text):
    found = re.findall(r"(−?)[€£$]?(\d[\d,]*\.?\d*)", text)
    return [float(digits.replace(",", "")) * (-1 if sign else 1) for sign, digits in found]


@pytest.mark.parametrize("business", [restaurant, takeaway, physiotherapy, yoga])
def test_the_parts_of_the_advice_add_up(business):
    advice = plan(business)
    gain, gains = advice.expected_profit - advice.current_profit, list(advice.levers.values())
    assert advice.schedule["profit"].sum() == pytest.approx(advice.expected_profit)
    assert gains == sorted(gains, reverse=True) and sum(gains) == pytest.approx(gain)
    assert advice.gain_range[0] < gain < advice.gain_range[1] and gain > 0
    assert numbers(plan_words.headline(advice))[-3:] == pytest.approx(
        [gain, *advice.gain_range], abs=0.006 * advice.gain_range[1]
    )


def test_carrying_on_is_as_worked_by_hand():
    business = restaurant(capacity=None, overheads=1000)
    advice = advise(business, lock=EVERYTHING)
    assert advice.expected_profit == advice.current_profit
    assert advice.current_profit == pytest.approx(12 * (420 * 12 - 600 - 1000), rel=1e-3)
    assert "Carry on as now" in plan_words.headline(advice)
    served = 960 - 40
    by_hand = 26 * (served * 14.5 - 1400 * 5 - 150)
    assert plan(takeaway).current_profit == pytest.approx(by_hand, rel=0.03)


def test_advice_makes_money_in_markets_with_other_equations():
    reals = [market(seed) for seed in range(300, 324) if seed % 3 != 1]
    outcomes = [
        benchmark.followed(
            describe_business(**real.figures()), real, truth.attainable(real, 26, False)
        )
        for real in reals
    ]
    assert following.share_of_attainable(outcomes) > 30 and following.losing(outcomes, 0.02) < 20
    assert np.mean([own.in_range for own in outcomes]) > 0.7


def test_the_test_markets_share_nothing_with_the_product():
    folder = Path(truth.__file__).parent
    assert not [
        file for file in folder.glob("*.py") if re.search(r"(from|import) wom_", file.read_text())
    ]


def test_the_price_is_held_until_something_frees_it():
    assert (
        plan(takeaway).scenario.price == 24
        and "price stays" in reasons.held_levers(plan(takeaway))[0]
    )
    assert set(advise(takeaway(), trials=False).schedule["price"]) == {24}
    assert advise(takeaway(price_drop=0.05)).scenario.price > 26
    assert advise(takeaway(price_drop=0.5)).scenario.price < 24
    assert advise(takeaway(), bounds={"price": (25, 26)}).scenario.price in (
        25,
        25.2,
        25.4,
        25.6,
        25.8,
        26,
    )
    fixed = advise(takeaway(price_drop=0.05, price_fixed=True), bounds={"price": (20, 30)})
    assert set(fixed.schedule["price"]) == {24}


def test_a_price_trial_is_small_and_says_what_it_costs():
    advice = plan(takeaway)
    high, low, *rest = advice.schedule["price"]
    assert rest == [high, low] + [24] * 22 and 24 * 0.92 < low < 24 < high < 24 * 1.08
    sentence = reasons.trial(advice)
    assert "in weeks 1 and 3" in sentence and "in weeks 2 and 4" in sentence
    cost = advise(takeaway(), trials=False).expected_profit - advice.expected_profit
    assert (
        numbers(sentence.split("costs about")[1])[0] == pytest.approx(cost, rel=0.01)
        and cost < 0.01 * advice.current_profit
    )


def test_a_business_too_small_for_a_trial_is_told_so():
    advice = advise(
        takeaway(requests=12, capacity=16, turned_away=1, ad_spend=5, campaign_spend=None)
    )
    assert advice.trial is None and "vary too much by chance" in reasons.trial(advice)
    assert not (advice.schedule["capacity"] % 1).any()


def test_without_costs_only_the_capacity_for_a_stated_share_is_given():
    limited = advise(restaurant(capacity_cost=None))
    assert limited.scenario.capacity == 600 and "95%" not in plan_words.headline(limited)
    advice = advise(restaurant(capacity_cost=None), bounds={"capacity": (400, 900)})
    schedule, sentence = advice.schedule, plan_words.headline(advice)
    assert set(schedule["price"]) == {32} and set(schedule["ad_spend"]) == {600}
    assert 0.95 <= 1 - schedule["turned_away"].sum() / schedule["requests"].sum() < 0.96
    assert "95%" in sentence and "your costs" in sentence and "€" not in sentence


def test_ads_are_not_started_on_a_guess():
    assert not plan(physiotherapy).schedule["ad_spend"].any()
    assert advise(physiotherapy(campaign_spend=500, lasting_ad_lift=0.3)).schedule["ad_spend"].all()


@pytest.mark.parametrize("lever", EVERYTHING[:3])
def test_a_lock_holds(lever):
    advice = advise(restaurant(ad_lift=0.005, capacity=700), lock=[lever])
    moved = [
        n
        for n in EVERYTHING[:3]
        if getattr(advice.advised.setting, n) != getattr(advice.today.setting, n)
    ]
    assert moved == [name for name in EVERYTHING[:3] if name != lever]


def test_the_search_matches_trying_every_choice():
    limits = advise(restaurant(price_drop=0.2), lock=["quiet_spend"]).limits
    search = Search(limits, limits.source.choosing())
    found = search.score(search.run())
    every = product(limits.ladders["price"], limits.ladders["capacity"][::3])
    best = search.best_of(replace(limits.source.today, price=p, capacity=c) for p, c in every)
    assert found >= search.score(best) - 0.003 * search.stake


def test_a_short_plan_does_not_spend_its_reputation():
    short, long = (advise(takeaway(periods=n), trials=False).advised.setting for n in (2, 52))
    assert short.capacity == pytest.approx(long.capacity, rel=0.05)
    assert short.quiet_spend == pytest.approx(long.quiet_spend, abs=100)


@pytest.mark.parametrize("seed", range(6))
def test_more_word_of_mouth_never_means_less_capacity(seed):
    random = np.random.default_rng(seed)
    room, name = (
        round(420 * random.uniform(0.8, 1.6)),
        ("turnaway_drop", "lasting_turnaway_drop")[seed % 2],
    )
    figures = {
        "capacity": room,
        "capacity_cost": random.uniform(3, 14),
        "price_drop": None,
        "turnaway_drop": None,
    }
    figures["turned_away"] = max(420 - room, 0) + random.uniform(0, 40)
    rooms = [
        advise(restaurant(**figures | {name: drop})).scenario.capacity
        for drop in (0, 0.02, 0.05, 0.15)
    ]
    assert rooms == sorted(rooms)


@pytest.mark.parametrize("name", ["ad_lift", "lasting_ad_lift"])
def test_an_ads_promised_gain_follows_from_the_answer(name):
    advice = advise(takeaway(capacity=None, turned_away=None, **{name: 0.07}), trials=False)
    on_a_napkin = 26 * (0.07 * 960 * (24 - 9.5 - 5) - 350)
    assert advice.advised.setting.quiet_spend == 500
    assert 0.8 < advice.levers["spend"] / on_a_napkin < (1.1 if "lasting" in name else 1.5)


def test_the_reason_for_more_capacity_can_be_checked_on_a_napkin():
    advice = advise(physiotherapy(closed=(), capacity_step=10, turned_away=160))
    reason = reasons.reasons(advice)["capacity"]
    lost, room, cost, won, margin, at_once, later, afterwards, left = numbers(reason)
    assert (lost, margin) == (160, 44) and cost == pytest.approx(19 * room, rel=0.005)
    assert [at_once, afterwards] == pytest.approx([44 * won, 44 * later], abs=30)
    assert left == pytest.approx(at_once + afterwards - cost, abs=15)
    assert 12 * left == pytest.approx(advice.levers["capacity"], rel=0.01)
    without = advise(
        physiotherapy(closed=(), capacity_step=10, turned_away=160, lasting_turnaway_drop=0)
    )
    assert "word gets round" not in reasons.reasons(without).get("capacity", "")
    assert "nothing later" in reasons.cost_of_turning_away(without)
    assert (
        advice.without_word_of_mouth.capacity
        == without.scenario.capacity
        < advice.scenario.capacity
    )


def test_the_reasons_for_a_price_and_for_ads_add_up_too():
    advice = advise(restaurant(ad_lift=0.2, capacity=None))
    rise, served, _, _, fewer, margin, _, _ = numbers(reasons.reasons(advice)["price"])
    assert 12 * (rise * served - fewer * margin) == pytest.approx(advice.levers["price"], rel=0.05)
    spend, _, more, margin, worth, _ = numbers(reasons.reasons(advice)["spend"])
    assert worth == pytest.approx(more * margin, rel=0.03)
    assert 12 * (worth - spend) == pytest.approx(advice.levers["spend"], rel=0.05)


def test_steps_a_fixed_price_and_christmas():
    schedule = plan(physiotherapy).schedule
    assert not (schedule["capacity"] % 110).any() and set(schedule["price"]) == {48}
    assert schedule["requests"][11] / schedule["requests"][10] == pytest.approx(23 / 31, abs=0.01)
    shut = advise(takeaway(closed=[3])).schedule.iloc[2]
    assert not shut[["requests", "capacity", "ad_spend", "profit"]].any()


def test_a_new_business_starts_with_almost_nobody_and_grows():
    requests = plan(yoga).today.schedule["requests"]
    assert requests[0] < 0.2 * requests[25] and requests[2] < requests[8] < requests[25]
    assert requests[25] == pytest.approx(420, rel=0.1)
    rooms = plan(yoga).schedule["capacity"]
    assert rooms[0] < 0.7 * rooms[25]
    assert any("Once you are known" in line for line in small_print.assumptions(plan(yoga)))


def test_capacity_follows_a_season_within_its_limits_and_is_flexible_only_if_allowed():
    business = restaurant(market_index=SEASON)
    rooms = advise(business).schedule["capacity"].to_numpy()
    assert rooms[7] == 0 and 200 <= rooms[6] < rooms[0] < rooms[2] <= 600 and not (rooms % 5).any()
    assert len(set(advise(business, staffing="constant").schedule["capacity"]) - {0}) == 1
    assert advise(business, staffing=["constant", "flexible"]).scenario.capacity is None


def test_a_budget_and_a_limit_hold_and_are_named():
    advice = advise(takeaway(lasting_ad_lift=0.2), budget=5200)
    assert advice.schedule["ad_spend"].sum() == 5200 and advice.held_back == {"budget": 5200}
    assert advise(yoga(), budget=6000).schedule["ad_spend"].sum() <= 6000
    assert set(advise(yoga(), max_campaigns=0).schedule["advertising"]) == {"L"}
    assert "price (€33)" in plan_words.held_back(advise(restaurant(), bounds={"price": (30, 33)}))


@pytest.mark.parametrize(
    ("business", "limits", "message"),
    [
        (restaurant, {"lock": ["prize"]}, "not one of"),
        (restaurant, {"bounds": {"price": (40, 30)}}, "at least 40 but at most 30"),
        (restaurant, {"bounds": {"price": 30}}, "a least and a most"),
        (restaurant, {"bounds": {"price": (1, 5)}}, "above €20 to cover the costs"),
        (restaurant, {"bounds": {"price": (90, 99)}}, "Nobody would buy at €90"),
        (restaurant, {"budget": -1}, "must be a number"),
        (restaurant, {"budget": 10, "lock": "quiet_spend"}, "a budget of at least €7,200"),
        (restaurant, {"max_campaigns": 1.5}, "whole number"),
        (physiotherapy, {"bounds": {"capacity": (900, 950)}}, "steps of 110.*990"),
    ],
)
def test_limits_that_cannot_be_met_name_what_would_work(business, limits, message):
    with pytest.raises(ValueError, match=message):
        advise(business(), **limits)


@pytest.mark.parametrize("seed", range(25))
def test_any_business_gets_finite_advice_and_sentences(seed):
    random = np.random.default_rng(seed)

    def maybe(value):
        return value if random.random() < 0.6 else None

    requests, price = 10 ** random.uniform(-0.5, 8), 10 ** random.uniform(-2, 4)
    room = maybe(requests * 10 ** random.uniform(-1, 1))
    business = describe_business(
        requests=requests * (seed % 7 > 0 or not room),
        price=price,
        capacity=room,
        serving_cost=maybe(0.4 * price * random.random()),
        capacity_cost=maybe(0.59 * price * random.random()),
        ad_spend=maybe(requests * price * 10 ** random.uniform(-5, -0.5)) or 0,
        price_drop=maybe(random.uniform(0.001, 0.9)),
        ad_lift=maybe(random.choice([0, 0.02, 5])),
        turnaway_drop=maybe(random.choice([0, 0.1, 0.9])),
        noise=maybe(random.choice([0, 0.5])),
        periods=int(random.choice([1, 3, 17])),
        period=random.choice(["hour", "day", "week", "year"]),
        market_index=maybe((0, 1, 9)[seed % 3 :] * 2 if seed % 3 else (2, 0)) or (),
    )
    advice = advise(business)
    assert np.isfinite(advice.schedule.drop(columns=["date", "advertising"])).all(axis=None)
    text = [plan_words.headline(advice), *reasons.all_reasons(advice), *small_print.risks(advice)]
    assert not re.search(
        r"nan|\binf\b|\de[-+]\d", " ".join([*text, *small_print.assumptions(advice)])
    )
    assert load_business(dump_business(advice.business).encode()) == advice.business


def test_advice_that_is_followed_is_the_same_advice_again():
    first = plan(takeaway)
    again = advise(load_business(dump_business(first.business).encode()))
    assert again.schedule.equals(first.schedule) and again.current_profit == first.current_profit


def test_the_stress_test_reads_the_same_belief():
    business = takeaway(periods=8, lasting_ad_lift=0)
    naive, carrying_on = stress_test(business).table.loc["naive"], advise(business).today
    assert naive["mean"] == pytest.approx(carrying_on.mean, rel=0.01)
    assert naive["bad_case"] == pytest.approx(carrying_on.bad_case, rel=0.07)  # it has no drift


@pytest.mark.parametrize(
    ("currency", "value", "text"),
    [
        ("EUR", 36.5, "€36.50"),
        ("USD", -1200, "−$1,200"),
        ("CHF", 5, "CHF\u00a05"),
        ("JPY", 1200.4, "¥1,200"),
        ("KWD", 1.25, "KWD\u00a01.250"),
        ("", 0.0042, "0.0042"),
    ],
)
def test_money(currency, value, text):
    assert Terms(currency).money(value) == text


def test_the_command(tmp_path, capsys):
    file, out, advice = tmp_path / "b.json", tmp_path / "out.json", plan()
    file.write_text(dump_business(restaurant()))
    assert main(["advise", str(file), "--json", "--out", str(out)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["scenario"]["price"] == advice.scenario.price
    assert printed["schedule"][1]["date"] == "2027-01-11" and printed["reasons"]
    assert (printed["expected_profit"], printed["bad_case"]) == (
        advice.expected_profit,
        advice.bad_case,
    )
    assert load_business(out.read_bytes()) == advice.business
    assert main(["advise", str(file), "--bound", "price=30..33", "--no-trials"]) == 0
    assert "the price to €33" in capsys.readouterr().out
    assert main(["advise", str(file), "--bound", "price=30"]) == 2
