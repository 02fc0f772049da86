"""The three effects that a manager can judge, and markets in which they are larger or smaller.

A manager knows today's requests, whatever else is unsure. So a market with other effects is set to
give the same demand at today's price, spend and fill rate.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wom_core.model import period_step
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market

PRICE_RISE, FEWER_SERVED = 0.1, 0.2
EFFECTS = {
    "price_drop": "how demand reacts to price",
    "ad_lift": "what advertising brings",
    "turnaway_drop": "what turning customers away costs",
}
_TINY = 1e-12


class Anchor(NamedTuple):
    """Today, taken as a steady state."""

    price: float
    ad_spend: float
    fill: float


def _lift(columns: Mapping[str, Floats], spend: float) -> Floats:
    level = np.minimum(spend / np.maximum(columns["ad_cost"], _TINY), 1)
    return level ** columns["ad_resistance"]


def _steady(columns: Mapping[str, Floats], lift: Floats, weight: Floats, fill: float) -> Floats:
    """The reputation that stays as it is; the starting one, where any would."""
    praise, turnaway_weight = weight * columns["satisfaction"], columns.get("turnaway_weight")
    at_0 = period_step.word_of_mouth(lift, np.asarray(fill), 1 - weight, praise, turnaway_weight)
    pull = 1 - (1 - weight) * (1 - lift)
    return np.where(pull > 1e-9, at_0 / np.maximum(pull, 1e-9), columns["initial_reputation"])


def with_effects(
    columns: Mapping[str, Floats], anchor: Anchor, factors: Mapping[str, Floats]
) -> dict[str, Floats]:
    """The columns with each effect multiplied by about its factor, and that of price exactly.

    The factor on `ad_lift` is still to be put on the market's lifts. The value of alternatives can
    come out below 0, where the model is still defined.
    """
    lift, weight = _lift(columns, anchor.ad_spend), columns["wom_weight"]
    new_lift = np.minimum(lift * factors.get("ad_lift", 1), 1)
    new_weight = np.minimum(weight * factors.get("turnaway_drop", 1), 1)
    was = _steady(columns, lift, weight, anchor.fill) + _TINY
    now = _steady(columns, new_lift, new_weight, anchor.fill) + _TINY

    asked = columns["reservation_utility"] + anchor.price
    threshold = asked / columns["reputation_value"]
    threshold = threshold * period_step.advertise(now, new_lift) / period_step.advertise(was, lift)
    new_asked = asked / factors.get("price_drop", 1)
    return {
        **columns,
        "wom_weight": new_weight,
        "initial_reputation": np.minimum(columns["initial_reputation"] * now / was, 1),
        "reservation_utility": new_asked - anchor.price,
        "reputation_value": new_asked / threshold,
    }


def effects_in(market: Market, price: float, reputation_value: Floats) -> dict[str, Floats]:
    """Each effect as a share of requests, from the starting reputation and without a season."""

    def share(lifted: Floats, rise: float = 0) -> Floats:
        threshold = market.threshold + rise * price / reputation_value
        return period_step.demand_at(lifted, np.ones(1), threshold) + _TINY

    quiet, in_campaign = period_step.advertise(market.start, market.lift)
    demand = market.size * share(quiet)
    served, _ = period_step.serve(market, demand)
    usual, short = (
        period_step.advertise(
            period_step.reputation_after(market, quiet, demand, served * part),
            market.lift[0],
        )
        for part in (1, 1 - FEWER_SERVED)
    )
    return {
        "price_drop": 1 - share(quiet, PRICE_RISE) / share(quiet),
        "ad_lift": share(in_campaign) / share(quiet) - 1,
        "turnaway_drop": 1 - share(short) / share(usual),
    }
