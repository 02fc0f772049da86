"""The settings that a brief allows, in amounts that one would really choose."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wom_core.business.levers import AMOUNTS, Brief, Range, Setting
from wom_core.business.planner.ladders import (
    CAPACITY_REACH,
    PRICE_REACH,
    around,
    ladder,
    round_step,
)
from wom_core.business.planner.plain_scenario.settings import (
    capacity_step,
    fixed_campaigns,
)
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.model.outcome import trace
from wom_core.model.scenario import Scenario, valid_range
from wom_core.model.seasons import multipliers
from wom_core.wording import significant

_TOLLS = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.2, 0.4, 0.8)  # of a period's sales


@dataclass(frozen=True, eq=False)
class Scope:
    business: Business
    now: Scenario
    today: Setting

    @property
    def brief(self) -> Brief:
        return self.business.brief

    @cached_property
    def _requests(self) -> float:
        """In a usual period."""
        demand = float(trace(self.now, "H" * self.now.periods).demand.mean())
        return significant(demand or self.now.market_size / 4, 2)

    @cached_property
    def usual_bounds(self) -> dict[str, Range]:
        today = self.today
        capacity = today.capacity or self._requests
        spends = (0.0, significant(self.now.ad_cost, 12))
        return {
            "price": around(today.price, PRICE_REACH),
            "capacity": around(capacity, CAPACITY_REACH),
            "quiet_spend": spends,
            "campaign_spend": spends,
        }

    @cached_property
    def bounds(self) -> dict[str, Range]:
        held = {name: getattr(self.today, name) for name in AMOUNTS if name in self.brief.locked}
        locks = {name: (value, value) for name, value in held.items() if value is not None}
        return self.usual_bounds | dict(self.brief.bounds) | locks

    def possible(self, name: str) -> Range:
        """Where the model is defined."""
        return (
            valid_range(self.now, name) if name in ("price", "capacity") else (0, self.now.ad_cost)
        )

    def step(self, name: str) -> float:
        least, most = self.bounds[name]
        if name == "price":
            step = round_step(min(max(self.today.price, least), most) / 60)
            return max(step, 0.01) if most >= 0.2 else step
        return capacity_step((least + most) / 2) if name == "capacity" else round_step(most / 20)

    @cached_property
    def ladders(self) -> dict[str, list[float]]:
        """The values to choose from, in rising order."""
        ladders = {name: self._ladder(name) for name in AMOUNTS}
        is_limited = (self.brief.budget, self.brief.max_campaigns) != (None, None)
        sales = self.today.price * min(self._requests, self.today.capacity or np.inf)
        tolls = [min(significant(share * sales, 2), 1e12) for share in _TOLLS]
        ladders["max_campaigns"] = list(range(1, max(self.now.periods, 2)))
        return ladders | {"toll": tolls if is_limited else [0.0]}

    def _ladder(self, name: str) -> list[float]:
        (least, most), (floor, ceiling) = self.bounds[name], self.possible(name)
        if most < floor or least > ceiling:
            side, limit = ("at least", floor) if most < floor else ("at most", ceiling)
            why = {
                "price": "to cover the costs of a customer",
                "capacity": "to fit the market",
            }.get(name, "where the model's advertising ends")
            raise InputError(
                f"{AMOUNTS[name]} must be {side} {limit:,.6g}, {why}. Change its limits.", name
            )
        named = [getattr(self.today, name), *dict(self.brief.bounds).get(name, ())]
        return ladder(max(least, floor), min(most, ceiling), self.step(name), *named)

    @property
    def staffings(self) -> tuple[str, ...]:
        """Flexible capacity costs nothing extra in the model, so it has to be allowed."""
        if "capacity" in self.brief.locked:
            return (self.today.staffing,)
        is_seasonal = len(set(multipliers(self.now.market_index, self.now.periods))) > 1
        stays_flexible = self.today.capacity is None and "capacity" not in dict(self.brief.bounds)
        allowed = self.brief.staffing or (
            ("flexible",) if stays_flexible else ("constant", "season")
        )
        return tuple(
            dict.fromkeys(s if is_seasonal or s != "season" else "constant" for s in allowed)
        )

    @property
    def timings(self) -> list[tuple[float | None, int | None]]:
        """Rhythm and most campaigns: as today, none, a few to open with, or by the rule."""
        others = [] if "timing" in self.brief.locked else [(0.0, None), (1.0, 1), (None, None)]
        return list(dict.fromkeys([(self.today.rhythm, None), *others]))

    def setting(self, values: Mapping[str, float], like: Setting) -> Setting | None:
        """With these amounts, and the staffing and rhythm of `like`; None if it is not allowed."""
        quiet, campaign, periods = values["quiet_spend"], values["campaign_spend"], self.now.periods
        most, budget = self.brief.max_campaigns, self.brief.budget
        if like.rhythm != 0 and campaign <= quiet and self.now.ad_cost:
            return None
        if budget is not None:
            if (spare := budget - periods * quiet) < -1e-9 * budget:
                return None
            if (
                campaign > quiet
                and (affordable := int(spare / (campaign - quiet) + 1e-9)) < periods
            ):
                most = affordable if most is None else min(most, affordable)
        opening = int(values["max_campaigns"]) if like.is_opening else None
        by_rule = like.rhythm is None
        setting = replace(
            like,
            price=values["price"],
            capacity=None if like.capacity is None else values["capacity"],
            quiet_spend=quiet,
            campaign_spend=self.today.campaign_spend if like.rhythm == 0 else campaign,
            max_campaigns=most if by_rule else opening,
            toll=values["toll"] if by_rule and most is not None else 0.0,
        )
        return setting if most is None or fixed_campaigns(setting, periods).sum() <= most else None

    def forms(self) -> Iterator[Setting]:
        """Today's amounts under each staffing and rhythm that is allowed, the simpler first."""
        for staffing in self.staffings:
            capacity = None if staffing == "flexible" else self.today.capacity or self._requests
            season = self.bounds["capacity"] if staffing == "season" else None
            staffed = replace(self.today, capacity=capacity, season=season)
            for rhythm, most in self.timings:
                yield replace(staffed, rhythm=rhythm, max_campaigns=most)

    def levers_of(self, form: Setting) -> list[str]:
        """Those that make a difference to it, and have more than one value."""
        idle = {
            "capacity": form.capacity is None,
            "campaign_spend": form.rhythm == 0,
            "max_campaigns": not form.is_opening,
            "toll": form.rhythm is not None,
        }
        return [name for name, own in self.ladders.items() if len(own) > 1 and not idle.get(name)]

    def rungs_of(self, setting: Setting) -> dict[str, int]:
        """For each lever, the place of the nearest value on its ladder."""
        return {
            name: int(np.abs(np.array(own) - (getattr(setting, name) or 0)).argmin())
            for name, own in self.ladders.items()
        }

    def at(self, rungs: Mapping[str, int], like: Setting) -> Setting | None:
        if not all(0 <= rung < len(self.ladders[name]) for name, rung in rungs.items()):
            return None
        return self.setting({name: self.ladders[name][rung] for name, rung in rungs.items()}, like)
