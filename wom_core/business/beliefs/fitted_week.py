"""A daily history's forecast, as seven columns and the season that is left over."""

from dataclasses import replace

import numpy as np

from wom_core.business import timeline
from wom_core.business.answers import Answers, Week
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.history.record import History
from wom_core.business.money_and_dates import Terms
from wom_core.model.arrays import Floats
from wom_core.model.seasons import multipliers

_DIFFER = 1.1  # days are alike unless the busiest has so many times the requests of the quietest
_COMING, _RECENT = 4, 8  # weeks of the forecast for a day's requests; of the history, for its lost
FLAT = 0.005  # a forecast that stays this close to its usual level, or usual week, has no season


def by_weekday(answers: Answers, history: History, terms: Terms) -> Answers:
    """The same requests and capacity in each period. Unchanged, unless its weekdays differ."""
    index, length = np.array(answers.market_index), periods_in_a_week(terms)
    is_told = answers.wait is not None or answers.turned_away is not None
    is_weekly = len(index) >= length and len(answers.capacity_index) in (0, length)
    if terms.period != "day" or not terms.start or is_told or not is_weekly:
        return answers
    days = terms.weekdays(len(index))
    coming = [index[(days == day) & (index > 0)][:_COMING] for day in range(7)]
    # Medians, as a holiday is no usual day.
    medians = np.array([np.median(each) if len(each) else 0 for each in coming])
    requests = _rounded(answers.requests * medians)
    if requests.max() <= _DIFFER * requests[requests > 0].min(initial=np.inf):
        return answers
    week = Week(tuple(requests.tolist()))
    if answers.capacity:
        rooms = np.zeros(7)
        rooms[days[:length]] = multipliers(answers.capacity_index, length)
        rooms = _rounded(answers.capacity * rooms) * (requests > 0)
        if not rooms[requests > 0].all():
            return answers
        least, most = (requests - rooms).clip(0), requests**2 / (requests + rooms).clip(1e-9)
        lost = _rounded((requests * _share_lost(history)).clip(least, most))
        week = Week(*(tuple(figures.tolist()) for figures in (requests, rooms, lost)))
    usual = requests[days]
    season = np.divide(answers.requests * index, usual, out=np.ones(len(index)), where=usual > 0)
    is_flat = np.allclose(index, medians[days], rtol=FLAT)  # rounding alone makes no season
    left = () if is_flat else tuple(season.round(3).tolist())
    schedule = () if answers.capacity else answers.capacity_index
    return replace(answers, week=week, market_index=left, capacity_index=schedule)


def _rounded(customers: Floats) -> Floats:
    return np.where(customers.max() >= 50, customers.round(), customers.round(2))


def _share_lost(history: History) -> Floats:
    assert history.starts is not None
    days, shares = timeline.weekday(history.starts), np.zeros(7)
    for day in range(7):
        recent = np.flatnonzero(history.used & (days == day))[-_RECENT:]
        if asked := history.demand[recent].sum():
            shares[day] = 1 - history.served[recent].sum() / asked
    return shares
