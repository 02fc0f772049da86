"""From effects that a manager can judge to the model's parameters, and back.

This is Little's decision calculus (Management Science, 1970). Today is a steady state at today's
price, spend and share served, and the parameters are those that give the effects from there. With
ad lift a = A^α, its odds b = a / (1 - a) and the rating G = 1 - g (1 - F), that state is

    R' = (b + w q G) / (b + w)

and demand moves by ρ = k / (R' - k) per cent for each per cent of R'. The effects leave R' and ρ
open. R' is a half, and ρ is the least that gives every parameter a valid value. Then

    price elasticity              = ρ p / (u + p)
    elasticity to the share F     = ρ w q g F / (R' (b + w))
    lasting lift from a campaign  = ρ (1 - R' / R'₁), where R'₁ is the steady state under it

are solved for u, m, q, g and the cost of ads.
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
_STANDING = 0.5  # R', which leaves room to move either way
_LEAST_RESPONSE, _MOST_RESPONSE = 2.0, 30.0  # ρ: the market is 3 to 31 times today's requests
_HEADROOM = 3  # a campaign uses at most one part in so many of what ads could ever add
_STEEPEST_FEEDBACK = 1.9  # see `stabilised`: at 2, demand would swing for ever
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

    @property
    def least_requests(self) -> float:
        """A floor under what a market expects, so that its logarithm is finite."""
        return 1e-3 * self.requests


def parameters_for(
    effects: Effects, today: Today, fill: Floats, is_booked: bool = False
) -> Columns:
    """Markets with these effects, which give today's requests while the share `fill` is served.

    If those requests are bookings, they are only that share of the demand.
    """
    price, ads, turning = (np.maximum(effect, _LEAST) for effect in effects[:3])
    weight, standing = effects.memory, _STANDING
    # Ads that do next to nothing need a steeper curve, or level 1 would cost over any amount.
    room = np.log(min(today.campaign_spend / limits.MAX_AMOUNT, 0.5))
    least_lift = ads * weight / (10 * _MOST_RESPONSE)  # well below any campaign's
    resistance = np.maximum(effects.ad_resistance, np.log(least_lift).clip(max=0) / room)
    ratio = (today.ad_spend / today.campaign_spend) ** resistance  # of today's lift to a campaign's
    needs = np.maximum(np.maximum(price, turning / fill), _HEADROOM * ads / (1 - ratio))
    response = needs.clip(_LEAST_RESPONSE, _MOST_RESPONSE)
    ads = np.minimum(ads, response * (1 - ratio) / _HEADROOM)
    turning = np.minimum(turning, response * fill)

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
        "market_size": today.requests * (1 + response) / (fill if is_booked else 1),
        "reputation_value": value,
        "reservation_utility": today.price * (response / price - 1).clip(0),
        "serving_cost": np.array(today.serving_cost),
        "capacity_cost": np.array(today.capacity_cost),
    }


def stabilised(effects: Effects, fill: Floats) -> Effects:
    """With word of mouth no stronger than lets a full firm's demand settle.

    With e the effect of turning away and c = -d log F / d log D, a gap in reputation is multiplied
    by about 1 - w (1 + e c) each period. A firm with steady figures has that above -1.
    """
    crowding = 1 - fill ** (1 / np.maximum(effects.unevenness, 1e-9))
    most = (_STEEPEST_FEEDBACK / effects.memory - 1) / np.maximum(crowding, 1e-9)
    return effects._replace(turning_away=np.minimum(effects.turning_away, most))


def opening_reputation(columns: Columns, today: Today, share: Floats) -> Floats:
    """The one at which today's ads bring this share of the later requests."""
    threshold = (columns["reservation_utility"] + today.price) / columns["reputation_value"]
    lifted = threshold / (1 - np.minimum(share, 1) * today.requests / columns["market_size"])
    lift = (today.ad_spend / columns["ad_cost"]) ** columns["ad_resistance"]
    return ((lifted - lift) / (1 - lift)).clip(0)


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
