"""The best simple rule: advertise high in period t if t ≤ T and reputation, before ads, is below r.

All thresholds r between two reputations that a path visits give that same path. So the search
follows intervals of r, and splits one whenever its own reputation falls inside it. After each
period of H, a copy stops advertising high for good, which tries that period as T. Every rule gives
one of the paths followed, so the best of them is the best rule.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.batches import batches
from wom_core.model.period_step import Market, Policy, play, step
from wom_core.model.plans import as_letters
from wom_core.model.scenario import Scenario

ANY_REPUTATION = 2.0  # a threshold that every reputation is below
NEARLY = 0.97  # a rule that earns less than this share of the best is not worth giving
_TIE = 1e-10  # profits this close, as a share of the sums that make them, are equal
_ROUND_STEPS = [size / 10**decimals for decimals in range(2, 16) for size in (10, 5)]


@dataclass(frozen=True)
class SimpleRule:
    """Advertise high while reputation is below `below`, up to and including period `until`.

    `below` is above 1 where reputation does not matter, and `until` is 0 for never. `plan` is what
    the rule comes to, and `profit` what that earns if the firm operates.
    """

    below: float
    until: int
    plan: str
    profit: float

    def __str__(self) -> str:
        return rule_in_words(self.below, self.until, len(self.plan))


def rule_in_words(below: float, until: int, periods: int) -> str:
    if not until:
        return "Keep advertising low throughout"
    if below <= 1 and until < periods:
        return f"Advertise high when reputation is below {below:.15g}, up to period {until}"
    if below <= 1:
        return f"Advertise high whenever reputation is below {below:.15g}"
    if until == periods:
        return "Advertise hard throughout"
    if until == 1:
        return "Advertise hard once, at the start"
    return f"Advertise hard for the first {until} periods, and then ease off"


def share_of_best(rule: SimpleRule, best: float) -> float:
    """Of the positive profit `best`; exactly 1 where the rule earns as much."""
    return 1.0 if rule.profit >= best * (1 - 1e-9) else max(rule.profit, 0) / best


def share_in_words(share: float) -> str:
    """Rounded down, so that a part never reads as all."""
    return f"{math.floor(1000 * share) / 10:g}%"


def verdict(rule: SimpleRule, best: float) -> str:
    """The rule as advice, with what it gives up against the best plan's profit."""
    if best <= 0:
        return "No rule makes a profit here."
    share = share_of_best(rule, best)
    earns = f"earns {share_in_words(share)} as much as the best plan"
    if share < NEARLY:
        return f"No simple rule does it here: the best rule {earns}."
    return f"{rule}." if share == 1 else f"{rule}. That {earns}."


def rule_policy(below: Floats | float, until: Ints | int) -> Policy:
    return lambda t, reputation: (t < until) & (reputation < below)


def simple_rule(scenario: Scenario) -> SimpleRule:
    """The rule with two numbers that earns most, with exactly these inputs.

    Of rules that earn as much it is the plainest: one that needs no threshold, or else the one
    with the roundest, and then the one that ends soonest. `str(rule)` says it in words.
    """
    return simple_rules([scenario])[0]


def simple_rules(scenarios: Sequence[Scenario]) -> list[SimpleRule]:
    rules: dict[int, SimpleRule] = {}
    for places in batches(scenarios):
        market, periods = Market.of(*(scenarios[p] for p in places)), scenarios[places[0]].periods
        below, until = best_rules(market, periods)
        policy = rule_policy(below, until)
        path = list(play(market, policy, periods))
        plans = as_letters(np.array([policy(t, now.reputation) for t, now in enumerate(path)]))
        profits = np.cumsum([now.profit for now in path], axis=0)[-1]
        found = map(SimpleRule, below.tolist(), until.tolist(), plans, profits.tolist())
        rules |= zip(places, found, strict=True)
    return [rules[place] for place in range(len(scenarios))]


class _Paths(NamedTuple):
    """An entry a path. It is that of every threshold in (`least`, `most`], with T = `until`."""

    owner: Ints  # the scenario
    least: Floats
    most: Floats
    until: Ints
    reputation: Floats
    earned: Floats

    def where(self, chosen: Flags) -> "_Paths":
        return _Paths._make(column[chosen] for column in self)

    def joined(self, *others: "_Paths") -> "_Paths":
        return _Paths(*map(np.concatenate, zip(self, *others, strict=True)))


def best_rule_profits(market: Market, periods: int) -> Floats:
    return _most(_all_paths(market, periods), len(market.start))


def _most(paths: _Paths, count: int) -> Floats:
    best = np.full(count, -np.inf)
    np.maximum.at(best, paths.owner, paths.earned)
    return best


def best_rules(market: Market, periods: int) -> tuple[Floats, Ints]:
    """r and T for each scenario of the market."""
    paths, count = _all_paths(market, periods), len(market.start)
    best, scale = _most(paths, count), _most(paths._replace(earned=abs(paths.earned)), count)
    tied = paths.where(paths.earned >= (best - _TIE * scale)[paths.owner])
    plainest: dict[int, tuple[int, int, float]] = {}
    for owner, least, most, until in zip(*(column.tolist() for column in tied[:4]), strict=True):
        rank, below = (-2, 0.0) if not until else roundest(least, most)
        rule = rank, until, below
        plainest[owner] = min(rule, plainest.get(owner, rule))
    _, untils, belows = zip(*(plainest[owner] for owner in range(count)), strict=True)
    return np.array(belows), np.array(untils)


def _all_paths(market: Market, periods: int) -> _Paths:
    count = len(market.start)
    zeros, always = np.zeros(count), np.full(count, periods)
    going = _Paths(np.arange(count), zeros, zeros + ANY_REPUTATION, always, market.start, zeros)
    stopped = going._replace(until=0 * always)
    market = market.lean()

    def played(paths: _Paths, t: int, high: Flags) -> _Paths:
        period = step(market.take(paths.owner).at(t), paths.reputation, high)
        return paths._replace(
            reputation=period.next_reputation, earned=paths.earned + period.profit
        )

    for t in range(periods):
        if (inside := (going.least < going.reputation) & (going.reputation < going.most)).any():
            above = going.where(inside)._replace(least=going.reputation[inside])
            below = going._replace(most=np.where(inside, going.reputation, going.most))
            going = below.joined(above)
        high = going.reputation <= going.least
        going, stopped = played(going, t, high), played(stopped, t, np.zeros(1, dtype=bool))
        if t + 1 < periods and high.any():
            stopped = stopped.joined(going._replace(until=np.full(len(high), t + 1)).where(high))
    return going.joined(stopped)


def roundest(least: float, most: float) -> tuple[int, float]:
    """The roundest threshold in (least, most], after a rank that is lower for a plainer one."""
    if most >= ANY_REPUTATION:
        return -1, ANY_REPUTATION
    for rank, size in enumerate(_ROUND_STEPS):
        middle = (least + most) / 2 / size
        for count in sorted((math.floor(middle), math.ceil(middle)), key=lambda n: abs(n - middle)):
            if least < (below := round(count * size, 15)) <= most:
                return rank, below
    return len(_ROUND_STEPS), most
