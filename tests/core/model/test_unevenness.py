"""Uneven demand and the turn-away weight, from the step to the stress test."""

import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.model.test_additions import mixed
from tests.core.solver.test_solver import BY_HAND, EDGES, assert_exact
from wom_core import feedback_rule, simulate, solve, state_bands
from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.implied_reputation import tracked
from wom_core.analysis.profit_curves import decide
from wom_core.analysis.stress_test import RUNS, stressed
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.record import Business
from wom_core.classroom.debrief import debrief
from wom_core.classroom.game import Game
from wom_core.formats import links
from wom_core.formats.business_file import dump_business, load_business
from wom_core.model.parameters import in_use
from wom_core.model.period_step import Market, columns_of, number_served, step
from wom_core.model.presets import BEACH_CAFE, CLEANING, RESTAURANT
from wom_core.model.scenario_text import pack, unpack
from wom_core.solver.effort import Stage
from wom_core.solver.refine import Race
from wom_core.solver.simple_plans import naive_plans
from wom_core.solver.solve import solve_many
from wom_core.theory.propositions import one_switch, structural_results
from wom_core.theory.thresholds import naive_high_range, naive_thresholds

PEAKY = replace(RESTAURANT, unevenness=0.12, turnaway_weight=0.5)


def test_a_case_worked_by_hand():
    # H lifts 0.5 to 0.75, so D = 100. At h = 1, 1/(1/100 + 1/50) = 100/3 are served.
    # The rating is 1 - 0.6·2/3 = 0.6 at g = 0.6, and 0 at g = 2.
    for weight, then in ((0.6, 0.375 + 0.5 * 0.6), (2, 0.375)):
        first = simulate(replace(BY_HAND, unevenness=1, turnaway_weight=weight), "HL").table.iloc[0]
        assert (first.served, first.profit) == pytest.approx((100 / 3, 1000 / 3 - 100 - 50))
        assert first.next_reputation == pytest.approx(then)


def test_the_number_served_is_safe_at_the_extremes():
    amounts = [0, 1e-200, 1e-6, 350, 1e18]
    demand, capacity, h = np.array(list(product(amounts, amounts, [0, 5e-324, 1e-9, 0.1, 1]))).T
    with warnings.catch_warnings(action="error"):
        served = number_served(demand, capacity, h)
    least = np.minimum(demand, capacity)
    assert ((least / 2**h * (1 - 1e-15) <= served) & (served <= least)).all()
    assert (served == least)[h < 1e-300].all()


def test_a_draw_at_the_defaults_is_exactly_the_papers_among_others():
    columns = columns_of([RESTAURANT]) | {
        "unevenness": np.array([0, 0.2]),
        "turnaway_weight": np.array([1, 3.0]),
    }
    reputations = np.linspace(0, 1, 101)[:, None, None]
    among = step(Market.from_columns(columns), reputations)
    alone = step(Market.of(RESTAURANT), reputations)
    assert (among.next_reputation[..., :1] == alone.next_reputation).all()
    assert (among.profit[..., :1] == alone.profit).all()
    assert (among.profit[..., 1:] < alone.profit).any()


def test_agrees_with_exhaustive_search():
    plain = draws.paper(40, 11, 1) + draws.hard(40, 11, 1, is_uneven=True)
    for s in [*draws.uneven(plain + mixed(20, 11, 1), 1), *draws.hard(2, 19, 2, is_uneven=True)]:
        assert_exact(s)


@pytest.mark.parametrize(("h", "g"), [(1e-300, 1), (1e-12, 10), (0, 0), (1, 0), (1, 10)])
def test_edges(h, g):
    indexes = [{"capacity_index": (0, 1)}, {"market_index": (0, 1e6, 1e-12)}, {"capacity": 1e-6}]
    for edge in [*EDGES, *indexes]:
        assert_exact(replace(RESTAURANT, unevenness=h, turnaway_weight=g, **{"periods": 7} | edge))


def test_the_bound_holds_when_the_search_is_cut_short():
    scenarios = draws.hard(80, 12, 4, is_uneven=True)
    market = Market.of(*scenarios)
    race = Race(market, naive_plans(market, 12))
    race.run([Stage(16, 1)], lambda share: None)
    assert not race.proven.all()
    assert (race.upper_bound >= [reference.enumerate_best(s) for s in scenarios]).all()


def test_25_periods_are_proven_and_a_batch_gives_what_each_gives_alone():
    scenarios = draws.hard(20, 25, 3, is_uneven=True) + draws.hard(5, 25, 3)
    results = solve_many(scenarios, "scan")
    assert all(result.proven_optimal for result in results)
    assert results == [solve(s, effort="scan") for s in scenarios]


def test_variable_capacity_still_serves_everyone_also_in_the_game():
    s = replace(CLEANING, unevenness=0.5, turnaway_weight=3)
    assert solve(s).aware.table.equals(solve(CLEANING).aware.table)
    assert structural_results(s) == structural_results(CLEANING)
    game = Game(s)
    for letter in solve(s).aware.plan:
        game = game.after(letter == "H", np.ceil(game.outlook.demand[int(letter == "H")]))
    assert not game.table["turned_away"].any() and debrief(game).score >= 95


def test_the_bands_stay_and_the_naive_rule_follows():
    reputations = np.linspace(0.0005, 0.9995, 200)
    for s in draws.uneven(draws.hard(15, 4, 5) + mixed(10, 4, 5), 5):
        assert state_bands(s) == state_bands(replace(s, unevenness=0, turnaway_weight=1))
        for t in (0, 3):
            low, high = (reference.period(s, reputations, a, t)[0] for a in (s.ad_low, s.ad_high))
            start, end = naive_high_range(s, t + 1) or (1, 0)
            assert (((start < reputations) & (reputations < end)) == (high > low)).all()


def test_propositions_and_thresholds_need_their_assumptions():
    roomy = replace(RESTAURANT, capacity=1000)
    assert one_switch(roomy) and naive_thresholds(roomy)
    for change in ({"unevenness": 0.3}, {"turnaway_weight": 2}):
        assert not any(own.applies for own in structural_results(replace(roomy, **change)))
    assert not naive_thresholds(replace(roomy, unevenness=0.3))
    assert naive_thresholds(replace(roomy, turnaway_weight=2)) == naive_thresholds(roomy)


@pytest.mark.parametrize("s", [PEAKY, replace(BEACH_CAFE, unevenness=0.3, turnaway_weight=2)])
def test_the_rule_the_implied_reputation_and_the_stress_test(s):
    result, rule = solve(s), feedback_rule(s, error=0)
    reputation, total = np.array([s.initial_reputation]), 0.0
    for t in range(s.periods):
        high = rule.policy(t, reputation)
        seen = step(Market.of(s).at(t), reputation, high)
        implied = tracked(Market.of(s).at(t), reputation, high, seen.demand, seen.served)
        profit, reputation = reference.period(s, reputation, s.ad_high if high else s.ad_low, t)
        assert implied == pytest.approx(reputation)
        total += profit[0]
    assert total == pytest.approx(result.aware.profit, rel=0.005)

    unsure = Uncertainty.of({"unevenness": 0.5, "turnaway_weight": 0.5, "market_size": 0.1}, 0.1)
    test, truths = stressed(result.aware, unsure), Draws.of(unsure, RUNS, s.periods, TESTING_SEED)
    true = truths.columns(columns_of([s]))
    expected = reference.in_true_markets(s, true, truths.shocks, test.rule.policy)
    assert test.runs["rule"].profit.mean() == pytest.approx(expected.mean())


def test_the_best_capacity_can_be_far_above_demand():
    # Without word of mouth D is 950 throughout, and at h = 1 the best S is D (√(p/c) - 1).
    s = replace(RESTAURANT, unevenness=1, wom_weight=0, initial_reputation=1, capacity_cost=2.5)
    best = decide(replace(s, periods=2), ("capacity",)).best["aware"].scenario.capacity
    assert best == pytest.approx(950 * ((18 / 2.5) ** 0.5 - 1), rel=1e-3)


def test_files_and_links_hold_them_only_when_they_are_in_use():
    assert load_business(dump_business(Business(scenario=PEAKY)).encode()).scenario == PEAKY
    assert links.from_query(links.to_query(vars(PEAKY))) == (in_use(vars(PEAKY)), [])
    assert pack(PEAKY) == f"{pack(RESTAURANT)}_1_0___0.12_0.5" and unpack(pack(PEAKY)) == PEAKY
    assert [pack(s).count("_") + 1 for s in (RESTAURANT, BEACH_CAFE)] == [13, 17]
    with pytest.raises(ValueError, match="18 values instead of 19"):
        unpack(f"{pack(BEACH_CAFE)}_0.1")
