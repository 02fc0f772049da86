"""Seasons, a staffing schedule, satisfaction and the serving cost."""

import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.solver.test_solver import BY_HAND, assert_exact
from wom_core import feedback_rule, simulate, solve, state_bands, sweep
from wom_core.analysis.profit_curves import decide
from wom_core.analysis.stress_test import stressed
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.record import Business
from wom_core.classroom import result_codes
from wom_core.classroom.debrief import debrief
from wom_core.classroom.game import Game
from wom_core.formats import links
from wom_core.formats.business_file import dump_business, load_business
from wom_core.model.parameters import in_use
from wom_core.model.period_step import Market
from wom_core.model.presets import BEACH_CAFE, CLEANING, DEFAULT
from wom_core.model.scenario_text import pack, unpack
from wom_core.model.seasons import Wave
from wom_core.solver.effort import Stage
from wom_core.solver.refine import Race
from wom_core.solver.simple_plans import naive_plans
from wom_core.solver.solve import solve_many
from wom_core.theory.propositions import structural_results
from wom_core.theory.thresholds import naive_high_range

STAFFED = replace(BEACH_CAFE, market_index=(0.5, 0, 1, 3), capacity_index=(1, 0, 0, 4, 0.5))


def mixed(count, periods, seed):
    drawn = draws.paper(count, periods, seed, "variable") + draws.paper(count, periods, seed)
    return draws.extended(drawn + draws.hard(count, periods, seed), seed)


def test_a_case_worked_by_hand():
    # 1: H lifts 0.5 to 0.75; D = 600/3, of which 100 are served at a margin of 7.
    # 2: closed, so reputation stays at 0.375 + 0.5·0.8·0.5, and half the capacity is paid for.
    s = replace(
        BY_HAND, satisfaction=0.8, serving_cost=3, market_index=(2, 0), capacity_index=(2, 0.5)
    )
    table = simulate(s, "HL").table
    assert table["demand"].tolist() == pytest.approx([200, 0])
    assert table["profit"].tolist() == pytest.approx([700 - 200 - 50, -50])
    assert table["next_reputation"].tolist() == pytest.approx([0.575, 0.575])


def test_agrees_with_exhaustive_search():
    for s in [*mixed(70, 11, 1), *mixed(1, 20, 2)]:
        assert_exact(s)


@pytest.mark.parametrize("capacity", [None, 350])
@pytest.mark.parametrize(
    "change",
    [
        {"market_index": (0,)},
        {"capacity_index": (0,)},
        {"market_index": (1e6, 1e-12), "capacity_index": (1e-12, 1e6, 1)},
        {"satisfaction": 0, "wom_weight": 1},
        {"satisfaction": 0.4, "initial_reputation": 0.52},
    ],
    ids=str,
)
def test_edges(change, capacity):
    assert_exact(replace(DEFAULT, periods=9, capacity=capacity, **change))


def test_25_periods_are_proven_and_a_batch_gives_what_each_gives_alone():
    scenarios = mixed(12, 25, 3)
    results = solve_many(scenarios, "scan")
    assert all(result.proven_optimal for result in results)
    assert results == [solve(s, effort="scan") for s in scenarios]


@pytest.mark.parametrize("mode", ["constant", "variable"])
def test_the_bound_holds_when_the_search_is_cut_short(mode):
    scenarios = draws.extended(draws.paper(80, 12, 4, mode), 4)
    market = Market.of(*scenarios)
    race = Race(market, naive_plans(market, 12))
    race.run([Stage(16, 1)], lambda share: None)
    assert not race.proven.all()
    assert (race.upper_bound >= [reference.enumerate_best(s) for s in scenarios]).all()


def test_a_firm_that_serves_everyone_is_told_to_keep_advertising_below_full_satisfaction():
    s = replace(CLEANING, periods=24)
    assert solve(s).aware.plan.endswith("L" * 12)
    assert "H" in solve(replace(s, satisfaction=0.7)).aware.plan[12:]


def test_bands_and_the_naive_rule_follow_the_period():
    reputations = np.linspace(0.0005, 0.9995, 60)
    for s in mixed(15, 4, 5):
        for t in range(4):
            states = [state_bands(s, period=t + 1).state_of(r) for r in reputations]
            for r, state in list(zip(reputations, states, strict=True))[::12]:
                turned = {n: getattr(s, n) for n in ("market_index", "capacity_index")}
                one = {n: (i[t % len(i)],) if i else () for n, i in turned.items()}
                now = replace(s, initial_reputation=r, periods=1, **one)
                low, high = (simulate(now, level).table.iloc[0] for level in "LH")
                assert (high.demand == 0) == (state == "F")
                assert (low.turned_away > 0) == (state == "A")
            low, high = (reference.period(s, reputations, a, t)[0] for a in (s.ad_low, s.ad_high))
            start, end = naive_high_range(s, t + 1) or (1, 0)
            assert (((start < reputations) & (reputations < end)) == (high > low)).all()


def test_propositions_need_the_papers_model():
    def applying(**changes):
        return [s.name for s in structural_results(replace(CLEANING, **changes)) if s.applies]

    assert applying(serving_cost=3) == applying(market_index=(1, 1)) == applying() != []
    assert applying(satisfaction=0.9) == applying(market_index=(1, 2)) == []


def test_sweeps_and_decide():
    table = sweep(STAFFED, "satisfaction", [0.7, 1])
    best = [reference.enumerate_best(replace(STAFFED, satisfaction=q)) for q in (0.7, 1)]
    assert table["aware_profit"].tolist() == pytest.approx(np.maximum(best, 0))
    assert len(sweep(DEFAULT, "market_index", [(), (1, 2)])) == 2
    # With a perfect reputation the best price is (m - u + c + v) / 2, whatever the season.
    s = replace(CLEANING, initial_reputation=1, ad_cost=0, serving_cost=4, market_index=(1, 2))
    assert decide(s, ("price",)).best["aware"].scenario.price == pytest.approx(27, abs=0.01)


@pytest.mark.parametrize("s", [BEACH_CAFE, STAFFED, replace(STAFFED, capacity=None)])
def test_the_rule_the_stress_test_and_the_game(s):
    result, rule = solve(s), feedback_rule(s, error=0)
    reputation, total = np.array(s.initial_reputation), 0.0
    for t in range(s.periods):
        level = s.ad_high if rule.action(t + 1, float(reputation)) == "H" else s.ad_low
        profit, reputation = reference.period(s, reputation, level, t)
        total += profit
    assert total == pytest.approx(result.aware.profit, rel=0.005)
    runs = stressed(result.aware, Uncertainty.of(0)).runs
    assert (runs["fixed"].profit == result.aware.profit).all()
    assert (runs["naive"].profit == result.naive.profit).all()

    game = Game(s)
    for _ in range(s.periods):
        game = game.after(True, game.outlook.demand[1] if s.capacity is None else 0)
    found = debrief(result_codes.decode(result_codes.encode(game), s))
    assert found.profit == pytest.approx(reference.plan_profit(s, "H" * 12), rel=1e-3)
    assert found.gap == pytest.approx(reference.enumerate_best(s) - found.profit)


def test_files_and_links_hold_them_only_when_they_are_in_use():
    assert load_business(dump_business(Business(scenario=STAFFED)).encode()).scenario == STAFFED
    assert links.from_query(links.to_query(vars(STAFFED))) == (in_use(vars(STAFFED)), [])
    assert unpack(pack(STAFFED)) == STAFFED
    assert result_codes.fingerprint(replace(DEFAULT, serving_cost=1)) != result_codes.fingerprint(
        DEFAULT
    )
    assert (
        len(links.to_query(vars(DEFAULT)))
        == len(json.loads(dump_business(Business(scenario=DEFAULT)))) - 1
        == 13
    )


@pytest.mark.parametrize("name", ["market_index", "capacity_index"])
@pytest.mark.parametrize(
    "value", [1, "12", None, [-1], [np.nan], [True], [[1]], [10**400], [1] * 1041, {1: 2}], ids=type
)
def test_a_bad_index_names_its_field(name, value):
    with pytest.raises(ValueError, match=name):
        replace(DEFAULT, **{name: value})


def test_the_price_must_cover_both_costs_and_an_index_may_be_any_sequence():
    with pytest.raises(ValueError, match=r"plus the serving cost \(serving_cost\), which is 18"):
        replace(DEFAULT, serving_cost=12)
    assert hash(replace(DEFAULT, market_index=np.array([1, 2])).market_index) == hash((1.0, 2.0))


def test_a_wave_by_hand_and_back_again():
    assert Wave(4, 2, 0.5).index(99) == (1, 1.5, 1, 0.5)
    assert Wave(2, 1, 0, 0.21).index(5) == (1, 1.1, 1.21, 1.331, 1.464, 1.611)
    for wave in (Wave(52, 30, 0.3), Wave(12, 1, 1.0, 0.2), Wave(7, 6, 0.05, -0.1)):
        assert Wave.behind(wave.index(52)) == wave
    assert Wave.behind((0.8, 1, 1.3)) is None
