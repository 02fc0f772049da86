"""A feedback rule: from the period and the observed reputation to H or L.

Backward induction on a grid of reputations, with each step averaged over draws of the inputs and
of demand. The averaging smooths out the knife edges that an exact plan balances on. It is a
heuristic: it treats the errors as new in each period, and does not learn them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Integral, Real

import numpy as np

from wom_core.errors import InputError, quoted
from wom_core.model import Flags, Floats, Ints, step
from wom_core.progress import Progress, silent
from wom_core.risk.uncertainty import Uncertainty
from wom_core.scenario import Scenario

_STEPS = 2000
_DRAWS = 64
_PERIODS_KEPT = 7  # at 4 MB each
_BUILDING_SEED = 1  # the stress test draws from other seeds
REPUTATIONS = np.linspace(0, 1, _STEPS + 1)


@dataclass(frozen=True, eq=False)
class FeedbackRule:
    high: Flags = field(repr=False)  # a row a period, a column for each of REPUTATIONS

    def action(self, period: int, reputation: float) -> str:
        """The level to advertise at, "H" or "L". Periods count from 1."""
        if not isinstance(period, Integral) or not 1 <= int(period) <= len(self.high):
            raise InputError(
                f"period must be a whole number from 1 to {len(self.high)}, not {quoted(period)}."
            )
        if not isinstance(reputation, Real) or not 0 <= float(reputation) <= 1:
            raise InputError(f"reputation must be from 0 to 1, not {quoted(reputation)}.")
        return "H" if self.policy(period - 1, np.array([reputation]))[0] else "L"

    def policy(self, t: int, reputation: Floats) -> Flags:
        return self.high[t].take((reputation * _STEPS + 0.5).astype(np.intp))

    def high_ranges(self, period: int) -> list[tuple[float, float]]:
        """The stretches of reputation in which the rule says H."""
        changes = np.flatnonzero(np.diff(self.high[period - 1], prepend=False, append=False))
        return [(start / _STEPS, (end - 1) / _STEPS) for start, end in changes.reshape(-1, 2)]


def feedback_rule(
    scenario: Scenario, error: float | Mapping[str, float] = 0.01, *, noise: float = 0.0
) -> FeedbackRule:
    """A rule for when α, m, u and Λ may each be off by up to ± the share `error`.

    `error` may also map field names to shares. `noise` is the standard deviation of demand from
    period to period, as a share of it.
    """
    return build_rule(scenario, Uncertainty.of(error, noise))


def build_rule(
    scenario: Scenario, uncertainty: Uncertainty, progress: Progress = silent
) -> FeedbackRule:
    random = np.random.default_rng(_BUILDING_SEED)
    markets = uncertainty.markets(scenario, _DRAWS, random)
    shock = uncertainty.shocks((_DRAWS,), random)

    @lru_cache(_PERIODS_KEPT)
    def moves(t: int) -> tuple[Floats, Ints, Floats]:
        """Mean profit, the grid point below the next reputation, and how far beyond it that is."""
        both = step(markets.at(t), REPUTATIONS[:, None, None], shock=shock)
        place = both.next_reputation * _STEPS  # axes: reputation, level, draw
        below = np.minimum(place.astype(np.intp), _STEPS - 1)
        return both.profit.mean(axis=2), below, place - below

    alike = markets.first_alike(scenario.periods)
    value = np.zeros(_STEPS + 1)
    high = np.zeros((scenario.periods, _STEPS + 1), dtype=bool)
    for t in reversed(range(scenario.periods)):
        progress(1 - t / scenario.periods)
        reward, below, beyond = moves(alike[t])
        ahead = value.take(below) + beyond * np.diff(value).take(below)
        worth = reward + ahead.mean(axis=2)
        high[t] = worth[:, 1] > worth[:, 0] + 1e-12 * np.abs(worth[:, 0])  # L on a tie
        value = worth.max(axis=1)
    return FeedbackRule(high)
