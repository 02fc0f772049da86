"""A business's tracked periods and what was promised for them, for files and links."""

import hashlib
from dataclasses import astuple, replace
from typing import Any

from wom_core.business.record import Actual, Business, Dispute, Planned, Promise
from wom_core.errors import InputError
from wom_core.formats.advice_parts import Part
from wom_core.model.scenario_text import pack


def _as_json(actual: Actual) -> dict[str, Any]:
    cells = {n: value for n, value in vars(actual).items() if value or type(value) is float}
    if actual.planned:
        cells["planned"] = {n: v for n, v in vars(actual.planned).items() if v is not None}
    return cells


def _actual(planned: Any = None, **cells: Any) -> Actual:
    return Actual(**cells, planned=None if planned is None else Planned(**planned))


def _dispute(period: int, **cells: Any) -> Dispute:
    return Dispute(period, _actual(**cells))


LEDGER = {
    "actuals": Part(
        lambda actuals: list(map(_as_json, actuals)),
        lambda part: tuple(_actual(**each) for each in part),
        '[{"requests": 431, "served": 400, "ad_spend": 600, "price": 32}]',
    ),
    "promised": Part(
        lambda promised: list(map(astuple, promised)),
        lambda part: tuple(Promise(*each) for each in part),
        "[[4200, 3600, 4700]]",
    ),
    "disputed": Part(
        lambda disputed: [{"period": each.period, **_as_json(each.actual)} for each in disputed],
        lambda part: tuple(_dispute(**each) for each in part),
        '[{"period": 3, "requests": 413}]',
    ),
}


def actuals_from_text(text: str) -> tuple[Actual, ...]:
    """JSON; or, as before format 5, periods joined by _ and figures by ~, where a dot repeats."""
    if text.startswith("["):
        return LEDGER["actuals"].from_text(text)
    actuals, last = [], [""] * 6
    for row in text.split("_"):
        try:
            cells = row.split("~")
            if len(cells) >= 4:
                cells += [""] * (6 - len(cells))
            last = [was if cell == "." else cell for cell, was in zip(cells, last, strict=True)]
            requests, served, spend, price, room = (float(c) if c else None for c in last[:5])
        except ValueError:
            raise InputError("It must look like 431~400~600~32_415~.~.~.") from None
        actuals.append(Actual(requests, served, spend, price, room, last[5]))
    return tuple(actuals)


def identified(business: Business) -> Business:
    """Before format 5 a business had no id. Its copies get the same one, from its set-up."""
    if business.id:
        return business
    figures = astuple(business.today) if business.today else [pack(business.as_before)]
    known = business.name, business.currency, business.period, business.start, *figures
    return replace(business, id=hashlib.sha256("|".join(map(str, known)).encode()).hexdigest()[:16])
