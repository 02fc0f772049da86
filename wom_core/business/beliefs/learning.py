"""What tracked periods teach: a weight for each market, and the level of demand in it.

Each market forecasts a period's requests from its levers and the service before it. A Kalman
filter follows its level, which drifts and now and then jumps, and the market's weight is the
likelihood of all its misses.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.effects import Columns, Today, market_at
from wom_core.business.beliefs.today import Calendar
from wom_core.business.record import Actual
from wom_core.model import period_step
from wom_core.model.arrays import Flags, Floats

_JUMP_CHANCE, _JUMP = 0.02, 0.25**2  # in a period, and the variance of one
_FREEDOM = 8  # of the misses, which have heavier tails than normal ones
_STUDENT = math.gamma((_FREEDOM + 1) / 2) / math.gamma(_FREEDOM / 2) / math.sqrt(math.pi)
_NOISE_PERIODS = 5  # that the first guess at the noise is worth
_ODD, _ODD_SHARE, _CONFIRMS = 3.5, 0.2, 2.0  # usual misses, a share of requests, usual misses
_LEAST_MARKETS = 80
REACH = 1.645  # standard deviations on either side of a 90 % range


class Level(NamedTuple):
    """Demand's level in logs, an entry a market. All but `mean` are variances."""

    mean: Floats
    variance: Floats
    drift: Floats  # added to the level each period
    noise: Floats  # new in each period, beyond that of counts
    counting: Floats  # over the requests expected, it is the noise of counts


class Levers(NamedTuple):
    """An entry a period. A flexible capacity is infinite."""

    price: Floats
    capacity: Floats
    ad_spend: Floats


class Lessons(NamedTuple):
    """An entry for each tracked period."""

    forecast: Floats  # a row each for the low end, the middle and the high end, as known before it
    turned_away: Floats  # as forecast then
    served: Floats  # as given, or else as the markets would have it
    taught: Flags
    odd: Flags  # far from the forecast, and not borne out by the next


def levers_in(actuals: Sequence[Actual], today: Today, calendar: Calendar) -> Levers:
    """A figure that is not known stays as it last was."""
    price, room, spend, rows = today.price, today.capacity or np.inf, today.ad_spend, []
    for actual, staffed in zip(actuals, calendar.capacity.tolist(), strict=False):
        capacity = room * staffed if staffed else 0.0 if room < np.inf else room
        if actual.status != "closed":
            price = actual.price or price
            spend = spend if actual.ad_spend is None else actual.ad_spend
            if actual.capacity:
                capacity, room = actual.capacity, actual.capacity / staffed if staffed else room
        rows.append((price, capacity, spend))
    return Levers(*np.array(rows).reshape(-1, 3).T)


def learn(
    columns: Columns,
    reputation: Floats,
    level: Level,
    today: Today,
    calendar: Calendar,
    actuals: Sequence[Actual],
) -> tuple[Floats, Level, Floats, Lessons]:
    """Each market's reputation, level and weight after the periods."""
    levers, count = levers_in(actuals, today, calendar), len(actuals)
    weights = np.full(len(reputation), 1 / len(reputation))
    taught, odd = np.zeros((2, count), dtype=bool)
    lessons = Lessons(np.zeros((3, count)), np.zeros(count), np.full(count, np.nan), taught, odd)
    markets, last_odd, middle = {}, None, np.median(columns["unevenness"], keepdims=True)
    for t, actual in enumerate(actuals):
        price, room, spend = (own[t] for own in levers)
        if (price, spend) not in markets:
            markets[price, spend] = market_at(columns, price, spend)
        market = markets[price, spend]
        if room < np.inf:  # an unevenness for each market would only slow this down
            market = market._replace(
                capacity=np.array(room * (calendar.open[t] or 1)), unevenness=middle
            )
        lifted = period_step.advertise(reputation, market.lift)
        demand = period_step.demand_at(lifted, market.size, market.threshold)
        # Not known to be closed, a period that the calendar calls so is taken as a usual one.
        busy = calendar.demand[t] or float(bool(actual.requests))
        expected = np.maximum(demand * busy * np.exp(level.mean), 1e-3 * today.requests)
        new = level.noise + level.counting / (expected + 1) + 1e-6
        forecast = np.log(expected)
        mean = weights @ forecast
        spread = np.sqrt(weights @ ((forecast - mean) ** 2 + level.variance + new))
        lessons.forecast[:, t] = bool(busy) * np.exp(mean + REACH * spread * np.arange(-1, 2))
        asked = np.array([lessons.forecast[1, t]])
        lessons.turned_away[t] = (asked - period_step.serve(market, asked)[0])[0]

        if actual.is_usual:
            requests = np.array([actual.requests or 0.0])
            half = min(0.5, today.requests / 100)  # keeps the log of a small count finite
            miss = np.log(requests + half) - np.log(expected + half)
            off = float(weights @ miss)
            confirms = last_odd is not None and off * last_odd[1] > _CONFIRMS * spread
            if confirms and last_odd:
                odd[last_odd[0]] = False
            is_far = abs(off) > max(_ODD * spread, _ODD_SHARE) or not calendar.demand[t]
            odd[t] = is_far and not confirms and actual.status != "usual"
            last_odd = (t, np.sign(off)) if odd[t] else None
            taught[t] = not odd[t] and bool(calendar.demand[t])
            served = period_step.serve(market, requests)[0]
            lessons.served[t] = served[0] if actual.served is None else actual.served
        if taught[t]:
            chance = 0.5 if is_far or confirms else _JUMP_CHANCE
            level, likelihood = _updated(level, miss, new, chance, taught.sum())
            weights = weights * likelihood + 1e-300
            weights /= weights.sum()
            asked, served = requests, lessons.served[t : t + 1]
        else:
            served = asked - lessons.turned_away[t]
        if busy and actual.status != "closed":
            reputation = period_step.reputation_after(market, lifted, asked, served)
        level = level._replace(variance=level.variance + level.drift)
    return reputation, level, _tempered(weights), lessons


def _tempered(weights: Floats) -> Floats:
    """Flattened until enough markets count. A few alone would give ranges that are too narrow."""
    while 1 / (weights**2).sum() < _LEAST_MARKETS:
        weights = weights**0.85 / (weights**0.85).sum()
    return weights


def _updated(
    level: Level, miss: Floats, new: Floats, jump_chance: float, seen: int
) -> tuple[Level, Floats]:
    """The level after a miss, which is chance or a jump, and the likelihood of that miss."""
    usual, squared = level.variance + new, miss**2
    scale = usual * (_FREEDOM - 2)
    by_chance = (
        (1 - jump_chance)
        * _STUDENT
        / np.sqrt(scale)
        / (1 + squared / scale) ** ((_FREEDOM + 1) / 2)
    )
    wide = usual + _JUMP
    by_jump = jump_chance / np.sqrt(2 * np.pi * wide) * np.exp(-squared / (2 * wide))
    likelihood = by_chance + by_jump
    jumped = by_jump / likelihood
    slow, fast = level.variance / usual, (level.variance + _JUMP) / wide
    gain = slow + jumped * (fast - slow)
    variance = gain * new + jumped * (1 - jumped) * (fast - slow) ** 2 * squared
    surprise = (1 - jumped) * (np.minimum(squared, 9 * usual) - usual) * (new / usual) ** 2
    noise = np.maximum(level.noise + surprise / (_NOISE_PERIODS + min(seen, 30)), level.noise / 2)
    return level._replace(mean=level.mean + gain * miss, variance=variance, noise=noise), likelihood
