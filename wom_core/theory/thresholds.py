"""The naive firm's thresholds. They explain its choice; the solver compares the two profits."""

import math
from typing import NamedTuple

import numpy as np

from wom_core.model.period_step import Market, naive_choice, step
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import size_and_capacity
from wom_core.theory.bands import before_ads, lifted_for, lifts, state_bands


class Threshold(NamedTuple):
    value: float
    meaning: str


def naive_thresholds(scenario: Scenario, period: int = 1) -> dict[str, Threshold]:
    """By symbol: ι, ρ, κ, τ and ν under variable capacity; γ, ω, φ and β under constant.

    There are none in a closed period, or where uneven demand meets a constant capacity.
    """
    s, bands, (low, high) = scenario, state_bands(scenario, period), lifts(scenario)
    size, capacity = size_and_capacity(s, period)
    if not size or _is_uneven(s):
        return {}
    extra_cost = s.ad_cost * (s.ad_high - s.ad_low)
    margin = s.price - s.serving_cost - (s.capacity_cost if capacity is None else 0)
    needed = extra_cost / margin  # extra customers that pay for the high level
    starts = Threshold(
        before_ads(lifted_for(s, needed, size), high),
        "Above this reputation, high advertising brings enough customers to pay for itself.",
    )
    stops = Threshold(
        _last_worthwhile(1 - low, 1 - high, needed / (size * s.purchase_threshold)),
        "Above this reputation, high advertising adds too few customers over low to pay.",
    )
    if capacity is None:
        return {
            "ι": Threshold(bands.y2, "Above this reputation, high advertising brings demand."),
            "ρ": Threshold(bands.y1, "Above this reputation, low advertising brings demand."),
            "κ": starts,
            "τ": Threshold(
                size * margin - extra_cost,
                "The margin on the whole market, less the extra cost of high advertising.",
            ),
            "ν": stops,
        }
    return {
        "γ": starts,
        "ω": Threshold(
            before_ads(lifted_for(s, capacity - needed, size), low),
            "Above this reputation, low advertising leaves too little room for high to pay.",
        ),
        "φ": Threshold(
            margin * capacity - extra_cost,
            "The margin on a full capacity, less the extra cost of high advertising.",
        ),
        "β": stops,
    }


def _is_uneven(scenario: Scenario) -> bool:
    return scenario.capacity is not None and scenario.unevenness > 0


def _last_worthwhile(a: float, b: float, q: float) -> float:
    """The R with 1/R'(L) - 1/R'(H) = q, where R'(L) = 1 - (1-R)a and R'(H) = 1 - (1-R)b."""
    if a <= b:
        return -math.inf
    middle = q * (a + b) + a - b
    return 1 - 2 * q / (middle + math.sqrt(max(middle**2 - 4 * q * q * a * b, 0.0)))


def naive_high_range(scenario: Scenario, period: int = 1) -> tuple[float, float] | None:
    """The reputations between which the naive firm picks H, clipped to [0, 1].

    The paper lists three intervals under constant capacity. Those that are not empty adjoin.
    """
    if _is_uneven(scenario):
        return _searched_high_range(scenario, period)
    t = {
        symbol: threshold.value for symbol, threshold in naive_thresholds(scenario, period).items()
    }
    bands = state_bands(scenario, period)
    if not t:
        return None
    if bands.x2 is None:
        pieces = [(min(max(t["ι"], t["κ"]), t["ρ"]), max(t["ρ"], t["ν"]))] if t["τ"] > 0 else []
    else:
        pieces = [(t["γ"], min(bands.x2, t["β"])), (max(bands.y1, bands.x2), t["ω"])]
        if t["φ"] > 0:
            pieces.append((bands.x2, bands.y1))
    inside = [(max(a, 0.0), min(b, 1.0)) for a, b in pieces if max(a, 0.0) < min(b, 1.0)]
    return (min(a for a, _ in inside), max(b for _, b in inside)) if inside else None


def _searched_high_range(scenario: Scenario, period: int) -> tuple[float, float] | None:
    """The gain from H rises up to Y1, and then falls, as sales are concave in reputation."""
    market = Market.of(scenario).at(period - 1)
    peak = min(max(state_bands(scenario, period).y1, 0.0), 1.0)
    if not naive_choice(step(market, np.array([peak])))[0]:
        return None
    inside, outside = np.full(2, peak), np.array([0.0, 1.0])
    for _ in range(45):  # both ends at once, by bisection
        middle = (inside + outside) / 2
        high = naive_choice(step(market, middle))
        inside, outside = np.where(high, middle, inside), np.where(high, outside, middle)
    return float(outside[0]), float(outside[1])
