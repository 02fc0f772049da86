"""A plain scenario as a source of markets: its equations are true, and its inputs a little off.

Its ads have the paper's two levels, and the feedback rule may time its campaigns. To keep within a
cap, the rule charges each campaign a toll, which is a Lagrange multiplier that the search sets.
"""

from dataclasses import replace

import numpy as np

from wom_core import limits
from wom_core.analysis.draws import CHOOSING_SEED, Draws
from wom_core.business.levers import AMOUNTS, Adopted, Range, Setting
from wom_core.business.planner.schedule import ROUNDING
from wom_core.business.planner.source import Costs, MarketSource
from wom_core.business.planner.sources.stated_runs import (
    StatedRuns,
    applied,
    horizon_of,
    testing_draws,
)
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.model.outcome import trace
from wom_core.model.scenario import Scenario, changed, nobody_buys, valid_range
from wom_core.wording import significant

_CHOOSING_RUNS = 128
_TOLLS = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.2, 0.4, 0.8)  # of a period's sales


class StatedMarkets(MarketSource):
    amounts = tuple(AMOUNTS)
    is_really_run = False  # it carries on at the low ad level, which often makes a loss
    is_rugged = True  # its profit jumps wherever a campaign comes or goes

    def __init__(self, business: Business) -> None:
        self.business = business
        self.scenario = s = business.as_before
        self.horizon, self.costs = horizon_of(s), Costs(s.serving_cost, s.capacity_cost)
        with_most_ads = float(trace(s, "H" * s.periods).demand.mean())
        self.requests = significant(with_most_ads or s.market_size / 4, 2)
        quiet, campaign = (significant(s.ad_cost * level, 10) for level in (s.ad_low, s.ad_high))
        self.today = self.last_used = Setting(s.price, s.capacity, quiet, campaign)
        self.usual_spends = 0.0, significant(s.ad_cost, 12)
        self.held = {}

    def choosing(self) -> StatedRuns:
        if "price" in self.business.brief.locked:
            self.check_price(self.scenario.price)
        draws = self._choosing_draws()
        return StatedRuns.of(self.business, draws, building=draws)

    def testing(self) -> StatedRuns:
        return StatedRuns.of(self.business, testing_draws(self.business), self._choosing_draws())

    def _choosing_draws(self) -> Draws:
        pairs, periods = _CHOOSING_RUNS // 2, self.scenario.periods
        return Draws.of(self.business.unsure, pairs, periods, CHOOSING_SEED).mirrored()

    def possible(self, name: str) -> Range:
        s = self.scenario
        return valid_range(s, name) if name in ("price", "capacity") else (0, s.ad_cost)

    def check_price(self, least: float) -> None:
        cheapest = changed(self.scenario, {"price": max(least, self.possible("price")[0])})
        if nobody_buys(cheapest):
            raise InputError(
                nobody_buys(self.scenario) or "Nobody would buy within the limits on price."
            )

    def with_campaigns(self, steady: Setting, most_spend: float) -> list[Setting]:
        """A few to open with, or whenever the rule calls for one."""
        return [replace(steady, rhythm=1.0, max_campaigns=1), replace(steady, rhythm=None)]

    def campaign_ladders(self) -> dict[str, list[float]]:
        brief, today = self.business.brief, self.today
        is_capped = (brief.budget, brief.max_campaigns) != (None, None)
        sales = today.price * min(self.requests, today.capacity or np.inf)
        tolls = [min(significant(share * sales, 2), limits.MAX_AMOUNT) for share in _TOLLS]
        return {
            "max_campaigns": list(range(1, max(self.scenario.periods, 2))),
            "toll": tolls if is_capped else [0.0],
        }

    def completed(self, setting: Setting) -> Setting | None:
        """The rule stops at as many campaigns as the caps leave room for, in every run."""
        if setting.rhythm == 0:
            return setting
        extra, brief = setting.campaign_spend - setting.quiet_spend, self.business.brief
        if extra <= 0 and self.scenario.ad_cost:
            return None
        most, periods = brief.max_campaigns, self.scenario.periods
        if brief.budget is not None and extra > 0:
            spare = max(brief.budget - periods * setting.quiet_spend, 0)
            if (affordable := int(spare / extra + ROUNDING)) < periods:
                most = affordable if most is None else min(most, affordable)
        if most is None:
            return setting if setting.is_opening else replace(setting, max_campaigns=None, toll=0.0)
        if setting.is_opening:
            return setting if (setting.max_campaigns or 0) <= most else None
        return replace(setting, max_campaigns=most)

    def following(self, setting: Setting) -> tuple[Business, Scenario]:
        scenario, adopted = applied(self.scenario, setting), Adopted(setting, self.scenario)
        return replace(self.business, scenario=scenario, adopted=adopted), scenario
