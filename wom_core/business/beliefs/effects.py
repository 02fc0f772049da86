"""From effects that a manager can judge to the model's parameters, and back.

This is Little's decision calculus (Management Science, 1970). Today is a steady state at today's
price, spend and share served, and the parameters are those that give the effects from there. With
ad lift a = A^α, its odds b = a / (1 - a) and the rating G = 1 - g (1 - F), that state is

    R' = (b + w q G) / (b + w)

and demand moves by ρ = k / (R' - k) per cent for each per cent of R'. The effects leave R' and ρ
open. R' is a half, and ρ is the least that gives every parameter a valid value.
"""

from typing import NamedTuple

import numpy as np

from wom_core import limits
from wom_core.model import period_step
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market

PRICE_RISE, FEWER_SERVED = 0.1, 0.2  # the changes that a manager is asked about
# The field of `Effects` that each judgement is about.
JUDGED = {"price_drop": "price", "ad_lift": "advertising", "turnaway_drop": "turning_away"}
_STANDING, _LEAST_RESPONSE, _MOST_RESPONSE = 0.5, 2.0, 30.0
_LEAST = 1e-5  # an effect of none, as the model's parameters can hold it

Columns = dict[str, Floats]


class Effects(NamedTuple):
    """An entry a market."""

    price: Floats  # the elasticity, as a positive number
    advertising: Floats  # the lasting share more requests at a campaign's spend
    turning_away: Floats  # the lasting elasticity of requests to the share served
    ad_resistance: Floats
    memory: Floats  # w
    unevenness: Floats


class Today(NamedTuple):
    """The figures that every market of a business shares."""

    requests: float
    price: float
    capacity: float | None
    ad_spend: float
    campaign_spend: float
    serving_cost: float
    capacity_cost: float


def parameters_for(effects: Effects, today: Today, fill: Floats) -> Columns:
    """Markets with these effects, which give today's requests while the share `fill` is served."""
    price, ads, turning = (np.maximum(effect, _LEAST) for effect in effects[:3])
    weight, standing = effects.memory, _STANDING
    # Ads that do next to nothing need a steeper curve, or level 1 would cost over any amount.
    room = np.log(min(today.campaign_spend / limits.MAX_AMOUNT, 0.5))
    resistance = np.maximum(effects.ad_resistance, np.log(ads * weight / 300).clip(max=0) / room)
    ratio = (today.ad_spend / today.campaign_spend) ** resistance  # of today's lift to a campaign's
    needs = np.maximum(np.maximum(price, turning / fill), 3 * ads / (1 - ratio))
    response = needs.clip(_LEAST_RESPONSE, _MOST_RESPONSE)
    ads, turning = np.minimum(ads, response * (1 - ratio) / 3), np.minimum(turning, response * fill)

    # A campaign's lift solves a (1 - ratio) = gap (1 - ratio a) (w + (1 - w) a).
    gap = standing / (1 - standing) * ads / (response - ads)
    linear = 1 - ratio - gap * (1 - weight) + gap * ratio * weight
    root = np.sqrt(linear**2 + 4 * gap**2 * ratio * (1 - weight) * weight)
    campaign_lift = 2 * gap * weight / (linear + root)
    lift = ratio * campaign_lift
    odds = lift / (1 - lift)
    slope = turning * standing * (odds + weight) / (response * fill * weight)  # q g
    satisfaction = (standing * (odds + weight) - odds) / weight + slope * (1 - fill)
    value = today.price * (1 + response) / (price * standing)
    return {
        "initial_reputation": (standing - lift) / (1 - lift),
        "ad_resistance": resistance,
        "ad_cost": today.campaign_spend / campaign_lift ** (1 / resistance),
        "wom_weight": weight,
        "satisfaction": satisfaction.clip(max=1),
        "turnaway_weight": slope / satisfaction,
        "unevenness": effects.unevenness,
        "market_size": today.requests * (1 + response),
        "reputation_value": value,
        "reservation_utility": today.price * (response / price - 1).clip(0),
        "serving_cost": np.array(today.serving_cost),
        "capacity_cost": np.array(today.capacity_cost),
    }


def market_at(columns: Columns, price: Floats | float, ad_spend: Floats | float) -> Market:
    """The markets at one price and spend, for `step` with no choice of level, and no capacity."""
    level = np.minimum(ad_spend / columns["ad_cost"], 1)
    market = Market.from_columns(
        columns | {"price": np.asarray(price), "ad_low": level, "ad_high": level}
    )
    return market._replace(lift=market.lift[0], spend=np.asarray(ad_spend))


def short_run_effects(market: Market, reputation_value: Floats, price: float) -> dict[str, Floats]:
    """The three judgements as shares of requests, within a period of the starting reputation."""

    def share(lifted: Floats, rise: float = 0) -> Floats:
        threshold = market.threshold + rise * price / reputation_value
        return period_step.demand_at(lifted, np.ones(1), threshold) + 1e-12

    quiet, in_campaign = period_step.advertise(market.start, market.lift)
    demand = market.size * share(quiet)
    served, _ = period_step.serve(market, demand)
    usual, short = (
        period_step.advertise(
            period_step.reputation_after(market, quiet, demand, served * part), market.lift[0]
        )
        for part in (1, 1 - FEWER_SERVED)
    )
    return {
        "price_drop": 1 - share(quiet, PRICE_RISE) / share(quiet),
        "ad_lift": share(in_campaign) / share(quiet) - 1,
        "turnaway_drop": 1 - share(short) / share(usual),
    }
