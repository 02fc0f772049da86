"""Work out what a table is: when its rows are, what each row is, and each column's role."""

import re
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from wom_core.business.history import sites
from wom_core.business.history.columns import headings
from wom_core.business.history.columns.headings import CLEAR, PARTIAL, says, words_of
from wom_core.business.history.columns.roles import Match, Matcher, chosen_columns, listing
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates import date_columns
from wom_core.business.history.events import amounts, outcomes
from wom_core.business.history.events.identifiers import names_an_event
from wom_core.business.history.events.row_kind import RowKind
from wom_core.business.history.question import ALL_SERVED, COUNT_ROWS, Answer, use_column
from wom_core.business.history.read_options import ADVERTISING, SERVICE, Choices
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import quoted

_OF_ADS = r"impr|impressions?|impressionen|clicks|klicks|clics|cpc|cpm|ctr|ad (set|group|name)"
_COST = re.compile(
    r"(total )?(costs?|kosten|cout|costo|coste|custo|amount|ausgegebener betrag|montant depense|"
    r"importe gastado|importo speso|valor usado)( \w{3})?"
)
_ITEMS = r"(line)?items?|products?|articles?|sku|artikel"


class Layout:
    """The user's choices, and the best guess for the rest. What stays open is in its questions.

    It first finds what a row is. Then `of_customers` or `of_side_file` gives the other roles.
    """

    def __init__(
        self, sheet: Sheet, profiles: Mapping[str, Profile], choices: Choices, name: str = ""
    ) -> None:
        self._sheet, self._profiles, self._choices = sheet, profiles, choices
        self._chosen = chosen = chosen_columns(profiles, choices)
        if any(map(names_an_event, chosen.get("demand", ()))):  # it is never added up
            self._chosen = chosen = {**chosen, "demand": (), "event_id": chosen["demand"]}
        self.match = match = Match({role: own for role, own in chosen.items() if own})
        self._matcher, self._periods = Matcher(profiles, chosen, match), list[object]()
        self._find_periods(is_log=False)
        self._kind = RowKind(sheet, profiles, self._matcher, self._periods)
        self._find_ad_report(name)
        if "status" in match.columns or "event_id" in match.columns:
            match.is_events = True
        elif match.is_ad_report or any(role in match.columns for role in SERVICE):
            match.is_events = False
        else:
            match.is_events = chosen.get("demand") == () or bool(
                self._periods and self._kind.is_log
            )

    @property
    def standing(self) -> int:
        """Among several files, those that stand highest count the customers."""
        ranks = {role: rank for rank, role, _ in self._matcher.candidates("demand", "served")[::-1]}
        kind = self._kind
        if "demand" in self.match.columns:
            return 4
        if self.match.is_events:  # a bare list of dates and amounts may be one of invoices for ads
            return 4 if kind.identifier or kind.status or kind.person or kind.is_timed else 3
        if self.match.is_ad_report:
            return 0
        if ranks.get("demand", PARTIAL) < PARTIAL:
            return 4
        if ranks.get("served", PARTIAL) <= CLEAR:
            return 3
        return 1 if self._matcher.candidates(*ADVERTISING, "capacity", "lost") else 2

    def _find_periods(self, is_log: bool) -> None:
        match, chosen = self.match, self._chosen.get("period")
        taken = match.taken - set(match.columns.get("period", ()))
        parts = date_columns.time_columns(
            self._profiles, (chosen and chosen[0]) or None, taken, is_log
        )
        if parts and chosen != () and (parts != match.columns.get("period") or not self._periods):
            match.columns["period"] = parts
            self._periods = date_columns.joined(self._sheet, parts, self._profiles, True).cells

    def _find_ad_report(self, name: str) -> None:
        """In one, "Cost" is ad spend, and the rows of a day's campaigns add up."""
        match, text = self.match, [h for h in self._profiles if not says(h, "utm")]
        is_marked = any(says(h, _OF_ADS) for h in text)
        is_hinted = any(says(h, "campaigns?|kampagne|campagne|campana") for h in text) or says(
            name, rf"{headings.ADS}|spend|google|meta|facebook"
        )
        if not (is_marked or is_hinted) or (self._kind.identifier or (0, 0))[1]:
            return
        costs = [
            heading
            for heading, profile in self._profiles.items()
            if profile.kind == "number" and heading not in match.taken
            if _COST.fullmatch(words_of(heading)) and "/" not in heading
        ]
        spends = [p for rank, _, p in self._matcher.candidates("ad_spend") if rank <= CLEAR]
        has_spend = "ad_spend" in match.columns or bool(spends)
        if costs and not has_spend and not {*ADVERTISING} & self._chosen.keys():
            match.columns["ad_spend"], has_spend = (costs[0],), True
        counts = [p.heading for _, _, p in self._matcher.candidates("demand")]
        has_customers = any(says(heading, headings.NOT_FROM_ADS) for heading in counts)
        has_service = counts and self._matcher.candidates("served", "lost")
        is_sure = is_marked and is_hinted
        match.is_ad_report = has_spend and not has_service and (is_sure or not has_customers)

    def of_side_file(self) -> Match:
        match, matcher = self.match, self._matcher
        matcher.advertising()
        if not match.is_ad_report:
            matcher.price()
            for rank, role, profile in matcher.candidates("served", "lost", "capacity"):
                if rank <= CLEAR and not (
                    role != "capacity" and {"served", "lost"} & {*match.columns}
                ):
                    match.columns.setdefault(role, (profile.heading,))
        if "period" not in match.columns:
            matcher.ask("To be joined to the others, it needs a column of dates.", "period")
        elif not {*ADVERTISING, *SERVICE, "price"} & match.columns.keys():
            matcher.ask(
                f"No ad spend, price or capacity was found. {listing(self._profiles)} Choose the "
                "column of ad spend, or leave this file out.",
                "ad_spend",
                *(use_column("ad_spend", p.heading) for p in self._kind.figures[:3]),
            )
        return match

    def of_customers(self, is_service_elsewhere: bool = False) -> Match:
        match = self.match
        if match.is_events:
            self._log(is_service_elsewhere)
        else:
            self._table(is_service_elsewhere)
        if not {"amount", "price"} & {*self._chosen, *match.columns} or (
            match.is_events and "amount" not in self._chosen and "price" not in match.columns
        ):
            amount = amounts.amount_column(self._profiles, match.taken, match.is_events)
            match.columns |= {"amount": (amount,)} if amount and not match.is_ad_report else {}
        if "site_column" not in self._chosen and not match.is_ad_report:
            site = sites.site_column(
                self._sheet, self._profiles, match.taken, self._periods or None, match.is_events
            )
            match.columns |= {"site_column": (site,)} if site else {}
        return match

    def _table(self, is_service_elsewhere: bool) -> None:
        match, matcher, kind = self.match, self._matcher, self._kind
        is_open = not ({"demand", *SERVICE} & self._chosen.keys() or matcher.candidates(*SERVICE))
        if is_open and not match.is_ad_report and (count := kind.doubtful_count):
            matcher.ask(
                f"Each row seems to be one booking or sale, so {quoted(count)} may not be demand. "
                "Count the rows, or choose that column to add it up.",
                "demand",
                COUNT_ROWS,
                Answer(f"Add up {quoted(count)}", {"columns": {"demand": (count,)}, "per": "day"}),
            )
        may_be_a_log = kind.has_several_a_day and not match.is_ad_report
        matcher.demand(self._choices.all_served, may_be_a_log, may_be_a_log and not kind.is_grid)
        if not self._choices.all_served and "demand" in match.columns:
            matcher.service(is_optional=is_service_elsewhere)
        matcher.advertising()
        matcher.price()
        counted = match.one("demand") or match.one("served") or ""
        match.noun = headings.counted_noun(counted)

    def _log(self, is_service_elsewhere: bool) -> None:
        match, matcher, kind, columns = self.match, self._matcher, self._kind, self.match.columns
        if not self._periods:
            matcher.ask("To count requests, each needs a date. Choose its column.", "period")
            return
        identifier = kind.identifier.heading if kind.identifier else None
        if identifier and match.one("demand") == identifier:  # it is never added up
            del columns["demand"]
        if "event_id" not in self._chosen and identifier and identifier not in match.taken:
            columns["event_id"] = (identifier,)
        if "demand" not in self._chosen and kind.tally:
            columns["demand"] = (kind.tally,)
        if not self._choices.all_served:
            if "status" not in self._chosen and kind.status:
                columns["status"] = (kind.status,)
            marks = outcomes.cancellation_columns(self._profiles, match.taken)
            columns |= {"cancelled": marks} if marks and "cancelled" not in self._chosen else {}
        self._find_periods(is_log=True)
        match.noun = self._noun()
        is_told = {"status", "cancelled"} & columns.keys() or is_service_elsewhere
        if not (is_told or self._choices.all_served) and self._may_hold_unserved():
            matcher.ask(
                "Each row seems to be one request, but no column says which were served. Choose "
                "one, or say that all were served.",
                "status",
                ALL_SERVED,
            )
        if "demand" not in columns and "event_id" not in {*columns, *self._chosen}:
            self._ask_about_lines()

    @property
    def _has_items(self) -> bool:
        return any(says(h, _ITEMS) and p.kind == "text" for h, p in self._profiles.items())

    def _noun(self) -> str:
        columns = self.match.columns
        if counted := self.match.one("demand"):
            return headings.counted_noun(counted)
        own = [h for role in ("event_id", "status", "period") for h in columns.get(role, ())]
        if "event_id" not in columns and self._has_items:
            return "sales"
        if noun := headings.event_noun([*own, *self._profiles]):
            return noun
        if any(says(h, "lineitem|billing|shipping|financial") for h in self._profiles):
            return "orders"
        if any(
            says(h, "arrival|check in|service|guest|client|party|invitee|covers|guests")
            for h in self._profiles
        ):
            return "bookings"
        return "tickets" if self._has_items else "customers"

    def _may_hold_unserved(self) -> bool:
        """A till or a diary lists only those who got in, but a log of calls lists everyone."""
        return self.match.noun in ("calls", "requests", "enquiries", "inquiries")

    def _ask_about_lines(self) -> None:
        """Without a ticket's number, items sold in one minute may or may not be one sale."""
        together = np.mean(
            [one == other for one, other in pairwise(self._periods[:3000])] or [False]
        )
        if self._has_items and self._kind.is_timed and together > 0.15:
            clock = self.match.columns["period"][-1]
            self._matcher.ask(
                f"{together:.0%} of the rows have the same time as the one before, so they seem to "
                "be lines of one sale. Say whether they are, or choose the sales' numbers.",
                "event_id",
                Answer("They are one sale", {"columns": {"event_id": (clock,)}}),
                Answer("Each row is a sale", {"columns": {"event_id": ()}}),
            )
        elif self._has_items and "demand" not in self._chosen and not self._kind.is_timed:
            self._matcher.ask(
                "Each row seems to be an item, and no column says which were sold together. Choose "
                "the column of sales' numbers, or count each row as a customer.",
                "event_id",
                *(
                    [
                        Answer(
                            "A customer's day is one sale",
                            {"columns": {"event_id": (self._kind.person,)}},
                        )
                    ]
                    if self._kind.person
                    else []
                ),
                COUNT_ROWS,
            )
