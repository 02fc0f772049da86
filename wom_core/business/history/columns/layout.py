"""Work out what a table is: when its rows are, what each row is, and each column's role."""

import re
from collections import Counter
from collections.abc import Mapping

from wom_core.business.history import sites
from wom_core.business.history.columns import headings
from wom_core.business.history.columns.headings import CLEAR, PARTIAL, meaning_of, says, words_of
from wom_core.business.history.columns.roles import Match, Matcher, chosen_columns, listing
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates import date_columns
from wom_core.business.history.events import outcomes, sales
from wom_core.business.history.events.row_kind import RowKind, names_an_event
from wom_core.business.history.question import ALL_SERVED, Answer, Question, use_column
from wom_core.business.history.read_options import ADVERTISING, SERVICE, Choices
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import quoted

_ITEMS = r"(line)?items?|products?|articles?|sku|artikel"
_IN_ENGLISH = r"date\w*|time\w*|day|year|month|at|on|start\w*|created|opened|placed|check ?in"
# A till or a diary lists only those who got in, but a log of these lists everyone.
_NOT_ALL_SERVED = ("calls", "requests", "enquiries")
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
        self._chosen = chosen = chosen_columns(profiles, choices)
        unused = {heading.strip().casefold() for heading in choices.unused}
        unused -= {heading.casefold() for names in chosen.values() for heading in names}
        profiles = {h: profile for h, profile in profiles.items() if h.casefold() not in unused}
        self._sheet, self.profiles, self._choices = sheet, profiles, choices
        if any(map(names_an_event, chosen.get("demand", ()))):  # it is never added up
            self._chosen = chosen = {**chosen, "demand": (), "event_id": chosen["demand"]}
        self.match = match = Match({role: names for role, names in chosen.items() if names})
        self._matcher, self._periods = Matcher(profiles, chosen, match), list[object]()
        self._find_periods(is_log=False)
        self._kind = RowKind(sheet, profiles, self._matcher, self._periods)
        self._matcher.pace = self._kind.pace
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
            self.profiles, (chosen and chosen[0]) or None, taken, is_log
        )
        if parts and chosen != () and (parts != match.columns.get("period") or not self._periods):
            match.columns["period"] = parts
            self._periods = date_columns.joined(self._sheet, parts, self.profiles, True).cells

    def _find_ad_report(self, name: str) -> None:
        """In one, "Cost" is ad spend, and the rows of a day's campaigns add up."""
        match, text = self.match, [h for h in self.profiles if not says(h, "utm")]
        is_marked = any(says(h, headings.OF_ADS) for h in text)
        is_hinted = any(says(h, "campaigns?|kampagne|campagne|campana") for h in text) or says(
            name, rf"{headings.ADS}|campaigns?|spend|google|meta|facebook"
        )
        if not (is_marked or is_hinted) or self._kind.is_numbered:
            return
        costs = [
            heading
            for heading, profile in self.profiles.items()
            if profile.is_quantity and heading not in match.taken
            if _COST.fullmatch(words_of(heading)) and "/" not in heading
        ]
        spends = [p for rank, _, p in self._matcher.candidates("ad_spend") if rank <= CLEAR]
        has_spend = "ad_spend" in match.columns or bool(spends)
        is_named = any(headings.names_money(profile.heading) for profile in spends)
        if costs and not is_named and not {*ADVERTISING} & self._chosen.keys():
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
                f"No ad spend, price or capacity was found. {listing(self.profiles)} Choose the "
                "column of ad spend, or leave this file out.",
                "ad_spend",
                *(matcher.offer("ad_spend", profile) for profile in self._kind.figures[:5]),
            )
        return match

    def of_customers(self, is_service_elsewhere: bool = False) -> Match:
        match, chosen = self.match, self._chosen
        if match.is_events:
            self._log(is_service_elsewhere)
        else:
            self._table(is_service_elsewhere)
        if not ({"amount", "price"} & match.columns.keys() or "amount" in chosen):
            taken = match.taken - set(match.columns.get("event_id", ()))
            amount = sales.amount_column(self.profiles, taken, match.is_events)
            match.columns |= {"amount": (amount,)} if amount and not match.is_ad_report else {}
        if match.is_events and self._periods and not {"demand", "event_id"} & {*match.columns}:
            self._find_lines()
        if "site_column" not in chosen and not match.is_ad_report:
            periods = None if match.is_events else self._periods
            site = sites.site_column(self._sheet, self.profiles, match.taken, periods)
            match.columns |= {"site_column": (site,)} if site else {}
        if (site := match.one("site_column")) and not match.is_events:
            match.questions += sites.questions_about(self._sheet, site, self._choices)
        self._doubt_what_is_unused()
        return match

    def _count_rows(self) -> Answer:
        return Answer("Count the rows", {"columns": {"demand": ()}}, self._kind.pace(1))

    def _table(self, is_service_elsewhere: bool) -> None:
        match, matcher, kind = self.match, self._matcher, self._kind
        is_open = not ({"demand", *SERVICE} & self._chosen.keys() or matcher.candidates(*SERVICE))
        if is_open and not match.is_ad_report and (size := kind.doubtful_count):
            add_up = matcher.offer("demand", size)
            matcher.ask(
                f"Each row seems to be one booking or sale, so {quoted(size.heading)} may not be "
                "demand. Count the rows, or choose that column to add it up.",
                "demand",
                self._count_rows(),
                add_up._replace(changes={**add_up.changes, "per": "day"}),
            )
        rows = self._count_rows() if kind.has_several_a_day and not match.is_ad_report else None
        matcher.demand(self._choices.all_served, rows, bool(rows) and not kind.is_grid)
        if not self._choices.all_served and "demand" in match.columns:
            matcher.service(is_optional=is_service_elsewhere)
        matcher.advertising()
        matcher.price()
        match.noun = headings.counted_noun(match.one("demand") or match.one("served") or "")

    def _log(self, is_service_elsewhere: bool) -> None:
        """Which columns identify its events, and say what became of them."""
        match, kind, chosen, columns = self.match, self._kind, self._chosen, self.match.columns
        self._find_periods(is_log=True)
        if not self._periods:
            return self._matcher.ask(
                "To be counted, rows need a date. Choose its column.", "period"
            )
        identifier = kind.identifier.heading if kind.identifier else None
        if identifier and match.one("demand") == identifier:  # it is never added up
            del columns["demand"]
        found = {"event_id": identifier, "demand": kind.tally}
        found |= {} if self._choices.all_served else {"status": kind.status}
        for role, heading in found.items():
            if heading and role not in chosen and heading not in match.taken:
                columns[role] = (heading,)
        marks = outcomes.cancellation_columns(self.profiles, match.taken)
        if "cancelled" not in chosen and marks and not self._choices.all_served:
            columns["cancelled"] = marks
        if "demand" in columns:
            match.noun = headings.counted_noun(columns["demand"][0])
        else:
            first = [h for role in ("event_id", "status", "period") for h in columns.get(role, ())]
            match.noun = headings.event_noun([*first, *self.profiles]) or "customers"
        if status := match.one("status"):
            match.questions += outcomes.questions_about(self._sheet.column(status), self._choices)
        elif not (is_service_elsewhere or self._choices.all_served or "cancelled" in columns):
            self._ask_for_a_status()
        return None

    def _ask_for_a_status(self) -> None:
        """In a language that is not known, any column with a few words in it could be one."""
        is_english = says(self.match.columns["period"][0], _IN_ENGLISH)
        answers = [
            use_column("status", heading, named([quoted(word) for word in words]))
            for heading, profile in self.profiles.items()
            if profile.kind == "text" and not meaning_of(heading) and "status" not in self._chosen
            if 1 < len(words := Counter(map(str, profile.filled))) <= 6
            if not (is_english and "".join(words).isascii()) or says(heading, "state")
            if max(words.values()) > len(profile.filled) / 2
        ]
        if answers or self.match.noun in _NOT_ALL_SERVED:
            self._matcher.ask(
                "Each row seems to be one request, but no heading says which were served. Choose "
                "the column of statuses, or say that all were served.",
                "status",
                ALL_SERVED._replace(is_supported=not answers),
                *answers[:5],
            )

    def _find_lines(self) -> None:
        """Without a sale's number, rows that share a time and an amount may be one sale."""
        match, kind, amount = self.match, self._kind, self.match.one("amount")
        if "event_id" in self._chosen:
            return
        together = kind.rows_at_a_time
        shared = kind.repeats_with_the_time(amount) if amount else 0
        has_items = any(says(h, _ITEMS) and p.kind == "text" for h, p in self.profiles.items())
        if amount and together > 1.05 and shared > 0.7:
            match.columns["event_id"], match.noun = (amount,), "sales"
            return
        if together > 1.15:
            key = match.columns["period"][-1]
        elif amount and shared > 0.3:
            key = amount
        elif has_items and not kind.is_timed and "demand" not in self._chosen:
            key = kind.person or ""
        else:
            return
        distinct = set(zip(self._periods, self._sheet.cells.get(key, self._periods), strict=True))
        gives = kind.pace(len(distinct) / len(self._periods))
        one_sale = f"Rows with the same {quoted(key)} are one sale"
        self._matcher.ask(
            "The rows may be lines of one sale, and no column numbers the sales. Say whether "
            "they are, or choose that column.",
            "event_id",
            *([Answer(one_sale, {"columns": {"event_id": (key,)}}, gives)] if key else []),
            Answer("Each row is a sale", {"columns": {"event_id": ()}}, kind.pace(1)),
        )

    def _doubt_what_is_unused(self) -> None:
        """Say where a column was passed over that its heading, or its values, speak for."""
        match = self.match
        two_dates = date_columns.dates_in_turn(self.profiles)[:2] if match.is_events else []
        dated_by = match.one("period") if "period" not in self._chosen else None
        for heading, profile in self.profiles.items():
            role = meaning.role if (meaning := meaning_of(heading)) else ""
            if heading != dated_by and {heading, dated_by} == set(two_dates):
                role, why = "period", f"Of its two dates, a row counts on {quoted(dated_by)}."
            elif heading in match.taken or profile.kind != "number":
                continue
            elif role in ("ad_spend", "price") and not (match.is_events or profile.is_yes_or_no):
                if profile.is_quantity and not profile.is_label:
                    continue
                why = f"{quoted(heading)} looks like a counter or a code, so it was not used."
            elif match.is_events and sales.looks_like_money(profile):
                role, why = "amount", f"{quoted(heading)} may be what was paid."
            else:
                continue
            if role == "period" or role not in {*match.columns, *self._chosen}:
                match.doubts.append(Question(why, role, use_column(role, heading)))
