"""Several columns of ad spend add up, unless one of them already holds others."""

from collections.abc import Mapping
from itertools import combinations, permutations

import numpy as np

from wom_core.business.history.columns import headings
from wom_core.business.history.columns.value_profiles import alike
from wom_core.business.history.question import Answer, Question, use_column
from wom_core.business.history.sheets.data_rows import named
from wom_core.errors import quoted
from wom_core.model.arrays import Floats

_MOST_COMPARED = 12

Spends = Mapping[str, Floats]  # by heading


def to_add_up(spends: Spends, were_chosen: bool, notes: list[str]) -> tuple[str, ...]:
    """Unless the user chose them, it asks where one may or may not hold another."""
    if total := next((heading for heading in spends if _is_total(heading, spends)), None):
        notes.append(f"{quoted(total)} is the total of the ad channels, and was taken alone.")
        return (total,)
    subtotals = [
        heading for heading in list(spends)[:_MOST_COMPARED] if _is_subtotal(heading, spends)
    ]
    notes += [
        f"{quoted(heading)} is a subtotal of ad channels, and was left out."
        for heading in subtotals
    ]
    parts = tuple(heading for heading in spends if heading not in subtotals)
    for one, other in () if were_chosen else permutations(parts[:_MOST_COMPARED], 2):
        if headings.is_general_spend(one) and _may_hold(spends[one], spends[other]):
            raise Question(
                f"{quoted(one)} and {quoted(other)} may count the same ad spend twice. Choose "
                "those to add up.",
                "ad_spend",
                use_column("ad_spend", one),
                Answer("Add them all up", {"columns": {"ad_spend": parts}}),
            )
    notes.append(f"Ad spend is the sum of {named(list(map(quoted, parts)), 12)}.")
    return parts


def _is_total(heading: str, spends: Spends) -> bool:
    spend, others = spends[heading], [own for name, own in spends.items() if name != heading]
    if (
        headings.says(heading, "total|all|sum|gesamt")
        and (spend >= np.max(others, axis=0) - 0.01).all()
    ):
        return bool(spend.any())
    return _may_be_a_sum(heading, spend) and alike(spend, np.sum(others, axis=0))


def _is_subtotal(heading: str, spends: Spends) -> bool:
    others = [own for name, own in spends.items() if name != heading and own.any()][:_MOST_COMPARED]
    sums = (np.sum(parts, axis=0) for size in (2, 3) for parts in combinations(others, size))
    return _may_be_a_sum(heading, spends[heading]) and any(alike(spends[heading], s) for s in sums)


def _may_be_a_sum(heading: str, spend: Floats) -> bool:
    return bool(spend.any()) and not headings.names_a_channel(heading)


def _may_hold(one: Floats, other: Floats) -> bool:
    """It is never the smaller, or it is the same spend in another currency."""
    if not (one.any() and other.any()):
        return False
    return bool((one >= other).all()) or alike(
        one / np.abs(one).max(), other / np.abs(other).max(), 0
    )
