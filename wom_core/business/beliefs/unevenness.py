"""How uneven demand is, from how many were turned away at a known capacity.

At unevenness h, the model turns away L(h) = D - (D^(-1/h) + S^(-1/h))^(-h) of D requests. Nothing
else that is unsure bears on that, so h has a posterior of its own, on a grid:

    prior             log h is Student's t, about a middle that is higher where requests are few
    an answer L̂       (L(h) - L̂) / its error is Student's t
    counted periods   z_t = (√(L_t(h) + ½) - √(L̂_t + ½)) / scale_t is normal, of unknown variance

Square roots steady the variance of counts. Integrating that variance out, under a conjugate prior
worth ν periods, and with weights ω that fade into the past, leaves

    log likelihood = -(ν + Σ ω_t) / 2 · log(ν + Σ ω_t z_t²)

Where each weekday has an answer, its own log h is normal about the week's, and higher the fewer
come. So a quiet day, which turns nobody away, borrows its peaks from the busy ones.
"""

from collections.abc import Sequence

import numpy as np

from wom_core.business.answers import Answers, Week
from wom_core.business.beliefs.effects import Today
from wom_core.business.beliefs.priors import quantiles, student
from wom_core.business.beliefs.today import Calendar, levers_in
from wom_core.business.record import Actual
from wom_core.model.arrays import Floats
from wom_core.model.period_step import number_served

GRID = np.geomspace(0.002, 1, 200)
# The prior's middle for a large firm, at which it turns away 11 % when demand equals capacity; the
# most that few requests raise it to; and its scale in logs.
_USUAL, _MOST_USUAL, _SCALE = 0.17, 0.6, 0.5
_FREEDOM = 6  # heavy tails, so that figures can overrule the prior and an answer alike
# An answer's error has parts for rounding (in customers), for chance (in square roots of the
# answer), and for memory (as a share of those whom peaks alone turn away).
_ROUNDING, _CHANCE, _MEMORY = 0.3, 0.4, 0.12
_TAIL = 0.01  # of requests: far from full, the formula turns away more than real peaks do
_PRIOR_PERIODS = 3  # ν
_SCATTER, _SCATTER_PER_REQUEST = 0.3, 0.0006  # scale²: about a Poisson count's ¼, and more if large
_FADING = 0.9  # a period's ω against the next one's, as peaks and shifts change
_RECALL = 0.7  # what each counted period leaves of the weight of a remembered figure
_SHAPE_ERROR = 0.22  # in log h: no real week turns people away quite as the formula does
_DAY_SHAPE_ERROR = 0.3  # the same for a day, whose capacity may be moved much further
_DAY_SPREAD = 0.3  # of a weekday's log h about the week's
_POOLING = 0.4  # the power by which h falls as a day gets busier: a queue's is a half
_NODES, _WEIGHTS = np.array([-(3**0.5), 0, 3**0.5]), np.array([1, 4, 1]) / 6  # Gauss–Hermite


def posterior(
    answers: Answers, today: Today, calendar: Calendar, actuals: Sequence[Actual], noise: float
) -> Floats:
    """The chance of each value of `GRID`, up to a factor."""
    chances = prior(today.requests)
    if today.capacity is None:
        return chances
    recalled = np.ones(len(GRID))
    days = len(answers.week.open_days) if answers.week else 1  # count as one period
    if answers.week and answers.week.turned_away:
        recalled = _by_day(answers.week, noise).sum(axis=2).prod(axis=0)
    elif answers.turned_away is not None and not answers.is_new:
        capacity = today.capacity * (answers.capacity_index or (1,))[0]
        recalled = _likelihood_of_answer(answers.turned_away, today.requests, capacity, noise)
    elif answers.measured and answers.measured.busy_period:
        requests, lost = answers.measured.busy_period
        recalled = _likelihood_of_answer(lost, max(requests, 1e-6), today.capacity, 0)
    opened = calendar.open[: len(actuals)]
    capacities = levers_in(actuals, today, calendar).capacity * np.where(opened, opened, 1)
    counted = [
        (actual.requests, actual.served, capacity)
        for actual, capacity in zip(actuals, capacities, strict=True)
        if actual.is_usual and actual.served is not None and 0 < capacity < np.inf
    ]
    if counted:
        requests, served, rooms = np.array(counted).T
        logs = log_likelihood(requests, served, rooms, _FADING ** (1 / days))
        chances *= np.exp(logs - logs.max())
    return chances * recalled ** (_RECALL ** (len(counted) / days))


def _by_day(week: Week, noise: float) -> Floats:
    """The chance of a day's h and its answer. The axes are the day, the week's h and the day's."""
    chances, middle = [], np.average(week.requests, weights=week.requests)
    for day, requests in enumerate(week.requests):
        usual = GRID[:, None] * ((requests or middle) / middle) ** -_POOLING
        given = np.exp(-((np.log(GRID / usual.clip(GRID[0], 1)) / _DAY_SPREAD) ** 2) / 2)
        given /= given.sum(axis=1, keepdims=True)
        if requests and week.turned_away and week.capacity:
            given *= _likelihood_of_answer(
                week.turned_away[day], requests, week.capacity[day], noise
            )
        chances.append(given)
    return np.array(chances)


def peaks_by_day(week: Week, requests: float, noise: float, weeks_tracked: float) -> Floats:
    """Each day's median h over the week's. Counted periods outweigh the answers in time."""
    chances = _by_day(week, noise)
    evidence = chances.sum(axis=2)
    pooled = prior(requests) * evidence.prod(axis=0)
    by_day = np.einsum("dw,dwh->dh", pooled / evidence, chances)
    usual, *medians = (quantiles(GRID, each, np.array(0.5)) for each in (pooled, *by_day))
    return (np.array(medians) / usual) ** (_RECALL**weeks_tracked)


def prior(requests: float) -> Floats:
    """Few requests come unevenly by chance alone."""
    usual = min(np.hypot(_USUAL, requests**-0.5), _MOST_USUAL)
    return student(np.log(GRID / usual) / _SCALE, _FREEDOM)


def _likelihood_of_answer(answer: float, requests: float, capacity: float, noise: float) -> Floats:
    lost = requests - _mean_served(requests, capacity, GRID, noise)
    overflow = max(requests - capacity, 0)  # turned away even if demand is even
    answer = max(answer, lost[0])
    rounding = _ROUNDING * min(1, requests / 100)
    error = rounding + _CHANCE * answer**0.5 + _MEMORY * (answer - overflow)
    tail = np.where((lost > answer) & (overflow == 0), _TAIL * requests, 0)
    return student((lost - answer) / np.hypot(error, tail), _FREEDOM)


def log_likelihood(
    requests: Floats, served: Floats, capacity: Floats, fading: float = _FADING
) -> Floats:
    """Of counted periods, the oldest first."""
    lost = requests[:, None] - number_served(requests[:, None], capacity[:, None], GRID)
    scale = np.sqrt(_SCATTER_PER_REQUEST * requests[:, None] + _SCATTER)
    z = (np.sqrt(lost + 0.5) - np.sqrt(requests - served + 0.5)[:, None]) / scale
    weights = fading ** np.arange(len(requests))[::-1]
    return -(_PRIOR_PERIODS + weights.sum()) / 2 * np.log(_PRIOR_PERIODS + weights @ z**2)


def drawn(chances: Floats, shares: Floats, z_shape: Floats, is_by_day: bool = False) -> Floats:
    error = _DAY_SHAPE_ERROR if is_by_day else _SHAPE_ERROR
    return (quantiles(GRID, chances, shares) * np.exp(error * z_shape)).clip(max=1)


def giving(turned_away: float, requests: float, capacity: float) -> float:
    """The unevenness at which exactly so many are turned away; 0 or 1 if none is."""
    from scipy.optimize import brentq

    def too_many(unevenness: float) -> float:
        served = number_served(np.array(requests), np.array(capacity), np.array(unevenness))
        return requests - float(served) - turned_away

    return 0.0 if too_many(0) >= 0 else 1.0 if too_many(1) <= 0 else float(brentq(too_many, 0, 1))


def weekly_fill(week: Week, peaks: Floats, unevenness: Floats, noise: float) -> Floats:
    """The share of a week's requests that is served."""
    assert week.capacity
    served = [
        _mean_served(week.requests[d], week.capacity[d], (unevenness * peaks[d]).clip(max=1), noise)
        for d in week.open_days
    ]
    return np.sum(served, axis=0) / sum(week.requests)


def usual_fill(
    today: Today, calendar: Calendar, weeks: float, unevenness: Floats, noise: float
) -> Floats:
    """The share served in the first open period; of days or hours, in the first week of them."""
    if today.capacity is None:
        return np.ones(len(unevenness))
    first = np.flatnonzero(calendar.demand * calendar.capacity)[: max(round(1 / weeks), 1)]
    periods = list(zip(calendar.season[first], calendar.capacity[first], strict=True))
    fills = [
        _mean_served(today.requests * season, today.capacity * staffed, unevenness, noise)
        / (today.requests * season)
        for season, staffed in periods or [(1.0, 1.0)]
    ]
    return np.mean(fills, axis=0)


def _mean_served(requests: float, capacity: float, unevenness: Floats, noise: float) -> Floats:
    """Over periods whose requests vary by the share `noise`."""
    demand = requests * (1 + noise * _NODES[:, None])
    return _WEIGHTS @ number_served(demand, np.array(capacity), unevenness)
