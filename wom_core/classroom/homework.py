"""A homework sheet: a market with round numbers, in which each of six problems has one answer.

Markets are drawn until one passes every test, so no answer rests on a tie or on rounding.
Teachers print a key long after its sheet, so a seed must always give the same market.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wom_core.model.outcome import Outcome, Result, trace, with_far_sighted
from wom_core.model.period_step import Market, Period, naive_choice, step
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent
from wom_core.solver.simple_rule import NEARLY, SimpleRule, simple_rule
from wom_core.solver.solve import solve, solve_many
from wom_core.theory.balance import Balance, balance

_PLANS = ("LL", "LH", "HL", "HH")
_CLEAR = 50  # money between two options that a student must tell apart
_RESOLVED = 0.002  # reputation between a rule's threshold and any that its firm has


@dataclass(frozen=True)
class Assignment:
    """Its answers are worked out when they are first asked for."""

    scenario: Scenario

    @cached_property
    def two_periods(self) -> dict[str, Period]:
        short = replace(self.scenario, periods=2)
        return {plan: trace(short, plan) for plan in _PLANS}

    @cached_property
    def short(self) -> Result:
        return solve(replace(self.scenario, periods=2))

    @cached_property
    def balance(self) -> Balance | None:
        return balance(self.scenario)

    @cached_property
    def result(self) -> Result:
        return solve(self.scenario)

    @cached_property
    def rule(self) -> SimpleRule:
        return simple_rule(self.scenario)

    @cached_property
    def by_weight(self) -> dict[float, Result]:
        """For each tenth of the word-of-mouth weight, from the market's own down to 0."""
        weights = [n / 10 for n in range(round(10 * self.scenario.wom_weight), -1, -1)]
        results = solve_many([replace(self.scenario, wom_weight=w) for w in weights])
        return dict(zip(weights, with_far_sighted(results), strict=True))

    @property
    def harmless_weight(self) -> float:
        """The largest at which knowing word of mouth earns nothing."""
        return max(w for w, result in self.by_weight.items() if not _worth(result))


def _worth(result: Result) -> float:
    return result.voi_parts["word_of_mouth"]


def sheets(seed: str, count: int, progress: Progress = silent) -> list[Assignment]:
    found = []
    for number in range(1, count + 1):
        found.append(sheet(seed, number))
        progress(number / count)
    return found


def sheet(seed: str, number: int = 1) -> Assignment:
    chance = random.Random(f"{' '.join(seed.casefold().split())}/{number}")
    while True:
        drawn = Assignment(_draw(chance))
        if _is_clear_by_hand(drawn) and _is_clear_in_full(drawn):
            return drawn


def _draw(chance: random.Random) -> Scenario:
    def one_of(options: Sequence[float]) -> float:
        return options[int(chance.random() * len(options))]  # Python may change `choice`

    value, threshold = one_of((40, 60)), one_of((0.5, 0.55, 0.6, 0.65, 0.7))
    size, utility = one_of(range(1000, 3001, 500)), one_of((2, 3, 4))
    price = round(threshold * value) - utility
    return Scenario(
        initial_reputation=round(threshold + one_of((0, 0.02, 0.05)), 2),
        ad_low=one_of((0.1, 0.2, 0.3)),
        ad_high=one_of((0.7, 0.8)),
        ad_resistance=2,
        wom_weight=one_of((0.6, 0.7, 0.8, 0.9)),
        market_size=size,
        reputation_value=value,
        reservation_utility=utility,
        price=price,
        capacity_cost=one_of((3, 4, 5, 6)),
        ad_cost=round(size * price * one_of(range(4, 13)) / 100, -2),
        periods=12,
        capacity=round(size * one_of(range(8, 21)) / 100, -1),
    )


def _are_apart(profits: Sequence[float]) -> bool:
    return bool(np.diff(sorted(profits)).min() >= _CLEAR)


def _naive_choices_are_clear(naive: Outcome) -> bool:
    both = step(Market.of(naive.scenario), trace(naive.scenario, naive.plan).reputation)
    return bool(np.abs(both.profit[1] - both.profit[0]).min() >= _CLEAR)


def _is_clear_by_hand(drawn: Assignment) -> bool:
    """High ads pay at once, overfill the firm, and leave a worse reputation than low ones."""
    market = Market.of(drawn.scenario)
    first = step(market, market.start)
    (low, high), (after_low, after_high) = first.demand[:, 0], first.next_reputation[:, 0]
    capacity = drawn.scenario.capacity or 0
    if not (20 <= low <= capacity - 10 <= high - 20 and naive_choice(first)):
        return False
    return (
        after_low > after_high + 0.03
        and drawn.balance is not None
        and abs(drawn.balance.slope + 1) >= 0.15
        and _are_apart([path.profit.sum() for path in drawn.two_periods.values()])
        and drawn.short.aware.plan != drawn.short.naive.plan
        and drawn.short.naive.operates
        and _naive_choices_are_clear(drawn.short.naive)
    )


def _is_clear_in_full(drawn: Assignment) -> bool:
    """A rule beats the naive firm, and word of mouth matters above some weight and not below."""
    aware, naive = drawn.result.aware, drawn.result.naive
    if not (0 < naive.profit < 0.9 * aware.profit and _naive_choices_are_clear(naive)):
        return False
    rule = drawn.rule
    met = trace(drawn.scenario, rule.plan).reputation[: rule.until]
    if (
        not met.size
        or rule.profit < NEARLY * aware.profit
        or abs(met - rule.below).min() < _RESOLVED
    ):
        return False
    # Where looking ahead alone does harm, the first screen gives word of mouth the whole gap.
    return 0 < drawn.harmless_weight < drawn.scenario.wom_weight - 0.15 and all(
        min(_worth(result), result.aware.earned - result.naive.earned) >= _CLEAR
        if weight > drawn.harmless_weight
        else not _worth(result)
        for weight, result in drawn.by_weight.items()
    )
