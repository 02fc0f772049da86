"""Scenario files: JSON with the field names of `Scenario`, and optionally `format` and `name`."""

import json
from typing import Any

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.files.links import parse_field
from wom_core.files.text import decode
from wom_core.parameters import IN_PAPER, field, in_use
from wom_core.scenario import Scenario

FORMAT = 1


def dump_scenario(scenario: Scenario, name: str = "") -> str:
    named = {"name": name} if name else {}
    return json.dumps({"format": FORMAT, **named, **in_use(vars(scenario))}, indent=2) + "\n"


def load_scenario(data: bytes) -> tuple[Scenario, str]:
    """The scenario in a file, and its name."""
    fields = _json_object(decode(data))
    version = fields.pop("format", FORMAT)
    if isinstance(version, bool) or version not in (FORMAT, str(FORMAT)):
        raise InputError(
            f"The file's format is {quoted(version)}, and this version reads format {FORMAT}. "
            "Update the program, or correct the file."
        )
    name = fields.pop("name", None) or ""
    if not isinstance(name, str) or len(name) > limits.MAX_NAME_LENGTH:
        raise InputError(f"name must be text of at most {limits.MAX_NAME_LENGTH} characters.")
    for key, value in fields.items():
        field(key)
        if isinstance(value, str):
            fields[key] = parse_field(key, value)
    missing = [key for key in IN_PAPER if key not in fields and key != "capacity"]
    if missing:
        raise InputError(f"The file has no value for {', '.join(missing)}. Add what is missing.")
    return Scenario(**fields), name.encode(errors="replace").decode()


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
