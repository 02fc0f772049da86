"""A business from a manager's answers, with no history.

This is Little's decision calculus (Management Science, 1970): today is a steady state at today's
spend, and the parameters are those that give the judged effects from there. They are solved for in
closed form. What the answers leave open is chosen: see `RESISTANCE` and `_STANDINGS`.
"""

import math
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from wom_core import limits
from wom_core.analysis.effects import FEWER_SERVED, PRICE_RISE, Anchor, effects_in
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.beliefs import questions
from wom_core.business.beliefs.questions import Answer
from wom_core.business.beliefs.spread import with_judgements
from wom_core.business.money_and_dates import significant
from wom_core.business.record import MOVED, Business, Origin, Origins, Practice
from wom_core.business.timeline import Unit
from wom_core.errors import InputError
from wom_core.model.parameters import INDEXES
from wom_core.model.period_step import Market
from wom_core.model.scenario import Scenario

RESISTANCE = 0.7  # each further unit of ad spend does a little less than the one before
_RESISTANCES = (RESISTANCE, 1, 2, 4, 8)  # the later ones, where an ad does next to nothing
_STANDINGS = (0.8, 0.7, 0.6, 0.5, 0.4, 0.3)  # today's reputation after advertising
_MOST_RESPONSE = 30.0  # of demand to reputation; past it, a rule's grid is too coarse
_LEAST_CARRY, _STEEPEST = 0.1, 0.9
_LEVEL_ERROR = 0.1  # of today's requests, as a guide to the whole plan's


def describe_business(
    *,
    requests: float,
    price: float,
    capacity: float | None = None,
    serving_cost: float | None = None,
    capacity_cost: float | None = None,
    ad_spend: float = 0,
    campaign_spend: float | None = None,
    periods: int | None = None,
    price_drop: float | None = None,
    ad_lift: float | None = None,
    turnaway_drop: float | None = None,
    noise: float | None = None,
    market_index: Iterable[float] = (),
    name: str = "",
    currency: str = "",
    period: Unit | None = None,
    start: date | None = None,
) -> Business:
    """Make a business from what a manager knows and can judge. Amounts are for one period.

    Args:
        requests: How many ask for the service today, whether they are served or not.
        price: What one served customer pays.
        capacity: How many can be served. None means that capacity always matches demand.
        serving_cost: The cost of serving one, such as food. Assumed 0.
        capacity_cost: The cost of room for one, used or not. Assumed 30 % of the rest of the price.
        ad_spend: Today's spend on ads.
        campaign_spend: The spend in a campaign. By default twice `ad_spend`; without any, 3 % of
            revenue.
        periods: How far ahead to plan; by default 26.
        price_drop: The share fewer requests in the same period, were the price a tenth higher.
            Assumed 0.12.
        ad_lift: The share more requests in the same period, in a campaign. Assumed 0.05.
        turnaway_drop: The share fewer requests next period, had a fifth fewer been served.
            Assumed 0.05.
        noise: The standard deviation of requests from period to period, as a share. Assumed 0.05,
            or more where requests are few.
        market_index: A season: a multiplier for each period. `requests` is the first period's.
        name: For reports.
        currency: An ISO 4217 code, such as "EUR".
        period: "hour", "day", "week", "month", "quarter" or "year".
        start: When the first period begins.

    Returns:
        A business for `advise`, `stress_test` and `track`. Its `scenario` has today's spend as
        its low ad level, so an all-L plan carries on as now. Its `warnings` name what was assumed,
        and any judgement that could not hold beside the rest. Each judgement may be off by half.

    Raises:
        ValueError: If an answer is out of range, or the price does not cover a customer's costs.

    Example:
        `describe_business(requests=420, capacity=400, price=32, serving_cost=11, ad_spend=600)`
    """
    given = {
        "requests": requests,
        "price": price,
        "serving_cost": serving_cost,
        "capacity_cost": capacity_cost,
        "quiet_spend": ad_spend,
        "campaign_spend": campaign_spend,
        "periods": periods,
        "price_drop": price_drop,
        "ad_lift": ad_lift,
        "turnaway_drop": turnaway_drop,
        "noise": noise,
    }
    needed = ("requests", "price")
    said = {key: value for key, value in given.items() if value is not None or key in needed}
    answers = questions.without_history(said | {"capacity": capacity})
    about = {"name": name, "currency": currency, "period": period, "start": start}
    return described(answers, INDEXES["market_index"].checked(market_index), **about)


class _Shape(NamedTuple):
    """Today's steady state."""

    response: float  # k / (R′ - k): the share that demand moves by, for each that R′ does
    standing: float  # R′
    resistance: float
    quiet: float  # ad levels
    loud: float
    weight: float
    satisfaction: float
    reputation: float


def described(answers: Mapping[str, Answer], season: tuple[float, ...], **about: Any) -> Business:
    said = {name: answer.value or 0.0 for name, answer in answers.items()}
    questions.check_together(said)
    if season and not season[0]:
        raise InputError("The season's first period is closed. Start the plan in an open one.")
    capacity, requests, price = answers["capacity"].value, said["requests"], said["price"]
    fill = min((capacity or math.inf) / requests, 1)
    shape = _shape_for(said, fill)

    size = requests * (1 + shape.response)
    if size > limits.MAX_AMOUNT:
        raise InputError("There are too many requests to plan for. Count them in thousands.")
    index = np.array(season or (1.0,)) / (season or (1.0,))[0]
    if capacity and capacity > size:  # a scenario's capacity is at most its market size
        size, index = capacity, index * size / capacity
    asked = price * max(shape.response * PRICE_RISE / said["price_drop"], 1)  # u + p
    threshold = shape.standing * shape.response / (1 + shape.response)
    ad_cost = said["campaign_spend"] / shape.loud
    worked_out = {
        "initial_reputation": shape.reputation,
        "ad_resistance": shape.resistance,
        "wom_weight": shape.weight,
        "satisfaction": shape.satisfaction,
        "reputation_value": asked / threshold,
        "reservation_utility": asked - price if asked > price * (1 + 1e-9) else 0,
    }
    ad_cost = max(significant(ad_cost, 7), said["campaign_spend"])
    rounded: dict[str, Any] = {name: significant(value, 7) for name, value in worked_out.items()}
    scenario = Scenario(
        **rounded,
        market_size=max(significant(size, 7), capacity or 0),
        ad_cost=ad_cost,
        ad_low=said["quiet_spend"] / ad_cost,
        ad_high=said["campaign_spend"] / ad_cost,
        price=price,
        serving_cost=said["serving_cost"],
        capacity_cost=said["capacity_cost"],
        capacity=capacity,
        periods=int(said["periods"]),
        market_index=() if (index == 1).all() else tuple(significant(v, 7) for v in index),
    )
    unsure = Uncertainty((("market_size", _LEVEL_ERROR),), said["noise"])
    moved = questions.moved(answers, effects_of(scenario))
    return Business(
        scenario=scenario,
        today=Practice(requests, said["quiet_spend"], price, capacity),
        uncertainty=with_judgements(unsure, answers, Anchor(price, said["quiet_spend"], fill)),
        origins=_origins(answers, scenario),
        caveats=("described", *(MOVED[name] for name in moved)),
        **about,
    )


def effects_of(s: Scenario) -> dict[str, float]:
    """The three judgements, as the scenario has them in its first period."""
    effects = effects_in(Market.of(s).at(0), s.price, np.array([s.reputation_value]))
    return {name: float(value[0]) for name, value in effects.items()}


def _shape_for(said: Mapping[str, float], fill: float) -> _Shape:
    """With the least response to reputation at which all the judgements hold.

    Price alone needs one of `price_drop` / 0.1, where u = 0. Larger effects of ads and service
    need more, which a larger u gives. If none will do, those effects are made smaller.
    """
    least = said["price_drop"] / PRICE_RISE
    responses = np.geomspace(least, _MOST_RESPONSE, 60).tolist()
    ads, service = said["ad_lift"], said["turnaway_drop"]
    # At capacity, too strong a word of mouth would swing demand about, and today would not last.
    binds = 0 < said["capacity"] <= said["requests"] * 1.001
    steepest = _STEEPEST if binds else math.inf
    for _ in range(200):
        for resistance, response, standing in product(_RESISTANCES, responses, _STANDINGS):
            standing = min(standing, standing / _STANDINGS[0] * fill)
            shape = _steady(said, fill, response, standing, resistance, ads, service)
            if shape and _slope(shape, fill) >= -steepest:
                return shape
        if _steady(said, fill, _MOST_RESPONSE, min(0.3, fill), RESISTANCE, ads, 0) or not ads:
            service *= 0.95
        else:
            ads *= 0.9
    raise InputError(
        "These answers are too far apart to make a plan of. Check the requests, the capacity and "
        "the two ad spends."
    )


def _steady(
    said: Mapping[str, float],
    fill: float,
    response: float,
    standing: float,
    resistance: float,
    ads: float,
    service: float,
) -> _Shape | None:
    """The steady state with these effects, if the model has one."""
    if ads >= response:
        return None
    rise = max(ads, 1e-6) / (response - ads)  # of R′ in a campaign, as a share
    room = standing * rise / (1 - standing)  # the share of what R′ lacks that a campaign makes up
    ratio = (said["quiet_spend"] / said["campaign_spend"]) ** resistance
    loud = room / (1 - ratio + room * ratio)
    lift = loud * ratio
    heard = max(service, 1e-6) / (response + service) / FEWER_SERVED  # R′'s share from service
    carry = 1 - heard - lift / standing  # the share of any change in R′ that lasts a period
    if room > 0.9 or carry < _LEAST_CARRY:
        return None
    weight = 1 - carry / (1 - lift)
    satisfaction = heard * standing / ((1 - lift) * weight * fill)
    levels = lift ** (1 / resistance), loud ** (1 / resistance)
    if satisfaction > 1 + 1e-9 or said["campaign_spend"] > 0.99 * limits.MAX_AMOUNT * levels[1]:
        return None
    reputation = (standing - lift) / (1 - lift)
    return _Shape(response, standing, resistance, *levels, weight, min(satisfaction, 1), reputation)


def _slope(shape: _Shape, fill: float) -> float:
    """How the next R′ moves with this one, where capacity binds."""
    fading = 1 - shape.quiet**shape.resistance
    heard = shape.weight * shape.satisfaction * fill / shape.standing
    return fading * (1 - shape.weight - heard * shape.response)


def _origins(answers: Mapping[str, Answer], scenario: Scenario) -> Origins:
    sources = {
        **{name: name for name in ("price", "serving_cost", "capacity", "capacity_cost")},
        **dict.fromkeys(("ad_resistance", "satisfaction"), "ad_lift"),
        **dict.fromkeys(("reservation_utility", "reputation_value"), "price_drop"),
        **dict.fromkeys(("ad_low", "ad_cost"), "quiet_spend"),
        "ad_high": "campaign_spend",
        "wom_weight": "turnaway_drop",
        "market_size": "requests",
    }
    by_name: dict[str, Origin] = {name: answers[source].origin for name, source in sources.items()}
    season: dict[str, Origin] = {"market_index": "judged"} if scenario.market_index else {}
    return Origins.of(by_name | season | {"initial_reputation": "assumed"})
