"""The tracked periods as a table, and what the forecast assumes."""

import pandas as pd

from wom_core.business.advice.track import Tracking
from wom_core.business.money_and_dates import count

CHART_KEY = (
    "The forecast comes from your present answers, and what you really spent, charged and served. "
    "Its band should hold nine "
    "periods in ten."
)
NOT_ADOPTED = "This keeps your present price, capacity and ad amounts. **See what to change**"
KEPT = "Your figures are in this page's address: bookmark it after each entry, or save a file."


def so_far(tracking: Tracking) -> pd.DataFrame:
    """The latest first."""
    terms = tracking.business.terms
    rows = [
        {
            terms.noun.capitalize(): terms.label(row.period),
            "Requests": "Not known" if pd.isna(row.requests) else count(row.requests),
            "Forecast": f"{count(row.low)} to {count(row.high)}",
            "Served": "" if pd.isna(row.served) else count(row.served),
            "Ad spend": terms.money(row.ad_spend),
            "Price": terms.money(row.price),
        }
        for row in tracking.table.head(tracking.period - 1).itertuples()
    ]
    return pd.DataFrame(rows[::-1])
