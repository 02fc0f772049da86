"""Simulated markets that do not follow the paper's equations, to try advice in.

Nothing here imports wom_core. Seeds below 1,000 are for development, and figures are reported on
others. A market is never changed to suit the method.
"""

from benchmarks.markets.customers import Customers
from benchmarks.markets.market import Levers, Market, Week
from benchmarks.markets.ratings import Ratings
from benchmarks.markets.shifts import Shifts

KINDS: tuple[type[Market], ...] = (Shifts, Customers, Ratings)


def market(seed: int) -> Market:
    """The kinds take turns. The market has run for a while, and is in its first week of a plan."""
    return KINDS[seed % len(KINDS)](seed)


__all__ = ["KINDS", "Levers", "Market", "Week", "market"]
