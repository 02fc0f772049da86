"""Merge two copies of a business, such as those in two tabs, or in a file and on the device.

A period that only one has is kept. Where both have figures and they differ, the other's are kept
too, as a dispute for the manager to settle. A removal or a correction goes through unasked only if
the `base` is known: the version that both came from. That is a three-way merge.
"""

from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.planner.ledger import settled
from wom_core.business.record import COSTS, FIGURES, Actual, Business, Dispute

_CHOICES = ("name", "currency", "brief", "options")  # each can change without the rest


class Merged(NamedTuple):
    business: Business
    passed_over: Business | None = None  # the copy whose answers or choices gave way, if they did


def can_merge(one: Business, other: Business) -> bool:
    """Periods count from the start, so those of two calendars do not line up."""
    has_one_calendar = not (one.actuals and other.actuals) or _calendar(one) == _calendar(other)
    return one.id == other.id and has_one_calendar


def merged(kept: Business, other: Business, base: Business | None = None) -> Merged:
    """Where they clash, `kept` has the periods, and the one with more periods has the set-up."""
    if base is not None and base in (kept, other):
        return Merged(other if kept == base else kept)
    kept, other = settled(kept), settled(other)
    rows, disputes = _periods(kept, other, base)
    longer, shorter = sorted((kept, other), key=lambda copy: -len(copy.actuals))
    was = _set_up(base) if base else {}
    ours, theirs = _set_up(longer), _set_up(shorter)
    differing = [name for name in ours if ours[name] != theirs[name]]
    taken = [name for name in differing if name in was and ours[name] == was[name]]
    if longer.actuals and _calendar(longer) != _calendar(shorter):
        taken = [name for name in taken if name in _CHOICES]
    clashes = any(n not in taken and (n not in was or theirs[n] != was[n]) for n in differing)
    promised = longer.promised
    if promised and shorter.actuals:
        promised += shorter.promised[len(promised) :]
    whole = replace(longer, actuals=rows, disputed=disputes, promised=promised)
    return Merged(with_set_up_of(whole, shorter, taken), shorter if clashes else None)


def with_set_up_of(business: Business, other: Business, parts: list[str] | None = None) -> Business:
    """Its own periods, with the other's answers and choices, or with some of those `parts`."""
    parts = [*_CHOICES, "answers"] if parts is None else parts
    choices = {name: getattr(other if name in parts else business, name) for name in _CHOICES}
    if "answers" in parts and business.actuals and _calendar(business) == _calendar(other):
        ledger = {n: getattr(business, n) for n in ("actuals", "disputed", "promised", "adopted")}
        business = replace(other, answers=answers_of(other), **ledger)
    elif "answers" in parts and not business.actuals:
        business = replace(other, actuals=(), disputed=())
    return settled(replace(business, **choices))


def decided(business: Business, dispute: Dispute, take_it: bool) -> Business:
    rows = list(business.actuals)
    if take_it and dispute in business.disputes:
        rows[dispute.period - 1] = dispute.actual
    others = tuple(each for each in business.disputes if each != dispute)
    return settled(replace(business, actuals=tuple(rows), disputed=others))


def differences(one: Actual, other: Actual) -> list[str]:
    """A cost that one does not know is none, and nor is a confirmation that one lacks."""
    names = [name for name in FIGURES if getattr(one, name) != getattr(other, name)]
    names += [n for n in COSTS if len({getattr(one, n), getattr(other, n)} - {None}) > 1]
    return (
        names
        if {one.status, other.status} <= {"", "usual"} or one.status == other.status
        else [*names, "status"]
    )


def _calendar(business: Business) -> object:
    return business.period, business.start, business.shut


def _set_up(business: Business) -> dict[str, Any]:
    answers = answers_of(business) or business.scenario, _calendar(business)
    return {**{name: getattr(business, name) for name in _CHOICES}, "answers": answers}


def _periods(
    kept: Business, other: Business, base: Business | None
) -> tuple[tuple[Actual, ...], tuple[Dispute, ...]]:
    rows: list[Actual] = []
    count, disputes = 0, [*kept.disputes, *other.disputes]
    if base:  # one that either has settled stays settled
        settled_since = set(base.disputes) - (set(kept.disputes) & set(other.disputes))
        disputes = [each for each in disputes if each not in settled_since]
    versions = zip_longest(kept.actuals, other.actuals, base.actuals if base else ())
    for period, (ours, theirs, was) in enumerate(versions, start=1):
        if base and was in (ours, theirs):
            row = theirs if ours == was else ours
        elif not (ours and ours.has_entries and theirs and theirs.has_entries):
            row = theirs if theirs and theirs.has_entries else ours or theirs
        elif differences(ours, theirs):
            row = ours
            disputes.append(Dispute(period, theirs))
        else:
            row = theirs if theirs.status and not ours.status else ours
        rows.append(row or (ours or theirs or was).emptied)
        count = period if row or any(each.period == period for each in disputes) else count
    still_open = (each for each in disputes if differences(rows[each.period - 1], each.actual))
    return tuple(rows[:count]), tuple(sorted(dict.fromkeys(still_open), key=lambda d: d.period))
