import re
from dataclasses import replace
from itertools import count, product

import pandas as pd
import pytest

from benchmarks import reference
from wom_core import balance, examples, grid, solve, sweep

NOODLE_BAR = replace(examples["noodle bar"], periods=10)
KINDS = {"never": "L+", "always": "H+", "early only": "H+L+", "later only": "L+H+L*"}


@pytest.mark.parametrize("name", ["noodle bar", "busy bistro", "seasonal beach café"])
def test_each_cell_agrees_with_exhaustive_search(name):
    s = replace(examples[name], periods=10)
    axes = {"capacity": [None, 150, 400, 1700], "wom_weight": [0, 0.6, 0.9], "ad_cost": [10, 4800]}
    table = grid(s, **axes)
    assert set(sweep(s, "capacity", [200])) < set(table)
    for cell, values in zip(table.itertuples(), product(*axes.values()), strict=True):
        market = replace(s, **dict(zip(axes, values, strict=True)))
        best, naive = reference.enumerate_best(market), reference.naive_plan(market)
        assert cell.aware_profit == pytest.approx(max(best, 0)) and cell.proven_optimal
        assert reference.plan_profit(market, cell.aware_plan) == pytest.approx(best)
        assert cell.naive_profit == pytest.approx(max(reference.plan_profit(market, naive), 0))
        assert {"foresight": cell.foresight, "word_of_mouth": cell.word_of_mouth} == solve(
            market
        ).voi_parts
        kind = next(
            (kind for kind, form in KINDS.items() if re.fullmatch(form, cell.aware_plan)), "pulsing"
        )
        assert cell.plan_kind == (kind if best > 0 else "stay out")
        assert cell.stable == balance(market).stable if balance(market) else pd.isna(cell.stable)


def test_combinations_that_are_not_valid_are_left_out():
    table = grid(NOODLE_BAR, ad_low=[0.1, 0.5, 7], ad_high=[0.4, 0.6], periods=[3, 4.5])
    assert table[["ad_low", "ad_high"]].to_numpy().tolist() == [[0.1, 0.4], [0.1, 0.6], [0.5, 0.6]]
    assert grid(NOODLE_BAR, price=[9, 12], serving_cost=[0, 2])["price"].tolist() == [9, 12, 12]
    assert grid(NOODLE_BAR, price=[]).empty


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({}, "Name the inputs"),
        ({"prize": [1]}, "Did you mean price"),
        ({"price": 14}, "needs a list of values"),
        ({"price": [14, "15"]}, "must be a number"),
        ({"price": [1, 2]}, "must be above the capacity cost"),
        ({"price": count()}, "at most 10,000 values"),
        ({"price": range(1000), "ad_cost": range(1000)}, "at most 250,000 combinations"),
    ],
)
def test_a_slip_is_named(axes, message):
    with pytest.raises(ValueError, match=message):
        grid(NOODLE_BAR, **axes)


def test_progress_rises_to_1_as_in_a_sweep():
    short, of_a_grid, of_a_sweep = replace(NOODLE_BAR, periods=2), [], []
    grid(short, price=range(5, 35), ad_cost=range(200), progress=of_a_grid.append)
    sweep(short, "price", [10, 11], progress=of_a_sweep.append)
    for shares in (of_a_grid, of_a_sweep):
        assert shares == sorted(shares) and shares[-1] == 1


def test_the_examples_cannot_be_changed():
    assert "paper: cycling example" in examples
    with pytest.raises(TypeError):
        examples["mine"] = NOODLE_BAR
