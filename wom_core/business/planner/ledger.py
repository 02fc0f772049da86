"""Enter, correct and remove tracked periods. What a period has recorded is never worked out again.

A period takes its planned levers and its costs when it is opened, with or without figures. So it
makes no difference when the figures come, or how the business and the method have changed by then.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wom_core import limits
from wom_core.business.answers import Answers
from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.beliefs.today import calendar_of, levers_in, today_of
from wom_core.business.levers import Setting
from wom_core.business.planner.evaluation import Band
from wom_core.business.planner.schedule import levers_of, opening_campaigns
from wom_core.business.planner.sources.believed import CHOOSING_RUNS, TESTING_RUNS, BelievedMarkets
from wom_core.business.planner.sources.believed_runs import BelievedRuns, horizon_of
from wom_core.business.record import COSTS, FIGURES, Actual, Business, Planned, Promise
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.model.period_step import number_served
from wom_core.model.seasons import multipliers
from wom_core.wording import significant

_DIGITS = 7  # of a promise or an estimate


def recorded(business: Business, actuals: Sequence[Actual]) -> Business:
    """With these periods in place of its own. `business` follows the plan for any that are new."""
    if (answers := answers_of(business)) is None:
        return replace(business, actuals=tuple(actuals))
    business = settled(business)
    known = business.actuals
    plans = planned_for(business, len(actuals) - len(known))
    rows = [
        *map(_in_place_of, known, actuals),
        *(replace(row, planned=p) for row, p in zip(actuals[len(known) :], plans, strict=True)),
    ]
    if not known and not (business.adopted and business.promised):
        business = replace(business, promised=_first_promise(business, answers, TESTING_RUNS))
    return settled(replace(business, actuals=tuple(rows)))


def entered(business: Business, period: int, changes: Mapping[str, Any]) -> Business:
    """With some cells of one period changed. A lever that is set to None is as it was planned."""
    business = settled(business)
    rows = [*business.actuals, *[Actual()] * (period - len(business.actuals))]
    old = rows[period - 1]
    is_new_evidence = any(changes[n] != getattr(old, n) for n in FIGURES if n in changes)
    was_without = old.status == "closed" or old.requests is None
    is_opened = was_without and changes.get("requests") is not None
    status = "" if is_opened or (old.status == "usual" and is_new_evidence) else old.status
    if changes.get("served") and changes.get("requests", old.requests) is None:
        raise InputError("Type the requests too: everyone who asked, served or not.", "requests")
    row = rows[period - 1] = replace(old.as_typed, **{"status": status, **changes})
    is_over = row.capacity is not None and (row.served or 0) > row.capacity
    if is_over and changes.keys() & {"served", "capacity"}:
        raise InputError("More were served than there was capacity for. Correct one of them.")
    return recorded(business, rows)


def removed(business: Business, period: int) -> Business:
    """The last period goes, and an earlier one loses its figures. Another copy's then stand."""
    rows = list(business.actuals)
    if other := next((each for each in business.disputes if each.period == period), None):
        rows[period - 1] = other.actual
    elif period == len(rows):
        rows.pop()
    elif period < len(rows):
        rows[period - 1] = rows[period - 1].emptied
    disputed = tuple(each for each in business.disputes if each != other)
    return settled(replace(business, actuals=tuple(rows), disputed=disputed))


def costs_of(business: Business) -> dict[str, float]:
    """Those that the next period will record; none if no profit can be worked out."""
    return _costs(answers) if (answers := answers_of(business)) else {}


def _costs(answers: Answers) -> dict[str, float]:
    return {name: getattr(answers, name) or 0.0 for name in COSTS if answers.has_real_costs}


def with_costs_corrected(business: Business, mistaken: Mapping[str, float]) -> Business:
    """Each period that recorded one of these costs takes today's in its place."""
    now = costs_of(business)
    rows = (
        replace(row, **{n: now[n] for n in now if getattr(row, n) == mistaken.get(n)})  # type: ignore[arg-type]
        for row in business.actuals
    )
    return replace(business, actuals=tuple(rows))


def _in_place_of(old: Actual, new: Actual) -> Actual:
    """A row of a file keeps the period's levers and costs, where it has none of its own."""
    if new is old:
        return old
    if new.planned is None:
        typed = old.as_typed
        kept = {n: getattr(typed, n) for n in ("price", "capacity", "ad_spend", *COSTS)}
        kept["capacity"] = typed.capacity and max(typed.capacity, new.served or 0)
        lacking = {name: value for name, value in kept.items() if getattr(new, name) is None}
        new = replace(new, planned=old.planned, **lacking)
    is_alike = (new.requests, new.as_typed.capacity) == (old.requests, old.as_typed.capacity)
    return replace(new, estimated=old.estimated if is_alike and new.served is None else None)


def settled(business: Business) -> Business:
    """With all that its periods should record, also if they are of format 3 or 4."""
    if not business.actuals or (answers := answers_of(business)) is None:
        return business
    if any(row.planned is None for row in business.actuals):
        business = _migrated(business, answers)
    costs = _costs(answers)
    rows = [_completed(row, answers, costs) for row in business.actuals]
    if lacking := [t for t, row in enumerate(rows) if row.lacks_served]:
        belief = belief_of(answers, business.terms)
        unevenness = np.median(belief.effects.unevenness, keepdims=True)
        shares = calendar_of(answers, business.terms, len(rows)).open
        for t in lacking:
            served, room = rows[t].requests or 0.0, rows[t].capacity
            if served and room:
                room *= shares[t] or 1
                served = number_served(np.array([served]), np.array([room]), unevenness).item()
                if belief.diary and (answers.wait if rows[t].wait is None else rows[t].wait):
                    served = belief.diary.used * room  # from the list, however few booked
            rows[t] = replace(rows[t], estimated=significant(served, _DIGITS))
    promised = business.promised
    if 0 < len(promised) < len(rows):  # the first plan carries on past its end
        periods = min(len(rows) + answers.periods, limits.MAX_PERIODS)
        promised += _promise(business, answers, CHOOSING_RUNS, periods)[len(promised) :]
    return replace(business, actuals=tuple(rows), promised=promised)


def _completed(row: Actual, answers: Answers, costs: dict[str, float]) -> Actual:
    """A price or a cost that nobody knew at the time is filled in once it is known."""
    assert row.planned
    plan, known = row.planned, dict[str, Any](costs)
    if row.status == "closed":
        row = row.as_typed
    else:
        known["price"] = plan.price or answers.price
        known["ad_spend"] = answers.ad_spend if plan.ad_spend is None else plan.ad_spend
        known["capacity"] = max(plan.capacity, row.served or 0) if plan.capacity else None
    lacking = {n: value for n, value in known.items() if value is not None and vars(row)[n] is None}
    if "capacity" in lacking:
        lacking["is_stretched"] = lacking["capacity"] != plan.capacity
    return replace(row, **lacking) if lacking else row


def planned_for(business: Business, periods: int) -> list[Planned]:
    """For the periods after those that are tracked, under the plan that it follows."""
    if periods <= 0 or (answers := answers_of(business)) is None:
        return []
    setting = business.adopted.setting if business.adopted else None
    return _planned(business, answers, setting, len(business.actuals), periods)


def _planned(
    business: Business, answers: Answers, setting: Setting | None, done: int, periods: int
) -> list[Planned]:
    """Without a setting, the business carries on. A stand-in for an answer is left out."""
    growth = business.actuals[:done] if answers.is_new else ()  # no other staffing rests on them
    source = BelievedMarkets(replace(business, actuals=growth), answers)
    calendar = calendar_of(answers, business.terms, done + max(periods, answers.periods))
    horizon = horizon_of(replace(source.belief, done=done, calendar=calendar))
    setting = setting or source.today
    prices, rooms, spends = levers_of(setting, horizon, opening_campaigns(setting, done, periods))
    if _follows_format_3(business) and (s := business.scenario).capacity:
        rooms = s.capacity * np.array(multipliers(s.capacity_index, done + periods))[done:]
    rooms = np.where(calendar.open[done : done + periods] > 0, rooms, 0)
    return [
        Planned(
            price if answers.price else None,
            None if room == np.inf else room,
            spend if spend or answers.ad_spend is not None else None,
            steady_price=None if price == setting.price else setting.price,
            steady_spend=None if spend == setting.quiet_spend or not room else setting.quiet_spend,
        )
        for price, room, spend in np.array([prices, rooms, spends]).T.tolist()
    ]


def _follows_format_3(business: Business) -> bool:
    """Then its scenario has the plan's staffing, and the method that made the plan is gone."""
    return business.answers is None and business.adopted is not None


def promising(business: Business, profits: Floats) -> Business:
    """A business that adopts its first plan keeps that plan's profits, a row a period."""
    if business.actuals or business.answers is None:
        return business
    return replace(business, promised=_as_promise(profits) if costs_of(business) else ())


def _first_promise(business: Business, answers: Answers, runs: int) -> tuple[Promise, ...]:
    if _follows_format_3(business) or not answers.has_real_costs:
        return ()
    return _promise(business, answers, runs, answers.periods)


def _promise(business: Business, answers: Answers, runs: int, periods: int) -> tuple[Promise, ...]:
    source, adopted = BelievedMarkets(replace(business, actuals=()), answers), business.adopted
    calendar = calendar_of(answers, business.terms, periods + answers.periods + 1)
    simulation = BelievedRuns.of(replace(source.belief, calendar=calendar), runs, periods)
    first = (adopted.first or adopted.setting) if adopted else source.today
    return _as_promise(simulation.path(first).runs.profit)


def _as_promise(profits: Floats) -> tuple[Promise, ...]:
    steps = np.diff(Band.of(profits.cumsum(axis=0)), prepend=0).T.tolist()
    return tuple(Promise(*(significant(step, _DIGITS) for step in row)) for row in steps)


def _migrated(business: Business, answers: Answers) -> Business:
    """Formats 3 and 4 stored no plan for a period, so the adopted setting stands for it.

    The first setting does so during its trial, and until a period states its capacity, which none
    of format 3 does. What format 4 earned and promised is worked out once, as its release did.
    """
    rows, adopted = business.actuals, business.adopted
    latest = adopted.setting if adopted else None
    first = (adopted.first or latest) if adopted else None
    stating = next((t for t, row in enumerate(rows) if row.capacity is not None), len(rows))
    is_format_3 = business.answers is None or bool(
        first and first.capacity and any(row.requests for row in rows[:stating])
    )
    early = max(stating, max(first.trial.amounts) if first and first.trial else 0)
    plans = [
        *_planned(business, answers, first, 0, len(rows))[:early],
        *_planned(business, answers, latest, 0, len(rows))[early:],
    ]
    calendar = calendar_of(answers, business.terms, len(rows))
    as_costed = np.array(levers_in(rows, today_of(answers), calendar)).T.tolist()
    for t, (price, room, spend) in list(enumerate(as_costed))[stating:]:
        if rows[t].is_usual and None in (rows[t].price, rows[t].capacity, rows[t].ad_spend):
            plans[t] = Planned(price, room if plans[t].capacity and room < np.inf else None, spend)
    if rows[0].planned is None and not business.promised and not is_format_3:
        business = replace(business, promised=_first_promise(business, answers, CHOOSING_RUNS))
    costs = _costs(answers)
    rows = tuple(
        _completed(replace(row, planned=row.planned or plan), answers, costs)
        for row, plan in zip(rows, plans, strict=True)
    )
    if any(row.lacks_served for row in rows):
        served = belief_of(answers, business.terms, rows).lessons.served.tolist()
        rows = tuple(
            replace(row, estimated=estimate) if row.lacks_served and estimate > 0 else row
            for row, estimate in zip(rows, served, strict=True)
        )
    return replace(business, actuals=rows)
