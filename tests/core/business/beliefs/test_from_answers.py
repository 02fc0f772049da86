from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from tests.core.business.planner.businesses import ANSWERS, restaurant
from wom_core import describe_business, simulate
from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.effects import market_at
from wom_core.business.beliefs.from_answers import answers_of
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
    answers = {
        "price_drop": random.uniform(0.01, 0.5),
        "ad_lift": random.choice([0, *random.uniform(0.001, 0.5, 5)]),
        "turnaway_drop": random.choice([0, *random.uniform(0.001, 0.18, 5)]),
    }
    spend = random.choice([0, 1, 1, 1]) * requests * price * random.uniform(0.001, 0.1)
    capacity = random.choice([None, *(requests * random.choice([0.2, 0.7, 1, 1.2, 9], 4))])
    b = describe_business(
        requests=requests, price=price, capacity=capacity, ad_spend=spend, **answers
    )
    usual, effects = judged(b.scenario)
    assert usual == pytest.approx(requests, rel=0.001) and b.caveats == ("described",)
    assert effects == pytest.approx(answers, rel=0.001, abs=1e-4)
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


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"requests": 0, "capacity": None}, "no customers yet needs its capacity"),
        ({"turned_away": 5}, "at least 20 are turned away"),
        ({"turned_away": 300}, "215 at most"),
        ({"turned_away": 5, "capacity": None}, "give the most that you can serve"),
        ({"lasting_ad_lift": 0.1}, "either ad_lift or"),
        ({"currency": "ZZZ"}, "such as EUR"),
        ({"closed": ["Christmas"]}, "A closure is"),
        ({"closed": [date(2027, 1, 1)], "start": None}, "needs the plan's start"),
        ({"requests": None}, "Requests"),
        ({"price": "32"}, "must be a number"),
        ({"price": 19}, "every customer makes a loss"),
        ({"price_drop": 12}, "0.1% to 90%"),
        ({"ad_lift": float("nan")}, "must be a number"),
        ({"periods": 2.5}, "whole number"),
        ({"campaign_spend": 600}, "cost more"),
        ({"currency": "euro"}, "such as EUR"),
        ({"market_index": (0, 0)}, "closed"),
    ],
)
def test_a_bad_answer_is_explained(change, words):
    with pytest.raises(ValueError, match=words):
        restaurant(**change)


def believed(**changes):
    b = restaurant(**changes)
    return belief_of(b.answers, b.terms)


def test_every_market_gives_todays_requests_and_its_own_lasting_effects():
    belief = believed(capacity=None, ad_lift=None, price_drop=None)

    def settled(price, spend):
        market, reputation = market_at(belief.columns, price, spend), belief.reputation
        for _ in range(150):
            period = step(market, reputation)
            reputation = period.next_reputation
        return period.demand / 420

    assert settled(32, 600) == pytest.approx(1)
    assert settled(32, 1200) - 1 == pytest.approx(belief.effects.advertising, abs=1e-4)
    assert 1 - settled(32.32, 600) == pytest.approx(belief.effects.price / 100, abs=1e-4)


def test_not_knowing_is_wide_and_includes_no_effect_and_a_judgement_narrows_it():
    unknown, known = believed(ad_lift=None, price_drop=None, turnaway_drop=None), believed()
    for name in ("price", "advertising", "turning_away"):
        (low, _, high), (least, _, most) = (
            b.range_of(getattr(b.effects, name)) for b in (unknown, known)
        )
        assert (
            getattr(unknown.effects, name).min() == 0 < least
            and high / max(low, 1e-9) > most / least
        )
    assert unknown.effects.price.mean() == pytest.approx(2.62, rel=0.15)  # the published mean


def test_lasting_judgements_are_reproduced():
    b = restaurant(
        ad_lift=None,
        turnaway_drop=None,
        lasting_ad_lift=0.12,
        lasting_turnaway_drop=0.1,
        capacity=None,
        periods=80,
    )
    assert simulate(b.scenario, "80H").table["demand"][79] == pytest.approx(420 * 1.12)
    fifth_fewer = replace(b.scenario, capacity=0.8 * 0.9 * 420)
    assert simulate(fifth_fewer, "80L").table["demand"][79] == pytest.approx(420 * 0.9, rel=0.01)


def test_how_many_are_turned_away_gives_the_unevenness():
    table = simulate(restaurant(capacity=500, turned_away=20).scenario, "12L").table
    assert table["turned_away"].to_numpy() == pytest.approx(20, rel=1e-3)


def test_what_is_left_out_is_called_assumed():
    b = describe_business(requests=100, price=10, currency="eur")
    assert "what advertising brings" in b.warnings[0] and not restaurant().warnings
    assert b.currency == "EUR"


def test_a_business_without_stored_answers_has_them_in_its_scenario():
    b = restaurant(turnaway_drop=None)
    found = vars(answers_of(replace(b, answers=None)))
    known = {name: value for name, value in ANSWERS.items() if name != "turnaway_drop"}
    assert {name: found[name] for name in known} == pytest.approx(known, rel=1e-3)
    assert found["turnaway_drop"] is None
