from dataclasses import replace
from itertools import count

import pytest

from benchmarks import draws
from wom_core import solve, sweep
from wom_core.analysis.sweeps import curve, evenly, natural_range
from wom_core.analysis.tornado import tornado
from wom_core.model.parameters import IN_PAPER, PARAMETERS
from wom_core.model.presets import CLEANING, DEFAULT
from wom_core.paper.examples import PRESETS


def test_a_sweep_is_a_solve_for_each_value():
    table = sweep(DEFAULT, "price", [25, 10, 36])
    assert table["price"].tolist() == [25, 10, 36]
    for row in table.itertuples():
        result = solve(replace(DEFAULT, price=row.price))
        assert row.aware_profit == max(result.aware.profit, 0)
        assert row.naive_profit == max(result.naive.profit, 0)
        assert row.voi_percent == result.voi_percent


def test_sweeps_take_odd_values_and_refuse_bad_ones():
    assert sweep(DEFAULT, "price", []).empty
    assert len(sweep(DEFAULT, "capacity", [None, 100])) == 2
    with pytest.raises(ValueError, match="Did you mean price"):
        sweep(DEFAULT, "prize", [1])
    with pytest.raises(ValueError, match="price"):
        sweep(DEFAULT, "price", [1])
    with pytest.raises(ValueError, match="at most"):
        sweep(DEFAULT, "ad_cost", count())


def test_natural_ranges_are_valid_and_hold_the_current_value():
    for s in [*PRESETS.values(), *draws.paper(30, 5, 1), replace(DEFAULT, reputation_value=2)]:
        for name in PARAMETERS:
            least, most = natural_range(s, name)
            assert least < most
            assert getattr(s, name) is None or least <= getattr(s, name) <= most
            for value in evenly(name, least, most, 2):
                replace(s, **{name: value})


def test_a_curve_has_close_points_on_either_side_of_a_jump():
    table = curve(CLEANING, "initial_reputation", 0, 1)
    row = table["naive_profit"].diff().idxmax()
    assert table["initial_reputation"].diff()[row] < 0.001
    assert table["naive_plan"][row] != table["naive_plan"][row - 1]


def test_the_tornado_moves_each_input_both_ways():
    table = tornado(DEFAULT, 0.5).set_index(["parameter", "side"])
    assert table["value"]["wom_weight", "higher"] == 1
    assert table["aware_profit"]["price", "lower"] == solve(replace(DEFAULT, price=9)).aware.profit
    assert len(table) == 1 + 2 * len(IN_PAPER)
