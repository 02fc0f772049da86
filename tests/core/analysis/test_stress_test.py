from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from benchmarks.scenario_advice import earned
from wom_core import feedback_rule, solve, stress_test
from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.stress_test import fragility, stressed
from wom_core.analysis.uncertainty import USUALLY_UNSURE, Uncertainty
from wom_core.model.parameters import PARAMETERS
from wom_core.model.period_step import columns_of
from wom_core.model.presets import CLEANING, DEFAULT
from wom_core.paper.experiments import cycling_example
from wom_ui.explore.stress.words import rule_by_period

CYCLE = cycling_example()


def following(rule, s):
    reputation, total = np.array(s.initial_reputation), 0.0
    for period in range(1, s.periods + 1):
        high = rule.action(period, float(reputation)) == "H"
        profit, reputation = reference.period(s, reputation, s.ad_high if high else s.ad_low)
        total += profit
    return total


def test_the_rule_keeps_95_percent_on_draws_made_here():
    random, rule = np.random.default_rng(99), feedback_rule(CYCLE, error=0.01)
    profits = [
        following(
            rule,
            replace(
                CYCLE, **{n: getattr(CYCLE, n) * random.uniform(0.99, 1.01) for n in USUALLY_UNSURE}
            ),
        )
        for _ in range(300)
    ]
    assert np.mean(profits) >= 0.95 * solve(CYCLE).aware.profit


def test_the_cycling_example_is_fragile_and_the_rule_is_advised():
    plan = solve(CYCLE).aware
    test = stressed(plan, Uncertainty.of(0.01))
    means = test.table["mean"] / plan.profit
    assert means["fixed"] < 0.5 and means["rule"] >= 0.95 and means["naive"] < 0.25
    assert test.advice == "rule" and fragility(plan) > 0.4
    assert fragility(solve(CLEANING).aware) is None


@pytest.mark.parametrize("scenario", [CYCLE, DEFAULT, CLEANING])
def test_without_error_or_noise_the_fixed_plan_earns_exactly_the_optimum(scenario):
    result = solve(scenario)
    test = stressed(result.aware, Uncertainty.of(0))
    assert (test.runs["fixed"].profit == result.aware.profit).all()
    assert (test.runs["naive"].profit == result.naive.profit).all()
    assert test.runs["rule"].profit.max() <= result.upper_bound
    assert test.advice == "fixed"


def test_an_exact_rule_is_nearly_optimal_under_variable_capacity():
    for s in draws.paper(6, 10, 1, "variable"):
        best = solve(s).aware.profit
        assert following(feedback_rule(s, error=0), s) == pytest.approx(best, rel=0.01)


def test_strategies_meet_the_same_draws_and_a_rerun_repeats():
    plan = solve(replace(DEFAULT, initial_reputation=1, ad_cost=1e6)).aware  # all three play L
    first, again = (stressed(plan, Uncertainty.of(0.05, noise=0.2)).runs for _ in range(2))
    assert first["fixed"].profit.std() > 0
    for runs in (first["rule"], first["naive"], again["fixed"]):
        assert (runs.profit == first["fixed"].profit).all()


def test_draws_stay_in_range_but_may_break_the_orderings():
    s = replace(DEFAULT, ad_low=0.98, ad_high=1, wom_weight=1, capacity=2000, capacity_cost=17.9)
    unsure = Uncertainty.of({name: 0.5 for name in PARAMETERS if name != "periods"})
    drawn = Draws.of(unsure, 500, 1, 0).columns(columns_of([s]))
    for name, values in drawn.items():
        assert (
            PARAMETERS[name].valid[0] <= values.min() <= values.max() <= PARAMETERS[name].valid[1]
        )
    for low, high in (
        ("ad_high", "ad_low"),
        ("price", "capacity_cost"),
        ("market_size", "capacity"),
    ):
        assert (drawn[low] < drawn[high]).mean() > 0.3


def test_the_bad_case_is_a_market_below_capacity():
    s = replace(DEFAULT, market_size=625, capacity=600, initial_reputation=1, capacity_cost=2)
    table = stress_test(s, error={"market_size": 0.5}, noise=0).table
    assert list(table.index) == ["fixed", "rule", "naive"]
    one_in_twenty = 16 * (18 * 625 * 0.55 * (1 - 21 / 40) - 2 * 600 - 600)
    assert table.loc["fixed", "bad_case"] == pytest.approx(one_in_twenty, rel=0.06)


def test_the_rule_sees_only_requests_and_service():
    unsure = Uncertainty.of(0.1, 0.1)
    truths, test = Draws.of(unsure, 2000, 16, TESTING_SEED), stress_test(DEFAULT, 0.1, 0.1)
    assert test.table["mean"]["rule"] == pytest.approx(earned(DEFAULT, truths, test.rule.policy))


def test_noise_and_correlations_are_as_stated():
    unsure = Uncertainty((("price", 0.1), ("ad_cost", 0.2)), 0.3, (-0.9,))
    drawn = Draws.of(unsure, 5000, 10, 0)
    shocks, columns = drawn.shocks, drawn.columns(columns_of([DEFAULT]))
    assert (shocks.mean(), shocks.std()) == pytest.approx((1, 0.3), abs=0.01)
    assert np.corrcoef(columns["price"], columns["ad_cost"])[0, 1] == pytest.approx(-0.9, abs=0.03)
    assert (columns["price"].min(), columns["price"].max()) == pytest.approx((16.2, 19.8), abs=0.02)
    assert Uncertainty.from_text(unsure.as_text()) == unsure


def test_the_rule_in_words_is_the_rule():
    rule = feedback_rule(CLEANING, 0.05)
    low, high = rule.high_ranges(12)[0]
    assert rule_by_period(rule)[-1].endswith(f"between {low:.2f} and {high:.2f}.")
    assert rule.action(12, (low + high) / 2) == "H" and rule.action(12, high + 0.01) == "L"


@pytest.mark.parametrize("error", [-0.1, 5, float("nan"), "1%", {"periods": 0.1}, {"prize": 0.1}])
def test_a_bad_error_is_refused(error):
    with pytest.raises(ValueError):
        feedback_rule(DEFAULT, error)


@pytest.mark.parametrize("moment", [(0, 0.5), (17, 0.5), (1.5, 0.5), (1, 1.2), (1, float("nan"))])
def test_a_bad_question_is_refused(moment):
    with pytest.raises(ValueError, match="must be"):
        feedback_rule(DEFAULT).action(*moment)
