"""Which column is which, going by its heading and its values. Where that is open, ask."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wom_core.business.history.columns import ad_channels, headings, service
from wom_core.business.history.columns.headings import CLEAR, PARTIAL, meaning_of, says
from wom_core.business.history.columns.value_profiles import Profile, alike
from wom_core.business.history.question import ALL_SERVED, COUNT_ROWS, Answer, Question, use_column
from wom_core.business.history.read_options import ADVERTISING, ROLES, SERVICE, Choices, Columns
from wom_core.business.history.sheets.data_rows import named
from wom_core.errors import InputError, quoted

_MOST_NAMED = 40


@dataclass
class Match:
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    is_events: bool = False  # its rows are to be counted into periods
    is_ad_report: bool = False
    noun: str = "requests"  # what it counts
    questions: list[InputError] = field(default_factory=list)  # the first must be answered first
    notes: list[str] = field(default_factory=list)

    def one(self, role: str) -> str | None:
        return self.columns[role][0] if role in self.columns else None

    @property
    def taken(self) -> set[str]:
        return {heading for own in self.columns.values() for heading in own}


def listing(profiles: Mapping[str, Profile]) -> str:
    return f"The columns are {named([quoted(heading) for heading in profiles], _MOST_NAMED)}."


def for_one_of_several(choices: Choices, own: Iterable[str], every: Iterable[str]) -> Choices:
    """Without the chosen columns that are in other files only."""
    elsewhere = {h.casefold() for h in every} - {heading.casefold() for heading in own}
    columns = {
        role: kept
        for role, names in choices.columns.items()
        if (kept := tuple(n for n in names if n.strip().casefold() not in elsewhere)) or not names
    }
    return replace(choices, columns=columns)


def chosen_columns(profiles: Mapping[str, Profile], choices: Choices) -> Columns:
    """The user's choices, spelled as the file spells them."""
    by_name = {heading.casefold(): heading for heading in profiles} | {h: h for h in profiles}
    chosen = {}
    for role, names in choices.columns.items():
        own = [by_name.get(name) or by_name.get(name.strip().casefold(), "") for name in names]
        if "" in own:
            raise InputError(
                f"There is no column {quoted(names[own.index('')])}. {listing(profiles)}", role
            )
        chosen[role] = tuple(dict.fromkeys(own))
    every = [heading for role, own in chosen.items() if role != "event_id" for heading in own]
    if len(set(every)) < len(every):
        raise InputError("One column is chosen for two things. Give each its own column.")
    for group in ([role for role in SERVICE if role != "capacity"], ADVERTISING):
        if sum(bool(chosen.get(role)) for role in group) > 1:
            raise InputError(
                f"Choose only one of: {', '.join(ROLES[role].lower() for role in group)}."
            )
    if choices.all_served and any(chosen.get(role) for role in SERVICE):
        raise InputError(
            "Either say that all were served, or choose a column for that.", "all_served"
        )
    return chosen


class Matcher:
    """Fills in the roles that hold figures, round those that `match` already has."""

    def __init__(self, profiles: Mapping[str, Profile], chosen: Columns, match: Match) -> None:
        self._profiles, self._chosen, self.match = profiles, chosen, match

    def candidates(self, *roles: str) -> list[tuple[int, str, Profile]]:
        """Rank, role and column, the likeliest first."""
        found = [
            (meaning.rank, meaning.role, profile)
            for heading, profile in self._profiles.items()
            if (meaning := meaning_of(heading)) and meaning.role in roles
            if meaning.role not in self._chosen and heading not in self.match.taken
            if profile.kind == "number" and not profile.is_id
        ]
        return sorted(found, key=lambda each: (each[0], roles.index(each[1])))

    def _take(self, role: str, best: Profile, rivals: Sequence[Profile] = ()) -> None:
        if rivals:
            both = " or ".join(quoted(profile.heading) for profile in (best, *rivals[:3]))
            answers = [use_column(role, profile.heading) for profile in (best, *rivals[:3])]
            self.ask(f"{ROLES[role]} could be {both}, and they differ. Choose one.", role, *answers)
        else:
            self.match.columns[role] = (best.heading,)

    def ask(self, question: str, role: str, *answers: Answer) -> None:
        self.match.questions.append(Question(question, role, *answers))

    def _the_best(self, role: str, found: Sequence[tuple[int, str, Profile]]) -> None:
        best, *rest = [profile for rank, _, profile in found if rank == found[0][0]]
        self._take(role, best, [other for other in rest if not alike(other.values, best.values)])

    def demand(
        self, all_served: bool, may_be_a_log: bool = False, seems_a_log: bool = False
    ) -> None:
        if "demand" in self.match.columns:
            return
        found = [each for each in self.candidates("demand") if not each[2].has_percent_sign]
        sold = self.candidates("served") if "demand" not in self._chosen else []
        if not (found and found[0][0] < PARTIAL) and not all_served and self._served_and_lost():
            return
        # Where nobody was turned away, what was sold is what was asked for.
        sure = [each for each in sold if all_served or says(each[2].heading, headings.SALES)]
        found = sorted(
            found + sure,
            key=lambda each: (
                each[0] + (each[1] != "demand") * (1 if all_served else 1.5),
                each[2].is_money,
            ),
        )
        spare = [p for p in self._unexplained() if not p.is_id]
        if not found and all_served and len(spare) == 1 and "demand" not in self._chosen:
            found = [(CLEAR, "demand", spare[0])]
        if found and (found[0][0] < PARTIAL or all_served) and not seems_a_log:
            best = found[0]
            alike_in_kind = [
                e for e in found if (e[1], e[2].is_money) == (best[1], best[2].is_money)
            ]
            self._the_best("demand", alike_in_kind)
        elif found and found[0][0] < PARTIAL and found[0][1] == "demand":
            self._the_best("demand", [each for each in found if each[1] == "demand"])
        else:
            hints = [each[2] for each in found + sold]
            guesses = hints or [p for p in spare if p.is_whole and not p.is_yes_or_no] or spare
            answers = [use_column("demand", profile.heading) for profile in guesses[:3]]
            if may_be_a_log:
                answers.insert(0 if seems_a_log else 3, COUNT_ROWS)
            hint = f" It may be {quoted(hints[0].heading)}." if hints else ""
            other = ", or count the rows if each is one customer" if may_be_a_log else ""
            self.ask(
                f"No column was found for demand.{hint} {listing(self._profiles)} "
                f"Choose one{other}.",
                "demand",
                *answers,
            )

    def _unexplained(self) -> list[Profile]:
        """The columns of numbers whose headings say nothing."""
        return [
            profile
            for heading, profile in self._profiles.items()
            if profile.kind == "number" and heading not in self.match.taken
            if meaning_of(heading) is None
        ]

    def _served_and_lost(self) -> bool:
        """Without a column of demand, these two add up to it."""
        pair = {
            role: (profile.heading,)
            for rank, role, profile in self.candidates("served", "lost")[::-1]
            if rank <= CLEAR and profile.is_whole and not profile.has_percent_sign
        } | {role: own for role, own in self.match.columns.items() if role in ("served", "lost")}
        if len(pair) == 2:
            self.match.columns |= pair
            self.match.notes.append("Demand is the sum of those served and those lost.")
        return len(pair) == 2

    def _cancellations(self, demand: Profile) -> None:
        """One column each of cancellations, no-shows and refunds; a count before a share."""
        kinds: dict[int, Profile] = {}
        for _, _, profile in sorted(
            self.candidates("cancelled"), key=lambda each: (each[0], not each[2].is_whole)
        ):
            counts = service.cancellations(profile.values, profile, demand.values)
            is_a_count = profile.is_whole or counts is not profile.values  # or else it is money
            is_possible = np.mean((counts > demand.values) | (profile.values < 0)) < 0.05
            if is_a_count and is_possible and not profile.is_money:
                words = ("cancel\\w*", "no ?shows?|dna", "")
                kinds.setdefault([says(profile.heading, w) for w in words].index(True), profile)
        if kinds:
            self.match.columns["cancelled"] = tuple(profile.heading for profile in kinds.values())

    def _cancelled_for_lack_of_room(self) -> Profile | None:
        """Such as "Capacity reason" beside "Cancelled"."""
        for cancelled in self.match.columns.get("cancelled", ())[:1]:
            for heading, profile in self._profiles.items():
                is_a_reason = says(heading, headings.FULL) and says(heading, r"reasons?|cancel\w*")
                if is_a_reason and profile.kind == "number" and profile.is_whole:
                    return (
                        None
                        if (profile.values > self._profiles[cancelled].values).any()
                        else profile
                    )
        return None

    def _is_all_sales(self, demand: Profile) -> bool:
        """Whether it counts only those who got in, and no other column could say otherwise."""
        return says(demand.heading, headings.SALES) and not any(
            p.is_whole and not (p.is_yes_or_no or p.is_id or (p.values > demand.values).any())
            for p in self._unexplained()
            if not says(p.heading, r"id|code|discounts?|tax\w*|tips?|fees?|temp\w*|rain\w*")
        )

    def service(self, is_optional: bool = False) -> None:
        """Of the columns that could say how many were served, the one whose values agree."""
        demand = self._profiles[self.match.columns["demand"][0]]
        self._cancellations(demand)
        if picked := next((role for role in SERVICE if role in self.match.columns), None):
            heading = self.match.columns.pop(picked)[0]
            self.match.columns[service.role_by_values(picked, self._profiles[heading], demand)] = (
                heading,
            )
            return
        if refused := self._cancelled_for_lack_of_room():
            self.match.columns["lost"] = (refused.heading,)
            return
        options = [
            service.Option.of(rank, role, profile, demand)
            for rank, role, profile in self.candidates(*SERVICE[:-1])
            if demand.is_money or not profile.is_money
        ]
        options.sort(key=lambda option: option.standing)
        # "Sales" that exceed the orders are money.
        options = [o for o in options if o.is_possible or not says(o.profile.heading, "sales")]
        is_told = is_optional or "cancelled" in self.match.columns
        if not options and (is_told or self._is_all_sales(demand)):
            return
        if not options or options[0].rank == PARTIAL:
            if is_told:
                return
            hint = (
                f" {quoted(options[0].profile.heading)} seems to count only a part."
                if options
                else ""
            )
            self.ask(
                f"No column says how many were served.{hint} Choose one, or say that all were "
                "served.",
                "served",
                ALL_SERVED,
                *(use_column(option.role, option.profile.heading) for option in options[:2]),
            )
            return
        tied = [
            o for o in options if (o.standing, o.role) == (options[0].standing, options[0].role)
        ]
        backed = [
            o for o in tied if any(p.role != o.role and alike(p.served, o.served) for p in options)
        ]
        totals = [o for o in tied if headings.says(o.profile.heading, "total|all")]
        best, *rest = backed or totals or tied
        self._take(
            best.role, best.profile, [o.profile for o in rest if not alike(o.served, best.served)]
        )
        for option in options:
            if (
                option.role == "capacity"
                and option.rank <= CLEAR
                and not (option.served < best.served - 1).any()
            ):
                self.match.columns.setdefault("capacity", (option.profile.heading,))

    def price(self) -> None:
        if found := self.candidates("price"):
            self._the_best("price", found)

    def advertising(self) -> None:
        if not any(role in self.match.columns for role in ADVERTISING):
            if found := self.candidates("ad_level"):
                self._the_best("ad_level", found)
            elif found := [
                each
                for each in self.candidates("ad_spend")
                if not each[2].has_percent_sign and not set(each[2].known) <= {0, 1}
            ]:
                clear = [profile.heading for rank, _, profile in found if rank == found[0][0]]
                self.match.columns["ad_spend"] = tuple(clear)
        if len(self.match.columns.get("ad_spend", ())) > 1:
            spends = {
                h: np.nan_to_num(self._profiles[h].values).clip(-1e100, 1e100)
                for h in self.match.columns.pop("ad_spend")
            }
            try:
                own = ad_channels.to_add_up(spends, "ad_spend" in self._chosen, self.match.notes)
                self.match.columns["ad_spend"] = own
            except InputError as question:
                self.match.questions.append(question)
