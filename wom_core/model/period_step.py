"""One period of the model, on NumPy arrays. Everything that moves the model forward is here.

With reputation R, ad level A and purchase threshold k = (u + p) / m, in a period whose market size
is Λ and whose capacity is S:

    R' = R + (1 - R) A^α                         reputation after advertising
    D  = Λ max(0, 1 - k / R')                    demand
    Q  = min(S, D)                               customers served
    F  = Q / D                                   fill rate
    π  = (p - v) Q - c S - c_A A                 profit
    R⁺ = (1 - w) R' + w q F  if D > 0, else R'   next reputation

The paper has satisfaction q = 1, serving cost v = 0, and the same Λ and S in every period. It also
has unevenness h = 0 and turn-away weight g = 1. At other values, these take the places of Q and F:

    Q  = (D^(-1/h) + S^(-1/h))^(-h)              served, if capacity is constant (Lambert, 1988)
    G  = max(0, 1 - g (1 - F))                   the rating that goes into R⁺
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, Self

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.parameters import DEFAULTS, PARAMETERS
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal, multipliers

# On short arrays, NumPy is much quicker with these than with Python's own numbers.
_ZERO, _ONE, _TINY = np.array(0.0), np.array(1.0), np.array(1e-300)
_NOBODY_BUYS = np.array(2.0)  # a purchase threshold above any reputation


class Market(NamedTuple):
    """Scenarios of one capacity mode as arrays, a scenario to an entry of the last axis.

    `step` takes the market of one period, which `at` gives.
    """

    start: Floats
    lift: Floats  # A^α; row 0 is L and row 1 is H
    spend: Floats  # c_A A; rows as in `lift`
    memory: Floats  # 1 - w
    praise: Floats  # w q
    size: Floats
    threshold: Floats
    margin: Floats  # p - v
    capacity_cost: Floats
    capacity: Floats | None
    unevenness: Floats | None = None  # h; None where it is 0 for all
    turnaway_weight: Floats | None = None  # g; None where it is 1 for all
    # Axes: period; market or capacity index; scenario, or a single one for all.
    calendar: Floats | None = None

    @classmethod
    def of(cls, *scenarios: Scenario) -> Self:
        return cls.from_columns(columns_of(scenarios), calendar_of(scenarios))

    @classmethod
    def from_columns(cls, columns: Mapping[str, Floats], calendar: Floats | None = None) -> Self:
        levels = np.array([columns["ad_low"], columns["ad_high"]])
        price = columns["price"]
        return cls(
            start=columns["initial_reputation"],
            # Unlike np.power, this has no vector code whose last bit depends on the processor.
            lift=np.float_power(levels, columns["ad_resistance"]),
            spend=columns["ad_cost"] * levels,
            memory=_ONE - columns["wom_weight"],
            praise=columns["wom_weight"] * columns["satisfaction"],
            size=columns["market_size"],
            threshold=(columns["reservation_utility"] + price) / columns["reputation_value"],
            margin=price - columns["serving_cost"],
            capacity_cost=columns["capacity_cost"],
            capacity=columns.get("capacity"),
            unevenness=_unless_default(columns, "unevenness"),
            turnaway_weight=_unless_default(columns, "turnaway_weight"),
            calendar=calendar,
        )

    def at(self, period: int | Ints) -> Self:
        """The market in a period, from 0. Several periods give its arrays a row each."""
        if self.calendar is None:
            return self
        busy, staffed = self.calendar[period, 0], self.calendar[period, 1]
        size, threshold = self.size * busy, self.threshold
        if not busy.all():  # a size of 0 could not be divided by
            size = np.where(busy > 0, size, self.size)
            threshold = np.where(busy > 0, threshold, _NOBODY_BUYS)
        capacity = None if self.capacity is None else self.capacity * staffed
        return self._replace(size=size, threshold=threshold, capacity=capacity, calendar=None)

    def first_alike(self, periods: int) -> list[int]:
        """For each period, the first whose market is the same."""
        if self.calendar is None:
            return [0] * periods
        seen: dict[bytes, int] = {}
        return [seen.setdefault(self.calendar[t].tobytes(), t) for t in range(periods)]

    def lean(self) -> Self:
        """For `step` alone: a single scenario's values without an axis, which is faster."""
        if len(self.start) > 1:
            return self
        numbers: list[Any] = [None if f is None else f.reshape(()) for f in self[3:-1]]
        numbers.append(None if self.calendar is None else self.calendar[..., 0])
        return type(self)(self.start, self.lift, self.spend, *numbers)

    def take(self, index: Ints) -> Self:
        """The scenarios at `index`. What is single stays single, and broadcasts."""
        if len(self.start) == 1:
            return self
        fields: list[Any] = [
            f if f is None or f.shape[-1] == 1 else f.take(index, axis=-1) for f in self
        ]
        return type(self)(*fields)


def _unless_default(columns: Mapping[str, Floats], name: str) -> Floats | None:
    """None for a column that changes nothing, so that the step can skip its arithmetic."""
    values = columns.get(name)
    return values if values is not None and np.any(values != DEFAULTS[name]) else None


def calendar_of(scenarios: Sequence[Scenario]) -> Floats | None:
    """`Market.calendar` for scenarios of one horizon; None if none of them has a season."""
    if not any(map(is_seasonal, scenarios)):
        return None
    pairs = [(s.market_index, s.capacity_index) for s in scenarios]
    periods = scenarios[0].periods
    kept = pairs[:1] if len(set(pairs)) == 1 else pairs
    return np.array([[multipliers(index, periods) for index in pair] for pair in kept]).T.copy()


def columns_of(scenarios: Sequence[Scenario]) -> dict[str, Floats]:
    """An array for each parameter; none for capacity or unevenness where capacity is variable."""
    unused = ("capacity", "unevenness") if scenarios[0].capacity is None else ()
    names = [name for name in PARAMETERS if name not in unused]
    rows = np.array(list(map(attrgetter(*names), scenarios)), dtype=float).T.copy()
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


def number_served(demand: Floats, capacity: Floats, unevenness: Floats | None = None) -> Floats:
    """min(D, S), or fewer where demand comes in peaks: at D = S, a share 2^-h of them."""
    fewer = np.minimum(demand, capacity)
    if unevenness is None:
        return fewer
    # Written with the smaller over the larger, no power can overflow, and h = 0 is exact.
    ratio = fewer / np.maximum(np.maximum(demand, capacity), _TINY)
    crowding = np.float_power(ratio, _ONE / np.maximum(unevenness, _TINY))
    return fewer / np.float_power(_ONE + crowding, unevenness)


def serve(market: Market, demand: Floats) -> tuple[Floats, Floats]:
    """The number served, and the capacity. A variable one is set to demand (Proposition 1)."""
    if market.capacity is None:
        return demand, demand
    return number_served(demand, market.capacity, market.unevenness), market.capacity


def fill_rate(served: Floats, demand: Floats) -> Floats:
    """The share served; 0 where there is no demand, and so no word of mouth to use it."""
    return served / np.maximum(demand, _TINY)


def rating(fill: Floats, turnaway_weight: Floats | None = None) -> Floats:
    """max(0, 1 - g (1 - F)), in a form that is exactly F at g = 1."""
    if turnaway_weight is None:
        return fill
    return np.maximum(fill - (turnaway_weight - _ONE) * (_ONE - fill), _ZERO)


def word_of_mouth(
    lifted: Floats,
    fill: Floats,
    memory: Floats,
    praise: Floats,
    turnaway_weight: Floats | None = None,
) -> Floats:
    """The next reputation, after a period with customers. `memory` is 1 - w, `praise` is w q."""
    return memory * lifted + praise * rating(fill, turnaway_weight)


def reputation_after(market: Market, lifted: Floats, demand: Floats, served: Floats) -> Floats:
    """The next reputation, after a period in which these many asked and were served."""
    fill = fill_rate(served, demand)
    following = word_of_mouth(lifted, fill, market.memory, market.praise, market.turnaway_weight)
    np.copyto(following, lifted, where=demand <= _ZERO)  # no customers, no word of mouth
    return following


def earnings(market: Market, served: Floats, capacity: Floats, spend: Floats) -> Floats:
    return market.margin * served - market.capacity_cost * capacity - spend


def step(
    market: Market, reputation: Floats, high: Flags | None = None, shock: Floats | None = None
) -> Period:
    """Play one period, advertising high where `high` is true.

    With `high=None` it plays both levels, and the results have a row for L and a row for H.
    `shock` multiplies demand.
    """
    lift, spend = market.lift, market.spend
    if high is not None:
        lift, spend = np.where(high, lift[1], lift[0]), np.where(high, spend[1], spend[0])
    lifted = advertise(reputation, lift)
    demand = demand_at(lifted, market.size, market.threshold)
    if shock is not None:
        demand = demand * shock
    served, capacity = serve(market, demand)
    following = reputation_after(market, lifted, demand, served)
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
        shock = None if shocks is None else shocks[t]
        period = step(market.at(t), reputation, policy(t, reputation), shock)
        yield period
        reputation = period.next_reputation


def naive_choice(both: Period) -> Flags:
    """Where H earns more than L in this period alone. On a tie the naive firm takes L."""
    return both.profit[1] > both.profit[0]


def trough(market: Market, capacity: Floats) -> Floats:
    """The R' from which R⁺ is least, among those that fill the capacity.

    There R⁺ = (1 - w) R' + w q S R' / (Λ (R' - k)), which is convex with its minimum at
    k + sqrt(w q S k / ((1 - w) Λ)). The result may be above 1.
    """
    k, share = market.threshold, capacity / market.size
    turn = k + np.sqrt(market.praise * share * k / np.maximum(market.memory, 1e-30))
    return np.maximum(turn, full_at(market, capacity))


def full_at(market: Market, capacity: Floats) -> Floats:
    """The R' at which demand equals capacity; far above 1 where it never does."""
    return market.threshold / np.maximum(1.0 - capacity / market.size, 1e-30)


def after_service(market: Market, lifted: Floats, capacity: Floats) -> Floats:
    """R⁺ as a function of R' where there is demand, continued to the limit as demand vanishes."""
    demand = demand_at(lifted, market.size, market.threshold)
    fill = fill_rate(capacity, np.maximum(demand, capacity))
    return word_of_mouth(lifted, fill, market.memory, market.praise)
