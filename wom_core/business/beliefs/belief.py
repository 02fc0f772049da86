"""One belief: the markets that a business may be in. Advice, ranges and Track all read it.

Answers and a history set the draws, and tracked periods weigh them. Only that evidence is stored:
the same seed gives the same markets again.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from wom_core.business.answers import Answers
from wom_core.business.beliefs import priors, unevenness
from wom_core.business.beliefs.effects import Columns, Effects, Today, market_at, parameters_for
from wom_core.business.beliefs.learning import Lessons, Level, learn, levers_in
from wom_core.business.beliefs.today import Calendar, calendar_of, today_of, weeks_in_a_period
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Actual
from wom_core.model.arrays import Floats, Ints
from wom_core.model.period_step import step

_MARKETS, _SEED = 2048, 21
_WEEKLY_DRIFT, _NOISE = 0.015, 0.045  # of the level of demand, and beyond that of counts
_UNTOLD = 1.4  # times that drift, for a season that nobody mentioned
_RECALL = 0.7  # what each counted period leaves of the weight of a remembered figure
_OPENING_SHARE = 0.08  # of its later requests, that a new business has at first


@dataclass(frozen=True, eq=False)
class Belief:
    """Every array has an entry a market, and stands at the start of the coming period."""

    answers: Answers
    terms: Terms
    today: Today
    done: int  # how many periods are tracked
    calendar: Calendar  # of those, and of a whole plan after them
    effects: Effects
    columns: Columns
    first_reputation: Floats  # in period 1
    reputation: Floats
    level: Level
    weights: Floats
    lessons: Lessons | None = None

    @property
    def ahead(self) -> Calendar:
        return self.calendar.window(self.done, self.answers.periods)

    @cached_property
    def busyness(self) -> Floats:
        """Of the open part of each period ahead: the season, and a new business's growth."""
        ahead, growth = self.ahead, list[float]()
        season = ahead.demand / ahead.open.clip(1e-9)
        if not self.answers.is_new:
            return season
        market = market_at(self.columns, self.today.price, self.today.ad_spend)
        reputation = self.reputation
        for busy in ahead.demand:
            period = step(market, reputation)
            growth.append(float(self.weights @ period.demand))
            reputation = period.next_reputation if busy else reputation
        return season * np.array(growth).clip(1e-9) / max(*growth, 1e-9)

    def take(self, index: Ints) -> Self:
        """The markets at `index`, with equal weights."""
        return replace(
            self,
            effects=Effects(*(own[index] for own in self.effects)),
            columns={n: own[index] if own.ndim else own for n, own in self.columns.items()},
            first_reputation=self.first_reputation[index],
            reputation=self.reputation[index],
            level=Level(*(own[index] for own in self.level)),
            weights=np.full(len(index), 1 / len(index)),
        )

    def sample(self, count: int, offset: float) -> Self:
        """Markets drawn by their weights, evenly over the effect of ads. `offset` is 0 to 1."""
        order = self.effects.advertising.argsort(kind="stable")
        places = priors.places(self.weights[order], (np.arange(count) + offset) / count)
        return self.take(order[places])

    def range_of(self, values: Floats) -> tuple[float, float, float]:
        """The 5th, 50th and 95th percentile."""
        order = values.argsort()
        shares = np.array([0.05, 0.5, 0.95])
        low, middle, high = priors.quantiles(values[order], self.weights[order], shares).tolist()
        return low, middle, high


@lru_cache(8)
def belief_of(answers: Answers, terms: Terms, actuals: tuple[Actual, ...] = ()) -> Belief:
    belief = _weighed(answers, terms, actuals, actuals)
    if belief.lessons and belief.lessons.odd.any():  # known only now, and not to shape the peaks
        pairs = zip(actuals, belief.lessons.odd, strict=True)
        return _weighed(
            answers,
            terms,
            actuals,
            tuple(replace(a, status="odd") if odd else a for a, odd in pairs),
        )
    return belief


def _weighed(
    answers: Answers, terms: Terms, actuals: tuple[Actual, ...], of_peaks: tuple[Actual, ...]
) -> Belief:
    from scipy.special import ndtri

    today, weeks = today_of(answers), weeks_in_a_period(terms)
    calendar = calendar_of(answers, terms, len(actuals) + answers.periods + 1)
    strata = np.tile((np.arange(_MARKETS) + 0.5) / _MARKETS, (10, 1))
    shares = np.random.default_rng(_SEED).permuted(strata, axis=1)  # a Latin hypercube
    normal = ndtri(shares[6:])
    level = _level(answers, today, weeks, normal[:2])

    noise = min(float(np.sqrt(np.median(level.noise + level.counting / today.requests))), 0.5)
    chances = _unevenness(answers, today, calendar, of_peaks, noise)
    uneven = unevenness.drawn(chances, shares[5], normal[2])
    effects = priors.drawn_effects(answers, today, weeks, shares, uneven)
    fill = usual_fill(today, calendar, terms, uneven, noise)
    effects = effects._replace(turning_away=steadied(effects, fill))
    columns = parameters_for(effects, today, fill)
    reputation = columns["initial_reputation"]
    if answers.is_new:
        reputation = opening_reputation(columns, today, _OPENING_SHARE * np.exp(0.7 * normal[3]))
    weights = np.full(_MARKETS, 1 / _MARKETS)
    belief = Belief(
        answers, terms, today, 0, calendar, effects, columns, reputation, reputation, level, weights
    )
    if not actuals:
        return belief
    reputation, level, weights, lessons = learn(
        columns, reputation, level, today, calendar, actuals
    )
    return replace(
        belief,
        done=len(actuals),
        reputation=reputation,
        level=level,
        weights=weights,
        lessons=lessons,
    )


def _level(answers: Answers, today: Today, weeks: float, normal: Floats) -> Level:
    noise, counting = (_NOISE * np.exp(0.5 * normal[0])) ** 2, 1.0
    if answers.noise is not None:
        counting = min(answers.noise**2 * today.requests, 1)
        noise = np.full(_MARKETS, max(answers.noise**2 - counting / today.requests, 0))
    drift = (
        _WEEKLY_DRIFT * weeks**0.5 * (1 if answers.market_index or answers.measured else _UNTOLD)
    )
    error = float(np.sqrt(0.05**2 + min(np.median(noise) + counting / today.requests, 0.3) / 4))
    if answers.measured:
        drift, error = max(answers.measured.drift, drift / 2), answers.measured.level_error
    elif answers.is_new:
        error = 0.35 if answers.expected_requests else 0.5
    ones = np.ones(_MARKETS)
    drifts = (drift * np.exp(0.6 * normal[1])) ** 2
    return Level(0 * ones, error**2 * ones, drifts, noise, counting * ones)


def _unevenness(
    answers: Answers, today: Today, calendar: Calendar, actuals: tuple[Actual, ...], noise: float
) -> Floats:
    """The chance of each of its values. Who is served depends on nothing else that is unsure."""
    chances = unevenness.prior(today.requests)
    if today.capacity is None:
        return chances
    stated = np.ones(len(chances))
    if answers.turned_away is not None and not answers.is_new:
        room = today.capacity * (answers.capacity_index or (1,))[0]
        stated = unevenness.of_an_answer(answers.turned_away, today.requests, room, noise)
    elif answers.measured and answers.measured.busy_period:
        requests, lost = answers.measured.busy_period
        stated = unevenness.of_an_answer(lost, max(requests, 1e-6), today.capacity, 0)
    opened = calendar.open[: len(actuals)]
    rooms = levers_in(actuals, today, calendar).capacity * np.where(opened, opened, 1)
    seen = [
        (actual.requests, actual.served, room)
        for actual, room in zip(actuals, rooms, strict=True)
        if actual.is_usual and actual.served is not None and 0 < room < np.inf
    ]
    if seen:
        likelihood = unevenness.of_periods(*np.array(seen).T)
        chances *= np.exp(likelihood - likelihood.max())
    return chances * stated ** (_RECALL ** len(seen))


def usual_fill(
    today: Today, calendar: Calendar, terms: Terms, uneven: Floats, noise: float
) -> Floats:
    """The share served in the first open period; of days or hours, in the first week of them."""
    if today.capacity is None:
        return np.ones(len(uneven))
    count = max(round(1 / weeks_in_a_period(terms)), 1)
    first = np.flatnonzero(calendar.demand * calendar.capacity)[:count]
    pairs = [(calendar.demand[t] / calendar.open[t], calendar.capacity[t]) for t in first] or [
        (1.0, 1.0)
    ]
    fills = [
        unevenness.mean_served(today.requests * busy, today.capacity * staffed, uneven, noise)
        / (today.requests * busy)
        for busy, staffed in pairs
    ]
    return np.mean(fills, axis=0)


def steadied(effects: Effects, fill: Floats) -> Floats:
    """Word of mouth, up to the strength at which it would swing a full firm's demand about."""
    crowding = 1 - fill ** (1 / np.maximum(effects.unevenness, 1e-9))  # -d log F / d log D
    most = (1.9 / effects.memory - 1) / np.maximum(crowding, 1e-9)
    return np.minimum(effects.turning_away, most)


def opening_reputation(columns: Columns, today: Today, share: Floats | float) -> Floats:
    """The one at which today's ads bring this share of the later requests."""
    threshold = (columns["reservation_utility"] + today.price) / columns["reputation_value"]
    lifted = threshold / (1 - np.minimum(share, 1) * today.requests / columns["market_size"])
    lift = (today.ad_spend / columns["ad_cost"]) ** columns["ad_resistance"]
    return ((lifted - lift) / (1 - lift)).clip(0)
