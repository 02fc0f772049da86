"""What settings earn in draws of a plain scenario: many at once for the search, or one in full."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.feedback_rule import REPUTATIONS, FeedbackRule, advantages, build_rule
from wom_core.analysis.implied_reputation import follow
from wom_core.analysis.stress_test import RUNS
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.beliefs.today import Calendar
from wom_core.business.levers import Setting
from wom_core.business.planner.schedule import Horizon, levers_of
from wom_core.business.planner.source import Totals, Trajectory
from wom_core.business.record import Business
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Market, Period, Policy, play
from wom_core.model.scenario import Scenario, changed
from wom_core.model.seasons import multipliers
from wom_core.progress import Progress, silent

# The search needs a rule for each setting, so its rules are rough: on this many reputations, over
# the stretch that can be reached, and averaged over this many draws.
_ROUGH_POINTS, _ROUGH_DRAWS = 48, 12
_AT_ONCE = 64  # settings, which bounds the memory
_WHOLE_FROM = 8  # a scenario's customers may be thousands of people each, so few are not rounded
_TOP_QUIET = 1 - 1e-6  # of ad levels: a campaign needs room above it


def horizon_of(s: Scenario) -> Horizon:
    """A scenario pays for its capacity and ads even where its market is closed."""
    season = np.array(multipliers(s.market_index, s.periods))
    staffed = np.array(multipliers(s.capacity_index if s.capacity else (), s.periods))
    calendar = Calendar(season, staffed, np.ones(s.periods))
    return Horizon(0, s.periods, calendar, season, whole_from=_WHOLE_FROM)


def testing_draws(business: Business) -> Draws:
    """The stress test's own, so that the two agree."""
    return Draws.of(business.unsure, RUNS, business.scenario.periods, TESTING_SEED)


def applied(s: Scenario, setting: Setting) -> Scenario:
    """Raises `InputError` if the setting does not fit the scenario."""
    changes: dict[str, object] = {"price": setting.price, "capacity": setting.capacity}
    if setting.capacity is not None and setting.season:
        index = levers_of(setting, horizon_of(s)).capacity / setting.capacity
        changes["capacity_index"] = tuple(index.round(7).tolist())
    elif None in (setting.capacity, s.capacity):
        changes["capacity_index"] = ()
    if s.ad_cost:  # free ads have no amounts to choose
        low = min(_ad_level(s, setting.quiet_spend), _TOP_QUIET)
        high = _ad_level(s, setting.campaign_spend)
        changes |= {"ad_low": low, "ad_high": high if high > low else min(2 * low or 0.5, 1)}
    return changed(s, changes)


def _ad_level(s: Scenario, spend: float) -> float:
    level = min(spend / s.ad_cost, 1)
    return next((stated for stated in (s.ad_low, s.ad_high) if math.isclose(stated, level)), level)


def _fixed_campaigns(setting: Setting, periods: int) -> Flags:
    """Which periods have one. A stored setting may have any rhythm."""
    so_far = np.floor((setting.rhythm or 0) * np.arange(periods + 1) + 0.5)
    return np.diff(so_far.clip(0, setting.max_campaigns)) > 0


def _most_campaigns(setting: Setting) -> float:
    return np.inf if setting.max_campaigns is None else setting.max_campaigns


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
        """Without a setting, it is the rule with no cap."""
        if setting and setting.rhythm is not None:
            high = _fixed_campaigns(setting, scenario.periods)
            return cls(FeedbackRule(np.repeat(high[:, None], len(REPUTATIONS), axis=1)), np.inf)
        rule = build_rule(scenario, uncertainty, progress, setting.toll if setting else 0)
        return cls(rule, _most_campaigns(setting) if setting else np.inf)

    def runs(self, scenario: Scenario, draws: Draws) -> Iterator[tuple[Flags, Period]]:
        true, stated, periods = draws.markets(scenario), Market.of(scenario), scenario.periods
        return follow(
            true, stated, self.rule.policy, range(periods), draws.shocks, self.max_campaigns
        )


@dataclass(frozen=True, eq=False)
class StatedRuns:
    scenario: Scenario  # before any advice
    measured: frozenset[str]  # its inputs that came from a history
    true: Draws
    building: Draws  # those that a rough rule averages over

    @classmethod
    def of(cls, business: Business, true: Draws, building: Draws) -> Self:
        measured = business.origins.measured
        return cls(business.as_before, measured, true, building.first(_ROUGH_DRAWS))

    @property
    def unsure_inputs(self) -> dict[str, Floats]:
        """As the share by which each is off: those that were not measured, if there are any."""
        unsure = {
            name: factor - 1
            for name, factor in self.true.factors.items()
            if np.ptp(factor) and getattr(self.scenario, name, None)
        }
        return {name: off for name, off in unsure.items() if name not in self.measured} or unsure

    def path(self, setting: Setting) -> Trajectory:
        scenario, unsure = applied(self.scenario, setting), self.true.uncertainty
        timing = Timing.of(scenario, setting, unsure)
        planned = np.array([high[0] for high, _ in timing.runs(scenario, Draws.exact(unsure))])
        played = [np.broadcast_arrays(high, *p) for high, p in timing.runs(scenario, self.true)]
        is_high, *runs = np.array(played).swapaxes(0, 1)
        levers = levers_of(setting, horizon_of(self.scenario), planned)
        return Trajectory(levers, planned, is_high.mean(axis=1), Period(*runs))

    def totals(self, settings: Sequence[Setting]) -> Totals:
        """As in the paper, nothing counts after the last period."""
        alike = defaultdict(list)
        for row, setting in enumerate(settings):
            alike[setting.capacity is None, setting.rhythm is None].append(row)
        profit, terminal_value = np.zeros((2, len(settings), self.true.offsets.shape[1]))
        for rows in alike.values():
            for start in range(0, len(rows), _AT_ONCE):
                chunk = rows[start : start + _AT_ONCE]
                profit[chunk] = sum(p.profit for p in self._play([settings[n] for n in chunk]))
        return Totals(profit, terminal_value)

    def _play(self, settings: Sequence[Setting]) -> Iterator[Period]:
        scenarios, periods = [applied(self.scenario, s) for s in settings], self.scenario.periods
        true = self.true.stacked(scenarios)
        if settings[0].rhythm is not None:
            high = np.array([_fixed_campaigns(setting, periods) for setting in settings])
            return play(true, lambda t, _: high[:, [t]], periods, self.true.shocks)
        stated = Draws.exact(self.true.uncertainty).stacked(scenarios)
        most = np.array([[_most_campaigns(setting)] for setting in settings])
        tolls = np.array([setting.toll for setting in settings])
        policy = _rough_rule(self.building.stacked(scenarios), self.building, periods, tolls)
        runs = follow(true, stated, policy, range(periods), self.true.shocks, most)
        return (period for _, period in runs)


def _rough_rule(markets: Market, draws: Draws, periods: int, tolls: Floats) -> Policy:
    """A rule for each row of the markets, on a grid that spans what a tour of plans reaches."""
    kind = np.arange(markets.start.shape[1]) % 4  # low, high, and two rhythms between them
    tour = play(markets, lambda t, _: (kind > 0) & (t % np.maximum(kind, 1) == 0), periods)
    reached = np.array([period.reputation for period in tour])
    least, most = reached.min(axis=(0, 2)), reached.max(axis=(0, 2))
    margin = 0.1 * (most - least) + 1e-3
    grid = np.linspace((least - margin).clip(0), (most + margin).clip(max=1), _ROUGH_POINTS)
    gains = dict(advantages(markets, draws, grid, periods, tolls))
    top, row = _ROUGH_POINTS - 1, np.arange(len(tolls))[:, None]
    scale = top / (grid[-1] - grid[0])[:, None]

    def policy(t: int, reputation: Floats) -> Flags:
        place = ((reputation - grid[0, :, None]) * scale).clip(0, top - 1e-9)
        below = place.astype(np.intp)
        low, high = gains[t][below, row], gains[t][below + 1, row]
        return low + (place - below) * (high - low) > 0

    return policy
