"""Every statement that States can show, for each firm it speaks of, wherever it is shown."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.theory.test_theory import edge_cases
from wom_core import Scenario, solve, state_bands
from wom_core.model.presets import DEFAULT
from wom_core.theory.propositions import structural_results

_PLAIN = [*draws.paper(250, 8, 6), *draws.paper(60, 8, 6, "variable"), *draws.hard(30, 8, 6)]
SCENARIOS = [
    *_PLAIN,
    *(replace(s, serving_cost=(s.price - s.capacity_cost) / 3) for s in _PLAIN[::4]),
    *draws.extended(_PLAIN[::4], 6),
    *draws.uneven(_PLAIN[::4], 6),
    *(replace(s, periods=8, initial_reputation=r) for s in edge_cases() for r in (0, 0.6, 1)),
]


def level(s, letter):
    return s.ad_high if letter == "H" else s.ad_low


def capacity_equals_demand(s):
    """No other capacity in the first period does better: at once, or over the whole plan."""
    result, start = solve(s), np.array(s.initial_reputation)
    assert not any(firm.table["turned_away"].any() for firm in (result.aware, result.naive))
    for first, capacity in product("LH", np.linspace(1, s.market_size, 5)):
        fixed = replace(s, capacity=capacity, unevenness=0)
        profit, then = reference.period(fixed, start, level(s, first))
        rest = reference.enumerate_best(
            replace(s, periods=7, initial_reputation=min(float(then), 1))
        )
        assert profit <= result.naive.table["profit"][0] + 1e-6
        assert profit + rest <= result.aware.profit + 1e-6


def reputation_helps_the_aware_firm(s):
    starts = np.linspace(0, 1, 21)
    profits = [reference.enumerate_best(replace(s, initial_reputation=r)) for r in starts]
    assert np.diff(profits).min() >= -1e-6


def one_switch(s):
    assert reference.best_switch(s) == pytest.approx(reference.enumerate_best(s))
    assert "LH" not in solve(s).aware.plan


def naive_advertises_no_more(s):
    assert reference.naive_plan(s).count("H") <= solve(s).aware.plan.count("H")


def never_outgrown(s):
    one_switch(s)
    assert not solve(replace(s, initial_reputation=1)).aware.table["turned_away"].any()


def no_more_than_the_rule(s):
    reputation, highs = np.array(s.initial_reputation), 0
    for _ in range(s.periods):
        high = state_bands(s).state_of(min(float(reputation), 1)) != "A"
        profit, reputation = reference.period(s, reputation, level(s, "LH"[high]))
        highs += high
        assert profit > (s.price - s.serving_cost - s.capacity_cost) * s.capacity - s.ad_cost - 1e-6
    assert solve(s).aware.plan.count("H") <= highs


def stays_in_a(s):
    bands, table = state_bands(s), solve(s).aware.table
    inside = np.linspace(max(bands.x1, 0) + 1e-12, 1, 50)
    assert (reference.period(s, inside, s.ad_low)[1] >= bands.x1).all()
    assert set(table["advertising"][(table["reputation"] >= bands.x1).cummax()]) <= {"L"}


CHECKS = {
    "Proposition 1": capacity_equals_demand,
    "Corollary 1": reputation_helps_the_aware_firm,
    "Proposition 2": one_switch,
    "Proposition 3": naive_advertises_no_more,
    "Proposition 4": never_outgrown,
    "Lemma 2": no_more_than_the_rule,
    "Proposition 5": stays_in_a,
}


@pytest.mark.parametrize("name", [statement.name for statement in structural_results(DEFAULT)])
def test_a_statement_holds_wherever_it_is_shown(name):
    shown = [
        s for s in SCENARIOS if any(r.applies and r.name == name for r in structural_results(s))
    ]
    assert len(shown) >= 20
    for s in shown:
        CHECKS[name](s)


def test_a_better_reputation_can_lower_the_naive_firms_profit():
    s = Scenario(
        initial_reputation=0.77,
        ad_low=0.4,
        ad_high=0.7,
        ad_resistance=4,
        wom_weight=0.15,
        market_size=2500,
        reputation_value=45,
        reservation_utility=4,
        price=20,
        capacity_cost=9,
        ad_cost=2000,
        periods=12,
    )
    profits = [solve(own).naive.profit for own in (s, replace(s, initial_reputation=0.78))]
    assert np.round(profits).tolist() == [131_027, 129_537]
    (corollary,) = (own.says for own in structural_results(s) if own.name == "Corollary 1")
    assert "aware firm's profit" in corollary and "can earn less" in corollary
