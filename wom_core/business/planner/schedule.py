"""A setting spelled out: its price, capacity and ad spend in each period of the plan."""

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.learning import Levers
from wom_core.business.beliefs.today import Calendar
from wom_core.business.levers import Range, Setting
from wom_core.business.planner.ladders import round_step
from wom_core.model.arrays import Flags, Floats


def capacity_step(belief: Belief, limits: Range) -> float:
    """The business's own, or else about a fiftieth, in whole customers."""
    middle = sum(limits) / 2
    return belief.answers.capacity_step or max(round_step(middle / 50), float(middle >= 1))


def campaigns_in(setting: Setting, first: int, periods: int) -> Flags:
    """A business has campaigns only to open with. `first` counts from 0."""
    return np.arange(first, first + periods) < (setting.max_campaigns or 0) * setting.is_opening


def levers_of(setting: Setting, belief: Belief, periods: int | None = None) -> Levers:
    """From the coming period on. Nothing is staffed or spent in a closed one."""
    periods = periods or belief.answers.periods
    calendar = belief.calendar.window(belief.done, periods)
    is_campaign = campaigns_in(setting, belief.done, periods)
    spend = np.where(
        is_campaign, max(setting.campaign_spend, setting.quiet_spend), setting.quiet_spend
    )
    price = np.full(periods, setting.price)
    if trial := setting.trial:
        for period, amount in trial.amounts.items():
            if 0 <= (t := period - 1 - belief.done) < periods:
                (price if trial.lever == "price" else spend)[t] = amount
    return Levers(price, _capacities(setting, belief, calendar), spend * (calendar.open > 0))


def _capacities(setting: Setting, belief: Belief, calendar: Calendar) -> Floats:
    if setting.capacity is None:
        return np.full(len(calendar.open), np.inf)
    if not setting.season or not belief.ahead.open.any():
        return setting.capacity * calendar.capacity
    ahead, is_open = belief.ahead, belief.ahead.open > 0
    each = ahead.capacity[is_open].mean() / belief.busyness[is_open].mean()
    busyness = np.append(
        belief.busyness, calendar.demand[len(is_open) :] / calendar.open[len(is_open) :].clip(1e-9)
    )
    wanted = setting.capacity * each * busyness[: len(calendar.open)]
    step = capacity_step(belief, setting.season)
    on = (belief.today.capacity or 0) if belief.answers.capacity_step else 0
    least, most = (end * calendar.capacity - on for end in setting.season)
    lowest, highest = np.ceil(least / step - 1e-9) * step, np.floor(most / step + 1e-9) * step
    rounded = (np.round((wanted - on) / step) * step).clip(lowest, highest).clip(least, most)
    return (on + rounded) * (calendar.open > 0)
