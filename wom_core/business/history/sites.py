"""Several sites in one file: find them, and keep one or add them up."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wom_core.business.history.columns.headings import meaning_of, says
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.date_columns import carried_down
from wom_core.business.history.dates.parse_dates import spelled
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.wording import count

MOST_SITES = 1000
_MOST_MISSING = 0.2  # of the usual total, past which a period is not made up from the other sites


def names_in(sheet: Sheet, heading: str) -> list[str]:
    return Column(heading, sheet.rows, carried_down(sheet.cells[heading])).mapped(spelled)


def _is_headed_site(heading: str) -> bool:
    meaning = meaning_of(heading)
    return bool(meaning and meaning.role == "site_column") or says(
        heading, "(site|store|shop|branch) (id|code)"
    )


def may_be_numbered(profile: Profile) -> bool:
    """Whether its numbers could stand for sites: a few whole ones, each about as often."""
    is_even = profile.is_even and not meaning_of(profile.heading)
    return is_even or profile.is_code or _is_headed_site(profile.heading)


def site_column(
    sheet: Sheet, profiles: Mapping[str, Profile], taken: set[str], periods: list[object] | None
) -> str | None:
    """The column that tells apart the rows of one period, or else one that is headed as sites."""
    repeats = len(sheet.rows) - len(set(periods)) if periods else 0
    options = []
    for heading, profile in profiles.items():
        headed, is_text = _is_headed_site(heading), profile.kind == "text"
        if heading in taken or not (headed or repeats):
            continue
        if not (is_text or (profile.kind == "number" and may_be_numbered(profile))):
            continue
        names = names_in(sheet, heading)
        if not 1 < len(set(names)) <= min(len(names) / 3, MOST_SITES):
            continue
        left = len(names) - len(set(zip(periods, names, strict=True))) if periods and repeats else 0
        if left <= repeats / 10 or headed:
            options.append((left, not headed, not is_text, not says(heading, "name"), heading))
    return min(options)[-1] if options else None


def questions_about(sheet: Sheet, column: str, choices: Choices) -> list[Question]:
    """Only a heading can say that they are sites, whose figures add up."""
    names = list(dict.fromkeys(names_in(sheet, column)))
    if choices.site or choices.sum_sites or len(names) < 2:
        return []
    words = f"Column {quoted(column)} has {len(names)} sites: {listed(sheet, column)}."
    add_up = Answer("Add the sites up", {"sum_sites": True}, "", _is_headed_site(column))
    alone = Answer(f"Read {quoted(names[0])} alone", {"site": names[0]})
    return [Question(f"{words} Choose one, or add them up.", "site", add_up, alone)]


def rows_of(sheet: Sheet, column: str | None, others: list[str], site: str) -> tuple[str, Flags]:
    """The rows of a site, named as in its column or in any other of text, such as a region's."""
    wanted = site.strip().casefold()
    for heading in filter(None, [column, *others]):
        mine = np.array([name.casefold() == wanted for name in names_in(sheet, heading)])
        if mine.any():
            return heading, mine
    there = (
        f"The sites are {listed(sheet, column)}." if column else "The file has no column of sites."
    )
    raise InputError(f"There is no site {quoted(site)}. {there}", "site")


def listed(sheet: Sheet, column: str) -> str:
    return named([quoted(name) for name in dict.fromkeys(names_in(sheet, column))], 8)


def without_their_total(names: list[str], ticks: Ints, demand: Floats, notes: list[str]) -> Flags:
    """The rows but those of a "site" that is the sum of the others."""
    sites, owner = np.unique(names, return_inverse=True)
    counts = np.nan_to_num(demand)
    largest = owner == np.bincount(owner, counts).argmax()
    whole, rest = (np.bincount(ticks, counts * part) for part in (largest, ~largest))
    if len(sites) > 2 and np.isclose(whole, rest, 0.005, 0.5).mean() > 0.95:
        notes.append(
            f"{quoted(sites[owner[largest][0]])} is the total of the other sites, and was left out."
        )
        return ~largest
    return np.ones(len(names), dtype=bool)


def coverage(names: list[str], ticks: Ints, demand: Floats) -> tuple[Floats, list[str]]:
    """For each period, the share of the usual total whose sites have a figure; and the others.

    A site counts from its first figure to its last, or to the end if it stops just short of it.
    A share too small to make up the rest from is NaN.
    """
    covered, lacking, late = np.zeros((2, ticks.max() + 1)), [], 0.05 * ticks.max() + 2
    sites, owner = np.unique(names, return_inverse=True)
    for place, site in enumerate(sites):
        mine = (owner == place) & ~np.isnan(demand)
        usual = float(np.median(demand[mine])) if mine.any() else 0
        if usual < 8:  # it may well have had no customers
            continue
        seen = np.unique(ticks[mine & (demand > 0)])
        end = ticks.max() if ticks.max() - seen[-1] <= late else seen[-1]
        if len(seen) < 0.87 * (end + 1 - seen[0]):  # it has days of its own on which it is shut
            continue
        covered[0, seen] += usual
        covered[1, seen[0] : end + 1] += usual
        lacking.append((site, np.setdiff1d(np.arange(seen[0], end + 1), seen)))
    shares = np.divide(covered[0], covered[1], out=np.ones(covered.shape[1]), where=covered[0] > 0)
    partial = [str(site) for site, gaps in lacking if (shares[gaps] < 1).any()]
    return np.where(shares < 1 - _MOST_MISSING, np.nan, shares), partial


def changes(
    names: list[str], periods: Ints, demand: Floats, labels: list[str], ask: bool, notes: list[str]
) -> tuple[str, ...]:
    """The periods from which a site counts, or no longer does. The arrays have an entry a row.

    Where the total collapses as sites stop, it may `ask`: they closed, or their figures are late.
    """
    rows = pd.DataFrame({"site": names, "period": periods, "demand": demand})
    rows = rows[(rows.period >= 0) & (rows.demand > 0)]
    totals = rows.groupby("period").demand.sum()
    spans = rows.groupby("site").agg(
        start=("period", "min"),
        end=("period", "max"),
        seen=("period", "nunique"),
        sum=("demand", "sum"),
    )
    length = spans.end - spans.start + 1
    # It has figures so regularly that such a gap is no chance.
    least_gap = (np.log(0.001) / np.log(1 - (spans.seen - 0.5) / length)).clip(2)
    opened = spans.start[spans.start - totals.index.min() >= least_gap]
    stopped = spans.end[totals.index.max() - spans.end >= least_gap] + 1
    for stop in sorted(set(stopped)) if ask else ():
        gone, after = stopped.index[stopped >= stop], totals.loc[stop:]
        before, now = totals.loc[: stop - 1].tail(8).mean(), after.tail(8).mean()
        lost = min((spans["sum"] / length)[gone].sum(), before - now)
        if lost > _MOST_MISSING * before and len(after) < 0.6 * len(totals):
            gives = [f"about {count(level)} a period" for level in (before, now)]
            raise Question(
                f"The figures of {named(list(map(quoted, gone)), 4)} stop early, and the total "
                f"falls from {labels[stop]}. Say whether they have closed.",
                "sites_closed",
                Answer("Their figures are missing", {"ignore": (f"{labels[stop]}..",)}, gives[0]),
                Answer("They have closed", {"sites_closed": True}, gives[1]),
            )
    steps = pd.concat([opened, stopped])
    steps = steps[(spans["sum"] / length)[steps.index].to_numpy() > 0.03 * totals.mean()]
    if len(steps):
        partly = named([quoted(site) for site in steps.index.unique()], 3)
        notes.append(f"Not there throughout, so the total has a step: {partly}.")
    return tuple(labels[step] for step in sorted(set(steps)))
