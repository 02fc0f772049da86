"""Which column is which, going by its heading and its values. Where that is open, ask."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from wom_core.business.history.columns import headings, service
from wom_core.business.history.columns.headings import (
    CLEAR,
    EXACT,
    PARTIAL,
    meaning_of,
    names_money,
    says,
)
from wom_core.business.history.columns.value_profiles import Profile, alike, parts_of
from wom_core.business.history.question import ALL_SERVED, Answer, Question, use_column
from wom_core.business.history.read_options import ADVERTISING, ROLES, SERVICE, Choices, Columns
from wom_core.business.history.sheets.data_rows import named
from wom_core.errors import InputError, quoted
from wom_core.wording import count

_MOST_OFFERED = 5  # columns, as answers to one question
_MOST_NAMED = 40


@dataclass
class Match:
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    is_events: bool = False  # its rows are to be counted into periods
    is_ad_report: bool = False
    noun: str = "requests"  # what it counts
    questions: list[InputError] = field(default_factory=list)  # the first must be answered first
    doubts: list[Question] = field(default_factory=list)  # guesses that do not stop the reading
    notes: list[str] = field(default_factory=list)

    def one(self, role: str) -> str | None:
        return self.columns[role][0] if role in self.columns else None

    @property
    def taken(self) -> set[str]:
        return {heading for names in self.columns.values() for heading in names}


def listing(profiles: Mapping[str, Profile]) -> str:
    return f"The columns are {named([quoted(heading) for heading in profiles], _MOST_NAMED)}."


def for_one_of_several(choices: Choices, its_own: Iterable[str], every: Iterable[str]) -> Choices:
    """Without the chosen columns that are in other files only."""
    elsewhere = {h.casefold() for h in every} - {heading.casefold() for heading in its_own}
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
        found = [by_name.get(name) or by_name.get(name.strip().casefold(), "") for name in names]
        if "" in found:
            missing = quoted(names[found.index("")])
            raise InputError(f"There is no column {missing}. {listing(profiles)}", role)
        chosen[role] = tuple(dict.fromkeys(found))
    every = [heading for role, names in chosen.items() if role != "event_id" for heading in names]
    if len(set(every)) < len(every):
        raise InputError("One column is chosen for two things. Give each its own column.")
    for group in ([role for role in SERVICE if role != "capacity"], ADVERTISING):
        given = {role for role in group if chosen.get(role)}
        if len(given) > 1 and (given != {"served", "lost"} or chosen.get("demand")):
            raise InputError(
                f"Choose only one of: {', '.join(ROLES[role].lower() for role in group)}."
            )
    if choices.all_served and any(chosen.get(role) for role in SERVICE):
        raise InputError(
            "Either say that all were served, or choose a column for that.", "all_served"
        )
    return chosen


class Candidate(NamedTuple):
    rank: int
    role: str
    profile: Profile


@dataclass
class Matcher:
    """Fills in the roles that hold figures, round those that `match` already has.

    A heading proposes a role, and the values must bear it out. Without one, they only suggest.
    """

    profiles: Mapping[str, Profile]
    chosen: Columns
    match: Match
    pace: Callable[[float], str] = lambda mean: f"about {count(mean)} a row"

    def candidates(self, *roles: str) -> list[Candidate]:
        """The likeliest first."""
        found = [
            Candidate(meaning.rank, meaning.role, profile)
            for heading, profile in self.profiles.items()
            if (meaning := meaning_of(heading)) and meaning.role in roles
            if meaning.role not in self.chosen and heading not in self.match.taken
            if profile.is_quantity or _is_borne_out(meaning.rank, profile)
        ]
        return sorted(found, key=lambda each: (each.rank, roles.index(each.role)))

    @property
    def _spare(self) -> list[Profile]:
        taken = self.match.taken
        return [p for h, p in self.profiles.items() if p.is_quantity and h not in taken]

    @property
    def _unexplained(self) -> list[Profile]:
        """The columns that could count customers, and whose headings say nothing."""
        return [p for p in self._spare if not meaning_of(p.heading) and p.may_count_customers]

    def ask(self, question: str, role: str, *answers: Answer) -> None:
        self.match.questions.append(Question(question, role, *answers))

    def offer(self, role: str, profile: Profile, is_supported: bool = False) -> Answer:
        mean = float(np.mean(profile.known.clip(-1e100, 1e100))) if len(profile.known) else 0
        adds_up = role in ("demand", "served", "lost", "ad_spend")
        gives = self.pace(mean) if adds_up else f"about {count(mean)}"
        return use_column(role, profile.heading, gives, is_supported)

    def _take(self, role: str, best: Profile, rivals: Sequence[Profile] = ()) -> None:
        if not rivals:
            self.match.columns[role] = (best.heading,)
            return
        offered = [best, *rivals][:_MOST_OFFERED]
        both = " or ".join(quoted(profile.heading) for profile in offered)
        answers = [self.offer(role, profile) for profile in offered]
        self.ask(f"{ROLES[role]} could be {both}, and they differ. Choose one.", role, *answers)

    def _the_best(self, role: str, found: Sequence[Candidate]) -> None:
        best, *rest = [each.profile for each in found if each.rank == found[0].rank]
        self._take(role, best, [other for other in rest if not alike(other.values, best.values)])

    def _totals(self, among: Sequence[Profile]) -> dict[str, list[str]]:
        """The parts of each of these that is a sum, the largest first."""
        ordered = sorted(among, key=lambda profile: -profile.known.clip(0, 1e100).sum())
        return {p.heading: parts for p in ordered[:12] if (parts := parts_of(p, among))}

    def demand(self, all_served: bool, rows: Answer | None = None, is_likely: bool = False) -> None:
        """`rows` is the answer that counts them, where that is possible, and it may be likely."""
        if "demand" in self.match.columns:
            return
        sold = self.candidates("served") if "demand" not in self.chosen else []
        done = [p.values for rank, _, p in sold if rank <= CLEAR and not p.is_money]
        found = [
            each
            for each in self.candidates("demand")
            if not each.profile.has_percent_sign
            # Demand counts every request, so no more than that can have been served.
            if each.rank <= CLEAR or not any(np.mean(v > each.profile.values) > 0.5 for v in done)
        ]
        if not (found and found[0].rank < PARTIAL) and not all_served and self._served_and_lost():
            return
        # Where nobody was turned away, what was sold is what was asked for.
        found += [each for each in sold if all_served or says(each.profile.heading, headings.SALES)]
        behind = 1 if all_served else 1.5
        found.sort(key=lambda c: (c.rank + (behind if c in sold else 0), c.profile.is_money))
        kinds = [(each.rank, each.role, each.profile.is_money) for each in found]
        tied = [each for each, kind in zip(found, kinds, strict=True) if kind == kinds[0]]
        options, is_clear = self._by_values([each.profile for each in found + sold])
        is_headed = bool(found) and found[0].rank < PARTIAL
        if is_headed and (found[0].role == "demand" or not is_likely):
            self._the_whole(tied)
        elif all_served and is_clear and not is_likely and "demand" not in self.chosen:
            self._take("demand", options[0])
        else:
            is_clear = (
                is_clear and not is_likely and (bool(found + sold) or _is_a_count(options[0]))
            )
            answers = [self.offer("demand", p, is_clear and p is options[0]) for p in options]
            if rows:
                is_alone = is_likely and not any(profile.is_whole for profile in options)
                answers.insert(
                    0 if is_likely else len(answers), rows._replace(is_supported=is_alone)
                )
            columns = "" if is_clear else f" {listing(self.profiles)}"
            self.ask(
                f"No heading says which column is demand.{columns} Choose one"
                f"{', or count the rows if each is one customer' if rows else ''}.",
                "demand",
                *answers,
            )

    def _the_whole(self, tied: list[Candidate]) -> None:
        """Of a heading such as "Phone orders", the total that it is a part of is demand."""
        if tied[0].rank > CLEAR or tied[1:]:
            counts = [*(each.profile for each in tied), *self._spare]
            for total, parts in self._totals(list(dict.fromkeys(counts))).items():
                if {each.profile.heading for each in tied} <= {total, *parts}:
                    self.match.notes.append(f"{quoted(total)} is the total of other columns.")
                    return self._take("demand", self.profiles[total])
        return self._the_best("demand", tied)

    def _by_values(self, hinted: list[Profile]) -> tuple[list[Profile], bool]:
        """The columns that could be demand, the likeliest first, and whether that stands out."""
        options = list(dict.fromkeys([*hinted, *self._unexplained]))
        parts = {part for names in self._totals(options).values() for part in names}

        def standing(profile: Profile) -> tuple[bool, ...]:
            is_count = profile.is_whole and not profile.is_money
            is_takings = says(profile.heading, "revenue|turnover|umsatz|sales")
            is_hinted = profile in hinted
            may_be_money = is_takings or not (is_count or is_hinted)
            return profile.is_fraction, profile.heading in parts, may_be_money, not is_hinted

        options.sort(key=standing)
        # Without a heading to go by, any other figure is a rival, even one that looks like money.
        rivals = [
            p for p in options[1:] if p.heading not in parts and not (parts and p.is_fraction)
        ]
        if options and options[0] in hinted:
            rivals = [p for p in rivals if standing(p) == standing(options[0])]
        if not options:  # even a column that only ever rises may be demand, or its running total
            options = [p for p in self._spare if not (meaning_of(p.heading) or p.is_yes_or_no)]
            options = [p for p in options if not says(p.heading, headings.OF_ADS)]
            rivals = options[1:]
        return options[:_MOST_OFFERED], bool(options) and not rivals

    def _served_and_lost(self) -> bool:
        """Without a column of demand, these two add up to it."""
        pair = {
            role: (profile.heading,)
            for rank, role, profile in self.candidates("served", "lost")[::-1]
            if rank <= CLEAR and profile.is_whole and not profile.has_percent_sign
        } | {
            role: names for role, names in self.match.columns.items() if role in ("served", "lost")
        }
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

    def _cancelled_for_lack_of_room(self) -> str | None:
        """Such as "Capacity reason" beside "Cancelled"."""
        reasons = (
            profile.heading
            for cancelled in self.match.columns.get("cancelled", ())[:1]
            for profile in self._spare
            if says(profile.heading, headings.FULL) and says(profile.heading, r"reasons?|cancel\w*")
            if profile.is_whole and not (profile.values > self.profiles[cancelled].values).any()
        )
        return next(reasons, None)

    def _ask_about_service(self, demand: Profile, partial: list[service.ServiceColumn]) -> None:
        """A count of sales has only those who got in, unless another column could say otherwise."""
        within = [p for p in self._unexplained if not (p.values > demand.values).any()]
        answers = [self.offer(option.role, option.profile) for option in partial]
        for profile in (profile for profile in within if profile.is_whole):
            is_most = profile.known.sum() > demand.known.sum() / 2
            answers.append(self.offer("served" if is_most else "lost", profile))
        if answers or not says(demand.heading, f"{headings.SALES}|{headings.DONE}"):
            heading = quoted(partial[0].profile.heading) if partial else ""
            hint = heading and f" {heading} seems to count only a part."
            self.ask(
                f"No column says how many were served.{hint} Choose one, or say that all were.",
                "served",
                ALL_SERVED._replace(is_supported=not answers),
                *answers[:_MOST_OFFERED],
            )

    def service(self, is_optional: bool = False) -> None:
        """Of the columns that could say how many were served, the one whose values agree."""
        demand = self.profiles[self.match.columns["demand"][0]]
        self._cancellations(demand)
        if picked := next((role for role in SERVICE if role in self.match.columns), None):
            heading = self.match.columns.pop(picked)[0]
            role = service.role_by_values(picked, self.profiles[heading], demand)
            self.match.columns[role] = (heading,)
            return
        if refused := self._cancelled_for_lack_of_room():
            self.match.columns["lost"] = (refused,)
            return
        options = [
            service.ServiceColumn.of(rank, role, profile, demand)
            for rank, role, profile in self.candidates(*SERVICE[:-1])
            if demand.is_money or not profile.is_money
        ]
        options.sort(key=lambda option: option.standing)
        # "Sales" that exceed the orders are money.
        options = [o for o in options if o.is_possible or not says(o.profile.heading, "sales")]
        if not options or options[0].rank == PARTIAL:
            if not (is_optional or "cancelled" in self.match.columns):
                self._ask_about_service(demand, options)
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
        columns = self.match.columns
        if not any(role in columns for role in ADVERTISING):
            spends = [each for each in self.candidates("ad_spend") if _is_spend(each.profile)]
            if levels := self.candidates("ad_level"):
                self._the_best("ad_level", levels)
            elif spends:
                best = [each.profile.heading for each in spends if each.rank == spends[0].rank]
                columns["ad_spend"] = tuple(best)
        if len(columns.get("ad_spend", ())) > 1:
            self._ad_channels([self.profiles[heading] for heading in columns["ad_spend"]])

    def _ad_channels(self, spends: list[Profile]) -> None:
        """They add up, but no spend counts twice."""
        sums = self._totals(spends)
        parts = [p for p in spends if p.heading not in sums or not _may_be_a_sum(p.heading)]
        totals = [p for p in parts if says(p.heading, "total|all|sum|gesamt") and p.known.any()]
        parts = [p for p in totals if all(_may_hold(p, o) or not o.known.any() for o in parts)][
            :1
        ] or parts
        self.match.columns["ad_spend"] = names = tuple(profile.heading for profile in parts)
        for one, other in () if "ad_spend" in self.chosen else permutations(parts[:12], 2):
            if not headings.names_a_channel(one.heading) and _may_hold(one, other):
                return self.ask(
                    f"{quoted(one.heading)} and {quoted(other.heading)} may count the same ad "
                    "spend twice. Choose those to add up.",
                    "ad_spend",
                    self.offer("ad_spend", one),
                    Answer("Add them all up", {"columns": {"ad_spend": names}}),
                )
        twice = ", as the other columns count the same spend" if len(parts) < len(spends) else ""
        return self.match.notes.append(f"Ad spend is {' + '.join(map(quoted, names))}{twice}.")


def _is_borne_out(rank: int, profile: Profile) -> bool:
    """Under a clear heading, figures may rise by ones, though not from 1 as a numbering does."""
    is_steady = profile.is_counter and not profile.is_code and profile.known.min() > 1
    return profile.kind == "number" and (rank == EXACT or (rank == CLEAR and is_steady))


def _is_a_count(profile: Profile) -> bool:
    return profile.is_whole and profile.may_count_customers


def _is_spend(profile: Profile) -> bool:
    """Under a bare "Promo", a few small numbers are kinds of promotion."""
    is_code = profile.is_label and profile.known.max() < 20 and not names_money(profile.heading)
    return not (is_code or profile.has_percent_sign or set(profile.known) <= {0, 1})


def _may_be_a_sum(heading: str) -> bool:
    return not says(heading, headings.CHANNELS)


def _may_hold(one: Profile, other: Profile) -> bool:
    """It is never the smaller, or it is the same spend in another currency."""
    mine, theirs = (np.nan_to_num(profile.values).clip(0, 1e100) for profile in (one, other))
    if not (mine.any() and theirs.any()):
        return False
    return bool((mine >= theirs - 0.01).all()) or alike(mine / mine.max(), theirs / theirs.max(), 0)
