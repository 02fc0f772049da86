"""What a user may say about how a file is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted

ROLES = {
    "period": "Period or date",
    "demand": "Demand",
    "served": "Served",
    "lost": "Lost",
    "cancelled": "Cancelled",
    "fill_rate": "Share served",
    "loss_rate": "Share lost",
    "capacity": "Capacity",
    "status": "Status",
    "event_id": "Order number",
    "amount": "Amount paid",
    "ad_level": "Ad level (0–1)",
    "ad_spend": "Ad spend",
    "price": "Price",
    "site_column": "Site",
}
# Alternatives, of which one is used; the most direct comes first.
SERVICE = ("served", "lost", "fill_rate", "loss_rate", "capacity", "status")
ADVERTISING = ("ad_level", "ad_spend")
SEVERAL = ("ad_spend", "cancelled")  # the roles whose columns add up
LOSSES = {
    "no-room": "Lack of room",
    "other": "Another reason",
    "all-no-room": "Lack of room, cancellations too",
}
MEANINGS = {  # of a status, in the order of `Fate`
    "served": "Served",
    "cancelled": "Cancelled, no-show",
    "lost": "Lost, reason unknown",
    "no-room": "No room for them",
}
PER: tuple[Unit, ...] = ("hour", "day", "week", "month", "quarter")

# Role → headings. None at all says that there is no such column.
Columns = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Whatever is left empty is worked out from the file. The names are those of the flags."""

    columns: Columns = field(default_factory=dict)
    unused: tuple[str, ...] = ()  # the headings of columns that are given no role
    all_served: bool = False
    status_means: Mapping[str, str] = field(default_factory=dict)  # a key of MEANINGS by status
    served_status: tuple[str, ...] = ()  # the statuses that count as served
    turned_away_status: tuple[str, ...] = ()  # those that mean that there was no room
    losses: str = ""  # why customers were lost: a key of LOSSES
    no_other_ads: bool = False  # nothing was spent on the dates that no ad report covers
    paid_search: bool | None = None  # whether spend is paid by the click, with no fixed budget
    sheet: str = ""
    encoding: str = ""
    decimal: str = ""
    dates: str = ""  # a key of periods.DATE_ORDERS
    year_starts: int = 0  # the month with which a fiscal year begins
    unit: Unit | None = None  # of a row, where it has no date
    site: str = ""
    sum_sites: bool = False
    sites_closed: bool = False  # those whose rows stop early have closed for good
    per: Unit | None = None
    last: int | None = None
    running_totals: bool | None = None
    keep_zeros: bool = False
    leave_out: tuple[str, ...] = ()  # periods or ranges whose demand is not fitted
    ignore: tuple[str, ...] = ()  # those whose figures are not read at all
    full_spend: float | None = None
    country: str = ""  # for its public holidays: a code or an English name, and any region
    time_zone: str = ""  # the firm's, for times that are in UTC

    def __post_init__(self) -> None:
        if not isinstance(self.status_means, Mapping):
            raise InputError('Give the meanings of statuses as in {"Done": "served"}.')
        if wrong := set(map(str, self.status_means.values())) - set(MEANINGS):
            raise InputError(
                f"A status means one of {', '.join(MEANINGS)}, not {quoted(min(wrong))}."
            )

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """With an answer's changes. What names columns, statuses or ignored periods adds up."""
        merged = {
            "columns": {**self.columns, **changes.get("columns", {})},
            "status_means": {**self.status_means, **changes.get("status_means", {})},
            "unused": (*self.unused, *changes.get("unused", ())),
            "ignore": tuple(dict.fromkeys((*self.ignore, *changes.get("ignore", ())))),
        }
        return replace(self, **{**changes, **merged})
