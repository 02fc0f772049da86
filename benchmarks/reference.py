"""The model written a second time, straight from its equations, with no shortcuts.

The tests check the solver against it and the benchmarks time the solver against it, so it shares
no code with `wom_core.model`.
"""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from wom_core import Scenario

Array = NDArray[np.float64]


def lambert(demand: Array, capacity: float | Array, h: float | Array) -> Array:
    """(D^(-1/h) + S^(-1/h))^(-h), through logarithms so that a small h does not overflow."""
    with np.errstate(all="ignore"):
        smooth = np.exp(-h * np.logaddexp(-np.log(demand) / h, -np.log(capacity) / h))
    return np.where(h > 1e-200, smooth, np.minimum(demand, capacity))


def period(s: Scenario, reputation: Array, level: float | Array, t: int = 0) -> tuple[Array, Array]:
    """Profit and next reputation, in period `t` from 0."""
    busy = s.market_index[t % len(s.market_index)] if s.market_index else 1
    staffed = s.capacity_index[t % len(s.capacity_index)] if s.capacity_index else 1
    lifted = reputation + (1 - reputation) * level**s.ad_resistance
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        taste = (s.reservation_utility + s.price) / s.reputation_value / lifted
        demand = s.market_size * busy * np.maximum(0, 1 - taste)
        capacity = demand if s.capacity is None else s.capacity * staffed
        served = np.minimum(demand, capacity)
        if s.unevenness and s.capacity is not None:
            served = lambert(demand, capacity, s.unevenness)
        rating = served / demand
        if s.turnaway_weight != 1:
            rating = np.maximum(0, 1 - s.turnaway_weight * (1 - rating))
        following = (1 - s.wom_weight) * lifted + s.wom_weight * s.satisfaction * rating
    profit = (s.price - s.serving_cost) * served - s.capacity_cost * capacity - s.ad_cost * level
    return profit, np.where(demand > 0, following, lifted)


def plan_profit(s: Scenario, plan: str) -> float:
    reputation, total = np.array(s.initial_reputation), 0.0
    for t, letter in enumerate(plan):
        profit, reputation = period(s, reputation, s.ad_high if letter == "H" else s.ad_low, t)
        total += float(profit)
    return total


def naive_plan(s: Scenario) -> str:
    reputation, plan = np.array(s.initial_reputation), ""
    for t in range(s.periods):
        low, high = (period(s, reputation, level, t) for level in (s.ad_low, s.ad_high))
        letter, reputation = ("H", high[1]) if high[0] > low[0] else ("L", low[1])
        plan += letter
    return plan


def enumerate_best(s: Scenario) -> float:
    """The best of all 2^N plans."""
    return float(_every_plan(s, s.initial_reputation, 0).max())


def best_by_first_move(s: Scenario, reputation: float, start: int) -> tuple[float, float]:
    """From period `start` on, the best of all plans that begin with L, and with H."""
    total = _every_plan(s, reputation, start)
    return float(total[::2].max()), float(total[1::2].max())


def _every_plan(s: Scenario, reputation: float, start: int) -> Array:
    """The profit of each plan, as one array that doubles each period."""
    reputations, total = np.array([reputation]), np.zeros(1)
    for t in range(start, s.periods):
        low, high = (period(s, reputations, level, t) for level in (s.ad_low, s.ad_high))
        total = np.concatenate([total + low[0], total + high[0]])
        reputations = np.concatenate([low[1], high[1]])
    return total


def best_switch(s: Scenario) -> float:
    """The best of the N + 1 switching points, as one array."""
    highs = np.arange(s.periods + 1)
    reputation, total = np.full(len(highs), s.initial_reputation), np.zeros(len(highs))
    for t in range(s.periods):
        profit, reputation = period(s, reputation, np.where(t < highs, s.ad_high, s.ad_low), t)
        total += profit
    return float(total.max())


def in_true_markets(
    s: Scenario,
    true: Mapping[str, Array],
    shocks: Array | None,
    is_high: Callable[[int, Array], NDArray[np.bool_]],
) -> Array:
    """Total profit in each true market, where `is_high` gets the reputation that `s` implies."""
    reputation, total = true["initial_reputation"], np.zeros(1)
    believed = np.full(len(reputation), s.initial_reputation)
    for t in range(s.periods):
        busy = s.market_index[t % len(s.market_index)] if s.market_index else 1
        staffed = s.capacity_index[t % len(s.capacity_index)] if s.capacity_index else 1
        high = is_high(t, believed)
        level = np.where(high, true["ad_high"], true["ad_low"])
        lift = level ** true["ad_resistance"]
        lifted = reputation + (1 - reputation) * lift
        taste = (true["reservation_utility"] + true["price"]) / true["reputation_value"] / lifted
        demand = true["market_size"] * busy * np.maximum(0, 1 - taste)
        demand = demand * (1 if shocks is None else shocks[t])
        capacity = demand if s.capacity is None else true["capacity"] * staffed
        served = demand if s.capacity is None else lambert(demand, capacity, true["unevenness"])
        margin, costs = true["price"] - true["serving_cost"], true["capacity_cost"] * capacity
        total = total + margin * served - costs - true["ad_cost"] * level

        fill, weight = served / np.where(demand > 0, demand, 1), true["wom_weight"]
        rating = np.maximum(0, 1 - true["turnaway_weight"] * (1 - fill))
        following = (1 - weight) * lifted + weight * true["satisfaction"] * rating
        reputation = np.where(demand > 0, following, lifted)
        rest = np.maximum(1 - demand / (s.market_size * busy), 1e-9)
        implied = np.minimum(s.purchase_threshold / rest, 1)
        rating = np.maximum(0, 1 - s.turnaway_weight * (1 - fill))
        following = (1 - s.wom_weight) * implied + s.wom_weight * s.satisfaction * rating
        hoped = believed + (1 - believed) * np.where(high, s.ad_high, s.ad_low) ** s.ad_resistance
        believed = np.where(demand > 0, following, np.minimum(hoped, s.purchase_threshold))
    return total
