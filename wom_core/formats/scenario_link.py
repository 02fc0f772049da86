"""A scenario as the query of a link.

Every parameter of the paper is written out, so the opening scenario is free to change.
"""

from collections.abc import Mapping
from typing import Any

from wom_core.errors import InputError
from wom_core.model.parameters import FIELDS, in_use
from wom_core.model.scenario_text import format_value, parse_field


def to_query(values: Mapping[str, Any]) -> dict[str, str]:
    used = in_use(values)
    return {name: format_value(used[name]) for name in FIELDS if name in used}


def from_query(query: Mapping[str, str]) -> tuple[dict[str, Any], list[InputError]]:
    """The parameters that a link gives, and an error for each one that cannot be used."""
    values, errors = {}, []
    for name in FIELDS:
        if name in query:
            try:
                values[name] = parse_field(name, query[name])
            except InputError as error:
                errors.append(error)
    return values, errors
