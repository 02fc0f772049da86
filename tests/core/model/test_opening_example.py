"""The example that the dashboard opens on has to tell a true story about word of mouth."""

import random
from dataclasses import replace

import pytest

from wom_core import solve
from wom_core.analysis.stress_test import fragility
from wom_core.model.parameters import IN_PAPER
from wom_core.model.presets import OPENING

AMOUNTS = [name for name in IN_PAPER if name != "periods"]


def scaled(factors):
    return replace(OPENING, **{name: getattr(OPENING, name) * by for name, by in factors.items()})


def assert_tells_the_story(scenario):
    result = solve(scenario)
    aware, naive = result.aware.table, result.naive.table
    assert result.voi_percent > 25 and solve(replace(scenario, wom_weight=0)).voi_percent < 5
    assert result.voi_parts["word_of_mouth"] > result.voi_parts["foresight"]
    moves = naive["reputation"].diff()
    assert (moves > 0.2).sum() >= 2 and (moves < -0.2).sum() >= 2
    assert aware["reputation"].diff().abs().mean() < 0.6 * moves.abs().mean()
    assert aware["turned_away"].sum() < naive["turned_away"].sum()


def test_as_it_stands():
    assert_tells_the_story(OPENING)
    result = solve(OPENING)
    assert result.proven_optimal and result.naive.operates and not fragility(result.aware)
    # Full in each of 12 periods, with three of them at the high level.
    assert result.aware.profit == pytest.approx(12 * 360 * (14 - 8) - 4800 * (3 * 0.55 + 9 * 0.15))


@pytest.mark.parametrize("name", AMOUNTS)
def test_with_one_input_off_by_2_percent(name):
    for factor in (0.98, 1.02):
        assert_tells_the_story(scaled({name: factor}))


def test_with_all_inputs_off_by_up_to_2_percent():
    chance = random.Random(1)
    for _ in range(100):
        assert_tells_the_story(scaled({name: chance.uniform(0.98, 1.02) for name in AMOUNTS}))


def test_with_a_period_more_or_less():
    for periods in (11, 13):
        assert_tells_the_story(replace(OPENING, periods=periods))
