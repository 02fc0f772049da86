"""The settings that advice may choose from. The limits stay round the figures at set-up.

Each lever has a ladder: the round amounts within its bounds, which one would really choose. A form
is a kind of staffing with a kind of campaign. The search finds the best rungs for each form.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wom_core.business.answers import DAYS
from wom_core.business.levers import AMOUNTS, Brief, Range, Rooms, Setting, Trial
from wom_core.business.planner.rota import best_weeks
from wom_core.business.planner.schedule import ROUNDING, levers_of, round_step
from wom_core.business.planner.source import MarketSource
from wom_core.errors import InputError
from wom_core.wording import count, significant

# From today's, unless the brief says otherwise: effects that were judged near today's figures say
# little about figures far from them.
_PRICE_REACH, _CAPACITY_REACH = 0.15, 0.5
_DAY_REACH = (0.2, 2.0)  # times the least and the most room of any day, as days differ widely
_PRICE_STEPS, _SPEND_STEPS = 60, 20  # in today's price, and in the most spend: at least so many
_MOST_RUNGS = 400  # bounds may be of any width

Rungs = Mapping[str, int]  # for some levers, a place on the ladder of each


@dataclass(frozen=True, eq=False)
class Limits:
    source: MarketSource

    @property
    def brief(self) -> Brief:
        return self.source.business.brief

    @cached_property
    def trial(self) -> Trial | None:
        """The adopted plan's, if it has begun, is being followed, and has periods left."""
        business, done = self.source.business, self.source.horizon.done
        adopted = business.adopted
        trial = adopted.setting.trial if adopted and self.brief.trials else None
        if not adopted or not trial or not trial.first <= done < trial.first + trial.periods - 1:
            return None
        used = {getattr(actual, trial.lever) for actual in business.actuals[trial.first - 1 :]}
        least, most = self.bounds[trial.amount_name]
        is_followed = used <= {trial.high, trial.low, None}
        is_locked = self._held_anyway.get(trial.amount_name) == "locked"
        is_allowed = not is_locked and least <= trial.low and trial.high <= most
        is_affordable = trial.lever == "price" or self.allows(adopted.setting)
        return trial if is_followed and is_allowed and is_affordable else None

    @cached_property
    def current(self) -> Setting:
        """As in the last tracked period, but for an amount that a trial set."""
        if self.trial and (adopted := self.source.business.adopted):
            name = self.trial.amount_name
            return replace(self.source.last_used, **{name: getattr(adopted.setting, name)})
        return self.source.last_used

    @property
    def _held_anyway(self) -> dict[str, str]:
        locked = (name for name in self.source.amounts if name in self.brief.locked)
        return self.source.held | dict.fromkeys(locked, "locked")

    @cached_property
    def held(self) -> dict[str, str]:
        """Levers that stay, and why: "locked", "not given", "no costs", "unknown" or "trial"."""
        would_spoil_it = ("price", self.trial.amount_name) if self.trial else ()
        return dict.fromkeys(would_spoil_it, "trial") | self._held_anyway

    @cached_property
    def usual_bounds(self) -> dict[str, Range]:
        source = self.source
        capacity = source.today.capacity or significant(source.requests, 2)
        least, most = _around(capacity, _CAPACITY_REACH)
        if rooms := list(filter(None, source.today.week or ())):
            least, most = significant(_DAY_REACH[0] * min(rooms), 12), _DAY_REACH[1] * max(rooms)
        elif step := source.horizon.own_step:  # one step either way, however large it is
            least = min(least, capacity - step) if step < capacity else least
            most = max(most, capacity + step)
        return {
            "price": _around(source.today.price, _PRICE_REACH),
            "capacity": (max(least, source.capacity_reach[0]), min(most, source.capacity_reach[1])),
            "quiet_spend": source.usual_spends,
            "campaign_spend": source.usual_spends,
        }

    @cached_property
    def bounds(self) -> dict[str, Range]:
        """Where a campaign's spend is not searched, its upper limit is the most to spend at all."""
        stated = dict(self.brief.bounds)
        bounds = self.usual_bounds | stated
        if "campaign_spend" in stated.keys() - self.source.amounts and "quiet_spend" not in stated:
            most = stated["campaign_spend"][1]
            bounds["quiet_spend"] = (min(bounds["quiet_spend"][0], most), most)
        (least, most), (floor, ceiling) = bounds["capacity"], self.source.capacity_reach
        if least > ceiling or most < floor:
            fact = f"at most {count(ceiling)}" if least > ceiling else f"at least {count(floor)}"
            raise InputError(
                f"Your set-up says that capacity is {fact}. Change that, or its limits here.",
                "capacity",
            )
        return bounds | {"capacity": (max(least, floor), min(most, ceiling))}

    def step(self, name: str) -> float:
        least, most = self.bounds[name]
        if name == "capacity":
            return self.source.horizon.capacity_step((least, most))
        if name != "price":
            return round_step(most / _SPEND_STEPS)
        step = round_step(min(max(self.source.today.price, least), most) / _PRICE_STEPS)
        coin = 10.0**-self.source.business.terms.decimals
        return max(step, coin) if most >= 20 * coin else step  # a tiny price needs finer steps

    def ladder(self, name: str) -> list[float]:
        """The values that a lever may take, were it not held."""
        if name == "capacity" and self.source.today.week:
            return list(self._weeks)
        named = getattr(self.source.today, name), getattr(self.current, name)
        return self._rungs(name, named, self.source.horizon.steps_from)

    def _rungs(
        self, name: str, named: Iterable[float | None], origin: float, when: str = ""
    ) -> list[float]:
        least, most = self._within_the_possible(name)
        if name == "capacity" and (step := self.source.horizon.own_step) and origin:
            first = origin + step * math.ceil((least - origin) / step - ROUNDING)
            if first > most:
                raise InputError(
                    f"Capacity comes in steps of {count(step)}, and{when} none lies within its "
                    f"limits. Let it be as much as {count(first)}.",
                    name,
                )
            return rungs_between(least, most, step, origin=origin)
        stated: tuple[float, ...] = dict(self.brief.bounds).get(name, ())
        if name == "capacity":
            stated = (*stated, *self.source.capacity_reach)
        return rungs_between(least, most, self.step(name), *stated, *named)

    @cached_property
    def day_ladders(self) -> list[list[float]]:
        """Where each day has a capacity of its own, the values that each may take."""
        ladders, fixed = [], self.brief.week or (0,) * 7
        weeks = self.source.today.week or (), self.current.week or (), fixed
        for day, first, last, wanted in zip(DAYS, *weeks, strict=False):
            if not first or "capacity" in self.held:
                ladders.append([last])
            else:
                rungs = self._rungs("capacity", (first, last), first, f" on {day}")
                ladders.append([rungs[nearest(rungs, wanted)]] if wanted else rungs)
        return ladders

    @cached_property
    def _weeks(self) -> dict[float, Rooms]:
        assert self.source.belief
        return best_weeks(self.source.belief, self.day_ladders)

    def with_capacity(self, setting: Setting, capacity: float | None) -> Setting:
        """At that rung of its ladder, which for a week stands for a capacity on each day."""
        if capacity is None or not self.source.today.week:
            return replace(setting, capacity=capacity)
        return setting.with_week(self._weeks[capacity])

    def _within_the_possible(self, name: str) -> Range:
        (least, most), (floor, ceiling) = self.bounds[name], self.source.possible(name)
        if name == "price":
            if most <= (costs := self.source.costs.serving + self.source.costs.capacity):
                raise InputError(
                    f"The price must be above {self.source.business.terms.money(costs)} to cover "
                    "the costs of a customer. Raise its upper limit.",
                    name,
                )
            self.source.check_price(least)
        if least > ceiling:
            why = "to fit the market" if name == "capacity" else "where the model ends"
            raise InputError(
                f"{AMOUNTS[name]} must be at most {ceiling:,.6g}, {why}. Change its limits.", name
            )
        return max(least, floor), min(max(most, floor), ceiling)

    @cached_property
    def ladders(self) -> dict[str, list[float]]:
        """For each lever that the search moves, its values in rising order."""
        kept = vars(self.current) | {"capacity": self._steady_capacity}
        ladders = {
            name: [kept[name]] if name in self.held else self.ladder(name)
            for name in self.source.amounts
        }
        lowest, highest = self.source.price_reach
        covered = [price for price in ladders["price"] if lowest <= price <= highest]
        return ladders | {
            "price": covered or ladders["price"],
            "quiet_spend": self._affordable(ladders["quiet_spend"]),
            **self.source.campaign_ladders(),
        }

    @property
    def _steady_capacity(self) -> float:
        return self.current.capacity or self.source.requests

    def _affordable(self, spends: list[float]) -> list[float]:
        """Once periods are tracked the money may be gone, and then the least spend has to do."""
        (least, *more), horizon, budget = spends, self.source.horizon, self.brief.budget
        needed = least * np.count_nonzero(horizon.ahead.open)
        if budget is not None and needed > budget * (1 + ROUNDING) and not horizon.done:
            money = self.source.business.terms.money(needed)
            raise InputError(
                f"The least ads that are allowed need a budget of at least {money}. Raise the cap "
                "on ad spend, or let the spend go lower.",
                "budget",
            )
        steady = self.source.today
        return [least, *(s for s in more if self.allows(replace(steady, quiet_spend=s)))]

    def allows(self, setting: Setting) -> bool:
        """The budget holds for the plan ahead, and for the first plan with what was spent of it."""
        if (budget := self.brief.budget) is None:
            return True
        spends, done = levers_of(setting, self.source.horizon).ad_spend, self.source.horizon.done
        spent = sum(actual.ad_spend or 0 for actual in self.source.business.actuals[:done])
        of_the_first = spent + spends[: len(spends) - done].sum() if done < len(spends) else 0
        return max(spends.sum(), of_the_first) <= budget * (1 + ROUNDING)

    def forms(self) -> Iterator[Setting]:
        """The current amounts in each form, the simpler first."""
        bounds = self.usual_bounds if "campaign_spend" in self.brief.locked else self.bounds
        for staffing in self._staffings():
            steady = replace(
                self.current,
                capacity=None if staffing == "flexible" else self._steady_capacity,
                season=self.bounds["capacity"] if staffing == "season" else None,
            )
            yield steady
            if "timing" not in self.brief.locked and self.held.get("quiet_spend") != "trial":
                yield from self.source.with_campaigns(steady, bounds["campaign_spend"][1])

    def _staffings(self) -> list[str]:
        """Flexible capacity costs nothing extra in the model, so it has to be asked for."""
        horizon, brief = self.source.horizon, self.brief
        if "capacity" in self.held:
            kinds: tuple[str, ...] = (self.current.staffing,)
        elif self.current.capacity is None and "capacity" not in dict(brief.bounds):
            kinds = brief.staffing or ("flexible",)
        else:
            kinds = brief.staffing or ("constant", "season")
        if len(set(horizon.busyness[horizon.ahead.open > 0].round(2))) <= 1:  # no season to follow
            kinds = tuple("constant" if kind == "season" else kind for kind in kinds)
        return list(dict.fromkeys(kinds))

    def rungs_of(self, form: Setting, like: Setting | None = None) -> dict[str, int]:
        """For each lever that makes a difference to a form, the rung nearest to that of `like`."""
        is_idle = {
            "capacity": form.capacity is None,
            "campaign_spend": form.rhythm == 0,
            "max_campaigns": not form.is_opening,
            "toll": form.rhythm is not None,
        }
        return {
            name: nearest(ladder, getattr(like, name, None) or getattr(form, name))
            for name, ladder in self.ladders.items()
            if not is_idle.get(name)
        }

    def at(self, form: Setting, rungs: Rungs) -> Setting | None:
        values = {name: self.ladders[name][rung] for name, rung in rungs.items()}
        if form.week and "capacity" not in self.held:
            form = self.with_capacity(form, values["capacity"])
        return self.source.completed(replace(form, **values))  # type: ignore[arg-type]

    def is_on_ladders(self, setting: Setting) -> bool:
        places = {
            name: (getattr(setting, name), self.ladders[name]) for name in self.rungs_of(setting)
        }
        if setting.week:
            del places["capacity"]
            places |= zip(DAYS, zip(setting.week, self.day_ladders, strict=True), strict=True)
        return all(value in ladder for value, ladder in places.values())

    def admits(self, setting: Setting) -> bool:
        """Whether the search could have chosen it."""
        has_form = setting.staffing in self._staffings()
        return has_form and self.is_on_ladders(setting) and self.allows(setting)


def nearest(ladder: list[float], value: float) -> int:
    return int(np.abs(np.array(ladder) - value).argmin())


def rungs_between(
    least: float, most: float, step: float, *named: float | None, origin: float = 0
) -> list[float]:
    """Steps counted from `origin`, and the `named` values, within the limits and rising."""
    coarser = round_step(2.5 * (most - least) / _MOST_RUNGS)  # round steps are up to 2.5 apart
    step = step * math.ceil(coarser / step) if origin else max(step, coarser)
    first = math.ceil((least - origin) / step - ROUNDING)
    last = math.floor((most - origin) / step + ROUNDING)
    rungs = [significant(origin + n * step, 12) for n in range(first, last + 1)]
    inside = {value for value in (*rungs, *named) if value is not None and least <= value <= most}
    return sorted(inside) or [most]


def _around(value: float, reach: float) -> Range:
    return significant(value * (1 - reach), 12), significant(value * (1 + reach), 12)
