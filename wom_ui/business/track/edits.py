"""What the table of periods asks for: typed cells, and a removal."""

from dataclasses import replace
from typing import Any

from wom_core import limits
from wom_core.business.planner import ledger
from wom_core.business.record import Business, Dispute
from wom_core.business.wording.track_words import COLUMNS
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_ui.business import plans
from wom_ui.business.track.tables import NO_FIGURES, as_text
from wom_ui.kit.text import without_field_names
from wom_ui.shell import my_business

Cells = dict[str, list[str]]  # by column: what was typed, and what stood there before


def typed(rows: dict[str, Cells]) -> dict[str, str]:
    """Gives the reason for each row that is refused, by its period. The others are entered."""
    business = before = my_business.current()
    assert business and before
    refused, entered, done = {}, [], len(business.actuals)
    for period in sorted(map(int, rows)):
        try:
            if period > limits.MAX_PERIODS:
                raise InputError(business.when_full)
            changes, adopted = _changes(rows[str(period)]), business
            if period > done == len(business.actuals):  # new periods follow the plan that was shown
                tracking = plans.tracking(before)
                adopted = plans.following(business, tracking)
                if not tracking.renewed:
                    changes = {"ad_spend": tracking.ad_spend} | changes
            changed = ledger.entered(adopted, period, changes)
            business = _with_unseen_figures(changed, business, period, rows[str(period)])
            entered.append(period)
        except InputError as error:
            label = business.terms.label(period)
            refused[str(period)] = f"{label} is not saved. {without_field_names(error)}"
    if entered:
        verb, terms = "Corrected" if entered[-1] <= done else "Entered", business.terms
        what = terms.when(entered[0]) if len(entered) == 1 else terms.span(len(entered))
        my_business.update(business, f"{verb} {what}.")
    return refused


def _changes(cells: Cells) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for name, (text, _) in cells.items():
        if name == "status":
            changes[name] = "" if text == NO_FIGURES else text
        elif name in COLUMNS:
            try:
                changes[name] = typed_number(text) if text.strip() else None
            except InputError as error:
                raise InputError(f"{COLUMNS[name]}: {error}") from None
            if not 0 <= (changes[name] or 0) <= limits.MAX_AMOUNT:
                raise InputError(f"{COLUMNS[name]} must be from 0 to {limits.MAX_AMOUNT:,.0f}.")
    return changes


def _with_unseen_figures(after: Business, before: Business, period: int, cells: Cells) -> Business:
    """Figures that came from another tab while these were being typed are kept, to choose from."""
    if period > len(before.actuals):
        return after
    old, new = before.actuals[period - 1], after.actuals[period - 1]
    was_unseen = any(
        getattr(old, name) not in (None, getattr(new, name)) and as_text(getattr(old, name)) != was
        for name, (_, was) in cells.items()
        if name in ("requests", "served")
    )
    return replace(after, disputed=(*after.disputed, Dispute(period, old))) if was_unseen else after


def remove(period: int) -> None:
    if business := my_business.current():
        my_business.update(
            ledger.removed(business, period), f"Removed {business.terms.when(period)}."
        )
