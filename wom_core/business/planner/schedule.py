"""A setting spelled out: its price, capacity and ad spend in each period of the plan."""

import math
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.today import Calendar, Levers
from wom_core.business.levers import Range, Setting
from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.wording import significant

ROUNDING = 1e-9  # keeps an amount that is exactly at a limit inside it
_CAPACITY_STEPS = 50  # in the usual capacity, as a change of under 2 % is not worth making


class Horizon(NamedTuple):
    """The periods that a plan covers, and the steps in which they can be staffed."""

    done: int  # the periods before it, which are tracked
    periods: int
    calendar: Calendar  # from period 1
    busyness: Floats  # of each of its periods: what a capacity that follows demand is scaled by
    own_step: float | None = None  # of capacity, such as one therapist's
    steps_from: float = 0.0  # the capacity from which those steps are counted
    whole_from: float = 1.0  # the capacity from which it is counted in whole customers
    days: Ints | None = None  # each period's weekday, where each has a capacity of its own

    @property
    def ahead(self) -> Calendar:
        return self.calendar.window(self.done, self.periods)

    def capacity_step(self, bounds: Range) -> float:
        middle = sum(bounds) / 2
        smallest = 1.0 if middle >= self.whole_from else 0.0
        return self.own_step or max(round_step(middle / _CAPACITY_STEPS), smallest)


def round_step(size: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is at most `size`."""
    power = 10.0 ** math.floor(math.log10(max(size, 1e-6)))
    return significant(power * max(n for n in (1, 2, 5) if n * power <= max(size, power)), 1)


def opening_campaigns(setting: Setting, done: int, periods: int) -> Flags:
    """Which of the periods after those that are `done` have one."""
    count = (setting.max_campaigns or 0) if setting.is_opening else 0
    return np.arange(done, done + periods) < count


def levers_of(setting: Setting, horizon: Horizon, campaigns: Flags | None = None) -> Levers:
    """From the coming period on. The `campaigns` are by default those that it opens with."""
    if campaigns is None:
        campaigns = opening_campaigns(setting, horizon.done, horizon.periods)
    quiet = setting.quiet_spend
    spend = np.where(campaigns, max(setting.campaign_spend, quiet), quiet)
    price = np.full(len(campaigns), setting.price)
    if trial := setting.trial:
        for period, amount in trial.amounts.items():
            if 0 <= (t := period - 1 - horizon.done) < len(campaigns):
                (price if trial.lever == "price" else spend)[t] = amount
    calendar = horizon.calendar.window(horizon.done, len(campaigns))
    return Levers(price, _capacities(setting, horizon, calendar), spend * (calendar.open > 0))


def _capacities(setting: Setting, horizon: Horizon, calendar: Calendar) -> Floats:
    """One that follows the season has the same mean as a constant one, before it is rounded."""
    if setting.capacity is None:
        return np.full(len(calendar.open), np.inf)
    ahead = horizon.ahead
    is_open = ahead.demand > 0
    if setting.week and horizon.days is not None:
        days = horizon.days[horizon.done :][: len(calendar.open)]
        usual = np.array(setting.week)[days] * (calendar.open > 0)
        return _in_season(usual, setting.season, horizon) if setting.season else usual
    if not setting.season or not is_open.any():
        return setting.capacity * calendar.capacity
    scale = ahead.capacity[is_open].mean() / horizon.busyness[is_open].mean()
    after_the_plan = calendar.season[horizon.periods :]
    busyness = np.append(horizon.busyness, after_the_plan)[: len(calendar.open)]
    wanted = setting.capacity * scale * busyness

    step, origin = horizon.capacity_step(setting.season), horizon.steps_from
    least, most = (end * calendar.capacity - origin for end in setting.season)
    lowest = np.ceil(least / step - ROUNDING) * step
    highest = np.floor(most / step + ROUNDING) * step
    rounded = (np.round((wanted - origin) / step) * step).clip(lowest, highest).clip(least, most)
    return (origin + rounded) * (calendar.demand > 0)


def _in_season(usual: Floats, bounds: Range, horizon: Horizon) -> Floats:
    """A usual week's capacities, each moved by whole steps as the season rises and falls."""
    busyness, is_open = horizon.busyness, horizon.ahead.demand > 0
    relative = busyness / busyness[is_open].mean() if is_open.any() else np.ones(len(busyness))
    relative = np.append(relative, np.ones(len(usual)))[: len(usual)]
    step = horizon.capacity_step(bounds)
    fewest, most = ((end - usual) / step for end in bounds)
    steps = np.round(usual * (relative - 1) / step)
    steps = steps.clip(np.ceil(fewest - ROUNDING).clip(max=0), np.floor(most + ROUNDING).clip(0))
    return (usual + step * steps) * (usual > 0)
