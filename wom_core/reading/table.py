"""A firm's history, checked and in order of time."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.files import periods
from wom_core.files.columns import Column
from wom_core.files.numbers import read_numbers
from wom_core.files.sheets import Row, Sheet, too_many_rows
from wom_core.history import MIN_ROWS, TOP_LEVEL, History
from wom_core.model import Flags, Floats
from wom_core.reading.roles import SERVICE, words_of

_TOTAL = re.compile(
    r"\W*(grand |sub-? ?)?(totals?|sum|average|mean|summe|gesamt|totaa?le?|toplam)\b", re.I
)


def without(history: History, left_out: Iterable[str]) -> History:
    """The history with the periods of these labels left out."""
    names, labels = set(left_out), history.labels
    if unknown := names - set(labels):
        raise InputError(
            f"There is no period {quoted(min(unknown))} to leave out. They run from "
            f"{quoted(labels[0])} to {quoted(labels[-1])}."
        )
    rest = replace(history, left_out=np.array([label in names for label in labels]))
    if rest.used.sum() < MIN_ROWS:
        raise InputError(f"A fit needs at least {MIN_ROWS} periods. Leave fewer out.")
    return rest


def read_history(
    sheet: Sheet, roles: Mapping[str, str], decimal: str = "", full_spend: float | None = None
) -> History:
    rows, notes = _data_rows(sheet, roles)
    columns = {role: _column(sheet, rows, heading) for role, heading in roles.items()}
    period = columns.pop("period", None)
    numbers = read_numbers(list(columns.values()), sheet.delimiter, decimal)
    values = dict(zip(columns, numbers, strict=True))
    if len(rows) > 3 and np.isclose(values["demand"][-1], values["demand"][:-1].sum(), 1e-3, 0):
        unlabelled = period is None or not re.search(r"\d", str(period.cells[-1]))
        if unlabelled and values["demand"][-1] > 0:
            notes.append(f"Row {rows.pop().number} was skipped: it is the total of the others.")
            values = {role: column[:-1] for role, column in values.items()}
    if len(rows) > limits.MAX_ROWS:
        raise too_many_rows()

    for role, column in columns.items():
        _refuse(column, values[role] < 0, "is negative. Correct it.")
        _refuse(column, values[role] > limits.MAX_AMOUNT, "is too large. Correct it.")
    if "price" in values:
        _refuse(columns["price"], values["price"] < limits.MIN_AMOUNT, "must be above 0.")
    served = _served(columns, values)
    if len(rows) < MIN_ROWS:
        raise InputError(
            f"Column {quoted(roles['demand'])} has {len(rows)} rows of data, ending at row "
            f"{rows[-1].number}. A fit needs at least {MIN_ROWS}: add more periods."
        )
    level, full_spend = _ad_level(columns, values, full_spend, notes)

    order, labels = np.arange(len(rows)), [str(count + 1) for count in range(len(rows))]
    if period:
        period = _with_year(sheet, rows, _column(sheet, rows, period.heading))
        order = periods.chronological(period)
        labels = [periods.label(period.cells[place]) for place in order]
    else:
        notes.append("With no period column, the first row is taken to be the oldest.")
    level, price = (None if v is None else v[order] for v in (level, values.get("price")))
    demand = values["demand"][order]
    return History(
        labels, demand, served[order], level, price, full_spend=full_spend, notes=tuple(notes)
    )


def _column(sheet: Sheet, rows: list[Row], heading: str) -> Column:
    place = sheet.headings.index(heading)
    return Column(heading, [row.number for row in rows], [row.cells[place] for row in rows])


def _data_rows(sheet: Sheet, roles: Mapping[str, str]) -> tuple[list[Row], list[str]]:
    """The rows without totals, and without notes or unfilled periods at the end."""
    places = [sheet.headings.index(heading) for role, heading in roles.items() if role != "period"]

    def is_total(row: Row) -> bool:
        return bool(_TOTAL.match(str(next((cell for cell in row.cells if cell != ""), ""))))

    def is_footer(row: Row) -> bool:
        lone = sum(cell != "" for cell in row.cells) == 1
        words = lone and re.search(r"[^\W\d_]{4}", str(row.cells[0]))
        return bool(words) or all(row.cells[place] == "" for place in places)

    rows = [row for row in sheet.rows if not is_total(row)]
    while rows and is_footer(rows[-1]):
        rows.pop()
    if not rows:
        raise InputError(f"Column {quoted(roles['demand'])} has no data. Fill in a row a period.")
    skipped = sorted({row.number for row in sheet.rows} - {row.number for row in rows})
    notes = [f"The sheet {quoted(sheet.title)} was read."] if sheet.title else []
    if skipped:
        listed = ", ".join(map(str, skipped[:8])) + (", …" if len(skipped) > 8 else "")
        notes.append(f"Skipped as totals or notes: row {listed}.")
    return rows, notes


def _with_year(sheet: Sheet, rows: list[Row], period: Column) -> Column:
    """Join a column of weeks, months or quarters to the column of years, if there is one."""
    year = next((heading for heading in sheet.headings if words_of(heading) == "year"), None)
    unit = {"week": "W", "month": "", "quarter": "Q"}.get(words_of(period.heading).split(" ")[0])
    if year is None or unit is None or re.search(r"\d{4}", periods.label(period.cells[0])):
        return period
    pairs = zip(_column(sheet, rows, year).cells, period.cells, strict=True)
    texts = [(periods.label(y), periods.label(part)) for y, part in pairs]
    return period._replace(cells=[f"{y}-{unit * part.isdigit()}{part}" for y, part in texts])


def _refuse(column: Column, wrong: Flags, complaint: str) -> None:
    if wrong.any():
        others = f" The same goes for {wrong.sum() - 1} more rows." if wrong.sum() > 1 else ""
        raise column.error(int(wrong.argmax()), complaint + others)


def _share(column: Column, values: Floats, may_be_percent: bool) -> Floats:
    has_sign = any("%" in str(cell) for cell in column.cells)
    if (
        not has_sign
        and values.max() > 1
        and ("percent" in words_of(column.heading) or may_be_percent)
    ):
        values = values / 100
    _refuse(
        column,
        values > 1 + 1e-9,
        "is above 1, or 100%. Give a share, or say what else the column holds.",
    )
    return np.minimum(values, 1)


def _served(columns: dict[str, Column], values: dict[str, Floats]) -> Floats:
    role = next(role for role in SERVICE if role in values)
    demand, given = values["demand"], values[role]
    if not demand.any():
        raise columns["demand"].error(0, "is the demand in every row, so there is nothing to fit.")
    if role == "capacity":
        return np.minimum(demand, given)
    if role == "fill_rate":
        return _share(columns[role], given, may_be_percent=bool(np.median(given) > 2)) * demand
    complaint = f"is above the demand in column {quoted(columns['demand'].heading)}."
    _refuse(
        columns[role], given > demand * (1 + 1e-9), f"{complaint} Demand must count every request."
    )
    return np.minimum(given, demand) if role == "served" else np.maximum(demand - given, 0)


def _ad_level(
    columns: dict[str, Column],
    values: dict[str, Floats],
    full_spend: float | None,
    notes: list[str],
) -> tuple[Floats | None, float | None]:
    if "ad_level" in values:
        return _share(columns["ad_level"], values["ad_level"], may_be_percent=False), None
    if "ad_spend" not in values or not values["ad_spend"].any():
        return None, None
    spend = values["ad_spend"]
    reason = ""
    if full_spend is None:
        full_spend, reason = (
            spend.max() / TOP_LEVEL,
            f", which puts the largest spend at {TOP_LEVEL}",
        )
    if not 0 < full_spend < np.inf:
        raise InputError("The spend that counts as level 1 must be a number above 0.")
    _refuse(
        columns["ad_spend"], spend > full_spend, "is above the spend set as level 1. Raise that."
    )
    notes.append(f"The ad level is the spend divided by {full_spend:,.10g}{reason}.")
    return spend / full_spend, float(full_spend)
