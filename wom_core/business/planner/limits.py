"""What advice to a business may move, and how far. The limits stay round its figures at set-up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wom_core.business.beliefs import priors
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.from_answers import is_capacity_guessed
from wom_core.business.beliefs.learning import levers_in
from wom_core.business.levers import Brief, Range, Setting, Trial
from wom_core.business.planner.ladders import (
    CAPACITY_REACH,
    PRICE_REACH,
    around,
    ladder,
    round_step,
)
from wom_core.business.planner.schedule import capacity_step, levers_of
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.wording import count, significant

MOVABLE = ("price", "capacity", "quiet_spend")
TRIED = {"price": "price", "ad_spend": "quiet_spend"}  # a trial's lever, as a setting names it
_SHOWN = 0.7  # figures show the effect of price once its spread is this share of the published one
BEYOND_TRIED = 0.08
_OPENINGS = (2, 4, 8)  # periods of campaign that a new business may begin with


@dataclass(frozen=True, eq=False)
class Limits:
    business: Business
    belief: Belief

    @property
    def brief(self) -> Brief:
        return self.business.brief

    @property
    def _locked(self) -> tuple[str, ...]:
        return (*self.brief.locked, *["price"] * self.belief.answers.price_fixed)

    @cached_property
    def today(self) -> Setting:
        """Carrying on as at set-up."""
        own = self.belief.today
        return Setting(own.price, own.capacity, own.ad_spend, own.campaign_spend)

    @cached_property
    def trial(self) -> Trial | None:
        """The adopted plan's, if it has begun, is being followed, and has periods left."""
        adopted, done = self.business.adopted, self.belief.done
        trial = adopted.setting.trial if adopted and self.brief.trials else None
        if not adopted or not trial or not trial.first <= done < trial.first + trial.periods - 1:
            return None
        name = TRIED[trial.lever]
        used = {getattr(own, trial.lever) for own in self.business.actuals[trial.first - 1 :]}
        least, most = self.bounds[name]
        is_allowed = name not in self._locked and least <= trial.low and trial.high <= most
        is_affordable = name == "price" or self.allows(adopted.setting)
        return (
            trial
            if is_allowed and is_affordable and used <= {trial.high, trial.low, None}
            else None
        )

    @cached_property
    def current(self) -> Setting:
        """As in the last open period, but for the amounts that a trial set."""
        belief, actuals, adopted = self.belief, self.business.actuals, self.business.adopted
        is_open = [own.status != "closed" for own in actuals] * belief.calendar.open[: belief.done]
        if not len(opened := np.flatnonzero(is_open)):
            return self.today
        used, last = levers_in(actuals, belief.today, belief.calendar), opened[-1]
        room = float(used.capacity[last] / (belief.calendar.capacity[last] or 1))
        current = replace(
            self.today,
            price=_standing_price(self.today.price, used.price[opened].tolist()),
            capacity=significant(room, 10) if 0 < room < np.inf else self.today.capacity,
            quiet_spend=float(used.ad_spend[last]),
        )
        if adopted and self.trial:
            name = TRIED[self.trial.lever]
            return replace(current, **{name: getattr(adopted.setting, name)})
        return current

    @cached_property
    def _prices_tried(self) -> list[float]:
        belief = self.belief
        prices = levers_in(self.business.actuals, belief.today, belief.calendar).price
        return sorted(
            {self.today.price, *(prices[belief.lessons.taught] if belief.lessons else ())}
        )

    @cached_property
    def is_price_known(self) -> bool:
        """Whether a judgement or figures say how demand reacts to it."""
        belief, answers = self.belief, self.belief.answers
        low, _, high = belief.range_of(belief.effects.price)
        published = float(np.ptp(priors.PRICE.quantiles(np.array([0.05, 0.95]), None, 10)))
        has_varied = len(self._prices_tried) > 1 or bool(getattr(answers.measured, "price", None))
        return answers.price_drop is not None or (has_varied and high - low < _SHOWN * published)

    @cached_property
    def price_reach(self) -> Range:
        """A price that only tracked figures have freed stays near those that were tried."""
        answers, tried = self.belief.answers, self._prices_tried
        if (
            answers.price_drop
            or getattr(answers.measured, "price", None)
            or "price" in dict(self.brief.bounds)
        ):
            return 0, np.inf
        return tried[0] * (1 - BEYOND_TRIED), tried[-1] * (1 + BEYOND_TRIED)

    @cached_property
    def held(self) -> dict[str, str]:
        """Levers that stay, and why: "locked", "not given", "no costs", "unknown" or "trial"."""
        answers, bounded, why = self.belief.answers, dict(self.brief.bounds), dict[str, str]()
        judged = (answers.campaign_spend, answers.ad_lift, answers.lasting_ad_lift)
        if not self.is_price_known and "price" not in bounded:
            why["price"] = "unknown"
        has_bounds = bounded.keys() & {"quiet_spend", "campaign_spend"}
        if not answers.ad_spend and not has_bounds and not any(judged):
            why["quiet_spend"] = "unknown"
        if not answers.has_real_costs:
            why |= {name: "no costs" for name in ("price", "quiet_spend") if name not in bounded}
        missing = (answers.price is None, is_capacity_guessed(answers), answers.ad_spend is None)
        why |= {name: "not given" for name, lacks in zip(MOVABLE, missing, strict=True) if lacks}
        if self.trial:  # a change in either would spoil it
            why |= {name: "trial" for name in ("price", TRIED[self.trial.lever]) if name not in why}
        return why | {name: "locked" for name in MOVABLE if name in self._locked}

    @cached_property
    def usual_bounds(self) -> dict[str, Range]:
        answers, today = self.belief.answers, self.today
        room, step = (
            today.capacity or significant(self.belief.today.requests, 2),
            answers.capacity_step or 0,
        )
        least, most = around(room, CAPACITY_REACH)
        spends = (
            min(getattr(answers.measured, "least_spend", 0), today.quiet_spend),
            today.campaign_spend,
        )
        return {
            "price": around(today.price, PRICE_REACH),
            "capacity": (min(least, room - step) if step < room else least, max(most, room + step)),
            "quiet_spend": spends,
            "campaign_spend": spends,
        }

    @cached_property
    def bounds(self) -> dict[str, Range]:
        stated = dict(self.brief.bounds)
        bounds = self.usual_bounds | stated
        if "campaign_spend" in stated and "quiet_spend" not in stated:
            top = stated["campaign_spend"][1]
            bounds["quiet_spend"] = (min(bounds["quiet_spend"][0], top), top)
        return bounds

    def step(self, name: str) -> float:
        least, most = self.bounds[name]
        if name == "price":
            step = round_step(min(max(self.today.price, least), most) / 60)
            smallest = 10.0**-self.business.terms.decimals
            return max(step, smallest) if most >= 20 * smallest else step
        return (
            capacity_step(self.belief, (least, most))
            if name == "capacity"
            else round_step(most / 20)
        )

    def ladder(self, name: str) -> list[float]:
        """The values that a lever may take, were it not held."""
        (least, most), own = self.bounds[name], self.belief.today
        money, stated = self.business.terms.money, dict(self.brief.bounds).get(name, ())
        if name == "price":
            if most <= (costs := own.serving_cost + own.capacity_cost):
                raise InputError(
                    f"The price must be above {money(costs)} to cover the costs of a customer. "
                    "Raise its upper limit.",
                    name,
                )
            elasticity = self.belief.range_of(self.belief.effects.price)[1]
            if least >= (top := own.price * (1 + 1 / max(elasticity, 1e-9))):
                raise InputError(
                    f"Nobody would buy at {money(least)}: demand is likely to end near "
                    f"{money(significant(top, 2))}. Lower the limits on the price.",
                    name,
                )
            least = max(least, costs * (1 + 1e-5))
        least = max(least, 1e-6) if name != "quiet_spend" else least
        if name == "capacity" and (step := self.belief.answers.capacity_step) and own.capacity:
            above = own.capacity + step * math.ceil((least - own.capacity) / step - 1e-9)
            if above > most:
                raise InputError(
                    f"Capacity comes in steps of {count(step)}, and none lies within its limits. "
                    f"Let it be as much as {count(above)}.",
                    name,
                )
            return ladder(least, most, step, on=own.capacity)
        named = (*stated, getattr(self.today, name), getattr(self.current, name))
        return ladder(least, max(least, most), self.step(name), *named)

    @cached_property
    def ladders(self) -> dict[str, list[float]]:
        kept = {name: getattr(self.current, name) for name in MOVABLE}
        kept["capacity"] = kept["capacity"] or self.belief.today.requests
        ladders = {n: [kept[n]] if n in self.held else self.ladder(n) for n in MOVABLE}
        lowest, highest = self.price_reach
        near = [price for price in ladders["price"] if lowest <= price <= highest]
        ladders["price"] = near or ladders["price"]
        if self.brief.budget is not None:
            least, *more = ladders["quiet_spend"]
            needed = least * np.count_nonzero(self.belief.ahead.open)
            if needed > self.brief.budget * (1 + 1e-9) and not self.belief.done:
                terms = self.business.terms
                raise InputError(
                    f"Ads of {terms.money(least)} {terms.each} need a budget of at least "
                    f"{terms.money(needed)}. Raise the cap on ad spend, or let the spend go lower.",
                    "budget",
                )
            fits = [spend for spend in more if self.allows(replace(self.today, quiet_spend=spend))]
            ladders["quiet_spend"] = [least, *fits]
        return ladders

    def allows(self, setting: Setting) -> bool:
        """The budget holds for the plan ahead, and for the first plan with what was spent of it."""
        if (budget := self.brief.budget) is None:
            return True
        spends, done = levers_of(setting, self.belief).ad_spend, self.belief.done
        spent = sum(actual.ad_spend or 0 for actual in self.business.actuals)
        of_the_first = spent + spends[: len(spends) - done].sum() if done < len(spends) else 0
        return max(spends.sum(), of_the_first) <= budget * (1 + 1e-9)

    def forms(self) -> Iterator[Setting]:
        """The current amounts under each kind of capacity and opening, the simpler first."""
        ahead, brief, current = self.belief.ahead, self.brief, self.current
        is_seasonal = len(set(self.belief.busyness[ahead.open > 0].round(2))) > 1
        is_flexible = current.capacity is None and "capacity" not in dict(brief.bounds)
        kinds = brief.staffing or (("flexible",) if is_flexible else ("constant", "season"))
        kinds = (current.staffing,) if "capacity" in self.held else kinds
        may_open = self.belief.answers.is_new and "timing" not in brief.locked
        may_open &= self.held.get("quiet_spend", "locked") == "locked"
        most = min(len(ahead.open), np.inf if brief.max_campaigns is None else brief.max_campaigns)
        openings = [n for n in _OPENINGS if may_open and self.belief.done < n <= most]
        bounds = self.usual_bounds if "campaign_spend" in brief.locked else self.bounds
        campaign, room = bounds["campaign_spend"][1], current.capacity or self.belief.today.requests
        for kind in dict.fromkeys(k if is_seasonal or k != "season" else "constant" for k in kinds):
            season = self.bounds["capacity"] if kind == "season" else None
            form = replace(current, capacity=None if kind == "flexible" else room, season=season)
            yield form
            for periods in openings:
                yield replace(form, rhythm=1.0, max_campaigns=periods, campaign_spend=campaign)


def _standing_price(first: float, prices: list[float]) -> float:
    """The last price, unless it is one of two that a trial set on either side of another."""
    standing, since = first, list[float]()
    for price in prices:
        since.append(price)
        tried = set(since)
        is_trial = len(tried) == 2 and min(tried) < standing < max(tried)
        if price == standing or (len(tried) > 1 and not is_trial) or since[-4:] == [price] * 4:
            standing, since = price, []
    return since[0] if len(set(since)) == 1 else standing
