"""What customers paid. It gives an average sale, but its changes say nothing about price."""

import re
from collections.abc import Mapping

import numpy as np

from wom_core.business.history.columns.headings import says, words_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.date_columns import days_in
from wom_core.business.history.parse_numbers import likely_numbers, read_numbers
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats

_FILLER = re.compile(
    r"\b(order|sale|transaction|ticket|booking|appointment|invoice|service|line ?item|line|item|"
    r"product|daily(?! rate)|weekly|in|usd|eur|gbp|[ac][au]d|chf|inr)\b"
)
_TAKINGS = r"(total |net |gross )?(revenue|takings|turnover|umsatz)|(net|gross) sales"
_PRICE = r"price|preis|prix|precio|prezzo|prijs|preco|tarif+[ao]?"
_NIGHTS = r"nights?|nachte|nuits|noches|notti|noites|nachten|length of stay"
_NIGHTLY = r"adr|(avg |average )?(room|night\w*|daily) (rate|price)|rate( per \w+)?"
# The first is the nearest to what the firm keeps: without tax, and after discounts.
_AMOUNTS = (
    r"net (sales?|price|amount|revenue)|(price|amount|total) net|sub ?total",
    rf"{_TAKINGS}|(total )?(amount|sales|value|spend|bill)|money",
    r"(betrag|montant|importe?o?|valor|monto|bedrag|belopp|tutar|kwota)( \w+)?",
    r"(grand )?totale?|total (price|collected|paid|cost)|gross (price|amount)|(price )?gross|net",
    rf"(unit |avg |average )?({_PRICE}|fare)( (per|pro|par|por) \w+| unit\w+)?|{_NIGHTLY}",
    r"(amount )?paid|charged?",
)
_QUANTITY = re.compile(r"(\w+ ){0,2}(quantity|qty|menge|quantite|cantidad)( \w+)?|units( sold)?")


def amount_column(profiles: Mapping[str, Profile], taken: set[str], is_log: bool) -> str | None:
    spare = {
        heading: " ".join(_FILLER.sub("", words_of(heading)).split())
        for heading, profile in profiles.items()
        if heading not in taken and profile.is_quantity and "%" not in heading
        if (profile.known > 0).any() and not (profile.is_yes_or_no or profile.is_fraction)
    }
    patterns = _AMOUNTS if is_log else ("net sales", _TAKINGS)
    return next((h for p in patterns for h, words in spare.items() if re.fullmatch(p, words)), None)


def looks_like_money(profile: Profile) -> bool:
    """It has a currency's sign, or cents."""
    has_cents = not profile.is_whole and np.allclose(profile.known, profile.known.round(2), 0, 1e-9)
    return profile.is_money or bool(has_cents and profile.known.min() >= 0)


def is_unit_price(heading: str) -> bool:
    is_price = says(heading, rf"\w*({_PRICE})|{_NIGHTLY}")
    return is_price and not says(heading, "net|gross|total|extended")


def amounts_of_rows(
    sheet: Sheet, heading: str, profiles: Mapping[str, Profile], decimal: str, notes: list[str]
) -> Floats:
    """NaN where there is none. A price for one unit or night is multiplied by their number."""
    try:
        paid = read_numbers([sheet.column(heading)], sheet.delimiter, decimal)[0].values
    except InputError as error:  # a history is of use without its average sale
        notes.append(f"No average sale was worked out. {error}")
        return np.full(len(sheet.rows), np.nan)
    paid = paid.clip(-1e100, 1e100)
    for name, units in _units(sheet, heading, profiles).items() if is_unit_price(heading) else ():
        # A price that grows in step with the units has them in it already.
        both = (paid > 0) & (units > 0)
        x, y = np.log(units[both]), np.log(paid[both])
        if len(set(x)) < 2 or both.sum() < 30 or np.polyfit(x, y, 1)[0] < 0.7:
            paid = paid * units.clip(-1e9, 1e9)
            notes.append(f"{quoted(heading)} was multiplied by the {name}.")
    return paid


def _units(sheet: Sheet, heading: str, profiles: Mapping[str, Profile]) -> dict[str, Floats]:
    numbers = [h for h, profile in profiles.items() if profile.kind == "number" and h != heading]
    quantities = [h for h in numbers if _QUANTITY.fullmatch(words_of(h))][:1]
    nights = [h for h in numbers if says(h, _NIGHTS) and not says(h, rf"{_PRICE}|rate|per")]
    nights = [h for h in nights if says(h, "total")][:1] or nights  # or weekdays and weekends
    found = {
        name: np.sum([likely_numbers(sheet.column(h)).clip(-1e9, 1e9) for h in columns], axis=0)
        for name, columns in (("quantity", quantities), ("nights", nights))
        if columns
    }
    dates = [h for h, profile in profiles.items() if profile.kind == "date"]
    ends = [
        [h for h in dates if says(h, end)] for end in ("arrival|check ?in", "depart\\w*|check ?out")
    ]
    if not nights and all(ends) and says(heading, rf"{_NIGHTLY}|{_NIGHTS}|room"):
        first, last = (days_in(sheet.column(columns[0])).to_numpy() for columns in ends)
        found["nights"] = last - first
    return found
