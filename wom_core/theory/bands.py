"""The states A to F: what each ad level would do to demand at a given reputation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from numbers import Integral

from wom_core.errors import InputError, quoted
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal, size_and_capacity

# The sets that the paper finds possible, where somebody would buy.
OMEGAS = ("A", "AB", "ABC", "ABD", "ABCE", "ABDE", "ABCEF", "ABDEF", "C", "CE", "CEF")


@dataclass(frozen=True)
class StateBands:
    """Thresholds on reputation before advertising. They may lie outside [0, 1], or be infinite.

    Demand fills the capacity from `x1` on under L, and from `x2` on under H; both are None under
    variable capacity. Demand is positive above `y1` under L, and above `y2` under H. Unevenness
    moves none of them, but with it some are turned away before demand reaches the capacity.
    """

    x1: float | None
    x2: float | None
    y1: float
    y2: float
    is_staffed: bool = field(default=True, repr=False)  # False where the capacity is 0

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
        """Ω, the states that can occur, as letters in order: "ABDEF".

        Since L < H, X2 is below X1 and Y2 below Y1, even where rounding makes them equal.
        """
        if self.y1 >= 1:
            return "F"
        x1, x2 = (math.inf if x is None else x for x in (self.x1, self.x2))
        occurs = {
            "A": x1 < 1,
            "B": 0 < x1 < 1 and self.is_staffed,
            "C": x2 > 0 and (x2 >= self.y1 or x1 >= 1) and self.is_staffed,
            "D": self.y1 > 0 and ((x2 < self.y1 and x1 < 1) or not self.is_staffed),
            "E": self.y1 > 0 and x2 > 0 and self.is_staffed,
            "F": self.y2 > 0,
        }
        return "".join(state for state in occurs if occurs[state])


def state_bands(scenario: Scenario, period: int = 1) -> StateBands:
    """X1, X2, Y1 and Y2, and the states between them, in a period counted from 1.

    They differ between periods only under a market or capacity index. A closed period is all F.
    """
    if not isinstance(period, Integral) or isinstance(period, bool) or period < 1:
        raise InputError(f"period must be a whole number from 1, not {quoted(period)}.", "period")
    return _bands(scenario, period)


def _bands(scenario: Scenario, period: int) -> StateBands:
    low, high = lifts(scenario)
    size, capacity = size_and_capacity(scenario, period)
    k = scenario.purchase_threshold if size else math.inf
    y1, y2 = (before_ads(k, lift) for lift in (low, high))
    if capacity is None:
        return StateBands(None, None, y1, y2)
    full = lifted_for(scenario, capacity, size)
    return StateBands(before_ads(full, low), before_ads(full, high), y1, y2, capacity > 0)


def bands_by_period(scenario: Scenario) -> list[StateBands]:
    """An entry a period, or a single one for all where there is no season."""
    periods = scenario.periods if is_seasonal(scenario) else 1
    return [_bands(scenario, period) for period in range(1, periods + 1)]


def states_in(bands: Iterable[StateBands]) -> str:
    """The states that can occur in any of these periods."""
    return "".join(sorted(set("".join([each.states for each in bands]))))


def lifts(scenario: Scenario) -> tuple[float, float]:
    """L^α and H^α."""
    return scenario.ad_low**scenario.ad_resistance, scenario.ad_high**scenario.ad_resistance


def lifted_for(scenario: Scenario, demand: float, size: float) -> float:
    """The reputation after advertising that brings this demand from a market of this size."""
    if demand >= size:
        return math.inf
    return scenario.purchase_threshold / (1 - demand / size)


def before_ads(lifted: float, lift: float) -> float:
    """The reputation that advertising raises to `lifted`. A lift of 1 raises any to 1."""
    if lift == 1:
        return -math.inf if lifted < 1 else math.inf
    return (lifted - lift) / (1 - lift)
