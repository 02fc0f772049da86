"""A plan that starts later than its history ends. The forecast bridges the periods between.

Demand's level drifts at random, so a gap of n periods adds n times the drift's variance to its own.
"""

from dataclasses import replace
from datetime import date, datetime

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.beliefs.from_answers import answers_of, with_answers
from wom_core.business.beliefs.today import calendar_of, weeks_in_a_period
from wom_core.business.fit.fit import Fit
from wom_core.business.record import Business
from wom_core.model.arrays import Floats
from wom_core.wording import significant


def up_to_date(business: Business, found: Fit, today: date) -> Business:
    """The business of this fit, from its first period that does not begin before today."""
    start, gap = _period_from(business, today)
    if gap <= 0 or not (answers := business.answers):
        return business
    length = len(answers.market_index) or answers.periods
    # The forecast reaches only so far. Beyond that, whole years are skipped, or else whole weeks.
    forecast = found.outlook(limits.MAX_PERIODS + length).demand
    open_share = 1 - len(business.shut) / (168 if business.period == "hour" else 7)
    ahead = gap
    for weeks in (52, 1):
        if ahead + length > len(forecast):
            ahead %= round(weeks * open_share / weeks_in_a_period(business.terms)) or 1
    forecast = np.resize(forecast, ahead + length)
    before = calendar_of(replace(answers, closed=()), business.terms, length).demand
    scale = before.sum() / max(forecast[:length].sum(), limits.MIN_AMOUNT)
    unindexed = replace(answers, closed=(), market_index=())
    by_date = calendar_of(unindexed, replace(business.terms, start=start), length).demand
    season = np.divide(forecast[ahead:] * scale, by_date, np.ones(length), where=by_date > 0)
    moved = _moved(business, start, gap, season)
    return replace(moved, caveats=(*moved.caveats, "bridged"))


def starting_on(business: Business, day: date) -> Business:
    """A business from a history, from another day. The season that it keeps turns with the date."""
    start, gap = _period_from(business, day)
    if not gap or not (answers := answers_of(business)):
        return business
    moved = _moved(business, start, gap, np.roll(answers.season or (1.0,), -gap))
    is_news = gap > 0 and "bridged" not in moved.caveats
    return replace(moved, caveats=(*moved.caveats, "bridged")) if is_news else moved


def _period_from(business: Business, day: date) -> tuple[datetime | None, int]:
    """The start of the first period from that day on, and how many periods later that is."""
    if business.start is None or (unit := business.period) is None:
        return None, 0
    first, wanted = np.datetime64(business.start, "m"), np.array([day], "M8[m]")
    steps = int(timeline.steps_after(first, unit, wanted)[0])
    ticks = np.arange(min(steps, 0), max(steps, 0) + 170)  # and a week of hours, as some are shut
    times = timeline.stepped(first, unit, ticks)
    times = times[~np.isin(timeline.slot(times, unit), business.shut)]
    now, then = np.searchsorted(times, [timeline.stepped(first, unit, ticks[:1] * 0)[0], wanted[0]])
    return times[then].item(), int(then - now)


def _moved(business: Business, start: datetime | None, gap: int, season: Floats) -> Business:
    """`season` has multiples of today's requests. Those become the mean of the new first week."""
    answers = answers_of(business)
    assert answers and answers.measured
    week = max(round(1 / weeks_in_a_period(business.terms)) - len(business.shut), 1)
    opening = season[int((season > 0).argmax()) :][:week]
    level = float(opening.sum() / max(np.count_nonzero(opening), 1)) or 1.0
    level = 1.0 if answers.week else level  # its seven columns stay as they are
    index = tuple(round(e, 3 if e >= 0.05 else 9) for e in (season / level).tolist())
    seen = answers.measured
    variance = max(seen.level_error**2 + gap * seen.drift**2, seen.level_error**2 / 4)
    moved = replace(
        answers,
        requests=significant(answers.requests * level, 5),
        market_index=index if set(index) != {1} else (),
        capacity_index=tuple(np.roll(answers.capacity_index, -gap).tolist()),
        measured=replace(seen, level_error=significant(variance**0.5, 3), is_scaled=True),
    )
    return with_answers(replace(business, start=start), moved)
