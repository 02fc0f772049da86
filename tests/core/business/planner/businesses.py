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
WEEKLY = {"currency": "EUR", "period": "week", "start": date(2027, 1, 4)}


def restaurant(**changes):
    return describe_business(**ANSWERS | WEEKLY | changes)


def takeaway(**changes):
    figures = {"requests": 960, "capacity": 1400, "turned_away": 40, "price": 24}
    costs = {"serving_cost": 9.5, "capacity_cost": 5, "ad_spend": 150, "campaign_spend": 500}
    return describe_business(**figures | costs | WEEKLY | changes)


def physiotherapy(**changes):
    figures = {"requests": 1000, "capacity": 880, "capacity_step": 110, "price": 48}
    costs = {"price_fixed": True, "serving_cost": 4, "capacity_cost": 19, "currency": "GBP"}
    closed = [(date(2026, 12, 24), date(2026, 12, 31))]
    dates = {"period": "month", "periods": 12, "start": date(2027, 1, 1), "closed": closed}
    return describe_business(**figures | costs | dates | changes)


def yoga(**changes):
    figures = {"requests": 0, "capacity": 600, "price": 18, "serving_cost": 2, "capacity_cost": 6}
    return describe_business(
        **figures | {"ad_spend": 200, "campaign_spend": 1500} | WEEKLY | changes
    )


def bistro(**changes):
    """Closed on Monday, empty on Tuesday and full on Friday."""
    week = {"requests": [0, 45, 55, 70, 140, 150, 60], "turned_away": [0, 0, 0, 0, 30, 40, 0]}
    costs = {"capacity": 120, "price": 32, "serving_cost": 11, "capacity_cost": 7, "ad_spend": 30}
    return describe_business(**week | costs | WEEKLY | {"period": "day", "periods": 56} | changes)


def groomer(**changes):
    diary = {"requests": 39, "capacity": 40, "wait": 3}
    costs = {"price": 55, "serving_cost": 6, "capacity_cost": 25, "ad_spend": 30}
    return describe_business(**diary | costs | WEEKLY | changes)
