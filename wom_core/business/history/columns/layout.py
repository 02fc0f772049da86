"""Work out what a table is: when its rows are, what each row is, and each column's role."""

import re
from collections.abc import Mapping

from wom_core.business.history import sites
from wom_core.business.history.columns import headings
from wom_core.business.history.columns.headings import CLEAR, PARTIAL, says, words_of
from wom_core.business.history.columns.roles import Match, Matcher, chosen_columns, listing
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates import date_columns
from wom_core.business.history.events import amounts, log_roles
from wom_core.business.history.events.identifiers import names_an_event
from wom_core.business.history.events.row_kind import RowKind
from wom_core.business.history.question import COUNT_ROWS, Answer, use_column
from wom_core.business.history.read_options import ADVERTISING, SERVICE, Choices
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import quoted

_OF_ADS = r"impr|impressions?|impressionen|clicks|klicks|clics|cpc|cpm|ctr|ad (set|group|name)"
_COST = re.compile(
    r"(total )?(costs?|kosten|cout|costo|coste|custo|amount|ausgegebener betrag|montant depense|"
    r"importe gastado|importo speso|valor usado)( \w{3})?"
)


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
        if not (is_marked or is_hinted) or self._kind.is_numbered:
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
            self._find_periods(is_log=True)
            is_told = is_service_elsewhere or self._choices.all_served
            log_roles.assign(self._kind, self._chosen, self._choices.all_served, is_told)
        else:
            self._table(is_service_elsewhere)
        if not ({"amount", "price"} & match.columns.keys() or "amount" in self._chosen):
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
