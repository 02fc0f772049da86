from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks import histories
from benchmarks.markets import market
from tests.core.business.beliefs.test_from_answers import judged
from tests.core.business.fit.test_fit import made_up
from tests.core.business.history.test_cases import FOLDER
from wom_core import advise, fit_history, simulate, solve
from wom_core.business.beliefs import priors
from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.beliefs.middle_market import judgements_in
from wom_core.business.fit.fit import fit
from wom_core.business.history.record import History
from wom_core.business.wording import plan_words, reasons

WEEKS = pd.date_range("2025-01-06", periods=80, freq="7D", name="week")


def noisy(seed, spread=0.03):
    return 500 * np.random.default_rng(seed).lognormal(0, spread, len(WEEKS))


@pytest.mark.parametrize("elasticity", [0.8, 4.2])
def test_a_price_column_counts_by_itself(elasticity):
    prices = np.random.default_rng(1).choice([9, 10, 11], len(WEEKS))
    prices[-1] = 10
    table = pd.DataFrame(
        {"orders": noisy(0) * (prices / 10) ** -elasticity, "price": prices}, WEEKS
    )
    b = fit_history(table, all_served=True, serving_cost=4, capacity_cost=2, periods=8)
    assert b.evidence["price"] == "found"
    assert 10 * judgements_in(b.scenario)["price_drop"] == pytest.approx(elasticity, rel=0.15)
    assert (advise(b).scenario.price > 10) == (elasticity < 1)


def test_evidence_that_is_not_found_narrows_the_range():
    spends = np.repeat(np.random.default_rng(2).choice([100, 300, 600], 20), 4)
    b = fit_history(
        pd.DataFrame({"orders": noisy(3), "ad_spend": spends}, WEEKS),
        all_served=True,
        price=20,
        capacity_cost=8,
    )
    belief = belief_of(b.answers, b.terms)
    assert b.evidence["advertising"] != "found"
    assert belief.range_of(belief.effects.advertising)[2] < 0.04
    assert advise(b).schedule["ad_spend"].max() == 100  # the least that was seen
    assert belief.range_of(belief.effects.price)[1] == pytest.approx(priors.PRICE.median, rel=0.05)


def test_no_lever_is_moved_whose_value_was_invented():
    asked = noisy(4, 0.15).round()
    served = (asked**-4 + 560.0**-4) ** -0.25
    b = fit_history(pd.DataFrame({"calls": asked, "answered": served.round()}, WEEKS))
    advice = advise(b)
    assert advice.advised.setting == advice.today.setting and not advice.schedule["ad_spend"].any()
    assert (
        "Carry on" in plan_words.headline(advice)
        and "more room" in reasons.reasons(advice)["capacity"]
    )
    assert b.scenario.capacity >= served.round()[-26:].max() and "your capacity" in b.warnings[-1]
    assert "your price, your capacity, your ad spend" in reasons.held_levers(advice)[0]


def test_capacity_and_unevenness_agree_with_the_periods_seen():
    asked = noisy(5, 0.15).round()
    uneven = pd.DataFrame(
        {"calls": asked, "answered": ((asked**-4 + 560.0**-4) ** -0.25).round()}, WEEKS
    )
    assert fit_history(uneven, capacity=560).scenario.unevenness == pytest.approx(0.25, rel=0.1)
    even = fit_history(uneven.assign(answered=asked.clip(max=520)))
    assert even.answers.capacity == 520 and even.scenario.unevenness < 0.04


def test_the_plans_first_period_agrees_with_the_forecast():
    for history in (FOLDER / "restaurant-two-years.csv", market(0).history()):
        b = fit_history(history, serving_cost=1, capacity_cost=1, periods=8)
        carrying_on = advise(b).today.schedule["requests"]
        assert carrying_on[0] == pytest.approx(b.forecast["demand"][0], rel=1e-3)
        assert carrying_on.to_numpy() == pytest.approx(b.forecast["demand"].to_numpy(), rel=0.05)


def test_a_path_and_a_table_give_the_same_business():
    path = Path(FOLDER / "restaurant-two-years.csv")
    one, other = (fit_history(own, serving_cost=15, periods=8) for own in (path, pd.read_csv(path)))
    assert one.scenario == other.scenario and one.evidence["advertising"] == "found"


def test_a_date_index_is_read_and_days_that_are_always_shut_get_no_date():
    days = pd.bdate_range("2026-10-05", periods=40)
    asked = 100 + 7 * np.arange(40) % 11
    with pytest.raises(ValueError, match="all_served=True"):
        fit_history(pd.DataFrame({"calls": asked}, days))
    b = fit_history(pd.DataFrame({"calls": asked}, days), all_served=True, price=9, periods=7)
    assert list(advise(b).schedule["date"]) == list(pd.bdate_range("2026-11-30", periods=7))


def test_judgements_hold_where_a_history_is_silent():
    given = {"ad_lift": 0.1, "turnaway_drop": 0.06, "price_drop": 0.15}
    spends = {"price": 30, "quiet_spend": 100, "campaign_spend": 400}
    b = fit_history(pd.DataFrame({"orders": noisy(6)}, WEEKS), all_served=True, **given, **spends)
    assert judged(b.scenario)[1] == pytest.approx(given, abs=0.002)


def test_a_capacity_far_above_the_market_keeps_the_forecast():
    found = fit(histories.weekday_alone(0))
    business = business_from_fit(found, {"capacity": 1e6})
    demand = simulate(business.scenario, "28L").table["demand"].to_numpy()
    assert demand == pytest.approx(found.outlook().demand, rel=0.01)


def test_a_supplied_value_is_handed_over():
    history, _ = made_up(ads=False, prices=False, noise=0.02)
    scenario = business_from_fit(fit(history, {"ad_resistance": 3, "wom_weight": 0.3}), {}).scenario
    assert (scenario.ad_resistance, scenario.wom_weight) == (3, 0.3)


@pytest.mark.parametrize(
    "demand", [[7] * 12, [0] * 11 + [5], [5] + [0] * 11, [1e9, 1e-9] * 6], ids=str
)
def test_degenerate_histories_give_a_plan(demand):
    values = np.array(demand, float)
    business = business_from_fit(fit(History(list("abcdefghijkl"), values, values / 2)), {})
    assert np.isfinite(
        [solve(business.scenario).aware.profit, advise(business).expected_profit]
    ).all()


def test_a_trial_leaves_the_first_period_and_a_peak_alone():
    costs = {"all_served": True, "price": 20, "capacity_cost": 8}
    b = fit_history(pd.DataFrame({"orders": noisy(7)}, WEEKS), **costs)
    schedule = advise(b).schedule
    assert schedule["price"][0] == 20 != schedule["price"][1]
    assert schedule["requests"][0] == pytest.approx(b.forecast["demand"][0], rel=1e-3)
    b = fit_history(FOLDER.parent / "fits" / "christmas-week.csv", **costs)
    assert advise(b).schedule["requests"][:4].max() == pytest.approx(800, rel=0.05)
