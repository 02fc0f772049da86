"""A business's answers, brief, options and adopted advice, for files and links."""

import json
from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from typing import Any, NamedTuple

from wom_core.business.answers import Answers, Measured, Week
from wom_core.business.levers import Adopted, Brief, Option, Setting, Trial
from wom_core.errors import InputError
from wom_core.model.parameters import INDEXES
from wom_core.model.scenario_text import format_value, pack, parse_field, unpack


def _without_defaults(record: Any) -> dict[str, Any]:
    values = {each.name: (getattr(record, each.name), each.default) for each in fields(record)}
    return {
        name: _without_defaults(value) if is_dataclass(value) else value
        for name, (value, usual) in values.items()
        if usual is MISSING or value != usual
    }


def _brief_as_json(brief: Brief) -> dict[str, Any]:
    return _without_defaults(brief) | ({"bounds": dict(brief.bounds)} if brief.bounds else {})


def _brief(part: dict[str, Any]) -> Brief:
    return Brief(bounds=tuple(part.pop("bounds", {}).items()), **part)


def _setting(trial: Any = None, **fields: Any) -> Setting:
    return Setting(**fields, trial=trial and Trial(**trial))


def _option(name: str, **setting: Any) -> Option:
    return Option(name, _setting(**setting))


def _adopted(before: str, first: Any = None, **setting: Any) -> Adopted:
    return Adopted(_setting(**setting), unpack(before), first and _setting(**first))


def _adopted_as_json(adopted: Adopted) -> dict[str, Any]:
    first = {"first": _without_defaults(adopted.first)} if adopted.first else {}
    return {**_without_defaults(adopted.setting), "before": pack(adopted.before), **first}


def _answers_as_json(answers: Answers) -> dict[str, Any]:
    values = _without_defaults(answers)
    return values | {name: format_value(values[name]) for name in INDEXES if name in values}


def _answers(measured: Any = None, week: Any = None, **fields: Any) -> Answers:
    texts: dict[str, Any] = {
        n: parse_field(n, fields[n]) for n in INDEXES if isinstance(fields.get(n), str)
    }
    seen = None if measured is None else Measured(**measured)
    return Answers(**fields | texts, measured=seen, week=None if week is None else Week(**week))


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
        _adopted_as_json,
        lambda part: _adopted(**part),
        f'{{{_SETTING}, "before": "…"}}',
    ),
    "answers": Part(
        _answers_as_json, lambda part: _answers(**part), '{"requests": 420, "price": 32}'
    ),
}
