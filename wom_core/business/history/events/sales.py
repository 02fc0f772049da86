"""From a log's rows to its sales: the lines of one count once, and add up to what was paid."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wom_core.business.history.columns.headings import says, words_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.date_columns import carried_down, days_in
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Positions
from wom_core.business.history.events.outcomes import Fate
from wom_core.business.history.parse_numbers import is_blank, likely_numbers, read_numbers
from wom_core.business.history.read_options import Columns
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints

_FILLER = re.compile(
    r"\b(order|sale|transaction|ticket|booking|appointment|invoice|service|line ?item|line|item|"
    r"product|daily(?! rate)|weekly|in|usd|eur|gbp|[ac][au]d|chf|inr)\b"
)
_TAKINGS = r"(total |net |gross )?(revenue|takings|turnover|umsatz)|(net|gross) sales"
_PRICE = r"price|preis|prix|precio|prezzo|prijs|preco|tarif+[ao]?"
_NIGHTS = r"nights?|nachte|nuits|noches|notti|noites|nachten|length of stay"
_NIGHTLY = r"adr|diaria|(avg |average )?(room|night\w*|daily) (rate|price)|rate( per \w+)?"
# The first is the nearest to what the firm keeps: without tax, and after discounts.
_AMOUNTS = (
    r"net (sales?|price|amount|revenue)|(price|amount|total) net|sub ?total",
    rf"{_TAKINGS}|(total )?(amount|sales|value|spend|bill)|money",
    r"(betrag|montant|importe?o?|valor|monto|bedrag|belopp|tutar|kwota)( \w+)?",
    r"(grand )?totale?|total (price|collected|paid|cost)|gross (price|amount)|(price )?gross|net",
    rf"(unit |avg |average )?({_PRICE}|fare)( (p[aeo]r|pro) \w+| unit\w+| noche)?|{_NIGHTLY}",
    r"(amount )?paid|charged?",
)
_QUANTITY = re.compile(r"(\w+ ){0,2}(quantity|qty|menge|quantite|cantidad)( \w+)?|units( sold)?")


def with_continuations(sheet: Sheet, columns: Columns) -> Sheet:
    """An order's further lines may leave its number or its date empty. This fills them in."""
    if columns.get("event_id") in (None, columns.get("amount")):
        return sheet
    heading, date = columns["event_id"][0], columns["period"][0]
    ids, dates = list(sheet.cells[heading]), list(sheet.cells[date])
    is_written_once = ids.count("") > 0.05 * len(ids)
    if is_written_once or "" in dates:
        for row in range(1, len(ids)):
            if ids[row] == "" and is_written_once and dates[row] in ("", dates[row - 1]):
                ids[row] = ids[row - 1]
            if dates[row] == "" and ids[row] == ids[row - 1] != "":
                dates[row] = dates[row - 1]
    return sheet.with_cells({heading: ids} | {date: dates})


def _as_identifier(cell: Any) -> str:
    return "" if is_blank(cell) else spelled(unicodedata.normalize("NFKC", str(cell)))


def _codes(cells: Any) -> Ints:
    return pd.factorize(np.asarray(cells, dtype=object) if isinstance(cells, list) else cells)[0]


def _paired(one: Ints, other: Ints) -> Ints:
    return _codes(one * (other.max() + 1) + other)


def events_of_rows(
    sheet: Sheet, columns: Columns, positions: Positions, amounts: Floats, notes: list[str]
) -> Ints:
    """Each row's event, numbered from 0; -1 for the refund of an earlier sale.

    Where the amount is all that identifies a sale, its rows share their time too.
    """
    events = days = np.arange(len(sheet.rows))
    if "event_id" in columns and columns["event_id"] == columns.get("amount"):
        events = days = _paired(_codes(positions.values), _codes(np.nan_to_num(amounts)))
        if not (positions.values % DAY).any():  # in a whole day, only rows that stand together
            events = days = np.cumsum(np.diff(events, prepend=events[0]) != 0)
    elif "event_id" in columns:
        cells = sheet.column(columns["event_id"][0]).mapped(_as_identifier)
        is_missing = np.array([not cell for cell in cells])
        events = _codes(np.where(is_missing, -1 - events, _codes(cells)))
        if is_missing.any():
            notes.append(
                f"Rows without a {quoted(columns['event_id'][0])} count one each: row "
                f"{named(np.array(sheet.rows)[is_missing].tolist())}."
            )
        days = _codes(positions.values // DAY if positions.dated else positions.values)
        tills = [h for h in sheet.headings if says(h, "till|register|terminal|kasse|caisse")]
        for heading in (*columns.get("site_column", ()), *tills):  # each may have its own numbers
            events = _paired(events, _codes(carried_down(sheet.cells[heading])))
    refunds = _are_refunds(sheet, _paired(events, days), amounts)
    # Numbers may start again, as each morning. Where they do not, an event may last for days.
    starts = np.diff(events, prepend=-1) != 0
    if starts.sum() < 1.1 * (events.max() + 1):
        days = days[starts][starts.cumsum() - 1]
    events = _paired(events, days)
    events[~refunds] = _codes(events[~refunds])
    return np.where(refunds, -1, events)


def _are_refunds(sheet: Sheet, events: Ints, amounts: Floats) -> Flags:
    refunds = np.bincount(events, np.nan_to_num(amounts))[events] < -1e-6
    for heading in sheet.headings:
        if says(heading, "(event|transaction|sale|record) (type|kind)|^type$"):
            kinds = sheet.column(heading)
            refunds |= kinds.mapped(lambda cell: says(str(cell), "^(refund|return|payout)$"))
    return refunds if refunds.mean() < 0.5 else np.zeros(len(events), dtype=bool)


def best_outcomes(events: Ints, outcomes: Ints) -> Ints:
    """One voided line does not cancel its order, and a line without a status says nothing."""
    best = np.full(events.max() + 1, Fate.BLANK)
    np.minimum.at(best, events, outcomes)
    return best


def totals(events: Ints, first: Ints, values: Floats, may_repeat: bool) -> Floats:
    """The sum of each event's lines or, if every line repeats the event's total, that."""
    known, size = ~np.isnan(values), np.bincount(events)
    differ = np.bincount(events, values != values[first][events])[size > 1] > 0
    if may_repeat and len(differ) > 5 and differ.mean() < 0.02:
        return values[first]
    return np.where(np.bincount(events, known), np.bincount(events, np.nan_to_num(values)), np.nan)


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
    stay = rf"{_NIGHTS}|^(rental )?days$" if says(heading, "daily|day") else _NIGHTS
    nights = [h for h in numbers if says(h, stay) and not says(h, rf"{_PRICE}|rate|per")]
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
        found["nights"] = np.where(last >= first, last - first, np.nan)
    return found
