"""What settings earn in a sample of a belief's markets.

Each run's demand is multiplied by its season and by exp(μ_t + ε_t), as in `beliefs/learning.py`.
The level μ starts from what is known of it, and walks at random. The draws are antithetic, and
scaled to a mean of 1 in each period, so that luck adds spread but no profit.

A plan must not use up reputation for free at its end. If a gap in reputation earns Δπ in a period,
and the share δ of it fades in each, the gap's terminal value is Δπ / δ.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.effects import JUDGED, market_at
from wom_core.business.beliefs.today import Levers
from wom_core.business.levers import Setting
from wom_core.business.planner.schedule import Horizon, levers_of, opening_campaigns
from wom_core.business.planner.source import Totals, Trajectory
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market, Period, step

_LEAST_FADING = 0.05  # δ: nothing is counted as lasting more than 20 periods after the plan
_LEAST_EXPECTED = 0.01  # of the usual requests, so that seen ones never imply endless luck


def horizon_of(belief: Belief) -> Horizon:
    step = belief.answers.capacity_step
    steps_from = (belief.today.capacity or 0) if step else 0
    periods = belief.answers.periods
    return Horizon(belief.done, periods, belief.calendar, belief.busyness, step, steps_from)


@dataclass(frozen=True, eq=False)
class BelievedRuns:
    belief: Belief  # a market a run
    shocks: Floats  # multipliers of demand, the season among them; a row a period

    @classmethod
    def of(cls, belief: Belief, count: int, periods: int | None = None) -> Self:
        """Each count has markets and luck of its own, so nothing is judged where it was chosen."""
        sample, periods = belief.sample(count), periods or belief.answers.periods
        level, season = sample.level, belief.calendar.window(belief.done, periods).demand[:, None]
        half = np.random.default_rng(count).standard_normal((periods, 3, count // 2))
        antithetic = np.stack([half, -half], axis=-1).reshape(periods, 3, count)
        start, drift, noise = antithetic.swapaxes(0, 1)
        drift[0] = 0  # the level's variance has the first period's already
        expected = belief.today.requests * np.exp(level.mean) * season
        walk = np.sqrt(level.variance) * start[0] + np.sqrt(level.drift) * drift.cumsum(axis=0)
        luck = np.exp(walk + np.sqrt(level.noise_at(expected)) * noise)
        return cls(sample, season * np.exp(level.mean) * luck / luck.mean(axis=1, keepdims=True))

    @classmethod
    def without_luck(cls, sample: Belief, periods: int) -> Self:
        season = sample.calendar.window(sample.done, periods).demand[:, None]
        return cls(sample, season * np.exp(sample.level.mean))

    @property
    def unsure_inputs(self) -> dict[str, Floats]:
        return {name: getattr(self.belief.effects, effect) for name, effect in JUDGED.items()}

    @cached_property
    def _horizon(self) -> Horizon:
        return horizon_of(self.belief)

    def levers_of(self, setting: Setting) -> Levers:
        campaigns = opening_campaigns(setting, self.belief.done, len(self.shocks))
        return levers_of(setting, self._horizon, campaigns)

    def play(
        self, plans: Sequence[Levers], seen: Floats | None = None
    ) -> Iterator[tuple[Market, Period]]:
        """Each period has a row a plan. The plans' capacities are all flexible, or none.

        Where requests were `seen`, the luck is that which gives them under the first plan.
        """
        belief, reputation = self.belief, self.belief.reputation
        prices, capacities, spends = np.array(plans).transpose(1, 2, 0)[..., None]
        for t, shock in enumerate(self.shocks):
            if not t or (prices[t] != prices[t - 1]).any() or (spends[t] != spends[t - 1]).any():
                flexible = market_at(belief.columns, prices[t], spends[t])
            market = flexible
            if np.isfinite(capacities[t]).all():  # staff are paid for all of a partly closed period
                share = belief.calendar.open[belief.done + t] or 1
                market = flexible._replace(
                    capacity=capacities[t] * share, capacity_cost=flexible.capacity_cost / share
                )
            if seen is not None and not np.isnan(seen[t]):
                expected = step(market, reputation).demand[0]
                shock = seen[t] / np.maximum(expected, _LEAST_EXPECTED * belief.today.requests)
            period = step(market, reputation, None, shock)
            yield market, period
            reputation = period.next_reputation

    def totals(self, settings: Sequence[Setting]) -> Totals:
        profit, terminal_value = np.zeros((2, len(settings), self.shocks.shape[1]))
        for is_flexible in (False, True):
            rows = [n for n, s in enumerate(settings) if (s.capacity is None) == is_flexible]
            if rows:
                profit[rows], terminal_value[rows] = self._totals([settings[n] for n in rows])
        overheads = len(self.shocks) * (self.belief.answers.overheads or 0)
        return Totals(profit - overheads, terminal_value)

    def _totals(self, settings: Sequence[Setting]) -> Totals:
        profit, last_open = np.zeros((len(settings), self.shocks.shape[1])), None
        periods = self.play([self.levers_of(setting) for setting in settings])
        for shock, (market, period) in zip(self.shocks, periods, strict=True):
            profit += period.profit
            if last_open is None or shock.any():
                last_open = market, period.next_reputation, shock
        assert last_open is not None
        return Totals(profit, self._terminal_value(*last_open))

    def _terminal_value(self, market: Market, end: Floats, shock: Floats) -> Floats:
        """Δπ and δ come from one more period, played from the last reputation and the first."""
        start = self.belief.reputation
        from_end, from_start = step(market, end, None, shock), step(market, start, None, shock)
        gap = np.where(end == start, 1, end - start)
        fading = 1 - (from_end.next_reputation - from_start.next_reputation) / gap
        return (from_end.profit - from_start.profit) / fading.clip(_LEAST_FADING)

    def path(self, setting: Setting) -> Trajectory:
        levers = self.levers_of(setting)
        periods = [np.broadcast_arrays(*period) for _, period in self.play([levers])]
        runs = Period(*np.array(periods)[:, :, 0].swapaxes(0, 1))
        runs = runs._replace(profit=runs.profit - (self.belief.answers.overheads or 0))
        opening = opening_campaigns(setting, self.belief.done, len(self.shocks))
        is_campaign = opening & (levers.ad_spend > 0)
        return Trajectory(levers, is_campaign, is_campaign.astype(float), runs)
