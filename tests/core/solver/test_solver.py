from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import Scenario, simulate, solve
from wom_core.model.period_step import Market, step
from wom_core.model.presets import DEFAULT
from wom_core.solver.effort import TOLERANCE, Stage
from wom_core.solver.refine import Race
from wom_core.solver.simple_plans import naive_plans
from wom_core.solver.solve import solve_many
from wom_core.solver.upper_bound import GridBound, moves

BY_HAND = Scenario(
    initial_reputation=0.5,
    ad_low=0,
    ad_high=0.5,
    ad_resistance=1,
    wom_weight=0.5,
    market_size=300,
    reputation_value=20,
    reservation_utility=0,
    price=10,
    capacity_cost=2,
    ad_cost=100,
    periods=2,
    capacity=50,
)
EDGES = [
    {"initial_reputation": 0},
    {"initial_reputation": 1},
    {"ad_low": 0},
    {"ad_high": 1},
    {"wom_weight": 0},
    {"wom_weight": 1},
    {"periods": 1},
    {"ad_cost": 0, "capacity_cost": 0},
    {"initial_reputation": 0, "ad_low": 0, "wom_weight": 1, "ad_high": 1},
    {"reputation_value": 21},
    {"reputation_value": 5},
    {"ad_resistance": 1000},
    {"ad_resistance": 1e-9},
    {"market_size": 1e12},
    {"ad_cost": 1e12},
    {"reservation_utility": 0},
    {"price": 1e-6, "capacity_cost": 0, "reservation_utility": 0, "reputation_value": 1e12},
]


def assert_exact(s):
    result, best = solve(s), reference.enumerate_best(s)
    slack = TOLERANCE * draws.revenue_ceiling(s) + 1e-12 * abs(best)
    assert result.proven_optimal
    assert result.aware.profit == pytest.approx(best, abs=slack)
    assert best - 1e-12 * abs(best) <= result.upper_bound <= best + 2 * slack
    assert result.naive.plan == reference.naive_plan(s)
    for firm in (result.aware, result.naive):
        assert firm == simulate(s, firm.plan)
        assert firm.profit == pytest.approx(reference.plan_profit(s, firm.plan), abs=slack)


def test_a_case_worked_by_hand():
    # H: R' = 0.75, D = 100, half served, profit 500 - 100 - 50, next R = 0.375 + 0.25.
    # L: R' = 0.625, D = 60, profit 500 - 100.
    result = solve(BY_HAND)
    assert (result.aware.plan, result.aware.profit) == ("HL", pytest.approx(750))
    table = result.aware.table
    assert table["reputation"].tolist() == pytest.approx([0.5, 0.625])
    assert table["demand"].tolist() == pytest.approx([100, 60])
    assert table["fill_rate"].tolist() == pytest.approx([0.5, 5 / 6])
    assert simulate(BY_HAND, "2L").profit == -200


@pytest.mark.parametrize(
    "scenarios",
    [
        lambda: draws.paper(150, 12, 1),
        lambda: draws.paper(100, 11, 2, "variable"),
        lambda: draws.hard(80, 15, 3),
        lambda: draws.hard(4, 21, 4),
    ],
    ids=["paper", "variable", "hard", "hard and long"],
)
def test_agrees_with_exhaustive_search(scenarios):
    for s in scenarios():
        assert_exact(s)


@pytest.mark.parametrize("capacity", [None, 350, 2000, 1e-6])
@pytest.mark.parametrize("change", EDGES, ids=str)
def test_edges(change, capacity):
    s = replace(DEFAULT, **{"periods": 9, "capacity": capacity, **change})
    assert_exact(s)
    assert np.isfinite(solve(s).aware.table.select_dtypes("number")).all(axis=None)


@pytest.mark.parametrize("effort", ["scan", "quick"])
def test_25_periods_are_proven_at_any_effort(effort):
    assert all(r.proven_optimal for r in solve_many(draws.hard(60, 25, 5), effort))


@pytest.mark.parametrize("stage", [Stage(2, 1), Stage(16, 1), Stage(64, 3), Stage(4096, 1)])
def test_the_bound_holds_when_the_search_is_cut_short(stage):
    scenarios = draws.hard(80, 14, 6)
    market = Market.of(*scenarios)
    race = Race(market, naive_plans(market, 14))
    race.run([stage], lambda share: None)
    best = np.array([reference.enumerate_best(s) for s in scenarios])
    assert not race.proven.all()
    assert (race.upper_bound >= best).all()
    assert race.profit[race.proven] == pytest.approx(best[race.proven], rel=1e-7)


def test_moves_cover_every_point_of_a_cell_down_to_the_last_bit():
    random = np.random.default_rng(7)
    sharp = [replace(s, unevenness=10.0**-n) for n, s in enumerate(draws.hard(18, 10, 8))]
    for s in [*draws.hard(30, 10, 7), *draws.hard(40, 10, 7, is_uneven=True), *sharp]:
        market = Market.of(s)
        lifted = np.array(
            [s.purchase_threshold / (1 - share) for share in (0, s.capacity / s.market_size)]
        )
        corners = ((lifted[:, None] - market.lift.T) / (1 - market.lift.T)).ravel()
        for centre in np.clip([*corners, *random.random(4)], 0, 1):
            for width in (1e-15, 1e-9, 1e-3, 0.2):
                low, high = np.clip([centre - width * random.random(), centre + width], 0, 1)
                found = moves(market, np.array([low]), np.array([high]))
                both = step(market, np.linspace(low, high, 101))
                then, profit = both.next_reputation[..., None], both.profit[..., None]
                if s.unevenness:  # powers are not monotone in the last bit; the sums allow for it
                    profit = profit - 1e-15 * s.price * s.capacity
                covered = (found.low <= then) & (then <= found.high) & (profit <= found.reward)
                assert covered.any(axis=-1).all()


def test_the_grid_bounds_every_starting_point():
    for s in draws.hard(10, 8, 8):
        starts = np.linspace(0, 1, 21)
        best = [reference.enumerate_best(replace(s, initial_reputation=r)) for r in starts]
        bound = GridBound(Market.of(s), 8, 256).at(0, starts, np.zeros(21, dtype=int))
        assert (bound >= np.array(best) - 1e-9).all()


def test_a_batch_gives_what_each_gives_alone():
    scenarios = [*draws.hard(30, 40, 9), *draws.paper(30, 40, 9), *draws.paper(5, 7, 9, "variable")]
    assert solve_many(scenarios, "quick") == [solve(s, effort="quick") for s in scenarios]


def test_long_horizons_give_a_plan_and_a_bound_and_more_effort_never_hurts():
    unproven = 0
    for s in draws.hard(4, 520, 10):
        scan, quick = solve(s, effort="scan"), solve(s, effort="quick")
        assert scan.naive.profit <= scan.aware.profit <= quick.aware.profit <= quick.upper_bound
        assert quick.upper_bound <= scan.upper_bound
        assert quick.aware.profit == simulate(s, quick.aware.plan).profit
        unproven += not quick.proven_optimal
    assert unproven


def test_a_proof_at_52_periods_is_not_beaten_by_plans_close_to_it():
    for s in draws.hard(5, 52, 11):
        result = solve(s)
        plan = result.aware.plan
        flips = (plan[:t] + "HL"[plan[t] == "H"] + plan[t + 1 :] for t in range(52))
        assert max(reference.plan_profit(s, p) for p in flips) <= result.upper_bound


def test_absurd_magnitudes_do_not_swamp_the_grid():
    s = replace(
        DEFAULT,
        ad_high=1,
        market_size=1e12,
        capacity=0.05,
        reputation_value=21 * (1 + 1e-13),
        ad_cost=0.1,
        periods=10,
    )
    bound = GridBound(Market.of(s), 10, 262_144)  # it would need 10⁸ links and more
    assert bound.at(0, np.array([0.35]), np.zeros(1, dtype=int)) >= reference.enumerate_best(s)
    assert_exact(s)


def test_ties_go_to_low_advertising():
    result = solve(replace(DEFAULT, ad_cost=0, reputation_value=5))
    assert result.naive.plan == result.aware.plan == "L" * 16


def test_the_stay_out_rule():
    only_aware, neither = solve(replace(DEFAULT, price=25)), solve(replace(DEFAULT, price=36))
    assert only_aware.aware.operates and not only_aware.naive.operates
    assert only_aware.naive.profit < 0 and only_aware.voi_percent == 100
    assert neither.aware.profit < 0 and neither.voi_percent == 0
