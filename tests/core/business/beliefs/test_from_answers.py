from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.core.business.advice.restaurant import ANSWERS, restaurant
from tests.core.business.history.test_cases import FOLDER
from wom_core import advise, describe_business, fit_history, simulate
from wom_core.analysis.draws import Draws
from wom_core.business.beliefs.from_answers import effects_of
from wom_core.model.period_step import step


def judged(s):
    """By running the scenario as a manager would imagine it."""

    def requests(scenario, level="L"):
        return simulate(scenario, level * s.periods).table["demand"].to_numpy()

    usual = requests(s)
    short = replace(s, capacity=0.8 * min(usual[0], s.capacity or np.inf))
    return usual, {
        "price_drop": 1 - requests(replace(s, price=1.1 * s.price))[0] / usual[0],
        "ad_lift": requests(s, "H")[0] / usual[0] - 1,
        "turnaway_drop": 1 - requests(short)[1] / usual[1],
    }


@pytest.mark.parametrize("seed", range(40))
def test_today_and_each_judgement_are_reproduced(seed):
    random = np.random.default_rng(seed)
    requests, price = 10 ** random.uniform(0.5, 6), 10 ** random.uniform(-1, 4)
    said = {
        "price_drop": random.uniform(0.01, 0.5),
        "ad_lift": random.choice([0, *random.uniform(0.001, 0.5, 5)]),
        "turnaway_drop": random.choice([0, *random.uniform(0.001, 0.18, 5)]),
    }
    spend = random.choice([0, 1, 1, 1]) * requests * price * random.uniform(0.001, 0.1)
    capacity = random.choice([None, *(requests * random.choice([0.2, 0.7, 1, 1.2, 9], 4))])
    b = describe_business(requests=requests, price=price, capacity=capacity, ad_spend=spend, **said)
    usual, effects = judged(b.scenario)
    assert usual == pytest.approx(requests, rel=0.001) and b.caveats == ("described",)
    assert effects == pytest.approx(said, rel=0.001, abs=1e-4)
    assert b.scenario.ad_low * b.scenario.ad_cost == pytest.approx(spend)
    assert not spend or b.scenario.ad_high == pytest.approx(2 * b.scenario.ad_low)


@pytest.mark.parametrize(
    ("name", "value", "word"), [("turnaway_drop", 0.6, "turning"), ("ad_lift", 10, "campaign")]
)
def test_a_judgement_that_cannot_hold_is_named_and_the_rest_hold(name, value, word):
    b = restaurant(**{name: value}, campaign_spend=601 if name == "ad_lift" else None, periods=52)
    usual, effects = judged(b.scenario)
    assert usual == pytest.approx(420, rel=0.01) and effects.pop(name) < 0.9 * value
    assert effects == pytest.approx({other: ANSWERS[other] for other in effects}, rel=0.01)
    assert [word in warning for warning in b.warnings] == [True]


def test_a_season_starts_from_todays_requests():
    usual, _ = judged(restaurant(capacity=None, market_index=(2, 3, 1)).scenario)
    assert usual[:3] == pytest.approx([420, 630, 210], rel=0.001)


def test_judgements_are_unsure_by_about_half_while_today_is_known():
    b = restaurant(noise=0)
    unsure = b.unsure.with_errors({n: e for n, e in b.unsure.errors if n != "market_size"})
    markets = Draws.of(unsure, 500, 1, 0).markets(b.scenario)
    quiet, loud = step(markets, markets.start).demand
    assert quiet == pytest.approx(420, rel=1e-4)
    assert (loud / quiet - 1).min() < 0.035 and (loud / quiet - 1).max() > 0.065
    dearer = Draws.of(unsure, 500, 1, 0).markets(replace(b.scenario, price=35.2))
    drops = 1 - step(dearer, dearer.start).demand[0] / 420
    assert (drops.min(), drops.max()) == pytest.approx((0.06, 0.18), abs=0.002)


def test_what_is_left_out_is_called_assumed():
    b = describe_business(requests=100, price=10)
    assert "what advertising brings" in b.warnings[0] and not restaurant().warnings
    assert effects_of(b.scenario)["price_drop"] == pytest.approx(0.12, abs=1e-4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"requests": 0}, "Requests"),
        ({"requests": None}, "Requests"),
        ({"price": "32"}, "must be a number"),
        ({"price": 19}, "every customer makes a loss"),
        ({"price_drop": 12}, "0.1% to 90%"),
        ({"ad_lift": float("nan")}, "must be a number"),
        ({"periods": 2.5}, "whole number"),
        ({"campaign_spend": 600}, "cost more"),
        ({"currency": "euro"}, "such as EUR"),
        ({"market_index": (0, 1)}, "closed"),
    ],
)
def test_a_bad_answer_is_explained(change, words):
    with pytest.raises(ValueError, match=words):
        restaurant(**change)


def test_a_history_from_a_path_or_a_table_leads_to_advice_near_its_prices():
    path = FOLDER / "restaurant-two-years.csv"
    b = fit_history(path, serving_cost=15, capacity_cost=10, periods=8)
    assert b.evidence["advertising"] == "found" and b.estimates.loc["market_size", "value"] > 0
    assert b.today.requests == pytest.approx(b.forecast["demand"][0], rel=1e-3)
    table = fit_history(pd.read_csv(path), serving_cost=15, capacity_cost=10, periods=8)
    assert table.scenario == b.scenario
    assert 45 * 0.85 <= advise(b).scenario.price <= 45 * 1.15


def test_a_date_index_is_read_and_days_that_are_always_shut_get_no_date():
    days = pd.bdate_range("2026-10-05", periods=40)
    asked = 100 + 7 * np.arange(40) % 11
    with pytest.raises(ValueError, match="all_served=True"):
        fit_history(pd.DataFrame({"calls": asked}, days))
    b = fit_history(pd.DataFrame({"calls": asked}, days), all_served=True, price=9, periods=7)
    assert list(advise(b).schedule["date"]) == list(pd.bdate_range("2026-11-30", periods=7))
