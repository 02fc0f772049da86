"""A feedback rule: from the period and the tracked reputation to H or L.

Backward induction on a grid of reputations, with each step averaged over draws of the inputs and
of demand. The averaging smooths out the knife edges that an exact plan balances on. It is a
heuristic: it treats the errors as new in each period, and does not learn them.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from numbers import Integral, Real

import numpy as np

from wom_core.analysis.draws import BUILDING_SEED, Draws
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.period_step import Market, step
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent

_STEPS = 2000
_DRAWS = 64
_PERIODS_KEPT = 7  # at 4 MB each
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
    scenario: Scenario, uncertainty: Uncertainty, progress: Progress = silent, toll: float = 0.0
) -> FeedbackRule:
    draws = Draws.of(uncertainty, _DRAWS, 1, BUILDING_SEED)
    markets, periods = draws.stacked([scenario]), scenario.periods
    high = np.zeros((periods, _STEPS + 1), dtype=bool)
    for t, advantage in advantages(markets, draws, REPUTATIONS[:, None], periods, toll):
        progress(1 - t / periods)
        high[t] = advantage[:, 0] > 0
    return FeedbackRule(high)


def advantages(
    markets: Market, draws: Draws, grid: Floats, periods: int, toll: Floats | float
) -> Iterator[tuple[int, Floats]]:
    """From the last period back, how much more H is worth than L at each point of the grid.

    The markets have a row a scenario and a column a draw. The grid has a column of evenly spaced
    reputations for each scenario. `toll` is charged for each H, to make a rule sparing with them.
    """
    steps, count = len(grid) - 1, grid.shape[1]
    least, scale = grid[0, :, None], steps / (grid[-1] - grid[0])[:, None]
    shock = None if draws.shocks is None else draws.shocks[0]

    @lru_cache(_PERIODS_KEPT)
    def moves(t: int) -> tuple[Floats, Ints, Floats]:
        """Mean profit, the grid point below the next reputation, and how far beyond it that is."""
        both = step(markets.at(t), grid[:, None, :, None], shock=shock)
        # Axes: reputation, level, scenario, draw.
        place = ((both.next_reputation - least) * scale).clip(0, steps)
        below = np.minimum(place.astype(np.intp), steps - 1)
        reward = both.profit.mean(axis=-1)
        reward[:, 1] -= toll
        return reward, below * count + np.arange(count)[:, None], place - below

    alike = markets.first_alike(periods)
    value = np.zeros(grid.shape)
    for t in reversed(range(periods)):
        reward, below, beyond = moves(alike[t])
        ahead = value.take(below) + beyond * np.diff(value, axis=0).take(below)
        worth = reward + ahead.mean(axis=-1)
        yield t, worth[:, 1] - worth[:, 0] - 1e-12 * np.abs(worth[:, 0])  # L on a tie
        value = worth.max(axis=1)
