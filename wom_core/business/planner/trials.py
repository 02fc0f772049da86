"""Small trials of a price or an ad spend, where knowing would pay. Only a business has them.

A trial is appraised in advance, by preposterior analysis (Raiffa and Schlaifer, 1961). Each market
i in turn is taken to be the true one. The trial would show its log requests x_i plus noise of
variance σ², and so give each other market j the weight

    w_ij ∝ exp(-|x_i + noise - x_j|² / 2σ²)

With U_j(s) the utility of setting s in market j, the expected value of sample information is

    EVSI = mean_i [ max_s Σ_j w_ij U_j(s) - Σ_j w_ij U_j(the plan) ]

Little (1966) set ad spend by such experiments.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.today import weeks_in_a_period
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.levers import Setting, Trial
from wom_core.business.planner.limits import nearest
from wom_core.business.planner.search import Search
from wom_core.business.planner.sources.believed import is_price_known
from wom_core.business.planner.sources.believed_runs import BelievedRuns
from wom_core.model.arrays import Floats

_PRICE_SWINGS = (0.03, 0.05, 0.07)  # either way: small enough that customers will bear them
# Periods of a price trial: twice each way, or two weeks of days. Ads work slowly, and take double.
_WEEKS_OR_LONGER, _DAYS = 4, 14
_PEAK, _LEAST_OPEN = 1.4, 0.7  # an ordinary stretch's busiest over its quietest; share of days open
# As shares of the profit at stake: a trial must be worth the bother, and never hurt much.
_LEAST_VALUE, _MOST_COST = 0.01, 0.02
_LEAST_NOISE = 0.01  # no count is truer than that
_TELLS = 0.75  # a trial tells something if it leaves at most this share of an effect's spread
# The settings that a trial could lead to: so many values of its lever, each with these multiples
# of the capacity. A new price moves demand far more than new ads do.
_VALUES = 5
_CAPACITIES = {"price": (0.8, 1.2, 1.45), "ad_spend": (0.93, 1.07)}
_EFFECTS = {"price": "price", "ad_spend": "advertising"}


class Appraisal(NamedTuple):
    """The case for or against a trial. One that is under way has no figures."""

    trial: Trial
    value: float = np.nan  # EVSI, over the rest of the plan
    cost: float = np.nan  # on average
    bad_cost: float = np.nan  # 1 time in 10
    spread_left: float = np.nan  # of its effect, as a share of the spread now

    @property
    def net_value(self) -> float:
        return self.value - self.cost


def best_trial(search: Search, setting: Setting) -> tuple[Appraisal | None, bool]:
    """The trial that is under way or pays best, if any; and whether the business is too small.

    A diary has none: its list hides what a few weeks at another price do to demand.
    """
    limits, source = search.limits, search.limits.source
    if limits.trial:
        return Appraisal(limits.trial), False
    if not (source.belief and source.has_costs and limits.brief.trials) or source.belief.diary:
        return None, False
    appraiser = _Appraiser(search, setting, source.belief.sample(search.gains([setting]).size))
    candidates, most_cost = appraiser.candidates(), _MOST_COST * search.stake
    search.gains([setting, *(replace(setting, trial=trial) for trial in candidates)])  # in one go
    knows_price = is_price_known(source.belief)
    if knows_price:  # then it only matters whether a trial of ads is cheap enough
        candidates = [
            trial
            for trial in candidates
            if trial.lever == "price" or appraiser.costs(trial)[1] <= most_cost
        ]
    appraised = [appraiser.appraise(trial) for trial in candidates]
    telling = [case for case in appraised if case.spread_left <= _TELLS]
    paying = [case for case in telling if case.net_value > _LEAST_VALUE * search.stake]
    cheap = [case for case in paying if case.bad_cost <= most_cost]
    # Nothing else would ever free the price, so the smallest trial of it may cost more.
    allowed = cheap or [case for case in paying[:1] if case.trial.lever == "price"]
    is_too_small = bool(appraised) and not telling and not knows_price
    return max(allowed, key=lambda case: case.net_value, default=None), is_too_small


@dataclass(frozen=True)
class _Appraiser:
    search: Search
    setting: Setting  # the plan, without a trial
    sample: Belief  # the markets of the search's runs

    def candidates(self) -> list[Trial]:
        limits, setting, belief = self.search.limits, self.setting, self.sample
        weeks, first = weeks_in_a_period(belief.terms), belief.done + 1
        if belief.answers.measured and not belief.done:  # one plain period checks its forecast
            first += 1
        length = _WEEKS_OR_LONGER if weeks >= 1 else _DAYS
        spell = periods_in_a_week(belief.terms) if belief.week else 1  # a wall shows whole weeks
        if belief.week:
            first, length = first + (1 - first) % spell, spell * _WEEKS_OR_LONGER
        lacks_customers = belief.answers.is_new and belief.done < length
        if belief.terms.period == "hour" or lacks_customers or setting.is_opening:
            return []
        trials = []
        price = setting.price  # one that changes teaches by itself
        if limits.held.get("price", "unknown") == "unknown" and price == limits.current.price:
            rungs = limits.ladder("price")
            for swing in _PRICE_SWINGS:
                high, low = (rungs[nearest(rungs, price * (1 + way))] for way in (swing, -swing))
                if low < price < high:
                    trials.append(Trial("price", high, low, first, length, spell))
        if "quiet_spend" not in limits.held:
            rungs = limits.ladders["quiet_spend"]
            trials.append(Trial("ad_spend", rungs[-1], rungs[0], first, 2 * length))
        return [
            trial
            for trial in dict.fromkeys(trials)
            if trial.high > trial.low
            and 2 * trial.periods <= belief.answers.periods
            and _is_ordinary(belief, slice(first - 1, first - 1 + trial.periods))
            and limits.allows(replace(setting, trial=trial))
        ]

    def appraise(self, trial: Trial) -> Appraisal:
        weights = self._posterior_weights(trial)
        utility = self.search.utility([self.setting, *self._settings_afterwards(trial)])
        evsi = float((weights @ utility.T).max(axis=1).mean() - (weights @ utility[0]).mean())
        # In ranks, so that ruling out a few extreme markets does not count as telling much.
        sizes = getattr(self.sample.effects, _EFFECTS[trial.lever])
        ranks = np.searchsorted(np.sort(sizes), sizes)
        posterior_variance = (weights @ ranks**2 - (weights @ ranks) ** 2).mean()
        spread_left = float(np.sqrt(max(posterior_variance / max(ranks.var(), 1e-12), 0)))
        rest_of_plan = 1 - trial.periods / self.sample.answers.periods
        return Appraisal(trial, evsi * rest_of_plan, *self.costs(trial), spread_left)

    def costs(self, trial: Trial) -> tuple[float, float]:
        """On average, and 1 time in 10."""
        without, with_it = self.search.gains([self.setting, replace(self.setting, trial=trial)])
        return float((without - with_it).mean()), float(np.percentile(without - with_it, 90))

    def _posterior_weights(self, trial: Trial) -> Floats:
        """w, with a row for each market that might be true."""
        belief, level = self.sample, self.sample.level
        periods = trial.first - 1 - belief.done + trial.periods
        path = BelievedRuns.without_luck(belief, periods).path(replace(self.setting, trial=trial))
        demand = path.runs.demand[belief.ahead.demand[:periods] > 0]
        signal = np.log(demand + belief.today.least_requests)
        signal -= signal.mean(axis=0)  # the level is unsure, so only differences count
        # About its own mean, a random walk of n steps varies by n / 6 times a step's variance.
        variance = level.noise_at(demand.mean()) + level.drift * periods / 6
        sigma = np.sqrt(variance.mean() + _LEAST_NOISE**2)
        seen = signal + sigma * np.random.default_rng(0).standard_normal(signal.shape)
        log_weights = (seen.T @ signal - (signal**2).sum(axis=0) / 2) / sigma**2
        np.fill_diagonal(log_weights, -np.inf)  # the true market is never exactly one of ours
        weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
        return weights / weights.sum(axis=1, keepdims=True)

    def _settings_afterwards(self, trial: Trial) -> list[Setting]:
        limits, name, capacity = self.search.limits, trial.amount_name, self.setting.capacity
        rungs = limits.ladder(name) if name == "price" else limits.ladders[name]
        values = {rungs[round(place)] for place in np.linspace(0, len(rungs) - 1, _VALUES)}
        staffed = {self.setting: None}
        if capacity is not None:
            ladder = limits.ladders["capacity"]
            rooms = [ladder[nearest(ladder, f * capacity)] for f in _CAPACITIES[trial.lever]]
            staffed |= dict.fromkeys(limits.with_capacity(self.setting, room) for room in rooms)
        return [replace(each, **{name: value}) for value in sorted(values) for each in staffed]


def _is_ordinary(belief: Belief, stretch: slice) -> bool:
    """A trial waits for a stretch without a closure or a peak. Days differ in any week."""
    season = belief.calendar.demand[stretch]
    if belief.week:
        season = season[belief.week.busy[belief.days[stretch]] > 0]
    if weeks_in_a_period(belief.terms) < 1:
        return bool(np.count_nonzero(season) >= _LEAST_OPEN * len(season))
    return bool(0 < season.max() <= _PEAK * season.min())
