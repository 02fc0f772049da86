from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks import reference
from benchmarks import scenario_advice as benchmark
from tests.core.business.planner.businesses import restaurant
from wom_core import advise, stress_test
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.planner.evaluation import evaluate
from wom_core.business.planner.sources import stated_runs
from wom_core.business.record import Business
from wom_core.business.wording import plan_words
from wom_core.model.presets import CLEANING, DEFAULT

EVERYTHING = ("price", "capacity", "quiet_spend", "campaign_spend", "timing")


def plain(**changes):
    return restaurant(**changes).scenario


def test_the_advice_is_what_the_release_gave():
    advice = advise(DEFAULT)
    assert (advice.scenario.price, advice.scenario.capacity, round(advice.expected_profit)) == (
        20.6,
        525.0,
        116737,
    )
    assert next(iter(advice.levers)) == "spend" and sum(advice.levers.values()) == pytest.approx(
        advice.expected_profit - advice.current_profit
    )
    assert advice.depends_on == "ad_resistance"


def test_with_everything_locked_it_is_carrying_on_as_worked_by_hand():
    exact = Business(scenario=plain(), uncertainty=Uncertainty.of(0))
    advice = advise(exact, lock=EVERYTHING)
    assert advice.expected_profit == advice.current_profit == pytest.approx(12 * (12 * 400 - 600))
    assert advice.scenario == exact.scenario and "Carry on as now" in plan_words.headline(advice)


def test_capacity_follows_a_season_and_is_flexible_only_if_it_is_so_today():
    rooms = advise(plain(market_index=(1, 1.6, 0.4, 0)), lock=["timing"]).schedule["capacity"]
    assert rooms[3] == 0 and 200 <= rooms[2] < rooms[0] < rooms[1] <= 600
    assert advise(CLEANING).scenario.capacity is None


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"bounds": {"price": (1, 5)}}, "cover the costs"),
        ({"bounds": {"price": (190, 199)}}, "obody would buy"),
        ({"budget": 10, "lock": "quiet_spend"}, "Raise the cap"),
    ],
)
def test_limits_that_cannot_be_met_are_explained(limits, message):
    with pytest.raises(ValueError, match=message):
        advise(plain(), **limits)


@pytest.mark.parametrize("limit", [{"budget": 2500}, {"budget": 0}, {"max_campaigns": 1}])
def test_a_cap_holds_in_every_run(limit):
    business = Business(scenario=replace(DEFAULT, satisfaction=0.6, reputation_value=45))
    advice = advise(business, **limit)
    timing = benchmark.timing_of(advice.business)
    runs = list(timing.runs(advice.scenario, stated_runs.testing_draws(business)))
    assert sum(period.spend for _, period in runs).max() <= limit.get("budget", np.inf) + 1e-6
    assert sum(high for high, _ in runs).max() <= limit.get("max_campaigns", np.inf)
    assert advice.schedule["ad_spend"].sum() <= limit.get("budget", np.inf)
    costs = advise(business).expected_profit > 1.01 * advice.expected_profit
    assert (set(limit) <= set(advice.held_back)) == costs == ("budget" in limit)


def test_the_search_matches_trying_every_choice():
    locked = ["timing", "quiet_spend"]
    advice = advise(plain(price_drop=0.3), lock=locked)
    ladders, today = advice.limits.ladders, advice.today.setting
    pairs = product(ladders["price"], ladders["capacity"])
    every = [replace(today, price=p, capacity=c) for p, c in pairs]
    profits = advice.source.choosing().totals([advice.advised.setting, *every]).profit.mean(axis=1)
    assert profits[0] >= 0.997 * profits.max()


def test_the_exact_peak_of_price_is_not_advised():
    business = Business(scenario=DEFAULT, uncertainty=Uncertainty.of(0.05, 0.05))
    advice = advise(business, lock=EVERYTHING[1:4], bounds={"price": (10, 37)})
    peak = evaluate(advice.source, replace(advice.advised.setting, price=26.798))
    assert peak.mean == pytest.approx(53_700, rel=0.03) and advice.expected_profit > peak.mean
    assert advice.scenario.price > 27
    same = stress_test(advice.scenario, error=0.05, noise=0.05).table.loc["rule"]
    assert (same["mean"], same["bad_case"]) == pytest.approx(
        (advice.expected_profit, advice.bad_case)
    )


def test_the_promise_is_kept_in_markets_played_by_the_reference_model():
    for place, business in enumerate(benchmark.businesses(2, 1)):
        got = benchmark.outcomes(advise(business), business, 50 + place)
        assert got["promised"] == pytest.approx(got["advice"], rel=0.03)
        assert got["advice"] > max(got["carrying on"], got["today's exact plan"])


def test_without_doubt_the_schedule_earns_what_it_says():
    advice = advise(Business(scenario=DEFAULT, uncertainty=Uncertainty.of(0)))
    plan = "".join(advice.schedule["advertising"])
    assert reference.plan_profit(advice.scenario, plan) == pytest.approx(advice.expected_profit)
    assert reference.plan_profit(DEFAULT, "L" * 16) == pytest.approx(advice.current_profit)
    assert advice.dependence is None


def test_nobody_buying_names_the_input():
    with pytest.raises(ValueError, match=r"price is too high.* 45,"):
        advise(replace(DEFAULT, price=45))
    with pytest.raises(ValueError, match="value of alternatives is too high"):
        advise(replace(DEFAULT, reservation_utility=45))
