"""A business's brief, options, adopted advice and actuals, as a file and a link hold them."""

import json
from collections.abc import Callable, Iterable
from dataclasses import MISSING, fields
from typing import Any, NamedTuple

from wom_core.business.levers import Adopted, Brief, Option, Setting
from wom_core.business.record import Actual
from wom_core.errors import InputError
from wom_core.model.scenario_text import format_value, pack, unpack


def _without_defaults(record: Any) -> dict[str, Any]:
    own = {each.name: (getattr(record, each.name), each.default) for each in fields(record)}
    return {
        name: value for name, (value, usual) in own.items() if usual is MISSING or value != usual
    }


def _brief_as_json(brief: Brief) -> dict[str, Any]:
    return _without_defaults(brief) | ({"bounds": dict(brief.bounds)} if brief.bounds else {})


def _brief(part: dict[str, Any]) -> Brief:
    return Brief(bounds=tuple(part.pop("bounds", {}).items()), **part)


def _option(name: str, **setting: Any) -> Option:
    return Option(name, Setting(**setting))


def _adopted(before: str, **setting: Any) -> Adopted:
    return Adopted(Setting(**setting), unpack(before))


class Part(NamedTuple):
    as_json: Callable[[Any], Any]
    from_json: Callable[[Any], Any]
    example: str

    def as_text(self, value: Any) -> str:
        return json.dumps(self.as_json(value), separators=(",", ":"), ensure_ascii=False)

    def from_text(self, text: str) -> Any:
        try:
            return self.from_json(json.loads(text))
        except InputError:
            raise
        except (ValueError, RecursionError, TypeError, AttributeError):
            raise InputError(f"It must look like {self.example}.") from None


_SETTING = '"price": 34, "capacity": 400, "quiet_spend": 600, "campaign_spend": 1200'
PARTS = {
    "brief": Part(_brief_as_json, _brief, '{"locked": ["price"], "bounds": {"capacity": [1, 9]}}'),
    "options": Part(
        lambda options: [{"name": o.name, **_without_defaults(o.setting)} for o in options],
        lambda part: tuple(_option(**each) for each in part),
        f'[{{"name": "A", {_SETTING}}}]',
    ),
    "adopted": Part(
        lambda own: {**_without_defaults(own.setting), "before": pack(own.before)},
        lambda part: _adopted(**part),
        f'{{{_SETTING}, "before": "…"}}',
    ),
    "actuals": Part(
        lambda actuals: [_without_defaults(actual) for actual in actuals],
        lambda part: tuple(Actual(**each) for each in part),
        '[{"requests": 431, "served": 400, "ad_spend": 600, "price": 32}]',
    ),
}


def actuals_as_text(actuals: Iterable[Actual]) -> str:
    """Periods joined by _ and their figures by ~. A figure that has not changed is a dot."""
    rows, last = [], ["?"] * 4
    for actual in actuals:
        cells = ["" if v is None else format_value(v) for v in vars(actual).values()]
        rows.append(
            "~".join(
                "." if cell == was != "" else cell for cell, was in zip(cells, last, strict=True)
            )
        )
        last = cells
    return "_".join(rows)


def actuals_from_text(text: str) -> tuple[Actual, ...]:
    actuals, last = [], [""] * 4
    for row in text.split("_"):
        try:
            last = [was if c == "." else c for c, was in zip(row.split("~"), last, strict=True)]
            figures = [float(cell) if cell else None for cell in last]
        except ValueError:
            raise InputError("It must look like 431~400~600~32_415~.~.~.") from None
        actuals.append(Actual(*figures))
    return tuple(actuals)
