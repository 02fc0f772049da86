from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws
from wom_core import grid, solve
from wom_core.analysis.profit_curves import FIRMS, decide, flexibility
from wom_core.model.presets import CLEANING, DEFAULT
from wom_core.paper.experiments import cycling_example


def dense(s, levers):
    points = 2000 if len(levers) == 1 else 60
    axes = {
        "price": np.linspace(s.capacity_cost, s.reputation_value - s.reservation_utility, points),
        "capacity": np.linspace(1, s.market_size, points),
    }
    return grid(s, **{name: axes[name].tolist() for name in levers})


@pytest.mark.parametrize("levers", [("capacity",), ("price",), ("price", "capacity")], ids=str)
@pytest.mark.parametrize("s", [DEFAULT, CLEANING, cycling_example(), *draws.hard(2, 10, 1)])
def test_the_best_found_matches_a_dense_grid(s, levers):
    decision, table = decide(s, levers), dense(s, levers)
    for firm in FIRMS:
        best = decision.best[firm]
        assert best.profit >= 0.995 * table[f"{firm}_profit"].max()
        assert best.profit == getattr(solve(best.scenario), firm).earned
        for name, (least, most) in best.near.items():
            assert least <= getattr(best.scenario, name) <= most


def test_the_best_price_by_hand():
    # With a perfect reputation, profit is (p - c) Λ (1 - (u + p) / m): best at (m - u + c) / 2,
    # and within 1 % of that for a tenth of the way to either zero.
    best = decide(replace(CLEANING, initial_reputation=1, ad_cost=0), ("price",)).best["aware"]
    assert best.scenario.price == pytest.approx(25, abs=0.01)
    assert best.near["price"] == pytest.approx((23.4, 26.6), abs=0.11) and best.unbroken


def test_flexible_capacity_is_worth_something_to_the_aware_firm():
    table = flexibility(decide(DEFAULT, ("capacity",)), solve(replace(DEFAULT, capacity=None)))
    assert table["flexible"]["aware"] == solve(replace(DEFAULT, capacity=None)).aware.profit
    assert table["worth"]["aware"] > 0


def test_a_market_without_a_workable_price_says_so():
    with pytest.raises(ValueError, match="No price works"):
        decide(replace(DEFAULT, reputation_value=8), ("price",))
