from datetime import date

from wom_core import describe_business

ANSWERS = {
    "requests": 420,
    "capacity": 400,
    "price": 32,
    "serving_cost": 11,
    "capacity_cost": 9,
    "ad_spend": 600,
    "periods": 12,
    "price_drop": 0.12,
    "ad_lift": 0.05,
    "turnaway_drop": 0.05,
}


def restaurant(**changes):
    dated = {"currency": "EUR", "period": "week", "start": date(2027, 1, 4)}
    return describe_business(**ANSWERS | dated | changes)
