"""Which of a log's columns identify its events and say what became of them."""

from itertools import pairwise

import numpy as np

from wom_core.business.history.columns.headings import counted_noun, event_noun, says
from wom_core.business.history.events.outcomes import cancellation_columns
from wom_core.business.history.events.row_kind import RowKind
from wom_core.business.history.question import ALL_SERVED, COUNT_ROWS, Answer
from wom_core.business.history.read_options import Columns

_ITEMS = r"(line)?items?|products?|articles?|sku|artikel"
_OF_A_SHOP = r"lineitem|billing|shipping|financial"
_OF_A_DIARY = r"arrival|check in|service|guests?|client|party|invitee|covers"
# A till or a diary lists only those who got in, but a log of these lists everyone.
_NOT_ALL_SERVED = ("calls", "requests", "enquiries", "inquiries")


def assign(kind: RowKind, chosen: Columns, all_served: bool, is_service_known: bool) -> None:
    """Fills in the match of `kind`, round the columns that were `chosen`."""
    matcher = kind.matcher
    match, columns = matcher.match, matcher.match.columns
    if not kind.periods:
        matcher.ask("To count requests, each needs a date. Choose its column.", "period")
        return
    identifier = kind.identifier.heading if kind.identifier else None
    if identifier and match.one("demand") == identifier:  # it is never added up
        del columns["demand"]
    if "event_id" not in chosen and identifier and identifier not in match.taken:
        columns["event_id"] = (identifier,)
    if "demand" not in chosen and kind.tally:
        columns["demand"] = (kind.tally,)
    if "status" not in chosen and kind.status and not all_served:
        columns["status"] = (kind.status,)
    marks = cancellation_columns(kind.profiles, match.taken)
    if "cancelled" not in chosen and marks and not all_served:
        columns["cancelled"] = marks

    has_items = any(says(h, _ITEMS) and p.kind == "text" for h, p in kind.profiles.items())
    match.noun = _noun(columns, list(kind.profiles), has_items)
    is_service_known = is_service_known or "status" in columns or "cancelled" in columns
    if match.noun in _NOT_ALL_SERVED and not is_service_known:
        matcher.ask(
            "Each row seems to be one request, but no column says which were served. Choose one, "
            "or say that all were served.",
            "status",
            ALL_SERVED,
        )
    if has_items and "demand" not in columns and "event_id" not in {*columns, *chosen}:
        _ask_about_lines(kind, "demand" in chosen)


def _noun(columns: Columns, headings: list[str], has_items: bool) -> str:
    if "demand" in columns:
        return counted_noun(columns["demand"][0])
    if has_items and "event_id" not in columns:
        return "sales"
    own = [h for role in ("event_id", "status", "period") for h in columns.get(role, ())]
    if noun := event_noun([*own, *headings]):
        return noun
    for noun, words in (("orders", _OF_A_SHOP), ("bookings", _OF_A_DIARY)):
        if any(says(heading, words) for heading in headings):
            return noun
    return "tickets" if has_items else "customers"


def _ask_about_lines(kind: RowKind, rows_count: bool) -> None:
    """Without a ticket's number, items that were sold together may or may not be one sale."""

    def one_sale(label: str, *heading: str) -> Answer:
        return Answer(label, {"columns": {"event_id": heading}})

    together = np.mean([one == other for one, other in pairwise(kind.periods[:3000])] or [False])
    if kind.is_timed and together > 0.15:
        kind.matcher.ask(
            f"{together:.0%} of the rows have the same time as the one before, so they seem to be "
            "lines of one sale. Say whether they are, or choose the column of sales' numbers.",
            "event_id",
            one_sale("They are one sale", kind.matcher.match.columns["period"][-1]),
            one_sale("Each row is a sale"),
        )
    elif not kind.is_timed and not rows_count:
        kind.matcher.ask(
            "Each row seems to be an item, and no column says which were sold together. Choose the "
            "column of sales' numbers, or count each row as a customer.",
            "event_id",
            *([one_sale("A customer's day is one sale", kind.person)] if kind.person else []),
            COUNT_ROWS,
        )
