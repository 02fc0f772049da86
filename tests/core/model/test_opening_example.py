"""The two examples that carry a moral have to tell a true story about word of mouth."""

import random
from dataclasses import replace

import pytest

from benchmarks import reference
from wom_core import solve, state_bands
from wom_core.analysis.stress_test import fragility
from wom_core.model.parameters import IN_PAPER
from wom_core.model.presets import NOODLE_BAR, OPENING

AMOUNTS = [name for name in IN_PAPER if name != "periods"]


def scaled(scenario, factors):
    return replace(scenario, **{name: getattr(scenario, name) * by for name, by in factors.items()})


def assert_booms_and_busts(scenario):
    result = solve(scenario)
    aware, naive = result.aware.table, result.naive.table
    assert result.voi_percent > 25 and solve(replace(scenario, wom_weight=0)).voi_percent < 5
    assert result.voi_parts["word_of_mouth"] > result.voi_parts["foresight"]
    moves = naive["reputation"].diff()
    assert (moves > 0.2).sum() >= 2 and (moves < -0.2).sum() >= 2
    assert aware["reputation"].diff().abs().mean() < 0.6 * moves.abs().mean()
    assert aware["turned_away"].sum() < naive["turned_away"].sum()


def assert_runs_on_a_treadmill(scenario):
    result = solve(scenario)
    aware, naive = result.aware.table, result.naive.table
    assert result.voi_percent > 10 and "H" in result.aware.plan[:2]
    assert result.naive.plan.count("H") > result.aware.plan.count("H")
    assert aware["turned_away"].sum() < naive["turned_away"].sum()


STORIES = pytest.mark.parametrize(
    ("example", "check"),
    [(NOODLE_BAR, assert_booms_and_busts), (OPENING, assert_runs_on_a_treadmill)],
)


@STORIES
def test_as_it_stands_and_with_a_period_more_or_less(example, check):
    for periods in (11, 12, 13):
        check(replace(example, periods=periods))
    result = solve(example)
    assert result.proven_optimal and result.naive.operates and not fragility(result.aware)
    assert result.voi_parts["word_of_mouth"] > 3 * result.voi_parts["foresight"]


def test_the_profits():
    # Full in each of 12 periods, with three of them at the high level.
    by_hand = 12 * 360 * (14 - 8) - 4800 * (3 * 0.55 + 9 * 0.15)
    assert solve(NOODLE_BAR).aware.profit == pytest.approx(by_hand)
    assert solve(OPENING).aware.profit == pytest.approx(reference.enumerate_best(OPENING))


def test_the_openings_winner_serves_most_and_buys_no_ads_while_full():
    table = solve(OPENING).aware.table
    assert table["served"].sum() >= 0.8 * table["demand"].sum()
    assert (table["reputation"][table["advertising"] == "H"] < state_bands(OPENING).x1).all()


def test_the_opening_has_a_gap_at_every_weight():
    assert all(solve(replace(OPENING, wom_weight=w / 20)).voi_percent > 10 for w in range(21))


@STORIES
def test_with_inputs_off_by_2_percent(example, check):
    for name in AMOUNTS:
        for factor in (0.98, 1.02):
            check(scaled(example, {name: factor}))
    chance = random.Random(1)
    for _ in range(100):
        check(scaled(example, {name: chance.uniform(0.98, 1.02) for name in AMOUNTS}))
