"""The far-sighted firm, and the split of the value of information."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.model.test_additions import mixed
from tests.core.solver.test_solver import EDGES
from wom_core import simulate, solve
from wom_core.model.outcome import with_far_sighted
from wom_core.model.presets import BISTRO, RESTAURANT
from wom_core.paper.examples import PRESETS
from wom_core.solver.solve import solve_many

CYCLING = next(s for name, s in PRESETS.items() if "cycl" in name.lower())


@pytest.mark.parametrize(
    ("s", "profits"),
    [
        (RESTAURANT, (24_909, 45_003, 45_925)),
        (BISTRO, (34_320, 34_320, 51_206)),
        (CYCLING, (2_341, 4_966, 11_805)),
    ],
)
def test_known_splits(s, profits):
    result, (naive, between, aware) = solve(s), profits
    assert result.far_sighted.profit == pytest.approx(between, abs=0.5)
    expected = {"foresight": between - naive, "word_of_mouth": aware - between}
    assert result.voi_parts == pytest.approx(expected, abs=1)


def test_each_move_starts_a_best_plan_of_an_exhaustive_search_without_word_of_mouth():
    plain = draws.hard(15, 11, 1) + draws.paper(15, 11, 1, "variable") + [RESTAURANT]
    edges = [replace(RESTAURANT, **{"periods": 8} | edge) for edge in EDGES]
    slow_start = replace(RESTAURANT, initial_reputation=0, ad_low=0, ad_high=0.4, ad_cost=100)
    for s in [*plain, *edges, slow_start, *mixed(10, 10, 2), *draws.uneven(mixed(10, 10, 3), 3)]:
        firm, believed = solve(s).far_sighted, replace(s, wom_weight=0)
        assert firm == simulate(s, firm.plan)
        reputation = np.array(s.initial_reputation)
        for t, letter in enumerate(firm.plan):
            best = reference.best_by_first_move(believed, float(reputation), t)
            assert best[letter == "H"] >= max(best) - 1e-9 * draws.revenue_ceiling(s)
            level = s.ad_high if letter == "H" else s.ad_low
            reputation = reference.period(s, reputation, level, t)[1]


def test_word_of_mouth_gets_nothing_when_there_is_none():
    scenarios = [replace(s, wom_weight=0) for s in draws.uneven(mixed(20, 14, 4), 4)]
    results = with_far_sighted(solve_many(scenarios))
    assert {result.voi_parts["word_of_mouth"] for result in results} == {0}
    assert any(result.voi_parts["foresight"] > 0 for result in results)


def test_the_parts_add_up_and_a_batch_gives_what_each_gives_alone():
    scenarios = draws.hard(60, 15, 5) + mixed(5, 9, 5)
    results = with_far_sighted(solve_many(scenarios))
    assert [r.far_sighted for r in results] == [solve(s).far_sighted for s in scenarios]
    for r in results:
        assert sum(r.voi_parts.values()) == pytest.approx(r.aware.earned - r.naive.earned)
        assert r.voi_parts["word_of_mouth"] >= 0
    assert min(r.voi_parts["foresight"] for r in results) < 0
