from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import Scenario, feedback_rule, solve
from wom_core.paper.experiments import cycling_example
from wom_core.parameters import PARAMETERS
from wom_core.presets import CLEANING, DEFAULT
from wom_core.risk.stress import fragility, stress_test
from wom_core.risk.uncertainty import USUALLY_UNSURE, Uncertainty
from wom_ui.business.stress.words import rule_in_words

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
    test = stress_test(plan, Uncertainty.of(0.01))
    means = test.table["mean"] / plan.profit
    assert means["plan"] < 0.5 and means["rule"] >= 0.95 and means["naive"] < 0.25
    assert test.advice == "rule" and fragility(plan) > 0.4
    assert fragility(solve(CLEANING).aware) is None


@pytest.mark.parametrize("scenario", [CYCLE, DEFAULT, CLEANING])
def test_without_error_or_noise_the_fixed_plan_earns_exactly_the_optimum(scenario):
    result = solve(scenario)
    test = stress_test(result.aware, Uncertainty.of(0))
    assert (test.runs["plan"].profit == result.aware.profit).all()
    assert (test.runs["naive"].profit == result.naive.profit).all()
    assert test.runs["rule"].profit.max() <= result.upper_bound
    assert test.advice == "plan"


def test_an_exact_rule_is_nearly_optimal_under_variable_capacity():
    for s in draws.paper(6, 10, 1, "variable"):
        best = solve(s).aware.profit
        assert following(feedback_rule(s, error=0), s) == pytest.approx(best, rel=0.01)


def test_strategies_meet_the_same_draws_and_a_rerun_repeats():
    plan = solve(replace(DEFAULT, initial_reputation=1, ad_cost=1e6)).aware  # all three play L
    first, again = (stress_test(plan, Uncertainty.of(0.05, noise=0.2)).runs for _ in range(2))
    assert first["plan"].profit.std() > 0
    for runs in (first["rule"], first["naive"], again["plan"]):
        assert (runs.profit == first["plan"].profit).all()


def test_draws_stay_valid():
    s = replace(DEFAULT, ad_low=0.98, ad_high=1, wom_weight=1, capacity=2000, capacity_cost=17.9)
    unsure = Uncertainty.of({name: 0.5 for name in PARAMETERS if name != "periods"})
    columns = unsure.columns(s, 500, np.random.default_rng(0))
    drawn = {Scenario(**{name: values[i] for name, values in columns.items()}) for i in range(500)}
    assert len(drawn) > 400


def test_noise_and_correlations_are_as_stated():
    random = np.random.default_rng(0)
    unsure = Uncertainty((("price", 0.1), ("ad_cost", 0.2)), 0.3, (-0.9,))
    shocks, columns = unsure.shocks((50_000,), random), unsure.columns(DEFAULT, 5000, random)
    assert (shocks.mean(), shocks.std()) == pytest.approx((1, 0.3), abs=0.01)
    assert np.corrcoef(columns["price"], columns["ad_cost"])[0, 1] == pytest.approx(-0.9, abs=0.03)
    assert (columns["price"].min(), columns["price"].max()) == pytest.approx((16.2, 19.8), abs=0.02)
    assert Uncertainty.from_text(unsure.as_text()) == unsure


def test_the_rule_in_words_is_the_rule():
    rule = feedback_rule(CLEANING, 0.05)
    low, high = rule.high_ranges(12)[0]
    assert rule_in_words(rule)[-1].endswith(f"between {low:.2f} and {high:.2f}.")
    assert rule.action(12, (low + high) / 2) == "H" and rule.action(12, high + 0.01) == "L"


@pytest.mark.parametrize("error", [-0.1, 5, float("nan"), "1%", {"periods": 0.1}, {"prize": 0.1}])
def test_a_bad_error_is_refused(error):
    with pytest.raises(ValueError):
        feedback_rule(DEFAULT, error)


@pytest.mark.parametrize("moment", [(0, 0.5), (17, 0.5), (1.5, 0.5), (1, 1.2), (1, float("nan"))])
def test_a_bad_question_is_refused(moment):
    with pytest.raises(ValueError, match="must be"):
        feedback_rule(DEFAULT).action(*moment)
