"""How large each effect may be: its published range, narrowed by a judgement and by a history.

The price elasticity's mean is 2.62 over 1,851 estimates, which are widely spread (Bijmolt, van
Heerde and Pieters, 2005). Advertising's is 0.12, and it is significantly positive in about half of
the estimates (Sethuraman, Tellis and Briesch, 2011). We found no such figure for turning customers
away, so that range is our own, and wide.
"""

import math
from typing import NamedTuple

import numpy as np

from wom_core.business.answers import Answers, Pair
from wom_core.business.beliefs.effects import FEWER_SERVED, PRICE_RISE, Effects, Today
from wom_core.business.beliefs.today import AD_SHARE
from wom_core.model.arrays import Floats, Ints

AD_RESISTANCE, _AD_RESISTANCES = 0.65, (0.4, 0.9)  # further spend does less and less
_WEEKLY_MEMORY, _MOST_MEMORY = (0.1, 0.7), 0.95
_NEW_WEEKLY_MEMORY = (0.05, 0.3)  # a name takes months to make
_JUDGED, _JUDGED_SHORT_RUN = 0.4, 0.5  # off by half or double about one time in ten
_CARRY_OVER = 1.15  # that an ad's judged effect may be credited with, beyond the published range


class Range(NamedTuple):
    """Lognormal, with some chance of no effect at all."""

    median: float
    spread: float
    none: float = 0.0

    def quantiles(self, shares: Floats, measured: Pair | None, most: float) -> Floats:
        """After weighing a measurement, which can also pull it far from where it was expected."""
        if not self.median:
            return np.zeros(len(shares))
        values = np.geomspace(min(self.median / 100, most / 1000), most, 800)
        distance = np.log(values / self.median) / self.spread
        chances = np.exp(-(distance**2) / 2) + 1e-3 * (measured is not None)
        chances = np.append(self.none, (1 - self.none) * chances / max(chances.sum(), 1e-300))
        values = np.append(0, values)
        if measured is not None:
            estimate, error = measured
            chances *= student((values - estimate) / max(error, 0.03 * abs(estimate), 1e-4), 8)
        return quantiles(values, chances, shares)


def student(distance: Floats, freedom: float) -> Floats:
    """Student's t density, up to a factor."""
    return (1 + distance**2 / freedom) ** (-(freedom + 1) / 2)


def places(chances: Floats, shares: Floats) -> Ints:
    """Where the chances, added up in order, reach each of the shares."""
    so_far = (chances + 1e-300).cumsum()
    return np.searchsorted(so_far, shares * so_far[-1]).clip(max=len(chances) - 1)


def quantiles(values: Floats, chances: Floats, shares: Floats) -> Floats:
    return values[places(chances, shares)]


PRICE = Range(2.0, 0.65, none=0.02)
_DOUBLED_ADS = Range(0.04, 0.8, none=0.25)
_TURNING_AWAY = Range(0.8, 0.8, none=0.25)
_MOST_TURNING_AWAY = 4.0


def _in_doublings(today: Today) -> float:
    """A campaign's effect over that of doubling today's spend."""
    times = min(today.campaign_spend / today.ad_spend, 10) if today.ad_spend else 2
    return (times**AD_RESISTANCE - 1) / (2**AD_RESISTANCE - 1)


def _published_ads(answers: Answers, today: Today) -> Range:
    """A campaign's effect. It is smaller where the spend is a small share of revenue."""
    spend = (today.ad_spend or today.campaign_spend) / (today.price * today.requests)
    scale = min(spend / AD_SHARE, 1) ** 0.4 if answers.price else 1
    scale *= _in_doublings(today) * (1.5 if answers.is_new else 1)
    return _DOUBLED_ADS._replace(median=_DOUBLED_ADS.median * scale)


def memory(answers: Answers, today: Today, weeks: float, shares: Floats) -> Floats:
    """w: how fast reputation follows. An effect lasts about 1 / w times its first period's.

    A judgement of one period is not multiplied past what the published range would give anyway.
    """
    if answers.measured and answers.measured.memory is not None:
        return np.full(len(shares), answers.measured.memory).clip(1e-4)
    least, most = _NEW_WEEKLY_MEMORY if answers.is_new else _WEEKLY_MEMORY
    weight = 1 - (1 - (least + shares * (most - least))) ** weeks
    if lift := answers.ad_lift:
        lasting = max(_CARRY_OVER * lift, 1.25 * _published_ads(answers, today).median)
        weight = np.maximum(weight, lift / lasting)
    drop = (answers.turnaway_drop or 0) / FEWER_SERVED
    return np.maximum(weight, drop / _MOST_TURNING_AWAY).clip(1e-4, _MOST_MEMORY)


def ranges(answers: Answers, today: Today, weight: float) -> tuple[Range, Range, Range]:
    """Of price, advertising and turning away, as in `Effects`. `weight` is the middle memory."""
    price, ads, turning = PRICE, _published_ads(answers, today), _TURNING_AWAY
    if answers.price_drop is not None:
        price = Range(answers.price_drop / PRICE_RISE, _JUDGED)
    if answers.lasting_ad_lift is not None:
        ads = _with_mean(answers.lasting_ad_lift, _JUDGED)
    elif answers.ad_lift is not None:
        ads = _with_mean(answers.ad_lift / weight, _JUDGED_SHORT_RUN)
    if answers.lasting_turnaway_drop is not None:
        turning = Range(elasticity_for(answers.lasting_turnaway_drop), _JUDGED)
    elif answers.turnaway_drop is not None:
        turning = Range(answers.turnaway_drop / FEWER_SERVED / weight, _JUDGED_SHORT_RUN)
    return price, ads, turning


def _with_mean(mean: float, spread: float) -> Range:
    """So that the gain which is promised of ads is the one that the answer implies."""
    return Range(mean * math.exp(-(spread**2) / 2), spread)


def elasticity_for(lasting_turnaway_drop: float) -> float:
    return math.log(1 - lasting_turnaway_drop) / math.log(1 - FEWER_SERVED)


def drawn_effects(
    answers: Answers, today: Today, weeks: float, shares: Floats, unevenness: Floats
) -> Effects:
    """From a row of `shares` (0 to 1) for each of the first five."""
    middle = float(memory(answers, today, weeks, np.array([0.5]))[0])
    price, ads, turning = ranges(answers, today, middle)
    seen = answers.measured
    doubled, times = seen.advertising if seen else None, _in_doublings(today)
    campaign = doubled and (times * math.expm1(min(doubled[0], 3)), times * doubled[1])
    least, most = (seen.ad_resistance,) * 2 if seen and seen.ad_resistance else _AD_RESISTANCES
    return Effects(
        price.quantiles(shares[0], seen.price if seen else None, 10),
        ads.quantiles(shares[1], campaign, min(max(20 * ads.median, 1), 10)),
        turning.quantiles(shares[2], seen.turning_away if seen else None, _MOST_TURNING_AWAY),
        least + shares[3] * (most - least),
        memory(answers, today, weeks, shares[4]),
        unevenness,
    )
