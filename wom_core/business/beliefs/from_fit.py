"""From a fit, and answers on what a history cannot tell, to a business that starts today."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import datetime
from typing import Any

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.answers import QUESTIONS, Answers, Measured, Prompt, checked
from wom_core.business.beliefs import priors
from wom_core.business.beliefs.capacity import capacity_in
from wom_core.business.beliefs.fitted_week import FLAT, by_weekday
from wom_core.business.beliefs.from_answers import business_from
from wom_core.business.fit.fit import Fit
from wom_core.business.fit.levers import usual_level
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Business
from wom_core.errors import InputError, quoted
from wom_core.wording import significant

_FROM_THE_HISTORY = (
    "requests",
    "noise",
    "expected_requests",
    "market_index",
    "capacity_index",
    "measured",
    "week",
)
_OF_ADS = {
    "quiet_spend": Prompt("Ad spend in a quiet period", "What you spend without a campaign."),
    "full_spend": Prompt(
        "Cost of ad level 1", "What a period at your file's level 1 would cost.", limits.MIN_AMOUNT
    ),
}
WITH_HISTORY = (
    *(field.name for field in fields(Answers) if field.name not in _FROM_THE_HISTORY),
    *_OF_ADS,
)
_PRICE_CHANGE = (0.7, 1.3)  # from the last one seen, beyond which its effect is not extrapolated
_DISTINCT = 1.05  # spends within this ratio are one spend


def business_from_fit(found: Fit, given: Mapping[str, Any], name: str = "") -> Business:
    """`given` has any of `WITH_HISTORY`. A capacity of None says that it follows demand."""
    history = found.history
    starts, unit = history.starts, history.unit
    applies = {
        "fitted": True,
        "cancelled": history.cancelled_share > 0,
        "unchecked": not found.check.beats_baseline,
        "noads": found.evidence["advertising"].verdict == "not found",
        "nowom": found.evidence["word_of_mouth"].verdict == "not found",
    }
    shut = () if starts is None or unit is None else timeline.shut_slots(starts, unit)
    return business_from(
        by_weekday(answers_from_fit(found, given), history, Terms("", unit, _start(found), shut)),
        name=name[: limits.MAX_NAME_LENGTH],
        currency=history.currency,
        period=history.unit,
        start=_start(found),
        shut=shut,
        caveats=(*(word for word in applies if applies[word]), *found.warnings),
    )


def answers_from_fit(found: Fit, given: Mapping[str, Any]) -> Answers:
    if wrong := [name for name in given if name not in WITH_HISTORY]:
        raise InputError(
            f"{quoted(wrong[0])} is not a question. Use one of: {', '.join(WITH_HISTORY)}."
        )
    history, sizes, questions = found.history, found.effect_sizes, QUESTIONS | _OF_ADS
    known: dict[str, Any] = {
        name: checked(name, value, questions[name]) if name in questions else value
        for name, value in given.items()
        if value is not None
    }
    periods = known.setdefault("periods", found.horizon)
    # Its season is kept for longer than the plan, which rolls on.
    coming = found.carrying_on(min(periods + max(periods, found.horizon), limits.MAX_PERIODS))
    # Days and hours differ within a week, so their mean stands for them.
    week = found.cycle if history.unit in ("hour", "day") and found.cycle else 1
    opening = found.outlook(limits.MAX_PERIODS).demand if week > 1 else coming.requests
    opening = opening[int((opening > 0).argmax()) :][:week]
    usual = float(opening.sum() / max(np.count_nonzero(opening), 1)) or limits.MIN_AMOUNT
    season = coming.requests / usual
    usual *= 1 - history.cancelled_share
    index = [
        round(entry, 3 if entry >= 0.05 else 9)
        for entry in season.clip(max=limits.MAX_INDEX).tolist()
    ]

    if history.price is not None:
        last = float(history.price[-1])
        change = np.clip(
            known.setdefault("price", _as_price(last)) / _as_price(last), *_PRICE_CHANGE
        )
        usual *= change ** -max(sizes.price[0] if sizes.price else priors.PRICE.median, 0)
    elif history.usual_price:
        known.setdefault("price", _as_price(history.usual_price))
    least_spend, has_spends = _add_spends(found, known)
    is_flexible = given.get("capacity", 0) is None
    room = capacity_in(found, None if is_flexible else known.pop("capacity", None))
    supplied = {name: entry.value for name, entry in found.estimates.items() if entry.supplied}
    measured = Measured(
        **{
            name: size and (significant(size[0], 4), significant(size[1], 3))
            for name, size in sizes._asdict().items()
            if has_spends or name != "advertising"
        },
        busy_period=None if is_flexible else room.busy_period,
        capacity=None if is_flexible or room.is_known else room.capacity,
        memory=supplied.get("wom_weight"),
        ad_resistance=supplied.get("ad_resistance"),
        least_spend=least_spend,
        level_error=significant(coming.level_error, 3),
        drift=significant(coming.drift, 3),
        is_scaled=True,
    )
    return Answers(
        **known,
        requests=max(significant(usual, 5), limits.MIN_AMOUNT),
        capacity=room.capacity if room.is_known and not is_flexible else None,
        noise=significant(min(coming.noise, limits.MAX_ERROR), 3),
        market_index=tuple(index) if np.abs(season - 1).max() > FLAT else (),
        capacity_index=() if is_flexible else room.schedule,
        measured=measured,
    )


def _as_price(mean: float) -> float:
    """To the cent, but for a small price such as 1.459."""
    return round(mean, 2) if mean >= 10 else significant(mean, 4)


def _add_spends(found: Fit, known: dict[str, Any]) -> tuple[float, bool]:
    """Today's spend is the recent mean, and advice stays within the range that the history saw.

    Gives the least of that range, and whether the history's ads are known in money.
    """
    history = found.history
    quiet, full = known.pop("quiet_spend", None), known.pop("full_spend", None)
    full = history.full_spend or full
    if history.ad_level is None or not full:
        if quiet is not None:
            known.setdefault("ad_spend", quiet)
        return 0.0, False
    spends = full * history.ad_level[history.used]
    usual = known.setdefault("ad_spend", significant(full * usual_level(history, history.used), 4))
    if spends.max() > _DISTINCT * usual:
        known.setdefault("campaign_spend", significant(spends.max(), 6))
    least = significant(spends.min(), 6) if spends.max() > _DISTINCT * spends.min() else 0.0
    return least if quiet is None else quiet, True


def _start(found: Fit) -> datetime | None:
    history = found.history
    if history.starts is None or history.unit is None:
        return None
    start: datetime = timeline.coming(history.starts, history.unit, 1)[0].item()
    return start if 1900 <= start.year <= 2200 else None
