"""Seeded scenarios for tests and benchmarks. All have u + p < m, so somebody would buy."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from benchmarks.reference import naive_plan
from wom_core import Scenario, state_bands
from wom_core.model.seasons import Wave, size_and_capacity
from wom_core.paper.design import Mode, draw_base
from wom_core.theory.propositions import one_switch, stays_full


def _endless(periods: int, random: np.random.Generator, mode: Mode) -> Iterator[Scenario]:
    while True:
        yield replace(draw_base(random, mode), periods=periods)


def paper(count: int, periods: int, seed: int, mode: Mode = "constant") -> list[Scenario]:
    """From the paper's distributions."""
    return list(islice(_endless(periods, np.random.default_rng(seed), mode), count))


def unsettled(count: int, periods: int, seed: int) -> list[Scenario]:
    """From the paper's distributions, where no proposition gives the whole plan.

    Proposition 4 does where it applies, and Proposition 5 for a firm that starts in state A.
    """

    def settled(s: Scenario) -> bool:
        starts_full = state_bands(s).state_of(s.initial_reputation) == "A"
        return one_switch(s) or (starts_full and stays_full(s))

    drawn = _endless(periods, np.random.default_rng(seed), "constant")
    return list(islice((s for s in drawn if not settled(s)), count))


def hard(count: int, periods: int, seed: int, *, is_uneven: bool = False) -> list[Scenario]:
    """Strong word of mouth, tight capacity, and a naive plan with L then H in its second half.

    With `is_uneven` they get the fields of `uneven` first, so that they are hard with those.
    """
    random = np.random.default_rng(seed)
    tight = (
        replace(
            s,
            wom_weight=random.uniform(0.5, 1),
            capacity=s.market_size * (1 - s.purchase_threshold) * random.uniform(0.1, 0.6),
        )
        for s in _endless(periods, random, "constant")
    )
    if is_uneven:
        tight = (_made_uneven(s, random) for s in tight)
    return list(islice((s for s in tight if "LH" in naive_plan(s)[periods // 2 :]), count))


def seasonal(scenarios: list[Scenario], seed: int) -> list[Scenario]:
    """The same with a 30 % season that runs once over the horizon and peaks anywhere."""
    random = np.random.default_rng(seed)
    peaks = [int(random.integers(1, s.periods + 1)) for s in scenarios]
    return [
        replace(s, market_index=Wave(s.periods, peak, 0.3).index(s.periods))
        for s, peak in zip(scenarios, peaks, strict=True)
    ]


def extended(scenarios: list[Scenario], seed: int) -> list[Scenario]:
    """The same with any of the four additions: closed periods, no staff, and indexes up to 6."""
    random = np.random.default_rng(seed)

    def index() -> tuple[float, ...]:
        kinds = [0, 1, 6, *random.uniform(0.3, 2, 5)]
        return tuple(random.choice(kinds, random.integers(0, 9)).tolist())

    return [
        replace(
            s,
            satisfaction=random.choice([1, random.uniform(0.7, 1), random.random()]),
            serving_cost=random.choice([0, random.uniform(0, s.price - s.capacity_cost)]),
            market_index=index(),
            capacity_index=index(),
        )
        for s in scenarios
    ]


def uneven(scenarios: list[Scenario], seed: int) -> list[Scenario]:
    """The same with an unevenness, a turn-away weight or both: mostly mild, sometimes extreme."""
    random = np.random.default_rng(seed)
    return [_made_uneven(s, random) for s in scenarios]


def _made_uneven(s: Scenario, random: np.random.Generator) -> Scenario:
    h = random.choice([random.uniform(0, 0.3), random.random()], p=[0.75, 0.25])
    g = random.choice([random.uniform(0, 2), random.uniform(0, 10)], p=[0.75, 0.25])
    h, g = [(h, g), (h, 1), (0, g)][random.integers(3)]
    return replace(s, unevenness=h, turnaway_weight=g)


def revenue_ceiling(s: Scenario) -> float:
    """p·S·N, the scale of gaps and tolerances; under indexes, p times the most that is served."""
    periods = (size_and_capacity(s, t + 1) for t in range(s.periods))
    return s.price * sum(size if room is None else min(size, room) for size, room in periods)
