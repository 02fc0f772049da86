"""Each problem is solved again with benchmarks/reference.py, as a student would set about it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import reference
from wom_core.classroom.homework import sheet, sheets
from wom_core.model.scenario_text import pack

SEEDS = [f"Class {n}" for n in range(60)]


def period(s, reputation, letter):
    level = s.ad_high if letter == "H" else s.ad_low
    return tuple(map(float, reference.period(s, np.array(reputation), level)))


def following(s, letter_at):
    """The plan and profit of a manager who chooses from the period and the reputation."""
    reputation, plan, total = s.initial_reputation, "", 0
    for t in range(s.periods):
        plan += letter_at(t, reputation)
        profit, reputation = period(s, reputation, plan[-1])
        total += profit
    return plan, total


def far_sighted_profit(s):
    deaf = replace(s, wom_weight=0)
    return following(s, lambda t, r: "LH"[np.argmax(reference.best_by_first_move(deaf, r, t))])[1]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_problem_has_one_clear_answer_and_it_is_the_references(seed):
    drawn = sheet(seed)
    s, short = drawn.scenario, replace(drawn.scenario, periods=2)

    low, high = (period(s, s.initial_reputation, letter) for letter in "LH")
    for plan, by_hand in (("LL", low), ("HH", high)):
        path = drawn.two_periods[plan]
        assert (path.profit[0], path.next_reputation[0]) == pytest.approx(by_hand)
        assert (path.demand[0] > s.capacity) == (plan == "HH") and path.demand[0] > 0
    assert high[0] >= low[0] + 50 and low[1] > high[1] + 0.03

    totals = {plan: reference.plan_profit(short, plan) for plan in drawn.two_periods}
    assert [path.profit.sum() for path in drawn.two_periods.values()] == pytest.approx(
        list(totals.values())
    )
    assert np.diff(sorted(totals.values())).min() > 49.9
    assert drawn.short.aware.plan == max(totals, key=totals.get) != reference.naive_plan(short)
    assert drawn.short.naive.plan == reference.naive_plan(short)

    grid = np.linspace(0, 1, 20_001)
    rises = reference.period(s, grid, s.ad_low)[1] > grid
    (crossing,) = grid[1:][rises[:-1] != rises[1:]]
    at, slope = drawn.balance.reputation, drawn.balance.slope
    assert at == pytest.approx(crossing, abs=1e-4)
    below, above = (period(s, at + step, "L")[1] for step in (-1e-6, 1e-6))
    assert slope == pytest.approx((above - below) / 2e-6, abs=1e-3) and abs(slope + 1) > 0.1
    assert drawn.balance.stable == (slope > -1)

    rule, naive = drawn.rule, reference.naive_plan(s)
    assert drawn.result.naive.plan == naive
    assert drawn.result.naive.profit == pytest.approx(reference.plan_profit(s, naive))
    assert drawn.result.aware.profit == pytest.approx(reference.enumerate_best(s))
    for off in (-0.001, 0, 0.001):
        plan, total = following(
            s, lambda t, r, off=off: "LH"[t < rule.until and r < rule.below + off]
        )
        assert (plan, total) == (rule.plan, pytest.approx(rule.profit))
    assert rule.profit > 1.05 * drawn.result.naive.profit > 0

    for weight in drawn.by_weight:
        market = replace(s, wom_weight=weight)
        worth = reference.enumerate_best(market) - max(far_sighted_profit(market), 0)
        assert (
            worth > 49.9 if weight > drawn.harmless_weight else worth == pytest.approx(0, abs=1e-6)
        )
    assert 0 < drawn.harmless_weight < s.wom_weight


def test_a_seed_always_gives_the_same_market_and_each_student_another():
    assert pack(sheet(" my  CLASS").scenario) == "0.62_0.3_0.8_2_0.9_2000_40_4_20_4_3600_12_340"
    drawn = sheets("My class", 25)
    assert drawn[0] == sheet("My class") != sheet("Your class")
    assert len({each.scenario for each in drawn}) == 25
