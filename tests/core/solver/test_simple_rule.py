from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import simple_rule
from wom_core.model.presets import BEACH_CAFE, CLEANING, NOODLE_BAR, OPENING
from wom_core.solver.simple_rule import simple_rules, verdict

PERIODS = 7
MARKETS = [
    *draws.paper(25, PERIODS, 5),
    *draws.paper(10, PERIODS, 5, "variable"),
    *draws.hard(40, PERIODS, 5),
    *draws.seasonal(draws.hard(10, PERIODS, 6), 6),
    replace(NOODLE_BAR, periods=PERIODS, unevenness=0.2, satisfaction=0.9, turnaway_weight=1.5),
    replace(NOODLE_BAR, periods=PERIODS, initial_reputation=0, wom_weight=1),
    replace(NOODLE_BAR, periods=1, initial_reputation=1),
]


def followed(s, below, until):
    """The profit of each threshold, by the reference model."""
    reputation, total = np.full(len(below), s.initial_reputation), 0
    for t in range(s.periods):
        level = np.where((t < until) & (reputation < below), s.ad_high, s.ad_low)
        profit, reputation = reference.period(s, reputation, level, t)
        total = total + profit
    return total


def every_threshold(s):
    """One between each two reputations that any plan reaches."""
    seen = [np.array([s.initial_reputation])]
    for t in range(s.periods - 1):
        seen.append(
            np.concatenate([reference.period(s, seen[-1], a, t)[1] for a in (s.ad_low, s.ad_high)])
        )
    edges = np.unique(np.concatenate([[0, 1.5], *seen]).round(12))
    return (edges[1:] + edges[:-1]) / 2


def test_it_is_the_best_of_all_rules_and_earns_what_it_says():
    for s, rule in zip(MARKETS, simple_rules(MARKETS), strict=True):
        below = every_threshold(s)
        best = max(followed(s, below, until).max() for until in range(s.periods + 1))
        assert rule == simple_rule(s) and rule.profit == pytest.approx(best)
        assert followed(s, np.array([rule.below]), rule.until)[0] == pytest.approx(best)
        assert reference.plan_profit(s, rule.plan) == pytest.approx(best)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (OPENING, "Advertise hard once, at the start"),
        (NOODLE_BAR, "Advertise high when reputation is below 0.55, up to period 7"),
        (replace(CLEANING, ad_cost=1e9), "Keep advertising low throughout"),
        (replace(CLEANING, ad_cost=0, wom_weight=0, ad_resistance=6), "Advertise hard throughout"),
    ],
)
def test_it_is_said_in_its_plainest_form(scenario, words):
    assert str(simple_rule(scenario)) == words


def test_the_verdict_says_what_a_rule_gives_up():
    rule = replace(simple_rule(BEACH_CAFE), profit=97.96)
    assert verdict(rule, 97.96) == f"{rule}."
    assert verdict(rule, 100) == f"{rule}. That earns 97.9% as much as the best plan."
    assert verdict(rule, 101).startswith("No simple rule does it here")
