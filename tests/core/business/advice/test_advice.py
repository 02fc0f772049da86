import json
import re
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from benchmarks import advice as benchmark
from benchmarks import reference
from tests.core.business.advice.restaurant import restaurant
from wom_core import advise, stress_test
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.advice import small_print, words
from wom_core.business.advice.advise import scope_of
from wom_core.business.advice.plain_scenario.evaluation import fresh_draws, prospect
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Business
from wom_core.cli import main
from wom_core.formats.business_file import dump_business, load_business
from wom_core.model.presets import CLEANING, DEFAULT

EVERYTHING = ("price", "capacity", "quiet_spend", "campaign_spend", "timing")
SEASON = (1, 1.3, 1.6, 1.3, 1, 0.7, 0.4, 0)


@cache
def usual():
    return advise(restaurant())


def test_the_parts_of_the_advice_add_up():
    advice = usual()
    assert advice.schedule["profit"].sum() == pytest.approx(advice.expected_profit)
    gains = list(advice.levers.values())
    assert gains == sorted(gains, reverse=True) and min(gains) >= 0
    assert sum(gains) == pytest.approx(advice.expected_profit - advice.current_profit)
    assert advice.gain_range[0] < sum(gains) < advice.gain_range[1]
    assert advice.bad_case < advice.expected_profit
    assert str(advice.schedule["date"].iloc[2].date()) == "2027-01-18"


def test_amounts_are_round_and_the_limit_that_stops_it_is_named():
    setting = usual().advised.setting
    assert (setting.price, setting.capacity % 5, setting.quiet_spend % 50) == (36.5, 0, 0)
    assert usual().held_back["price"] == 36.8 and "price (€36.80)" in words.held_back(usual())
    wider = advise(restaurant(), bounds={"price": (20, 90)})
    assert 36.8 < wider.scenario.price < 60 and "price" not in wider.held_back


def test_with_everything_locked_it_is_carrying_on_as_worked_by_hand():
    exact = replace(restaurant(), uncertainty=Uncertainty.of(0))
    advice = advise(exact, lock=EVERYTHING)
    assert advice.expected_profit == advice.current_profit == pytest.approx(12 * (12 * 400 - 600))
    assert advice.scenario == exact.scenario and "Carry on as now" in words.headline(advice)


@pytest.mark.parametrize("lever", EVERYTHING)
def test_a_lock_holds(lever):
    advice = advise(restaurant(), lock=[lever])
    name = "rhythm" if lever == "timing" else lever
    assert getattr(advice.advised.setting, name) == getattr(advice.today.setting, name)
    assert advice.expected_profit <= usual().expected_profit * 1.005


@pytest.mark.parametrize("limit", [{"budget": 2500}, {"budget": 0}, {"max_campaigns": 1}])
def test_a_cap_holds_in_every_run(limit):
    business = Business(scenario=replace(DEFAULT, satisfaction=0.6, reputation_value=45))
    advice = advise(business, **limit)
    timing = benchmark.timing_of(advice.business)
    runs = list(timing.runs(advice.scenario, fresh_draws(business)))
    assert sum(period.spend for _, period in runs).max() <= limit.get("budget", np.inf) + 1e-6
    assert sum(high for high, _ in runs).max() <= limit.get("max_campaigns", np.inf)
    assert advice.schedule["ad_spend"].sum() <= limit.get("budget", np.inf)
    costs = advise(business).expected_profit > 1.01 * advice.expected_profit
    assert (set(limit) <= set(advice.held_back)) == costs == ("budget" in limit)


def test_the_search_matches_trying_every_choice():
    locked = ["timing", "quiet_spend"]
    business = advise(restaurant(price_drop=0.3), lock=locked).business
    scope, trial = scope_of(business)
    every = product(scope.ladders["price"], scope.ladders["capacity"])
    best = trial.profits([replace(scope.today, price=p, capacity=c) for p, c in every]).mean(axis=1)
    assert trial.profits([business.adopted.setting]).mean() >= 0.997 * best.max()


def test_the_exact_peak_of_price_is_not_advised():
    business = Business(scenario=DEFAULT, uncertainty=Uncertainty.of(0.05, 0.05))
    advice = advise(business, lock=EVERYTHING[1:4], bounds={"price": (10, 37)})
    peak = prospect(business, replace(advice.advised.setting, price=26.798))
    assert peak.mean == pytest.approx(53_700, rel=0.03) and advice.expected_profit > peak.mean
    assert advice.scenario.price > 27
    same = stress_test(advice.scenario, error=0.05, noise=0.05).table.loc["rule"]
    assert (same["mean"], same["bad_case"]) == pytest.approx(
        (advice.expected_profit, advice.bad_case)
    )


def test_the_promise_is_kept_in_markets_played_by_the_reference_model():
    for place, business in enumerate(benchmark.businesses(5, 1)):
        got = benchmark.outcomes(advise(business), business, 50 + place)
        assert got["promised"] == pytest.approx(got["advice"], rel=0.03)
        assert got["advice"] > max(got["carrying on"], got["today's exact plan"])


def test_without_doubt_the_schedule_earns_what_it_says():
    advice = advise(Business(scenario=DEFAULT, uncertainty=Uncertainty.of(0)))
    plan = "".join(advice.schedule["advertising"])
    assert reference.plan_profit(advice.scenario, plan) == pytest.approx(advice.expected_profit)
    assert reference.plan_profit(DEFAULT, "L" * 16) == pytest.approx(advice.current_profit)
    assert advice.dependence is None


def test_capacity_follows_a_season_within_its_limits_and_is_flexible_only_if_allowed():
    business = restaurant(market_index=SEASON)
    advice = advise(business)
    rooms = advice.schedule["capacity"].to_numpy()
    assert rooms[7] == 0 and 200 <= rooms[6] < rooms[0] < rooms[2] <= 600 and not (rooms % 5).any()
    assert advise(business, staffing="constant").schedule["capacity"].nunique() == 1
    flexible = advise(business, staffing=["constant", "flexible"])
    assert flexible.scenario.capacity is None and flexible.expected_profit > advice.expected_profit
    assert advise(CLEANING).scenario.capacity is None


def test_advice_that_is_followed_does_not_move_the_limits_or_today():
    again = advise(load_business(dump_business(usual().business).encode()))
    assert (again.scenario, again.current_profit) == (usual().scenario, usual().current_profit)


def test_what_the_advice_depends_on_is_borne_out_by_describing_the_business_so():
    advice = advise(restaurant(price_drop=0.2))
    found = advice.dependence
    assert found.name == "price_drop" and (found.low.value, found.high.value) == pytest.approx(
        (0.1, 0.3), abs=1e-4
    )
    other = advise(restaurant(price_drop=0.3)).scenario.price
    assert found.high.instead.price == pytest.approx(other, abs=1) and other < advice.scenario.price
    assert f"charge €{found.high.instead.price:g}" in small_print.dependence(advice)


def test_the_first_line_says_what_the_numbers_do():
    advice, line = usual(), words.headline(usual())
    gain, low, high = (float(n.replace(",", "")) for n in re.findall(r"€([\d,.]+\d)", line)[-3:])
    assert line.startswith("**Raise the price to €36.50")
    expected = (advice.expected_profit - advice.current_profit, *advice.gain_range)
    assert (gain, low, high) == pytest.approx(expected, abs=0.006 * high)


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"lock": ["prize"]}, "not one of"),
        ({"bounds": {"price": (40, 30)}}, "at least 40 but at most 30"),
        ({"bounds": {"price": 30}}, "a least and a most"),
        ({"bounds": {"price": (1, 5)}}, "cover the costs"),
        ({"bounds": {"price": (90, 99)}}, "obody would buy"),
        ({"budget": -1}, "must be a number"),
        ({"budget": 10, "lock": "quiet_spend"}, "Raise the cap"),
        ({"max_campaigns": 1.5}, "whole number"),
    ],
)
def test_limits_that_cannot_be_met_are_explained(limits, message):
    with pytest.raises(ValueError, match=message):
        advise(restaurant(), **limits)


def test_nobody_buying_names_the_input():
    with pytest.raises(ValueError, match=r"price is too high.* 45,"):
        advise(replace(DEFAULT, price=45))
    with pytest.raises(ValueError, match="value of alternatives is too high"):
        advise(replace(DEFAULT, reservation_utility=45))


@pytest.mark.parametrize(
    ("currency", "value", "text"),
    [
        ("EUR", 36.5, "€36.50"),
        ("USD", -1200, "−$1,200"),
        ("CHF", 5, "CHF\u00a05"),
        ("", 0.0042, "0.0042"),
    ],
)
def test_money(currency, value, text):
    assert Terms(currency).money(value) == text


def test_the_command(tmp_path, capsys):
    file, out = tmp_path / "b.json", tmp_path / "out.json"
    file.write_text(dump_business(restaurant()))
    assert main(["advise", str(file), "--json", "--out", str(out)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["scenario"]["price"] == 36.5 and printed["schedule"][1]["date"] == "2027-01-11"
    assert (printed["expected_profit"], printed["bad_case"], printed["current_profit"]) == (
        usual().expected_profit,
        usual().bad_case,
        usual().current_profit,
    )
    assert load_business(out.read_bytes()) == usual().business
    assert main(["advise", str(file), "--bound", "price=30..33", "--lock", "timing"]) == 0
    assert "the price to €33" in capsys.readouterr().out
    assert main(["advise", str(file), "--bound", "price=30"]) == 2
