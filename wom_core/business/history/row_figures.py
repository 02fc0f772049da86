"""The numbers of each row, and what is wrong with any of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core import limits
from wom_core.business.history.columns import service
from wom_core.business.history.columns.headings import says
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.parse_numbers import read_numbers
from wom_core.business.history.read_options import SERVICE, Columns
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.business.history.sheets.workbooks import UNSAVED
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats

_NOT_FIGURES = ("period", "status", "site_column", "event_id", "amount")
_CURRENCIES = {
    "£": "GBP",
    "€": "EUR",
    "US$": "USD",
    "₺": "TRY",
    "₹": "INR",
    "R$": "BRL",
    "zł": "PLN",
}
_CODES = re.compile(
    r"(?<![A-Za-z])(USD|EUR|GBP|CHF|TRY|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|MXN)(?![A-Za-z])"
)


class Fault(NamedTuple):
    """It stops the reading only if one of its rows is in a period that is kept."""

    column: Column
    rows: Flags
    complaint: str


@dataclass(frozen=True, eq=False)
class Figures:
    # "demand", "served", and any of "cancelled", "ad_spend", "ad_level", "price" and "capacity";
    # NaN if unknown. Those who cancelled were not turned away, so "served" includes them.
    values: dict[str, Floats]
    faults: list[Fault]


def read_figures(
    sheet: Sheet,
    columns: Columns,
    profiles: Mapping[str, Profile],
    decimal: str,
    notes: list[str],
    guess: bool = True,
) -> Figures:
    """Without a column for it, each row is one request, and all of the demand is served.

    Only with `guess` can a lone column's empty cells mean 0.
    """
    pairs = [
        (role, sheet.column(h))
        for role, names in columns.items()
        if role not in _NOT_FIGURES
        for h in names
    ]
    read = read_numbers([column for _, column in pairs], sheet.delimiter, decimal)
    values: dict[str, Floats] = {}
    faults: list[Fault] = []
    cancelled: list[tuple[Floats, Profile]] = []

    def refuse(column: Column, wrong: Flags, complaint: str) -> Floats:
        """A factor that blanks the wrong rows."""
        if wrong.any():
            faults.append(Fault(column, wrong, complaint))
        return np.where(wrong, np.nan, 1.0)

    for (role, column), (numbers, unreadable, mark) in zip(pairs, read, strict=True):
        _refuse_unsaved(column)
        refuse(column, unreadable, f"is not a number with '{mark}' as the decimal mark.")
        numbers *= refuse(column, numbers < 0, "is negative.")
        numbers *= refuse(column, numbers > limits.MAX_AMOUNT, "is too large.")
        if role in ("fill_rate", "loss_rate", "ad_level"):
            numbers = service.as_share(numbers, profiles[column.heading], role)
            numbers *= refuse(column, numbers > 1 + 1e-9, "is above 1, or 100%, so it is no share.")
            numbers = np.minimum(numbers, 1)
        may_be_none = role in ("lost", "loss_rate", "ad_spend") and (guess or columns[role][1:])
        if may_be_none and _blank_means_none(numbers, len(columns[role])):
            numbers = np.nan_to_num(numbers)
            notes.append(f"An empty cell in column {quoted(column.heading)} was read as 0.")
        if role == "cancelled":
            cancelled.append((numbers, profiles[column.heading]))
        else:
            values[role] = values.get(role, 0) + numbers

    if "demand" not in values and {"served", "lost"} <= values.keys():
        values["demand"] = values["served"] + values["lost"]
    demand = values.setdefault("demand", np.ones(len(sheet.rows)))
    role = next((role for role in SERVICE if role in values), "")
    served = service.served_from(role, values[role], demand) if role else demand.copy()
    if role in ("served", "lost") and "demand" in columns:
        heading = quoted(columns["demand"][0])
        complaint = f"is above the demand in column {heading}, which must count every request."
        served = served * refuse(
            sheet.column(columns[role][0]), values[role] > demand * (1 + 1e-9), complaint
        )
    if role in ("fill_rate", "loss_rate"):
        notes.append(f"Column {quoted(columns[role][0])} was read as a share of demand.")
    kept = {
        name: figures
        for name, figures in values.items()
        if name not in SERVICE or name == "capacity"
    }
    if "price" in kept:
        kept["price"] = np.where(kept["price"] < limits.MIN_AMOUNT, np.nan, kept["price"])
    served = np.where(demand == 0, 0, served.clip(0, demand))
    if cancelled:
        counts = [service.cancellations(numbers, profile, demand) for numbers, profile in cancelled]
        withdrawn, lost = np.nansum(counts, axis=0), demand - served
        if role in ("served", "fill_rate") and np.mean(withdrawn > lost + 0.51) < 0.1:
            served = served + np.where(lost - withdrawn < 0.51, lost, withdrawn)
        elif role == "lost" and says(columns[role][0], r"reasons?|cancel\w*"):
            withdrawn = withdrawn - lost
        kept["cancelled"] = withdrawn.clip(0, served)
    return Figures(
        kept | {"demand": np.where(np.isnan(served), np.nan, demand), "served": served}, faults
    )


def _blank_means_none(numbers: Floats, channels: int) -> bool:
    """Among several channels, or where many cells are empty and none says 0."""
    blank = np.isnan(numbers)
    return bool(
        blank.any() and (channels > 1 or (blank.mean() > 0.15 and not (numbers == 0).any()))
    )


def _refuse_unsaved(column: Column) -> None:
    if UNSAVED in column.cells:
        raise InputError(
            f"Row {column.rows[column.cells.index(UNSAVED)]}, column {quoted(column.heading)}: the "
            "cell is a formula whose value was never saved. Open the workbook in a spreadsheet "
            "program and save it, or choose another column."
        )


def currency_of(columns: Columns, profiles: Mapping[str, Profile]) -> str:
    """The one currency that the columns of money show; "" if they show none, or several."""
    money = [profiles[h] for role in ("price", "amount", "ad_spend") for h in columns.get(role, ())]
    money += [p for h, p in profiles.items() if money and says(h, "^currency( code)?$")]
    text = " ".join(
        str(cell) for profile in money for cell in (profile.heading, *profile.filled[:30])
    )
    found = set(_CODES.findall(text)) | {code for sign, code in _CURRENCIES.items() if sign in text}
    return found.pop() if len(found) == 1 else ""
