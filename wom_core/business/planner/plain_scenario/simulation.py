"""What settings earn in drawn markets: many at once for the search, or one in full."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wom_core.analysis.draws import Draws
from wom_core.analysis.feedback_rule import REPUTATIONS, FeedbackRule, advantages, build_rule
from wom_core.analysis.implied_reputation import follow
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.levers import Setting
from wom_core.business.planner.plain_scenario.settings import applied, fixed_campaigns
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Market, Period, Policy, play
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent

# The search's rules are rough: this many reputations, over the stretch that can be reached,
# averaged over this many draws.
_POINTS, _DRAWS = 48, 12
_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Simulation:
    now: Scenario
    true: Draws
    stated: Draws  # the one draw that the firm goes by
    building: Draws  # those that its rule averages over

    @classmethod
    def of(cls, now: Scenario, true: Draws, building: Draws) -> Self:
        return cls(now, true, Draws.exact(true.uncertainty), building.first(_DRAWS))

    def given(self, name: str, offset: float, runs: int) -> Self:
        """Were one input known, with fewer runs."""
        return replace(
            self,
            true=self.true.first(runs).given(name, offset),
            stated=self.stated.given(name, offset),
            building=self.building.given(name, offset),
        )

    def profits(self, settings: Sequence[Setting]) -> Floats:
        """A row a setting, and a column a run."""
        groups = defaultdict(list)
        for place, setting in enumerate(settings):
            groups[setting.capacity is None, setting.rhythm is None].append(place)
        profits = np.zeros((len(settings), self.true.offsets.shape[1]))
        for places in groups.values():
            for start in range(0, len(places), _AT_ONCE):
                chunk = places[start : start + _AT_ONCE]
                profits[chunk] = sum(p.profit for p in self._play([settings[i] for i in chunk]))
        return profits

    def _play(self, settings: Sequence[Setting]) -> Iterator[Period]:
        scenarios, periods = [applied(self.now, each) for each in settings], self.now.periods
        true = self.true.stacked(scenarios)
        if settings[0].rhythm is not None:
            high = np.array([fixed_campaigns(each, periods) for each in settings])
            return play(true, lambda t, _: high[:, [t]], periods, self.true.shocks)
        stated, most = self.stated.stacked(scenarios), np.array([[_most(s)] for s in settings])
        tolls = np.array([each.toll for each in settings])
        policy = _rough_rule(self.building.stacked(scenarios), self.building, periods, tolls)
        runs = follow(true, stated, policy, range(periods), self.true.shocks, most)
        return (period for _, period in runs)


def _most(setting: Setting) -> float:
    return np.inf if setting.max_campaigns is None else setting.max_campaigns


def _rough_rule(markets: Market, draws: Draws, periods: int, tolls: Floats) -> Policy:
    """A rule for each row of the markets."""
    kind = np.arange(markets.start.shape[1]) % 4  # low, high, and two rhythms between them
    tour = play(markets, lambda t, _: (kind > 0) & (t % np.maximum(kind, 1) == 0), periods)
    reached = np.array([period.reputation for period in tour])
    least, most = reached.min(axis=(0, 2)), reached.max(axis=(0, 2))
    margin = 0.1 * (most - least) + 1e-3
    grid = np.linspace((least - margin).clip(0), (most + margin).clip(max=1), _POINTS)
    gains = dict(advantages(markets, draws, grid, periods, tolls))
    scale, row = (_POINTS - 1) / (grid[-1] - grid[0])[:, None], np.arange(len(tolls))[:, None]

    def policy(t: int, reputation: Floats) -> Flags:
        place = ((reputation - grid[0, :, None]) * scale).clip(0, _POINTS - 1 - 1e-9)
        below = place.astype(np.intp)
        low, high = gains[t][below, row], gains[t][below + 1, row]
        return low + (place - below) * (high - low) > 0

    return policy


@dataclass(frozen=True, eq=False)
class Timing:
    """When to run a campaign: by the full feedback rule, or at a fixed rhythm."""

    rule: FeedbackRule
    max_campaigns: float

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        setting: Setting | None,
        uncertainty: Uncertainty,
        progress: Progress = silent,
    ) -> Self:
        """Without a setting, it is the rule with no limit."""
        if setting and setting.rhythm is not None:
            high = fixed_campaigns(setting, scenario.periods)
            return cls(FeedbackRule(np.repeat(high[:, None], len(REPUTATIONS), axis=1)), np.inf)
        rule = build_rule(scenario, uncertainty, progress, setting.toll if setting else 0)
        return cls(rule, _most(setting) if setting else np.inf)

    def runs(self, scenario: Scenario, draws: Draws) -> Iterator[tuple[Flags, Period]]:
        true, stated, periods = draws.markets(scenario), Market.of(scenario), scenario.periods
        return follow(
            true, stated, self.rule.policy, range(periods), draws.shocks, self.max_campaigns
        )
