"""The balance: the reputation that leads to itself, for a full firm that advertises low.

Over capacity, more reputation draws more customers, and lowers the share served F. So R⁺ - R falls
as R rises, and there is at most one balance. With k = (u + p)/m and R' the reputation after ads,
the slope of R⁺ there is, in the paper's model,

    (1 - L^α) ((1 - w) - w F k / (R' (R' - k)))

Below -1 the balance is unstable: each rush costs more reputation than it took to draw it. The slope
is measured on the period step, so that it also holds with the additions to the paper.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wom_core.model.arrays import Floats
from wom_core.model.batches import batches
from wom_core.model.period_step import Market, Period, full_at, step
from wom_core.model.scenario import Scenario, changed, valid_range

_HALVINGS = 55  # down to the last bit of a reputation
_NUDGE = 1e-5  # for the slope, as a share of the distance from where customers start to come
_TRIED = 400  # values of an input, in search of one at which reputation settles


@dataclass(frozen=True)
class Balance:
    """`slope` is by how much the next period's reputation moves with this period's."""

    reputation: float
    slope: float

    @property
    def stable(self) -> bool:
        """Whether a small swing round the balance dies away."""
        return self.slope >= -1


def balance(scenario: Scenario) -> Balance | None:
    """The reputation at which low ads leave a firm that is over capacity where it was.

    None if there is no such reputation: under variable capacity, in a season, or where low ads
    would take the firm below its capacity.
    """
    return balances([scenario])[0]


def balances(scenarios: Sequence[Scenario]) -> list[Balance | None]:
    found: list[Balance | None] = [None] * len(scenarios)
    for places in batches(scenarios):
        market = Market.of(*(scenarios[place] for place in places))
        if market.capacity is not None and market.calendar is None:
            reputations, slopes = _balances(market, market.capacity).tolist()
            for place, reputation, slope in zip(places, reputations, slopes, strict=True):
                found[place] = Balance(reputation, slope) if reputation >= 0 else None
    return found


def _balances(market: Market, capacity: Floats) -> Floats:
    """A row of reputations, NaN where there is no balance, and a row of slopes."""

    def after(reputation: Floats) -> Period:
        return step(market, reputation, np.zeros(1, dtype=bool))

    lift, full = market.lift[0], np.minimum(full_at(market, capacity), 1)
    low, high = np.clip((full - lift) / np.maximum(1 - lift, 1e-300), 0, 1), np.ones(len(lift))
    exists = (after(high).demand > capacity) & (after(low).next_reputation >= low)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        rises = after(middle).next_reputation >= middle
        low, high = np.where(rises, middle, low), np.where(rises, high, middle)
    # A one-sided difference of second order, as the step has a kink just below, where D = S.
    nudge = np.maximum(_NUDGE * (after(low).lifted - market.threshold), 1e-12)
    here, next_to, beyond = (after(low + n * nudge).next_reputation for n in range(3))
    return np.array([np.where(exists, low, np.nan), (4 * next_to - 3 * here - beyond) / 2 / nudge])


def settles_from(scenario: Scenario, name: str, towards: float) -> float | None:
    """The nearest round value of an input, on the way to `towards`, with no unstable balance."""
    least, most = valid_range(scenario, name)
    values = np.linspace(getattr(scenario, name), np.clip(towards, least, most), _TRIED)
    rounded = dict.fromkeys(float(f"{value:.2g}") for value in values)
    tried = [value for value in rounded if least <= value <= most]
    found = balances([changed(scenario, {name: value}) for value in tried])
    return next(
        (value for value, at in zip(tried, found, strict=True) if not at or at.stable), None
    )
