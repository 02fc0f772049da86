"""Small trials of a price or an ad spend, where knowing would pay.

A trial is tried out in advance. Each market in turn is taken to be the true one, the others are
weighed by the requests that the trial would bring there, and the best setting is chosen by those
weights. What that adds on average is the value of sample information. Little (1966) set ad spend
by such experiments.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.today import weeks_in_a_period
from wom_core.business.levers import Setting, Trial
from wom_core.business.planner.limits import TRIED, Limits
from wom_core.business.planner.runs import Runs
from wom_core.business.planner.search import Search
from wom_core.model.arrays import Floats

_PRICE_SWINGS = (0.03, 0.05, 0.07)
_MOST_COST = 0.02  # of the profit, in a bad case
_LEAST_VALUE = 0.01  # of the profit, net of the trial's cost
_TELLS = 0.75  # a trial tells something if it leaves at most this share of an effect's spread
_EFFECTS = {"price": "price", "ad_spend": "advertising"}


class Case(NamedTuple):
    """For or against a trial."""

    trial: Trial
    value: float  # of better choices afterwards, on average
    cost: float  # on average
    bad_cost: float  # 1 time in 10
    spread_left: float  # of its effect, as a share of the spread now

    @property
    def tells(self) -> bool:
        return self.spread_left <= _TELLS


def best_case(search: Search, setting: Setting) -> tuple[Case | None, bool]:
    """The trial that is under way or pays best, if any; and whether the business is too small."""
    limits = search.limits
    if limits.trial:
        return Case(limits.trial, np.nan, np.nan, np.nan, np.nan), False
    if not limits.brief.trials or not limits.belief.answers.has_real_costs:
        return None, False
    candidates = _candidates(limits, setting)
    if limits.is_price_known:  # then it only matters whether a trial of ads is cheap enough
        most = _MOST_COST * search.scale
        candidates = [
            own
            for own in candidates
            if own.lever == "price" or _costs(search, setting, own)[1] <= most
        ]
    cases = [case_for(search, setting, trial) for trial in candidates]
    least = _LEAST_VALUE * search.scale
    paying = [own for own in cases if own.tells and own.value - own.cost > least]
    cheap = [own for own in paying if own.bad_cost <= _MOST_COST * search.scale]
    paying = cheap or [own for own in paying[:1] if own.trial.lever == "price"]
    is_too_small = bool(cases) and not any(own.tells for own in cases) and not limits.is_price_known
    return max(paying, key=lambda own: own.value - own.cost, default=None), is_too_small


def _candidates(limits: Limits, setting: Setting) -> list[Trial]:
    belief = limits.belief
    weeks, first = weeks_in_a_period(belief.terms), belief.done + 1
    if belief.answers.measured and not belief.done:  # one plain period checks its forecast
        first += 1
    length = 4 if weeks >= 1 else 14
    is_unknown = belief.answers.is_new and belief.done < length  # it first needs customers
    if weeks < 0.1 or is_unknown or setting.is_opening:
        return []
    trials = []
    # A price that changes teaches by itself.
    if limits.held.get("price", "unknown") == "unknown" and setting.price == limits.current.price:
        rungs = np.array(limits.ladder("price"))
        for swing in _PRICE_SWINGS:
            ends = (
                rungs[np.abs(rungs - setting.price * (1 + s)).argmin()] for s in (swing, -swing)
            )
            high, low = ends
            if low < setting.price < high:
                trials.append(Trial("price", high, low, first, length))
    if "quiet_spend" not in limits.held:
        rungs = np.array(limits.ladders["quiet_spend"])
        trials.append(Trial("ad_spend", rungs[-1], rungs[0], first, 2 * length))
    return [
        own
        for own in dict.fromkeys(trials)
        if own.high > own.low
        and 2 * own.periods <= len(belief.ahead.open)
        and _is_ordinary(belief.calendar.demand[first - 1 :][: own.periods], weeks)
        and limits.allows(replace(setting, trial=own))
    ]


def _is_ordinary(busy: Floats, weeks: float) -> bool:
    """A trial waits for a stretch without a closure or a peak. Days differ in any week."""
    if weeks < 1:
        return bool(np.count_nonzero(busy) >= 0.7 * len(busy))
    return bool(0 < busy.max() <= 1.4 * busy.min())


def case_for(search: Search, setting: Setting, trial: Trial) -> Case:
    belief, tried = search.runs.belief, replace(setting, trial=trial)
    weights = _weights_after(search.runs, tried)
    utility = search.utility([setting, *_choices(search, setting, trial)])
    added = float((weights @ utility.T).max(axis=1).mean() - (weights @ utility[0]).mean())
    # In ranks, so that ruling out a few extreme markets does not count as telling much.
    sizes = getattr(belief.effects, _EFFECTS[trial.lever])
    effect = np.searchsorted(np.sort(sizes), sizes)
    left = (weights @ effect**2 - (weights @ effect) ** 2).mean() / max(effect.var(), 1e-12)
    afterwards = 1 - trial.periods / belief.answers.periods
    return Case(
        trial,
        added * afterwards,
        *_costs(search, setting, trial),
        float(np.sqrt(max(left, 0))),
    )


def _costs(search: Search, setting: Setting, trial: Trial) -> tuple[float, float]:
    """On average, and 1 time in 10."""
    costs = -np.diff(search.gains([setting, replace(setting, trial=trial)]), axis=0)
    return float(costs.mean()), float(np.percentile(costs, 90))


def _weights_after(runs: Runs, tried: Setting) -> Floats:
    """A row for each market that might be true: the weights that the trial would then give."""
    assert tried.trial
    belief = runs.belief
    periods = tried.trial.first - 1 - belief.done + tried.trial.periods
    busy = belief.ahead.demand[:periods, None]
    calm = Runs(belief, busy * np.exp(belief.level.mean))
    demand = calm.path(tried).demand[busy[:, 0] > 0]
    signal = np.log(demand + 1e-3 * belief.today.requests)
    signal -= signal.mean(axis=0)  # the level is unsure, so only differences count
    level = belief.level
    new = level.noise + level.counting / (demand.mean() + 1) + level.drift * periods / 6
    noise = np.sqrt(new.mean() + 1e-4)
    seen = signal + noise * np.random.default_rng(0).standard_normal(signal.shape)
    closeness = (seen.T @ signal - (signal**2).sum(axis=0) / 2) / noise**2
    np.fill_diagonal(closeness, -np.inf)  # the true market is never exactly one of ours
    weights = np.exp(closeness - closeness.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)


def _choices(search: Search, setting: Setting, trial: Trial) -> list[Setting]:
    """A coarse spread of the tried lever, each with a few capacities."""
    limits, name = search.limits, TRIED[trial.lever]
    rungs = limits.ladder(name) if name == "price" else limits.ladders[name]
    values = {rungs[round(place)] for place in np.linspace(0, len(rungs) - 1, 5)}
    rooms: set[float | None] = {setting.capacity}
    if setting.capacity is not None:
        ladder = np.array(limits.ladders["capacity"])
        factors = (0.8, 1.2, 1.45) if name == "price" else (0.93, 1.07)
        rooms |= {float(ladder[np.abs(ladder - f * setting.capacity).argmin()]) for f in factors}
    return [
        replace(setting, capacity=room, **{name: value})
        for value in sorted(values)
        for room in rooms
    ]
