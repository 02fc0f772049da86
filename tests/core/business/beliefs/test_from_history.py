from dataclasses import replace

import numpy as np
import pytest
from wom_core.business.beliefs.handover import hand_over

from benchmarks import histories
from tests.core.business.beliefs.test_fit import made_up
from wom_core import simulate, solve
from wom_core.analysis.draws import Draws
from wom_core.business.beliefs.fit.fit import fit
from wom_core.business.history.record import History
from wom_core.model.period_step import columns_of


def test_the_uncertainty_is_handed_over():
    found = fit(made_up(noise=0.02)[0])
    business, weight = hand_over(found, {}).business, found.estimates["wom_weight"]
    errors = dict(business.uncertainty.errors)
    assert 0.005 < business.uncertainty.noise < 0.03
    assert errors["wom_weight"] * weight.value == pytest.approx(
        (weight.high - weight.low) / 2, rel=0.15
    )
    drawn = Draws.of(business.uncertainty, 500, 1, 0).columns(columns_of([business.scenario]))
    assert np.corrcoef(drawn["market_size"], drawn["reputation_value"])[0, 1] < -0.5


def test_judgements_hold_in_the_scenario_when_nothing_was_found():
    found = fit(histories.weekday_alone(0))
    given = {"price": 30, "capacity": None, "quiet_spend": 100, "campaign_spend": 400}
    made = hand_over(found, given | {"ad_lift": 0.1, "turnaway_drop": 0.06, "price_drop": 0.15})
    s, today = made.business.scenario, made.business.today
    usual = replace(s, ad_low=today.ad_spend / s.ad_cost, ad_high=1)

    def demand(scenario, level="L"):
        return simulate(scenario, level * s.periods).table["demand"].to_numpy()

    assert demand(usual) == pytest.approx(found.outlook().demand, rel=0.01)
    assert demand(s, "H")[0] / demand(s)[0] == pytest.approx(1.1, abs=0.002)
    assert demand(replace(usual, price=33))[0] / demand(usual)[0] == pytest.approx(0.85, abs=0.002)
    short = replace(usual, capacity=0.8 * demand(usual)[0])
    assert demand(short)[1] / demand(usual)[1] == pytest.approx(0.94, abs=0.002)
    assert not made.moved and made.business.warnings[-1].endswith("capacity; the cost of serving.")


def test_a_capacity_far_above_the_market_keeps_the_forecast():
    found = fit(histories.weekday_alone(0))
    business = hand_over(found, {"capacity": 1e6}).business
    usual = replace(business.scenario, ad_low=business.today.ad_spend / business.scenario.ad_cost)
    assert simulate(usual, "28L").table["demand"].to_numpy() == pytest.approx(
        found.outlook().demand, rel=0.01
    )


def test_a_judgement_that_cannot_hold_is_named():
    made = hand_over(fit(made_up(prices=False, noise=0.02)[0]), {"price_drop": 0.8})
    assert made.moved == ["price_drop"] and made.effects["price_drop"] < 0.3
    assert made.business.scenario.wom_weight == pytest.approx(0.45, abs=0.03)


def test_exact_data_gives_a_scenario_for_today():
    history, today = made_up()
    found = fit(history)
    scenario = hand_over(found, {"capacity_cost": 1}).business.scenario
    assert scenario.initial_reputation == pytest.approx(today, abs=1e-4)
    assert scenario.purchase_threshold == pytest.approx((3 + history.price[-1]) / 40, rel=1e-3)


def test_a_supplied_value_is_handed_over():
    history, _ = made_up(ads=False, prices=False, noise=0.02)
    found = fit(history, {"ad_resistance": 3, "market_size": 2030})
    business = hand_over(found, {}).business
    assert business.scenario.ad_resistance == 3 and "ad_resistance" in business.origins.judged


@pytest.mark.parametrize(
    "demand", [[7] * 12, [0] * 11 + [5], [5] + [0] * 11, [1e12, 1e-9] * 6], ids=str
)
def test_degenerate_histories_give_a_plan(demand):
    values = np.array(demand, float)
    found = fit(History(list("abcdefghijkl"), values, values / 2))
    assert np.isfinite(solve(hand_over(found, {}).business.scenario).aware.profit)
