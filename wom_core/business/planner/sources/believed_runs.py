"""What settings earn in a sample of a belief's markets.

Each run's demand is multiplied by its season and by exp(μ_t + ε_t), as in `beliefs/learning.py`.
The level μ starts from what is known of it, and walks at random. The draws are antithetic, and
scaled to a mean of 1 in each period, so that luck adds spread but no profit.

A plan must not use up reputation for free at its end. If a gap in reputation earns Δπ in a period,
and the share δ of it fades in each, the gap's terminal value is Δπ / δ. Where days differ,
both are a week's. A diary's list takes months to settle, so a short plan is played on instead.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.effects import JUDGED, market_at
from wom_core.business.beliefs.today import Levers, weeks_in_a_period
from wom_core.business.levers import Setting
from wom_core.business.planner.schedule import Horizon, levers_of, opening_campaigns
from wom_core.business.planner.source import Totals, Trajectory
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market, Period, advertise, demand_at, step

_LEAST_FADING = 0.05  # δ: nothing is counted as lasting more than 20 periods after the plan
_PRICES_KEPT = 4  # each with its spend: a trial's two, the plan's and a closed period's
_SETTLING = 26  # weeks that a diary is played for at least
_LEAST_EXPECTED = 0.01  # of the usual requests, so that seen ones never imply endless luck


def horizon_of(belief: Belief) -> Horizon:
    step = belief.answers.capacity_step
    steps_from = (belief.today.capacity or 0) if step else 0
    periods, days = belief.answers.periods, belief.days if belief.week else None
    return Horizon(
        belief.done, periods, belief.calendar, belief.busyness, step, steps_from, days=days
    )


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
        if belief.week:  # what is not known of a weekday holds in every week
            errors = np.random.default_rng(count + 1).standard_normal((7, count))
            days = belief.days[belief.done :][:periods]
            luck *= np.exp(belief.week.error[:, None] * errors)[days]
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
        belief, reputation, diary = self.belief, self.belief.reputation, self.belief.diary
        booked = diary.booked[belief.done] if diary else np.zeros(1)
        levers = np.array(plans).transpose(2, 1, 0)[..., None]
        is_closed = self.shocks.sum(axis=1) + levers[:, 1:].sum(axis=(1, 2, 3)) == 0
        for t, (shock, market) in enumerate(zip(self.shocks, self._markets(levers), strict=True)):
            slots = levers[t, 1]
            if seen is not None and not np.isnan(seen[t]):
                lifted = advertise(reputation, market.lift)
                expected = demand_at(lifted, market.size, market.threshold)
                expected = expected * diary.willing(booked, slots) if diary else expected
                shock = seen[t] / np.maximum(expected[0], _LEAST_EXPECTED * belief.today.requests)
            elif t and is_closed[t]:
                no = np.zeros(reputation.shape)
                yield market, Period(reputation, reputation, no, no, no, no, no, reputation)
                continue
            period = self._step(market, reputation, booked, slots, shock)
            yield market, period
            reputation = period.next_reputation
            if diary:
                booked = booked + period.demand - period.served

    def _markets(self, levers: Floats) -> Iterator[Market]:
        """Under each period's levers. The same few come again and again, and are kept."""
        belief = self.belief

        @lru_cache(_PRICES_KEPT)
        def flexible(price_and_spend: bytes) -> Market:
            return market_at(belief.columns, *np.frombuffer(price_and_spend).reshape(2, -1, 1))

        @lru_cache(7)
        def staffed(of_period: bytes, share: float, day: int) -> Market:
            all_three = np.frombuffer(of_period).reshape(3, -1, 1)
            market, room = flexible(all_three[::2].tobytes()), all_three[1]
            if np.isfinite(room).all():  # staff are paid for all of a partly closed period
                cost = market.capacity_cost / share
                market = market._replace(capacity=room * share, capacity_cost=cost)
            return belief.week.on(day, market) if belief.week else market

        for t, of_period in enumerate(levers.astype(float), start=belief.done):
            day = int(belief.days[t]) if belief.week else 0
            yield staffed(of_period.tobytes(), float(belief.calendar.open[t] or 1), day)

    def _step(
        self, market: Market, reputation: Floats, booked: Floats, slots: Floats, shock: Floats
    ) -> Period:
        if diary := self.belief.diary:
            return diary.step(market, reputation, booked, slots, shock)
        return step(market, reputation, None, shock)

    def totals(self, settings: Sequence[Setting]) -> Totals:
        profit, terminal_value = np.zeros((2, len(settings), self.shocks.shape[1]))
        for is_flexible in (False, True):
            rows = [n for n, s in enumerate(settings) if (s.capacity is None) == is_flexible]
            if rows:
                profit[rows], terminal_value[rows] = self._totals([settings[n] for n in rows])
        overheads = len(self.shocks) * (self.belief.answers.overheads or 0)
        return Totals(profit - overheads, terminal_value)

    def _totals(self, settings: Sequence[Setting]) -> Totals:
        belief, profit = self.belief, np.zeros((len(settings), self.shocks.shape[1]))
        cycle = len(belief.answers.week.open_days) if belief.answers.week else 1
        last_open, longer = deque[tuple[Market, Floats]](maxlen=cycle), np.zeros(profit.shape)
        periods = self.play([self.levers_of(setting) for setting in settings])
        are_open = (self.shocks.sum(axis=1) > 0).tolist()
        for shock, is_open, (market, period) in zip(self.shocks, are_open, periods, strict=True):
            profit += period.profit
            if belief.diary:
                longer += period.demand - period.served
            if not last_open or is_open:
                last_open.append((market, shock))
                end = period.next_reputation
        if belief.diary:
            booked = belief.diary.booked[belief.done] + longer
            return Totals(profit, self._played_on(*last_open[-1], end, booked))
        return Totals(profit, self._terminal_value(last_open, end))

    def _terminal_value(self, last: Iterable[tuple[Market, Floats]], end: Floats) -> Floats:
        """Δπ and δ come from the last periods, played from the last reputation and the first."""
        start = self.belief.reputation
        gap = np.where(end == start, 1, end - start)
        earns, fading = np.zeros((2, *gap.shape))
        for market, shock in last:
            from_end, from_start = step(market, end, None, shock), step(market, start, None, shock)
            earns += from_end.profit - from_start.profit
            fading += 1 - (from_end.next_reputation - from_start.next_reputation) / gap
        return earns / fading.clip(_LEAST_FADING)

    def _played_on(
        self, market: Market, shock: Floats, reputation: Floats, booked: Floats
    ) -> Floats:
        """What a diary earns from the end of its plan until it has settled."""
        profit = np.zeros(booked.shape)
        slots = np.array(np.inf) if market.capacity is None else market.capacity
        periods = min(round(_SETTLING / weeks_in_a_period(self.belief.terms)), 7 * _SETTLING)
        for _ in range(len(self.shocks), periods):
            period = self._step(market, reputation, booked, slots, shock)
            profit += period.profit
            reputation, booked = period.next_reputation, booked + period.demand - period.served
        return profit

    def path(self, setting: Setting) -> Trajectory:
        levers = self.levers_of(setting)
        periods = [np.broadcast_arrays(*period) for _, period in self.play([levers])]
        runs = Period(*np.array(periods)[:, :, 0].swapaxes(0, 1))
        runs = runs._replace(profit=runs.profit - (self.belief.answers.overheads or 0))
        opening = opening_campaigns(setting, self.belief.done, len(self.shocks))
        is_campaign = opening & (levers.ad_spend > 0)
        wait = None
        if diary := self.belief.diary:
            booked = diary.booked[self.belief.done] + (runs.demand - runs.served).cumsum(axis=0)
            slots = np.where(levers.capacity > 0, levers.capacity, setting.capacity or np.inf)
            wait = diary.wait(booked.clip(0), slots[:, None])
        return Trajectory(levers, is_campaign, is_campaign.astype(float), runs, wait)
