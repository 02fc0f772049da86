"""One belief: the markets that a business may be in. Advice, ranges and Track all read it.

The markets are a Latin hypercube sample (McKay, Beckman and Conover, 1979) from the prior that the
answers and a history give. Tracked periods then weigh them. Only that evidence is stored, as the
same seed gives the same markets again.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from wom_core import limits
from wom_core.business.answers import DAYS, Answers
from wom_core.business.beliefs import priors, unevenness
from wom_core.business.beliefs.diary import Diary
from wom_core.business.beliefs.effects import (
    Columns,
    Effects,
    Today,
    market_at,
    opening_reputation,
    parameters_for,
    stabilised,
)
from wom_core.business.beliefs.learning import Lessons, Level, Particles, learn
from wom_core.business.beliefs.slips import evidence_in
from wom_core.business.beliefs.today import (
    Calendar,
    calendar_of,
    levers_in,
    today_of,
    weeks_in_a_period,
)
from wom_core.business.beliefs.week import Weekdays, busy_days, relative
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Actual
from wom_core.errors import InputError
from wom_core.model.arrays import Floats, Ints
from wom_core.model.period_step import step

_MARKETS, _SEED = 2048, 21
_LONG, _BLOCK = 156, 26  # periods: a long record, and the steps in which its older part grows
_DIMENSIONS = 10  # five effects, two for the unevenness, two for the level, and a new firm's start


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
    lessons: Lessons
    week: Weekdays | None = None
    diary: Diary | None = None

    @property
    def ahead(self) -> Calendar:
        return self.calendar.window(self.done, self.answers.periods)

    @property
    def at_set_up(self) -> "Belief":
        """The prior: the same answers, before any period was tracked."""
        return belief_of(self.answers, self.terms)

    @cached_property
    def days(self) -> Ints:
        """The weekday of each period of the calendar."""
        return self.terms.weekdays(len(self.calendar.open))

    @cached_property
    def busyness(self) -> Floats:
        """Of the open part of each period ahead: the season, and a new business's growth.

        It leaves out the usual pattern of a week whose days each have a capacity of their own.
        """
        ahead, growth = self.ahead, list[float]()
        if self.week and self.answers.capacity:
            days = self.days[self.done :][: len(ahead.open)]
            return ahead.season / self.week.busy[days].clip(1e-9)
        if not self.answers.is_new:
            return ahead.season
        market = market_at(self.columns, self.today.price, self.today.ad_spend)
        reputation = self.reputation
        for is_open in ahead.demand > 0:
            period = step(market, reputation)
            growth.append(float(self.weights @ period.demand))
            reputation = period.next_reputation if is_open else reputation
        return ahead.season * np.array(growth).clip(1e-9) / max(*growth, 1e-9)

    def take(self, index: Ints) -> Self:
        """The markets at `index`, with equal weights."""
        return replace(
            self,
            effects=Effects(*(sizes[index] for sizes in self.effects)),
            columns={name: c[index] if c.ndim else c for name, c in self.columns.items()},
            first_reputation=self.first_reputation[index],
            reputation=self.reputation[index],
            level=Level(*(part[index] for part in self.level)),
            weights=np.full(len(index), 1 / len(index)),
            diary=self.diary and self.diary.take(index),
        )

    def sample(self, count: int, offset: float = 0.3) -> Self:
        """Systematic resampling, in the order of the effect of ads so as to cover it evenly.

        Any `offset` from 0 to 1 will do, and each gives other markets.
        """
        order = self.effects.advertising.argsort(kind="stable")
        shares = (np.arange(count) + offset) / count
        return self.take(priors.quantiles(order, self.weights[order], shares))

    def range_of(self, values: Floats) -> tuple[float, float, float]:
        """The 5th, 50th and 95th percentile."""
        order = values.argsort()
        shares = np.array([0.05, 0.5, 0.95])
        low, middle, high = priors.quantiles(values[order], self.weights[order], shares).tolist()
        return low, middle, high


@lru_cache(8)
def belief_of(answers: Answers, terms: Terms, actuals: tuple[Actual, ...] = ()) -> Belief:
    """A long record is learned in two parts, so a new period leaves the older part as it is."""
    actuals = evidence_in(actuals, answers)
    blocks = (len(actuals) - 1) // _BLOCK - 1 if len(actuals) >= _LONG else 0
    earlier = _of_earlier(answers, terms, actuals[: blocks * _BLOCK]) if blocks else None
    return _believed(answers, terms, actuals, earlier)


def _believed(
    answers: Answers, terms: Terms, actuals: tuple[Actual, ...], earlier: Belief | None = None
) -> Belief:
    """An odd period must not shape the peaks, but is known to be odd only after a first pass."""
    belief = _drawn_and_weighed(answers, terms, actuals, actuals, earlier)
    if not belief.lessons.odd.any():
        return belief
    pairs = zip(actuals, belief.lessons.odd, strict=True)
    marked = tuple(replace(actual, status="odd") if odd else actual for actual, odd in pairs)
    return _drawn_and_weighed(answers, terms, actuals, marked, earlier)


_of_earlier = lru_cache(8)(_believed)


def _drawn_and_weighed(
    answers: Answers,
    terms: Terms,
    actuals: tuple[Actual, ...],
    for_peaks: tuple[Actual, ...],
    earlier: Belief | None,
) -> Belief:
    from scipy.special import ndtri

    today, weeks = today_of(answers), weeks_in_a_period(terms)
    calendar = calendar_of(answers, terms, len(actuals) + answers.periods + 1)
    strata = np.tile((np.arange(_MARKETS) + 0.5) / _MARKETS, (_DIMENSIONS, 1))
    shares = np.random.default_rng(_SEED).permuted(strata, axis=1)
    z_noise, z_drift, z_shape, z_opening = ndtri(shares[6:])

    level = priors.drawn_level(answers, today, weeks, z_noise, z_drift)
    variance = np.median(level.noise + level.counting / today.requests)
    noise = min(float(np.sqrt(variance)), limits.MAX_ERROR)
    week, diary, days = None, None, terms.weekdays(len(calendar.open))
    if answers.week:
        if terms.period != "day":
            raise InputError('Seven figures, one for each weekday, need period="day".', "period")
        if shut := [DAYS[day] for day in answers.week.open_days if day in terms.shut]:
            raise InputError(
                f"This business's file had no {shut[0]}s, so its plan skips them. Mark {shut[0]} "
                "as closed, or set up another business."
            )
        busy, error = busy_days(answers.week, terms, calendar.demand, for_peaks)
        peaks = unevenness.peaks_by_day(answers.week, today.requests, noise, len(actuals) / 7)
        week = Weekdays(busy, error, peaks)
        moved = busy / relative(answers.week.requests).clip(1e-9)
        calendar = calendar._replace(demand=calendar.demand * moved[days])
    if answers.wait is None:
        chances = unevenness.posterior(answers, today, calendar, for_peaks, noise)
        uneven = unevenness.drawn(chances, shares[5], z_shape, is_by_day=bool(week))
    else:
        uneven, used = np.zeros(_MARKETS), levers_in(actuals, today, calendar)
        diary = Diary.of(answers, weeks, z_shape, ndtri(shares[5])).after(
            actuals, used, calendar.open
        )
    fill = usual_fill(answers, terms, calendar, week, diary, uneven, noise)
    effects = stabilised(priors.drawn_effects(answers, today, weeks, shares[:5], uneven), fill)
    columns = parameters_for(effects, today, fill, is_booked=bool(diary))
    first = columns["initial_reputation"]
    if answers.is_new:
        first = opening_reputation(columns, today, priors.opening_share(z_opening))

    prior = Particles(first, level, np.full(_MARKETS, 1 / _MARKETS))
    if earlier:
        prior = Particles(earlier.reputation, earlier.level, earlier.weights)
    learned = earlier.lessons if earlier else None
    posterior, lessons = learn(
        prior, columns, today, calendar, actuals, learned, week=week, days=days, diary=diary
    )
    return Belief(
        answers=answers,
        terms=terms,
        today=today,
        done=len(actuals),
        calendar=calendar,
        effects=effects,
        columns=columns,
        first_reputation=first,
        lessons=lessons,
        week=week,
        diary=diary,
        **posterior._asdict(),
    )


def usual_fill(
    answers: Answers,
    terms: Terms,
    calendar: Calendar,
    week: Weekdays | None,
    diary: Diary | None,
    uneven: Floats,
    noise: float,
) -> Floats:
    """The share served at set-up, in each market."""
    if diary:
        return diary.willing(diary.booked[0], answers.capacity or 0)
    if week and answers.week and answers.capacity:
        return unevenness.weekly_fill(answers.week, week.peaks, uneven, noise)
    weeks = weeks_in_a_period(terms)
    return unevenness.usual_fill(today_of(answers), calendar, weeks, uneven, noise)
