"""The prior: how large each effect may be, and how demand's level behaves.

An effect θ is 0 with chance π, and otherwise lognormal: a spike and a slab. A judgement takes the
place of the published range. A history's estimate θ̂, with standard error s, then weighs it:

    p(θ | history) ∝ [π δ₀(θ) + (1 - π) Lognormal(θ; median, σ)] · t₈((θ - θ̂) / s)

That is worked out on a grid, and drawn from by its inverse distribution function.

The price elasticity's mean is 2.62 over 1,851 estimates, which are widely spread (Bijmolt, van
Heerde and Pieters, 2005). Advertising's is 0.12, and it is significantly positive in about half of
the estimates (Sethuraman, Tellis and Briesch, 2011). Every other number here is our own judgement.
"""

import math
from typing import NamedTuple

import numpy as np

from wom_core.business.answers import Answers, Measured, Pair
from wom_core.business.beliefs.effects import FEWER_SERVED, PRICE_RISE, Effects, Today
from wom_core.business.beliefs.learning import Level
from wom_core.business.beliefs.today import AD_SHARE
from wom_core.model.arrays import Floats

_GRID_POINTS = 800
# A history may overrule the prior: the slab never falls below this share of its peak. But it is
# never taken for exact: its error is at least this share of it, and has heavy tails.
_SLAB_FLOOR, _LEAST_ERROR, _FREEDOM = 1e-3, 0.03, 8


class Prior(NamedTuple):
    median: float
    sigma: float
    chance_of_none: float = 0.0

    def quantiles(self, shares: Floats, measured: Pair | None, most: float) -> Floats:
        """Of the posterior, on a grid from near 0 up to `most`."""
        if not self.median:
            return np.zeros(len(shares))
        values = np.geomspace(min(self.median / 100, most / 1000), most, _GRID_POINTS)
        slab = np.exp(-((np.log(values / self.median) / self.sigma) ** 2) / 2)
        slab += 0 if measured is None else _SLAB_FLOOR
        slab = (1 - self.chance_of_none) * slab / max(slab.sum(), 1e-300)
        values, chances = np.append(0, values), np.append(self.chance_of_none, slab)
        if measured is not None:
            estimate, error = measured
            error = max(error, _LEAST_ERROR * abs(estimate), 1e-4)
            chances *= student((values - estimate) / error, _FREEDOM)
        return quantiles(values, chances, shares)


def student(distance: Floats, freedom: float) -> Floats:
    """Student's t density, up to a factor."""
    return (1 + distance**2 / freedom) ** (-(freedom + 1) / 2)


def quantiles(values: np.ndarray, chances: Floats, shares: Floats) -> np.ndarray:
    """The values at which the chances, added up in order, reach each of the shares."""
    so_far = (chances + 1e-300).cumsum()
    return values[np.searchsorted(so_far, shares * so_far[-1]).clip(max=len(chances) - 1)]


PRICE = Prior(2.0, 0.65, chance_of_none=0.02)  # its mean is about the published one
# The published estimates are mostly of goods on a shelf. Those who wait for a firm mind less.
_PRICE_IN_A_DIARY = PRICE._replace(median=1.4)
_DOUBLED_ADS = Prior(0.04, 0.8, chance_of_none=0.25)  # the lasting lift from twice the spend
_TURNING_AWAY = Prior(0.8, 0.8, chance_of_none=0.25)  # wide, as we found no published figure
# Where the grids end. Ads may do 20 times their median, but at least double demand.
_MOST_PRICE, _MOST_TURNING_AWAY, _MOST_ADS, _ADS_REACH = 10.0, 4.0, 10.0, 20
# σ of a judgement: off by half or double about 1 time in 10, or 1 in 6 if it is of one period only.
_JUDGED, _JUDGED_SHORT_RUN = 0.4, 0.5

_AD_RESISTANCES, _AD_RESISTANCE = (0.4, 0.9), 0.65  # α and its middle: returns diminish
_MOST_SPEND_RATIO = 10  # the curve is not followed further from today's spend
_SMALL_BUDGET = 0.4  # the power by which ads do less, where they are under AD_SHARE of revenue
_NEW_FIRM_ADS = 1.5  # times as much, as nobody knows of it yet

_WEEKLY_MEMORY = (0.1, 0.7)  # w: word gets round in between a fortnight and a few months
_NEW_WEEKLY_MEMORY = (0.05, 0.3)  # a name takes months to make
_LEAST_MEMORY, _MOST_MEMORY = 1e-4, 0.95  # as the model's equations divide by w
# Managers judge what they see, which has most of the carry-over in it. So one period's ad lift may
# last to the larger of these multiples: of itself, and of the published median.
_CARRY_OVER, _OF_PUBLISHED = 1.15, 1.25


def published_price_range() -> float:
    """The width of the 90 % range of the elasticity, where nothing is known."""
    return float(np.ptp(PRICE.quantiles(np.array([0.05, 0.95]), None, _MOST_PRICE)))


def drawn_effects(
    answers: Answers, today: Today, weeks: float, shares: Floats, unevenness: Floats
) -> Effects:
    """From a row of `shares` (0 to 1) for each of the first five."""
    middle_memory = float(_memory(answers, today, weeks, np.array([0.5]))[0])
    price, ads, turning_away = effect_priors(answers, today, middle_memory)
    seen = answers.measured or Measured()
    campaign, doublings = None, _in_doublings(today)
    if seen.advertising:
        log_lift, error = seen.advertising
        campaign = doublings * math.expm1(min(log_lift, math.log(_ADS_REACH))), doublings * error
    least, most = (seen.ad_resistance,) * 2 if seen.ad_resistance else _AD_RESISTANCES
    most_ads = min(max(_ADS_REACH * ads.median, 1), _MOST_ADS)
    return Effects(
        price=price.quantiles(shares[0], seen.price, _MOST_PRICE),
        advertising=ads.quantiles(shares[1], campaign, most_ads),
        turning_away=turning_away.quantiles(shares[2], seen.turning_away, _MOST_TURNING_AWAY),
        ad_resistance=least + shares[3] * (most - least),
        memory=_memory(answers, today, weeks, shares[4]),
        unevenness=unevenness,
    )


def effect_priors(answers: Answers, today: Today, memory: float) -> tuple[Prior, Prior, Prior]:
    """Of price, ads and turning away. One period's effect lasts to 1 / `memory` times it."""
    price, ads, turning_away = PRICE, _published_ads(answers, today), _TURNING_AWAY
    if answers.wait:
        price = _PRICE_IN_A_DIARY
    if answers.price_drop is not None:
        price = Prior(answers.price_drop / PRICE_RISE, _JUDGED)
    if answers.lasting_ad_lift is not None:
        ads = _with_mean(answers.lasting_ad_lift, _JUDGED)
    elif answers.ad_lift is not None:
        ads = _with_mean(answers.ad_lift / memory, _JUDGED_SHORT_RUN)
    if answers.lasting_turnaway_drop is not None:
        elasticity = math.log(1 - answers.lasting_turnaway_drop) / math.log(1 - FEWER_SERVED)
        turning_away = Prior(elasticity, _JUDGED)
    elif answers.turnaway_drop is not None:
        turning_away = Prior(answers.turnaway_drop / FEWER_SERVED / memory, _JUDGED_SHORT_RUN)
    return price, ads, turning_away


def _with_mean(mean: float, sigma: float) -> Prior:
    """So that the gain which is promised of ads is the one that the answer implies."""
    return Prior(mean * math.exp(-(sigma**2) / 2), sigma)


def _in_doublings(today: Today) -> float:
    """A campaign's effect over that of doubling today's spend."""
    ratio = min(today.campaign_spend / today.ad_spend, _MOST_SPEND_RATIO) if today.ad_spend else 2
    return (ratio**_AD_RESISTANCE - 1) / (2**_AD_RESISTANCE - 1)


def _published_ads(answers: Answers, today: Today) -> Prior:
    """A campaign's effect."""
    of_revenue = (today.ad_spend or today.campaign_spend) / (today.price * today.requests)
    scale = min(of_revenue / AD_SHARE, 1) ** _SMALL_BUDGET if answers.price else 1
    scale *= _in_doublings(today) * (_NEW_FIRM_ADS if answers.is_new else 1)
    return _DOUBLED_ADS._replace(median=_DOUBLED_ADS.median * scale)


def _memory(answers: Answers, today: Today, weeks: float, shares: Floats) -> Floats:
    """w: uniform for a week, and compounded for a period.

    It is raised where a judgement of one period, times 1 / w, would otherwise be beyond belief.
    """
    if answers.measured and answers.measured.memory is not None:
        return np.full(len(shares), answers.measured.memory).clip(_LEAST_MEMORY)
    least, most = _NEW_WEEKLY_MEMORY if answers.is_new else _WEEKLY_MEMORY
    memory = 1 - (1 - (least + shares * (most - least))) ** weeks
    if lift := answers.ad_lift:
        lasting = max(_CARRY_OVER * lift, _OF_PUBLISHED * _published_ads(answers, today).median)
        memory = np.maximum(memory, lift / lasting)
    drop = (answers.turnaway_drop or 0) / FEWER_SERVED
    return np.maximum(memory, drop / _MOST_TURNING_AWAY).clip(_LEAST_MEMORY, _MOST_MEMORY)


# The level of demand, as `learning.py` models it. Each is a standard deviation of log demand.
_NOISE = Prior(0.045, 0.5)  # new in each period, beyond that of counts
_WEEKLY_DRIFT = Prior(0.015, 0.6)  # about 11 % in a year
_UNTOLD_SEASON = 1.4  # times that drift, for a season that nobody mentioned
# Today's requests are recalled with this error, and as the mean of so many noisy periods.
_RECALL_ERROR, _PERIODS_RECALLED, _MOST_VARIANCE = 0.05, 4, 0.3
_NEW_FIRM_ERROR, _NEW_FIRM_ERROR_UNTOLD = 0.35, 0.5  # with its own guess of its size, and without
_OPENING_SHARE = Prior(0.08, 0.7)  # of its later requests, that a new business has at first


def drawn_level(
    answers: Answers, today: Today, weeks: float, z_noise: Floats, z_drift: Floats
) -> Level:
    """From two standard normal draws for each market."""
    ones = np.ones(len(z_noise))
    noise, counting = (_NOISE.median * np.exp(_NOISE.sigma * z_noise)) ** 2, 1.0
    if answers.noise is not None:  # it includes the noise of counts, as far as it goes
        counting = min(answers.noise**2 * today.requests, 1)
        noise = max(answers.noise**2 - counting / today.requests, 0) * ones

    knows_season = answers.market_index or answers.measured
    drift = _WEEKLY_DRIFT.median * weeks**0.5 * (1 if knows_season else _UNTOLD_SEASON)
    if answers.measured:  # a calm past is only half a promise of a calm future
        drift, error = max(answers.measured.drift, drift / 2), answers.measured.level_error
    elif answers.is_new:
        error = _NEW_FIRM_ERROR if answers.expected_requests else _NEW_FIRM_ERROR_UNTOLD
    else:
        of_a_period = min(np.median(noise) + counting / today.requests, _MOST_VARIANCE)
        recalled = _PERIODS_RECALLED * (len(answers.week.open_days) if answers.week else 1)
        error = float(np.sqrt(_RECALL_ERROR**2 + of_a_period / recalled))
    return Level(
        mean=0 * ones,
        variance=error**2 * ones,
        drift=(drift * np.exp(_WEEKLY_DRIFT.sigma * z_drift)) ** 2,
        noise=noise,
        counting=counting * ones,
    )


def opening_share(z: Floats | float = 0.0) -> Floats:
    return _OPENING_SHARE.median * np.exp(_OPENING_SHARE.sigma * z)
