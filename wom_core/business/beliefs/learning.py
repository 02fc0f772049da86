"""What tracked periods teach: a weight for each market, and the level of demand in it.

Market i expects D_it requests in period t, from that period's levers and the service before it.
What it misses in logs follows a local level model (Durbin and Koopman, 2012, chapter 2):

    log requests_t = log D_it + μ_t + ε_t       ε_t has variance r = noise + counting / D_it
    μ_t = μ_t-1 + η_t + a rare jump             η_t has variance q = drift, and a jump J

A Kalman filter in each market follows μ, with mean m and variance P. With the innovation
v = log requests - log D - m, the period is explained either by chance or by a jump:

    by chance   variance F₀ = P + r         gain K₀ = P / F₀          density: Student's t
    by a jump   variance F₁ = P + J + r     gain K₁ = (P + J) / F₁    density: normal

With π the posterior chance of a jump, the two are merged into one normal with the same moments, as
in the multi-process filter of Harrison and Stevens (1976):

    K = K₀ + π (K₁ - K₀)      m ← m + K v      P ← K r + π (1 - π) (K₁ - K₀)² v² + q

The markets are an importance sample from the prior, so each weight is multiplied by the density of
v. The jump keeps an outside shock from being taken for the effect of a lever.

In a diary, D_it is the bookings at that period's wait, so the weights learn patience too.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from wom_core.business.beliefs.diary import Diary
from wom_core.business.beliefs.effects import Columns, Today, market_at
from wom_core.business.beliefs.today import Calendar, Levers, levers_in
from wom_core.business.beliefs.week import Weekdays
from wom_core.business.record import Actual
from wom_core.model import period_step
from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.period_step import Market

_JUMP_CHANCE, _JUMP_VARIANCE = 0.02, 0.25**2  # about once in 50 periods, and by a quarter
_SUSPECTED_JUMP_CHANCE = 0.5  # where a period is far off, and yet is to be believed
_FREEDOM = 8  # of Student's t, as real weeks have heavier tails than normal ones
_STUDENT = math.gamma((_FREEDOM + 1) / 2) / math.gamma(_FREEDOM / 2) / math.sqrt(math.pi)
# The noise is learned as a running mean, in which the prior is worth the first number of periods.
# The second caps its memory, so that it can still change.
_NOISE_PRIOR, _NOISE_MEMORY = 5, 30
_WINSOR = 3  # standard deviations, past which an innovation says no more about the noise
# An outlier is this many standard deviations off (1 period in 2,000, were they normal), and by
# enough to matter. The next period confirms it at the usual 5 % level.
_OUTLIER, _OUTLIER_SHARE, _CONFIRMS = 3.5, 0.2, 2.0
_FEW_REQUESTS = _OUTLIER**2 / 2  # where fewer are expected, a period with none is no outlier
_LEAST_EFFECTIVE_SIZE, _TEMPERING = 80, 0.85  # leaves about four markets in each 5 % tail
_Z90 = 1.645  # standard deviations on either side of a 90 % range


class Level(NamedTuple):
    """μ, demand's level in logs, an entry a market. All but `mean` are variances."""

    mean: Floats  # m
    variance: Floats  # P
    drift: Floats  # q
    noise: Floats  # new in each period, beyond that of counts
    counting: Floats  # 1 if requests are Poisson counts, and less if they are steadier

    def noise_at(self, expected: Floats | float) -> Floats:
        """r, where so many requests are expected."""
        return self.noise + self.counting / (expected + 1)


class Particles(NamedTuple):
    """What changes in each market as periods pass."""

    reputation: Floats
    level: Level
    weights: Floats


class Lessons(NamedTuple):
    """An entry for each tracked period."""

    levers: Levers  # as they were used
    forecast: Floats  # a row each for the low end, the middle and the high end, as known before it
    turned_away: Floats  # as forecast then
    served: Floats  # as given, or else as the markets would have it
    taught: Flags
    odd: Flags  # far from the forecast, and not borne out by the next

    @classmethod
    def blank(cls, levers: Levers) -> Self:
        count = len(levers.price)
        forecast, turned_away, served = np.zeros((3, count)), np.zeros(count), np.zeros(count)
        taught, odd = np.zeros((2, count), dtype=bool)
        return cls(levers, forecast, turned_away, served + np.nan, taught, odd)


def learn(
    particles: Particles,
    columns: Columns,
    today: Today,
    calendar: Calendar,
    actuals: Sequence[Actual],
    earlier: Lessons | None,
    *,
    week: Weekdays | None,
    days: Ints,
    diary: Diary | None,
) -> tuple[Particles, Lessons]:
    """For each period: forecast it, judge whether to believe it, update, and move on.

    With `earlier` lessons, the particles have already been through those periods.
    """
    reputation, level, weights = particles
    lessons = Lessons.blank(levers_in(actuals, today, calendar))
    first, judge = len(earlier.odd) if earlier else 0, _OutlierJudge(lessons.odd)
    for whole, part in zip(lessons[1:], earlier[1:] if earlier else (), strict=False):
        whole[..., :first] = part
    markets = _markets_in(columns, lessons.levers, calendar, first)
    for t, (actual, market) in enumerate(zip(actuals[first:], markets, strict=True), first):
        market = week.on(days[t], market) if week else market
        willing = diary.willing(diary.booked[t], lessons.levers.capacity[t]) if diary else None
        # A period that was to be closed, but had requests, is taken for one of the usual size.
        was_to_open = bool(calendar.demand[t])
        season = calendar.demand[t] if was_to_open else float(bool(actual.requests))
        lifted = period_step.advertise(reputation, market.lift)
        demand = period_step.demand_at(lifted, market.size, market.threshold) * season
        demand = demand if willing is None else demand * willing
        forecast = _forecast(demand, level, weights, today.least_requests)
        lessons.forecast[:, t] = forecast.interval if season else 0
        asked = lessons.forecast[1, t : t + 1]
        lessons.turned_away[t] = 0 if diary else (asked - period_step.serve(market, asked)[0])[0]
        served = asked - lessons.turned_away[t]

        is_quiet = actual.counts and not actual.status and 0 < asked[0] < _FEW_REQUESTS
        if actual.is_usual or is_quiet:
            requests = np.array([actual.requests or 0.0])
            fitting = period_step.serve(market, requests)[0][0]
            lessons.served[t] = fitting if actual.served is None else actual.served
            innovation = forecast.innovation(requests, today.requests)
            miss, is_vouched_for = float(weights @ innovation), actual.status == "usual"
            jump_chance = judge.jump_chance(t, miss, forecast.spread, was_to_open, is_vouched_for)
            if jump_chance is not None:
                lessons.taught[t] = True
                seen = int(lessons.taught.sum())
                level, density = _kalman_update(
                    level, innovation, forecast.noise, jump_chance, seen
                )
                weights = _normalised(weights * density + 1e-300)
                asked, served = requests, lessons.served[t : t + 1]

        if season and actual.status != "closed":
            if willing is not None:  # those who would not wait are the ones turned away
                asked, served = np.ones(1), willing
            reputation = period_step.reputation_after(market, lifted, asked, served)
        level = level._replace(variance=level.variance + level.drift)
    return Particles(reputation, level, _tempered(weights)), lessons


def _markets_in(
    columns: Columns, levers: Levers, calendar: Calendar, first: int
) -> Iterator[Market]:
    """Under each period's levers. They share one unevenness, which is learned on its own."""
    unevenness = np.median(columns["unevenness"], keepdims=True)
    at = lru_cache(8)(partial(market_at, columns))  # the same few prices and spends come again
    for price, capacity, spend, share in islice(
        zip(*levers, calendar.open, strict=False), first, None
    ):
        market = at(price, spend)
        if capacity < np.inf:
            room = np.array(capacity * (share or 1))
            market = market._replace(capacity=room, unevenness=unevenness)
        yield market


class _Forecast(NamedTuple):
    expected: Floats  # D exp(m), in each market
    noise: Floats  # r, in each market
    mean: float  # of log requests, over all the markets
    spread: float  # their standard deviation: between the markets, and within each

    @property
    def interval(self) -> Floats:
        return np.exp(self.mean + _Z90 * self.spread * np.arange(-1, 2))

    def innovation(self, requests: Floats, usual_requests: float) -> Floats:
        """v. Half a customer is added, as is usual, to keep the log of a small count finite.

        For none at all, v is the Poisson deviance residual, -√(2 D), in units of the count's noise.
        """
        if not requests[0]:
            return -np.sqrt(2 * self.expected / (self.expected + 1))
        half = min(0.5, usual_requests / 100)
        return np.log(requests + half) - np.log(self.expected + half)


def _forecast(demand: Floats, level: Level, weights: Floats, least: float) -> _Forecast:
    expected = np.maximum(demand * np.exp(level.mean), least)
    logs, noise = np.log(expected), level.noise_at(expected) + 1e-6
    mean = weights @ logs
    spread = np.sqrt(weights @ ((logs - mean) ** 2 + level.variance + noise))
    return _Forecast(expected, noise, float(mean), float(spread))


class _OutlierJudge:
    """One period far from its forecast may be a slip. A second on the same side is a new level."""

    def __init__(self, odd: Flags) -> None:
        self._odd = odd  # which it fills in
        self._suspect: tuple[int, float] | None = None  # the period before, if odd, and its side

    def jump_chance(
        self, t: int, miss: float, spread: float, was_to_open: bool, is_vouched_for: bool
    ) -> float | None:
        """The prior chance of a jump in this period; None if nothing is to be learned from it."""
        confirms = False
        if self._suspect and miss * self._suspect[1] > _CONFIRMS * spread:
            confirms, self._odd[self._suspect[0]] = True, False
        is_far = abs(miss) > max(_OUTLIER * spread, _OUTLIER_SHARE) or not was_to_open
        self._odd[t] = is_far and not confirms and not is_vouched_for
        self._suspect = (t, np.sign(miss)) if self._odd[t] else None
        if self._odd[t] or not was_to_open:
            return None
        return _SUSPECTED_JUMP_CHANCE if is_far or confirms else _JUMP_CHANCE


def _kalman_update(
    level: Level, v: Floats, r: Floats, jump_chance: float, seen: int
) -> tuple[Level, Floats]:
    """The level after the innovation v, and the density of v. The symbols are the module's."""
    f0 = level.variance + r
    f1 = f0 + _JUMP_VARIANCE
    scale = f0 * (_FREEDOM - 2)  # at which Student's t has the variance F₀
    tails = (1 + v**2 / scale) ** ((_FREEDOM + 1) / 2)
    by_chance = (1 - jump_chance) * _STUDENT / np.sqrt(scale) / tails
    by_jump = jump_chance / np.sqrt(2 * np.pi * f1) * np.exp(-(v**2) / (2 * f1))
    density = by_chance + by_jump
    jumped = by_jump / density  # π

    k0, k1 = level.variance / f0, (level.variance + _JUMP_VARIANCE) / f1
    gain = k0 + jumped * (k1 - k0)
    variance = gain * r + jumped * (1 - jumped) * (k1 - k0) ** 2 * v**2
    # A step of online EM: given v, the mean of ε² is r + (v² - F₀) (r / F₀)².
    excess = (1 - jumped) * (np.minimum(v**2, _WINSOR**2 * f0) - f0) * (r / f0) ** 2
    noise = level.noise + excess / (_NOISE_PRIOR + min(seen, _NOISE_MEMORY))
    noise = np.maximum(noise, level.noise / 2)  # which keeps it above 0
    return level._replace(mean=level.mean + gain * v, variance=variance, noise=noise), density


def _normalised(weights: Floats) -> Floats:
    return weights / weights.sum()


def _tempered(weights: Floats) -> Floats:
    """Flattened until the effective sample size, 1 / Σ w², is enough for honest ranges."""
    while 1 / (weights**2).sum() < _LEAST_EFFECTIVE_SIZE:
        weights = _normalised(weights**_TEMPERING)
    return weights
