from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import solve, state_bands
from wom_core.model.period_step import Market, step
from wom_core.model.presets import DEFAULT
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import OMEGAS
from wom_core.theory.thresholds import naive_high_range, naive_thresholds

ELEVEN = {"A", "AB", "ABC", "ABCE", "ABCEF", "ABD", "ABDE", "ABDEF", "C", "CE", "CEF"}
BY_DEMAND = {(2, 2): "A", (1, 2): "B", (1, 1): "C", (0, 2): "D", (0, 1): "E", (0, 0): "F"}
REPUTATIONS = np.linspace(0.0005, 0.9995, 200)


def edge_cases():
    for low, high, w, capacity, cost in product(
        (0, 0.3), (0.6, 1), (0, 1), (None, 350, 2000), (0, 2000)
    ):
        yield replace(
            DEFAULT, ad_low=low, ad_high=high, wom_weight=w, capacity=capacity, ad_cost=cost
        )


def test_all_eleven_sets_occur_and_no_other():
    assert {state_bands(s).states for s in draws.paper(3000, 5, 1)} == ELEVEN == set(OMEGAS)


def test_rounding_makes_no_twelfth_set():
    random = np.random.default_rng(0)
    for s in draws.paper(1500, 5, 11):
        s = replace(
            s,
            ad_resistance=10 ** random.uniform(-20, 3),
            ad_low=s.ad_low * random.choice([0, 1e-9, 1]),
            capacity=s.capacity * random.choice([1e-6, 1]),
        )
        assert state_bands(s).states in ELEVEN
    assert state_bands(replace(DEFAULT, ad_resistance=100)).states == "ABCEF"
    assert state_bands(replace(DEFAULT, ad_resistance=40, ad_high=0.9)).states == "ABCEF"


def test_the_set_is_that_of_the_bands_wherever_they_have_any_width():
    for s in [*draws.extended(draws.paper(600, 5, 12), 1), *edge_cases()]:
        bands = state_bands(s)
        drawn = {state for state, *_ in bands.intervals}
        assert drawn == set(bands.states) or (
            drawn < set(bands.states) and s.ad_low**s.ad_resistance < 1e-12
        )


def test_states_say_what_demand_does():
    for s in [*draws.paper(100, 5, 2), *edge_cases()]:
        demand = step(Market.of(s), REPUTATIONS).demand
        kinds = (demand > 0).astype(int) + (demand >= (s.capacity or np.inf))
        expected = [BY_DEMAND[tuple(pair)] for pair in kinds.T]
        assert list(map(state_bands(s).state_of, REPUTATIONS)) == expected


def test_bands_by_hand():
    s = replace(
        DEFAULT, ad_resistance=1, ad_low=0.2, ad_high=0.5, reputation_value=35, capacity=400
    )
    bands = state_bands(s)  # the threshold is 0.6, and capacity fills at 0.75
    assert (bands.x1, bands.x2, bands.y1, bands.y2) == pytest.approx((0.6875, 0.5, 0.5, 0.2))
    assert state_bands(replace(s, capacity=None)).x1 is None


def test_the_thresholds_give_the_naive_choice():
    scenarios = [
        *draws.paper(400, 5, 3),
        *draws.paper(300, 5, 3, "variable"),
        *draws.hard(99, 8, 3),
    ]
    for s in [*scenarios, *edge_cases(), replace(DEFAULT, reputation_value=5)]:
        low, high = (reference.period(s, REPUTATIONS, a)[0] for a in (s.ad_low, s.ad_high))
        start, end = naive_high_range(s) or (1, 0)
        clear = (abs(high - low) > 1e-9) | (s.ad_cost > 0)
        assert (((start < REPUTATIONS) & (end > REPUTATIONS)) == (high > low))[clear].all()
        assert not np.isnan([t.value for t in naive_thresholds(s).values()]).any()


def test_the_aware_firm_can_advertise_where_tau_is_negative():
    s = replace(
        DEFAULT,
        initial_reputation=0.4606,
        ad_low=0.0962,
        ad_high=0.905,
        ad_resistance=8.021,
        wom_weight=0.0086,
        market_size=813,
        capacity_cost=8.791,
        reputation_value=24.99,
        reservation_utility=2.622,
        price=9.119,
        ad_cost=477.5,
        periods=15,
        capacity=None,
    )
    assert naive_thresholds(s)["τ"].value < 0
    assert solve(s).aware.plan == "H" + "L" * 14


def test_aware_is_never_behind_naive():
    for result in solve_many([*draws.paper(300, 20, 9), *draws.paper(300, 45, 9, "variable")]):
        assert result.aware.profit >= result.naive.profit
        assert 0 <= result.voi_percent <= 100
