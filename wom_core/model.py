"""One period of the model, on NumPy arrays. Everything that moves the model forward is here.

With reputation R, ad level A, capacity S and purchase threshold k = (u + p) / m:

    R' = R + (1 - R) A^α                       reputation after advertising
    D  = Λ max(0, 1 - k / R')                  demand
    F  = min(S, D) / D                         fill rate
    π  = p min(S, D) - c S - c_A A             profit
    R⁺ = (1 - w) R' + w F  if D > 0, else R'   next reputation
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from wom_core.parameters import PARAMETERS
from wom_core.scenario import Scenario

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

# On short arrays, NumPy is much quicker with these than with Python's own numbers.
_ZERO, _ONE, _TINY = np.array(0.0), np.array(1.0), np.array(1e-300)


class Market(NamedTuple):
    """Scenarios of one capacity mode as arrays, a scenario to an entry of the last axis."""

    start: Floats
    lift: Floats  # A^α; row 0 is L and row 1 is H
    spend: Floats  # c_A A; rows as in `lift`
    wom_weight: Floats
    size: Floats
    threshold: Floats
    price: Floats
    capacity_cost: Floats
    capacity: Floats | None

    @classmethod
    def of(cls, *scenarios: Scenario) -> Self:
        return cls.from_columns(columns_of(scenarios))

    @classmethod
    def from_columns(cls, columns: Mapping[str, Floats]) -> Self:
        levels = np.array([columns["ad_low"], columns["ad_high"]])
        price = columns["price"]
        return cls(
            start=columns["initial_reputation"],
            # Unlike np.power, this has no vector code whose last bit depends on the processor.
            lift=np.float_power(levels, columns["ad_resistance"]),
            spend=columns["ad_cost"] * levels,
            wom_weight=columns["wom_weight"],
            size=columns["market_size"],
            threshold=(columns["reservation_utility"] + price) / columns["reputation_value"],
            price=price,
            capacity_cost=columns["capacity_cost"],
            capacity=columns.get("capacity"),
        )

    def lean(self) -> Self:
        """For `step` alone: a single scenario's values without an axis, which is faster."""
        if len(self.start) > 1:
            return self
        numbers: list[Any] = [None if f is None else f.reshape(()) for f in self[3:]]
        return type(self)(self.start, self.lift, self.spend, *numbers)

    def take(self, index: Ints) -> Self:
        """The scenarios at `index`. A single scenario stays single, and broadcasts."""
        if len(self.start) == 1:
            return self
        fields: list[Any] = [None if f is None else f.take(index, axis=-1) for f in self]
        return type(self)(*fields)


def columns_of(scenarios: Sequence[Scenario]) -> dict[str, Floats]:
    """An array for each parameter; none for capacity where that is variable."""
    names = [name for name in PARAMETERS if getattr(scenarios[0], name) is not None]
    rows = np.array([[getattr(s, name) for s in scenarios] for name in names], dtype=float)
    return dict(zip(names, rows, strict=True))


class Period(NamedTuple):
    reputation: Floats
    lifted: Floats
    demand: Floats
    capacity: Floats
    served: Floats
    spend: Floats
    profit: Floats
    next_reputation: Floats


def advertise(reputation: Floats, lift: Floats) -> Floats:
    return reputation + (_ONE - reputation) * lift


def demand_at(lifted: Floats, size: Floats, threshold: Floats) -> Floats:
    return size * (_ONE - threshold / np.maximum(lifted, threshold))


def fill_rate(served: Floats, demand: Floats) -> Floats:
    """The share served; 0 where there is no demand, and so no word of mouth to use it."""
    return served / np.maximum(demand, _TINY)


def word_of_mouth(lifted: Floats, fill: Floats, weight: Floats) -> Floats:
    return (_ONE - weight) * lifted + weight * fill


def earnings(market: Market, served: Floats, capacity: Floats, spend: Floats) -> Floats:
    return market.price * served - market.capacity_cost * capacity - spend


def step(
    market: Market, reputation: Floats, high: Flags | None = None, shock: Floats | None = None
) -> Period:
    """Play one period, advertising high where `high` is true.

    With `high=None` it plays both levels, and the results have a row for L and a row for H.
    `shock` multiplies demand. Variable capacity is set to demand (Proposition 1).
    """
    lift, spend = market.lift, market.spend
    if high is not None:
        lift, spend = np.where(high, lift[1], lift[0]), np.where(high, spend[1], spend[0])
    lifted = advertise(reputation, lift)
    demand = demand_at(lifted, market.size, market.threshold)
    if shock is not None:
        demand = demand * shock
    capacity = demand if market.capacity is None else market.capacity
    served = np.minimum(demand, capacity)
    following = word_of_mouth(lifted, fill_rate(served, demand), market.wom_weight)
    np.copyto(following, lifted, where=demand <= _ZERO)  # no customers, no word of mouth
    profit = earnings(market, served, capacity, spend)
    return Period(reputation, lifted, demand, capacity, served, spend, profit, following)


# Takes the period (from 0) and the reputations, and says where to advertise high.
Policy = Callable[[int, Floats], Flags]


def play(
    market: Market, policy: Policy, periods: int, shocks: Floats | None = None
) -> Iterator[Period]:
    """Follow a policy from the starting reputation."""
    reputation = market.start
    for t in range(periods):
        period = step(
            market, reputation, policy(t, reputation), None if shocks is None else shocks[t]
        )
        yield period
        reputation = period.next_reputation


def naive_choice(both: Period) -> Flags:
    """Where H earns more than L in this period alone. On a tie the naive firm takes L."""
    return both.profit[1] > both.profit[0]


def trough(market: Market, capacity: Floats) -> Floats:
    """The R' from which R⁺ is least, among those that fill the capacity.

    There R⁺ = (1 - w) R' + w S R' / (Λ (R' - k)), which is convex with its minimum at
    k + sqrt(w S k / ((1 - w) Λ)). The result may be above 1.
    """
    w, k, share = market.wom_weight, market.threshold, capacity / market.size
    turn = k + np.sqrt(w * share * k / np.maximum(1.0 - w, 1e-30))
    return np.maximum(turn, full_at(market, capacity))


def full_at(market: Market, capacity: Floats) -> Floats:
    """The R' at which demand equals capacity; far above 1 where it never does."""
    return market.threshold / np.maximum(1.0 - capacity / market.size, 1e-30)


def after_service(market: Market, lifted: Floats, capacity: Floats) -> Floats:
    """R⁺ as a function of R' where there is demand, continued to the limit as demand vanishes."""
    demand = demand_at(lifted, market.size, market.threshold)
    return word_of_mouth(lifted, capacity / np.maximum(demand, capacity), market.wom_weight)
