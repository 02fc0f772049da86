"""Scenario files: JSON with the fields of a `Scenario`, and beside them those of its `Business`."""

import base64
import json
import zlib
from collections.abc import Callable
from typing import Any

from wom_core import limits
from wom_core.analysis.uncertainty import Anchor, Uncertainty
from wom_core.business.history.sheets.encoding import decode
from wom_core.business.record import Business, Origins, Practice
from wom_core.errors import InputError, quoted
from wom_core.formats.advice_parts import PARTS
from wom_core.formats.ledger_parts import LEDGER, identified
from wom_core.formats.links import parse_start, start_text
from wom_core.model.parameters import IN_PAPER, field, in_use
from wom_core.model.scenario import Scenario
from wom_core.model.scenario_text import parse_field

FORMAT = 5  # each earlier format is the same with fewer keys
_FORMATS = range(1, FORMAT + 1)
_JSON_PARTS = PARTS | LEDGER


def about(b: Business) -> dict[str, Any]:
    """What is known besides the scenario, as JSON holds it."""
    unsure = b.uncertainty
    known = {
        "name": b.name,
        "currency": b.currency,
        "period": b.period,
        "start": b.start and start_text(b.start),
        "today": b.today and vars(b.today),
        "uncertainty": unsure and _as_json(unsure),
        "origins": b.origins.by_name,
        "caveats": b.caveats,
        "baseline": b.baseline and in_use(vars(b.baseline)),
        "shut": b.shut,
        **{key: part.as_json(v) for key, part in _JSON_PARTS.items() if (v := getattr(b, key))},
    }
    return {key: value for key, value in known.items() if value}


def _as_json(unsure: Uncertainty) -> dict[str, Any]:
    parts = {
        "errors": dict(unsure.errors),
        "noise": unsure.noise,
        "correlations": unsure.correlations,
    }
    return parts | ({"around": unsure.around._asdict()} if unsure.around else {})


def dump_business(business: Business) -> str:
    """A line a key, however long its list is."""
    fields = {"format": FORMAT, **in_use(vars(business.scenario)), **about(business)}
    fields |= {"id": business.id} if business.id else {}
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def load_business(data: bytes) -> Business:
    fields = _json_object(decode(data))
    version = fields.pop("format", FORMAT)
    if isinstance(version, bool) or version not in (*_FORMATS, *map(str, _FORMATS)):
        raise InputError(
            f"The file's format is {quoted(version)}, and this version reads up to format "
            f"{FORMAT}. Update the program, or correct the file."
        )
    known = {key: _part(key, value) for key in _PARTS if (value := fields.pop(key, None))}
    business = Business(scenario=_scenario(fields), **known)
    return identified(business) if business.today or business.actuals else business


def as_text(business: Business) -> str:
    """Its file, compressed, in letters that a link can hold."""
    return (
        base64.urlsafe_b64encode(zlib.compress(dump_business(business).encode()))
        .decode()
        .rstrip("=")
    )


def from_text(text: str) -> Business:
    unpacker = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(text + "==")
        data = unpacker.decompress(packed, limits.MAX_LIGHT_FILE_MB * 2**20)
    except (ValueError, zlib.error):
        data = b""
    if not unpacker.eof:
        raise InputError("It is cut short or damaged. Use the whole link, or a saved file.")
    return load_business(data)


def _scenario(fields: dict[str, Any]) -> Scenario:
    for key, value in fields.items():
        field(key)
        if isinstance(value, str):
            fields[key] = parse_field(key, value)
    missing = [key for key in IN_PAPER if key not in fields and key != "capacity"]
    if missing:
        raise InputError(f"The file has no value for {', '.join(missing)}. Add what is missing.")
    return Scenario(**fields)


def _uncertainty(
    errors: dict[str, float], noise: float = 0, correlations: Any = (), around: Any = None
) -> Uncertainty:
    today = None if around is None else Anchor(**around)
    return Uncertainty(tuple(errors.items()), noise, tuple(correlations), today)


# For each key, what reads it and how it should look. `Business` checks the plain ones.
_PARTS: dict[str, tuple[Callable[[Any], Any], str]] = {
    **dict.fromkeys(("id", "name", "currency", "period"), (lambda text: text, "")),
    "start": (parse_start, '"2025-01-06"'),
    "today": (lambda part: Practice(**part), '{"requests": 420, "ad_spend": 600, "price": 32}'),
    "uncertainty": (lambda part: _uncertainty(**part), '{"errors": {"price": 0.05}, "noise": 0}'),
    "origins": (Origins.of, '{"price": "measured"}'),
    "caveats": (tuple, '["unchecked"]'),
    "baseline": (_scenario, '{"price": 16, …}'),
    "shut": (tuple, "[5, 6]"),
    **{key: (part.from_json, part.example) for key, part in _JSON_PARTS.items()},
}


def _part(key: str, value: Any) -> Any:
    read, example = _PARTS[key]
    try:
        return read(value)
    except InputError as error:
        raise InputError(f"In the file's {key}: {error}") from None
    except (TypeError, AttributeError):
        raise InputError(f"The file's {key} must look like {example}. Correct it.") from None


def _json_object(text: str) -> dict[str, Any]:
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno} "
            f"({error.msg}). Use straight double quotes, decimal points and no trailing comma."
        ) from None
    except RecursionError:
        fields = None
    if not isinstance(fields, dict):
        raise InputError('A scenario file holds one JSON object, as in {"price": 16, …}.')
    return fields


def _whole(digits: str) -> float:
    return int(digits) if len(digits) < 30 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for spelled, value in pairs:
        key = spelled.strip().lower()
        if key in fields:
            raise InputError(f"The file gives {quoted(key)} twice. Remove one.")
        fields[key] = value
    return fields
