"""What customers paid. It gives an average sale, but its changes say nothing about price."""

import re
from collections.abc import Mapping

import numpy as np

from wom_core.business.history.columns.headings import says, words_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.parse_numbers import read_numbers
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError
from wom_core.model.arrays import Floats

_FILLER = re.compile(
    r"\b(order|sale|transaction|ticket|booking|appointment|invoice|service|line ?item|line|item|"
    r"product|daily|weekly|in|usd|eur|gbp|[ac][au]d|chf|inr)\b"
)
_TAKINGS = r"(total |net |gross )?(revenue|takings|turnover|umsatz)|(net|gross) sales"
# The first is the nearest to what the firm keeps: without tax, and after discounts.
_AMOUNTS = (
    r"net (sales?|price|amount|revenue)|(price|amount|total) net|sub ?total",
    rf"{_TAKINGS}|(total )?(amount|sales|value|spend|bill)|money|betrag|montant|importe?o?",
    r"(grand )?totale?|total (price|collected|paid|cost)|gross (price|amount)|(price )?gross|net",
    r"(unit |avg |average )?(price|fare|preis|prix|precio|prezzo|prijs)( per \w+)?|adr",
    r"(amount )?paid|charged?",
)
_QUANTITY = re.compile(r"(\w+ ){0,2}(quantity|qty|menge|quantite|cantidad)( \w+)?|units( sold)?")


def amount_column(profiles: Mapping[str, Profile], taken: set[str], is_log: bool) -> str | None:
    spare = {
        heading: " ".join(_FILLER.sub("", words_of(heading)).split())
        for heading, profile in profiles.items()
        if heading not in taken and profile.kind == "number" and "%" not in heading
        if (profile.known > 0).any() and not profile.is_yes_or_no
    }
    patterns = _AMOUNTS if is_log else ("net sales", _TAKINGS)
    return next((h for p in patterns for h, words in spare.items() if re.fullmatch(p, words)), None)


def is_unit_price(heading: str) -> bool:
    return says(heading, r"\w*price|preis|prix|precio|prezzo|prijs") and not says(
        heading, "net|gross|total|extended"
    )


def amounts_of_rows(
    sheet: Sheet, heading: str, profiles: Mapping[str, Profile], decimal: str, notes: list[str]
) -> Floats:
    """NaN where there is none. A price for one unit is multiplied by the row's quantity."""
    quantities = [
        h for h, p in profiles.items() if p.kind == "number" and _QUANTITY.fullmatch(words_of(h))
    ]
    columns = [sheet.column(h) for h in (heading, *quantities[: is_unit_price(heading)])]
    try:
        read = read_numbers(columns, sheet.delimiter, decimal)
    except InputError as error:  # a history is of use without its average sale
        notes.append(f"No average sale was worked out. {error}")
        return np.full(len(sheet.rows), np.nan)
    return np.prod([numbers.values.clip(-1e100, 1e100) for numbers in read], axis=0)
