"""The levers' effects in histories that the paper's equations did not make, and under a shock."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks import histories
from tests.core.business.fit.test_recurring import FOLDER
from wom_core.business.fit.fit import fit
from wom_core.business.fit.model_selection import select
from wom_core.business.wording.fit_words import findings


def firm(seed=0, price=0.0, ads=0.0, turning_away=0.0, drift=0.005, rows=104):
    """Each effect has a constant elasticity, and the last two build up over some weeks."""
    random = np.random.default_rng(seed)
    prices = 20 * random.choice([0.9, 1, 1.1], rows)
    spend = np.repeat(random.choice([0.1, 0.2, 0.4], rows), 2)[:rows]
    room = np.repeat(random.uniform(650, 1200, rows), 3)
    outside = random.normal(0, drift, rows).cumsum() + random.normal(0, 0.03, rows)
    fame, goodwill, demand = 0.0, 0.0, np.zeros(rows)
    for t in range(rows):
        fame += 0.5 * (np.log2(spend[t] / 0.2) - fame)
        logs = ads * fame + turning_away * goodwill + outside[t]
        demand[t] = 1000 * (prices[t] / 20) ** -price * np.exp(logs)
        goodwill += 0.4 * (np.log(min(room[t] / demand[t], 1)) - goodwill)
    served = np.minimum(demand, room[:rows])
    return histories.dated(demand, "week", served=served, ad_level=spend, price=prices)


def test_each_lasting_effect_is_measured():
    found = fit(firm(price=2, ads=0.1, turning_away=0.8))
    assert {each.verdict for each in found.evidence.values()} == {"found"}
    for (size, error), truth in zip(found.effect_sizes, (2, 0.1, 0.8), strict=True):
        assert abs(size - truth) < 2 * error < 0.6 * truth


def test_a_price_counts_by_itself_and_the_forecast_is_at_the_last_one():
    history = firm(price=3, drift=0)
    found = fit(replace(history, ad_level=None, served=history.demand))
    assert [each.verdict for each in found.evidence.values()] == ["cannot tell"] * 2 + ["found"]
    assert found.effect_sizes[1:] == (None, None)
    assert found.outlook().demand == pytest.approx(1000 * (history.price[-1] / 20) ** -3, rel=0.02)
    question, verdict, because = findings(found)[-1]
    assert (question, verdict) == ("Does price move demand?", "Found")
    assert "tenth higher would cost about 25%" in because  # 1 - 1.1 ** -3


def test_no_effect_narrows_the_range_from_both_sides():
    fits = [fit(firm(seed)) for seed in range(8)]
    assert not any(found.selection.found for found in fits)
    sizes, errors = np.array([found.effect_sizes for found in fits]).T
    assert (sizes < 0).any(axis=1).all() and np.mean(abs(sizes) < 1.645 * errors) > 0.8
    assert (np.median(errors, axis=1) < [0.1, 0.03, 0.2]).all()


def test_a_lever_that_follows_demand_says_nothing():
    assert fit(histories.weekday_alone(1)).effect_sizes.advertising is None
    found = fit(firm(price=-1))
    assert found.effect_sizes.price is None and "busy times" in found.evidence["price"].reason


def test_a_spend_that_has_stopped_cannot_be_doubled():
    history = firm(ads=0.1)
    history.ad_level[-30:] = 0
    assert fit(history).effect_sizes.advertising is None


def test_one_lockdown_is_no_evidence():
    _, bookings, cancelled = pd.read_csv(FOLDER / "one-lockdown.csv").to_numpy().T
    served = (bookings - cancelled).astype(float)
    found = fit(histories.dated(bookings.astype(float), "month", "2017-01", served=served))
    assert found.evidence["word_of_mouth"].verdict == "cannot tell"
    assert found.outlook().demand == pytest.approx(770, rel=0.04)  # the last 18 months' level


def test_one_shock_is_seldom_taken_for_an_effect():
    drawn = map(histories.one_shock, range(24))
    assert sum(bool(select(history, history.used).found) for history in drawn) <= 2


def test_a_single_campaign_is_named_but_is_no_finding():
    during = np.isin(np.arange(80), range(30, 35))
    demand = 500 * (1 + 0.3 * during) * np.random.default_rng(0).lognormal(0, 0.03, 80)
    evidence = fit(histories.dated(demand, "week", ad_level=0.2 + 0.6 * during)).evidence
    assert evidence["advertising"].verdict == "cannot tell"
    assert "one stretch only (2023-07" in evidence["advertising"].reason


def test_a_real_effect_survives_a_shock():
    history = firm(ads=0.1, turning_away=0.8)
    history.demand[40:50] *= 0.2
    history.served[40:50] *= 0.15
    found = fit(history)
    assert found.selection.found == {"advertising", "word_of_mouth"}
    assert found.effect_sizes.turning_away[0] == pytest.approx(0.8, rel=0.3)


def test_no_effect_is_said_to_be_over_a_hundred_per_cent():
    found = fit(firm(price=12, ads=0.9))
    sentences = " ".join(finding.because for finding in findings(found))
    assert 60 < max(map(float, re.findall(r"([\d.]+)%", sentences))) < 100


def test_carrying_on_tells_noise_from_drift():
    steady, drifting = (fit(firm(2, drift=d, rows=200)).carrying_on(26) for d in (0, 0.03))
    assert steady.noise == pytest.approx(0.03, rel=0.2) and steady.drift < 0.005
    assert drifting.noise == pytest.approx(0.033, rel=0.3) and 0.015 < drifting.drift < 0.045
    assert steady.level_error < 0.01 < drifting.level_error
