"""What settings earn in a sample of the belief's markets. All of them meet the same luck."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.effects import market_at
from wom_core.business.beliefs.learning import Levers
from wom_core.business.levers import Setting
from wom_core.business.planner.result import Evaluation
from wom_core.business.planner.schedule import campaigns_in, levers_of
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market, Period, step

CHOOSING_RUNS, TESTING_RUNS = 256, 1024
_SLOWEST = 0.05  # the least share of a gap in reputation that is taken to fade each period


class Totals(NamedTuple):
    """A row a setting, and a column a run."""

    profit: Floats
    afterwards: Floats  # what the change in reputation will be worth after the last period


@dataclass(frozen=True, eq=False)
class Runs:
    belief: Belief  # a market a run
    shocks: Floats  # multipliers of demand, the season among them; a row a period

    @classmethod
    def of(cls, belief: Belief, count: int, periods: int | None = None) -> Self:
        """Each count has markets and luck of its own, so nothing is judged where it was chosen."""
        sample, periods = belief.sample(count, 0.3), periods or belief.answers.periods
        level, busy = sample.level, belief.calendar.window(belief.done, periods).demand[:, None]
        half = np.random.default_rng(count).standard_normal((periods, 3, count // 2))
        start, drift, noise = (
            np.stack([half, -half], axis=-1).reshape(periods, 3, count).swapaxes(0, 1)
        )
        drift[0] = 0
        expected = belief.today.requests * np.exp(level.mean) * busy
        new = level.noise + level.counting / (expected + 1)
        spread = np.sqrt(level.variance) * start[0] + np.sqrt(level.drift) * drift.cumsum(axis=0)
        luck = np.exp(spread + np.sqrt(new) * noise)
        return cls(sample, busy * np.exp(level.mean) * luck / luck.mean(axis=1, keepdims=True))

    def levers(self, settings: Sequence[Setting]) -> Levers:
        """Axes: period, setting, and one for the runs. The settings are all flexible, or none."""
        each = np.array([levers_of(own, self.belief, len(self.shocks)) for own in settings])
        return Levers(*each.transpose(1, 2, 0)[..., None])

    def play(self, levers: Levers, seen: Floats | None = None) -> Iterator[tuple[Market, Period]]:
        """Where requests were `seen`, the luck is that which gives them under the first levers."""
        belief, reputation = self.belief, self.belief.reputation
        opened, columns = belief.calendar.open[belief.done :], belief.columns
        for t, shock in enumerate(self.shocks):
            price, room, spend = (own[t] for own in levers)
            if (
                not t
                or (price != levers.price[t - 1]).any()
                or (spend != levers.ad_spend[t - 1]).any()
            ):
                usual = market_at(columns, price, spend)
            market = usual
            if np.isfinite(room).all():  # staff are paid for all of a period that is partly closed
                share = opened[t] or 1
                market = usual._replace(
                    capacity=room * share, capacity_cost=usual.capacity_cost / share
                )
            if seen is not None and not np.isnan(seen[t]):
                expected = step(market, reputation).demand[0]
                shock = seen[t] / np.maximum(expected, 1e-2 * belief.today.requests)
            period = step(market, reputation, None, shock)
            yield market, period
            reputation = period.next_reputation

    def totals(self, settings: Sequence[Setting]) -> Totals:
        profit, afterwards = np.zeros((2, len(settings), self.shocks.shape[1]))
        for is_flexible in (False, True):
            rows = [n for n, own in enumerate(settings) if (own.capacity is None) == is_flexible]
            if rows:
                profit[rows], afterwards[rows] = self._totals([settings[n] for n in rows])
        return Totals(profit - len(self.shocks) * (self.belief.answers.overheads or 0), afterwards)

    def _totals(self, settings: Sequence[Setting]) -> tuple[Floats, Floats]:
        """A gap in reputation earns its difference each period, less and less as it fades."""
        profit, last = np.zeros((len(settings), self.shocks.shape[1])), None
        for shock, (market, period) in zip(
            self.shocks, self.play(self.levers(settings)), strict=True
        ):
            profit += period.profit
            if last is None or shock.any():
                last = market, period.next_reputation, shock
        assert last is not None
        market, end, shock = last
        start = self.belief.reputation
        with_it, without = (step(market, own, None, shock) for own in (end, start))
        gap = np.where(end == start, 1, end - start)
        fades = 1 - (with_it.next_reputation - without.next_reputation) / gap
        return profit, (with_it.profit - without.profit) / fades.clip(_SLOWEST)

    def path(self, setting: Setting) -> Period:
        """Each field has a row a period, and a column a run."""
        periods = [np.broadcast_arrays(*own) for _, own in self.play(self.levers([setting]))]
        path = Period(*np.array(periods)[:, :, 0].swapaxes(0, 1))
        return path._replace(profit=path.profit - (self.belief.answers.overheads or 0))

    def evaluate(self, setting: Setting) -> Evaluation:
        """The schedule's requests, turned away and profit are means of the runs."""
        belief, periods = self.belief, len(self.shocks)
        path, levers = self.path(setting), levers_of(setting, belief, periods)
        is_campaign = campaigns_in(setting, belief.done, periods) & (levers.ad_spend > 0)
        starts = belief.terms.starts(belief.done + periods)
        low, high = np.percentile(path.demand, [5, 95], axis=1)
        schedule = pd.DataFrame(
            {
                "period": belief.done + np.arange(1, periods + 1),
                "date": None if starts is None else starts[belief.done :],
                "advertising": np.where(is_campaign, "H", "L"),
                "price": levers.price,
                "ad_spend": levers.ad_spend,
                "capacity": levers.capacity if setting.capacity else path.demand.mean(axis=1),
                "requests": path.demand.mean(axis=1),
                "requests_low": low,
                "requests_high": high,
                "turned_away": (path.demand - path.served).mean(axis=1),
                "profit": path.profit.mean(axis=1),
                "campaign_chance": is_campaign.astype(float),
            }
        )
        return Evaluation(setting, path.profit.sum(axis=0), schedule)
