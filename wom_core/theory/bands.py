"""The states A to F: what each ad level would do to demand at a given reputation."""

import math
from dataclasses import dataclass
from itertools import pairwise

from wom_core.errors import InputError, quoted
from wom_core.scenario import Scenario


@dataclass(frozen=True)
class StateBands:
    """Thresholds on reputation before advertising. They may lie outside [0, 1], or be infinite.

    Demand fills the capacity from `x1` on under L, and from `x2` on under H; both are None under
    variable capacity. Demand is positive above `y1` under L, and above `y2` under H.
    """

    x1: float | None
    x2: float | None
    y1: float
    y2: float

    def state_of(self, reputation: float) -> str:
        if not 0 <= reputation <= 1:
            raise InputError(f"reputation must be from 0 to 1, not {quoted(reputation)}.")
        if reputation <= self.y2:
            return "F"
        fills_high = self.x2 is not None and reputation >= self.x2
        if reputation <= self.y1:
            return "D" if fills_high else "E"
        if self.x1 is not None and reputation >= self.x1:
            return "A"
        return "B" if fills_high else "C"

    @property
    def intervals(self) -> list[tuple[str, float, float]]:
        """Each state with the stretch of [0, 1] that it covers, from low reputation to high."""
        inside = {x for x in (self.x1, self.x2, self.y1, self.y2) if x is not None and 0 < x < 1}
        edges = [0.0, *sorted(inside), 1.0]
        return [(self.state_of((a + b) / 2), a, b) for a, b in pairwise(edges)]

    @property
    def states(self) -> str:
        """Ω, the states that can occur, as letters in order: "ABDEF"."""
        return "".join(sorted({state for state, _, _ in self.intervals}))


def state_bands(scenario: Scenario) -> StateBands:
    """X1, X2, Y1 and Y2, and the states between them."""
    low, high = lifts(scenario)
    k = scenario.purchase_threshold
    y1, y2 = (before_ads(k, lift) for lift in (low, high))
    if scenario.capacity is None:
        return StateBands(None, None, y1, y2)
    full = lifted_for(scenario, scenario.capacity)
    return StateBands(before_ads(full, low), before_ads(full, high), y1, y2)


def lifts(scenario: Scenario) -> tuple[float, float]:
    """L^α and H^α."""
    return scenario.ad_low**scenario.ad_resistance, scenario.ad_high**scenario.ad_resistance


def lifted_for(scenario: Scenario, demand: float) -> float:
    """The reputation after advertising that brings this demand."""
    if demand >= scenario.market_size:
        return math.inf
    return scenario.purchase_threshold / (1 - demand / scenario.market_size)


def before_ads(lifted: float, lift: float) -> float:
    """The reputation that advertising raises to `lifted`. A lift of 1 raises any to 1."""
    if lift == 1:
        return -math.inf if lifted < 1 else math.inf
    return (lifted - lift) / (1 - lift)
