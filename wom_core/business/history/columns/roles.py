"""Which column is which, going by its heading and its values. Where that is open, ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from wom_core.business.history.columns import ad_channels, headings, service
from wom_core.business.history.columns.headings import CLEAR, PARTIAL, meaning_of
from wom_core.business.history.columns.value_profiles import Profile, alike
from wom_core.business.history.read_options import ADVERTISING, ROLES, SERVICE, Choices, Columns
from wom_core.business.history.sheets.data_rows import named
from wom_core.errors import InputError, quoted

_MOST_NAMED = 40


@dataclass
class Match:
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    is_events: bool = False  # its rows are to be counted into periods
    questions: list[InputError] = field(default_factory=list)  # the first must be answered first
    notes: list[str] = field(default_factory=list)

    def one(self, role: str) -> str | None:
        return self.columns[role][0] if role in self.columns else None

    @property
    def taken(self) -> set[str]:
        return {heading for own in self.columns.values() for heading in own}


def listing(profiles: Mapping[str, Profile]) -> str:
    return f"The columns are {named([quoted(heading) for heading in profiles], _MOST_NAMED)}."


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
    every = [heading for own in chosen.values() for heading in own]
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
            self.ask(f"{ROLES[role]} could be {both}, and they differ. Choose one.", role)
        else:
            self.match.columns[role] = (best.heading,)

    def ask(self, question: str, role: str) -> None:
        self.match.questions.append(InputError(question, role))

    def _the_best(self, role: str, found: Sequence[tuple[int, str, Profile]]) -> None:
        best, *rest = [profile for rank, _, profile in found if rank == found[0][0]]
        self._take(role, best, [other for other in rest if not alike(other.values, best.values)])

    def demand(self, all_served: bool) -> None:
        if "demand" in self.match.columns:
            return
        found = [each for each in self.candidates("demand") if not each[2].has_percent_sign]
        if all_served and "demand" not in self._chosen:  # then what was sold is what was asked for
            found = sorted(
                found + self.candidates("served"), key=lambda each: each[0] + (each[1] != "demand")
            )
        spare = [
            p
            for p in self._profiles.values()
            if p.kind == "number" and p.heading not in self.match.taken
        ]
        if not found and all_served and len(spare) == 1 and "demand" not in self._chosen:
            found = [(CLEAR, "demand", spare[0])]
        if found and (found[0][0] < PARTIAL or all_served):
            self._the_best("demand", found)
        else:
            hint = f" It may be {quoted(found[0][2].heading)}." if found else ""
            self.ask(
                f"No column was found for demand.{hint} {listing(self._profiles)} Choose one.",
                "demand",
            )

    def service(self) -> None:
        """Of the columns that could say how many were served, the one whose values agree."""
        demand = self._profiles[self.match.columns["demand"][0]]
        if picked := next((role for role in SERVICE if role in self.match.columns), None):
            heading = self.match.columns.pop(picked)[0]
            self.match.columns[service.role_by_values(picked, self._profiles[heading], demand)] = (
                heading,
            )
            return
        options = [
            service.Option.of(rank, role, profile, demand)
            for rank, role, profile in self.candidates(*SERVICE[:-1])
            if demand.is_money or not profile.is_money
        ]
        options.sort(key=lambda option: option.standing)
        if not options or options[0].rank == PARTIAL:
            hint = (
                f" {quoted(options[0].profile.heading)} seems to count only a part."
                if options
                else ""
            )
            self.ask(
                f"No column says how many were served.{hint} Choose one, or say that all were "
                "served.",
                "served",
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
