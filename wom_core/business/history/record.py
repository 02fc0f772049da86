"""A firm's history: what the reader gives and the fit takes."""

from dataclasses import dataclass

import numpy as np

from wom_core.business.timeline import Times, Unit
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import fill_rate

MIN_ROWS = 12
TOP_LEVEL = 0.8  # the level of the largest spend, unless the user says what level 1 costs


@dataclass(frozen=True, eq=False)
class History:
    """An entry a period, oldest first, with none skipped.

    A period that was missing, blank, closed or ignored is bridged: its demand and served are
    NaN, and its ad level may be. Times at which the firm is always shut, such as Sundays, are not
    periods.
    """

    labels: list[str]
    demand: Floats
    served: Floats
    ad_level: Floats | None = None
    price: Floats | None = None
    capacity: Floats | None = None  # only where the file states it
    full_spend: float | None = None  # the spend that counts as level 1
    currency: str = ""  # an ISO 4217 code, where the file shows one
    unit: Unit | None = None  # a period's length, where that is known
    starts: Times | None = None  # when each period begins, where the rows have dates
    left_out: Flags | None = None  # not fitted, though their service still moves reputation
    notes: tuple[str, ...] = ()  # what was skipped, bridged or assumed in reading
    country: str = ""  # an ISO 3166 code such as "GB" or "GB-SCT", whose public holidays apply
    closed: Flags | None = None  # bridged because the firm was closed, not blank or ignored
    usual_price: float | None = None  # a log's average sale: a price to offer, but no evidence
    cancelled_share: float = 0.0  # of those who were not turned away: they brought no sale
    site_changes: tuple[str, ...] = ()  # the labels of periods from which there are other sites
    is_paid_search: bool = False  # its spend is paid by the click, and so follows interest
    summary: str = ""  # the reading in words

    @property
    def known(self) -> Flags:
        return ~np.isnan(self.demand)

    @property
    def used(self) -> Flags:
        """The periods whose demand is fitted."""
        return self.known if self.left_out is None else self.known & ~self.left_out

    @property
    def fill(self) -> Floats:
        return fill_rate(self.served, self.demand)
