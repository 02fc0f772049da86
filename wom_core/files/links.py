"""A scenario as the query of a link. Every value is written out, so defaults are free to change."""

from collections.abc import Mapping
from typing import Any

from wom_core.errors import InputError, quoted
from wom_core.parameters import PARAMETERS
from wom_core.scenario import Scenario

VARIABLE = "variable"  # stands for capacity=None


def format_value(value: float | None) -> str:
    """The shortest text that gives exactly this number back."""
    return VARIABLE if value is None else repr(value).removesuffix(".0").replace("e+", "e")


def parse_value(name: str, text: str) -> float | None:
    if name == "capacity" and text.strip().lower() in (VARIABLE, "none", "null"):
        return None
    try:
        number = float(text)
    except ValueError:
        raise PARAMETERS[name].error(
            f"must be {PARAMETERS[name].range_text}, not {quoted(text)}. "
            "Write digits only, with a point for decimals."
        ) from None
    return PARAMETERS[name].checked(int(number) if number.is_integer() else number)


def to_query(values: Mapping[str, Any]) -> dict[str, str]:
    return {name: format_value(values[name]) for name in PARAMETERS}


def from_query(query: Mapping[str, str]) -> tuple[dict[str, float | None], list[InputError]]:
    """The parameters that a link gives, and an error for each one that cannot be used."""
    values, errors = {}, []
    for name in PARAMETERS:
        if name in query:
            try:
                values[name] = parse_value(name, query[name])
            except InputError as error:
                errors.append(error)
    return values, errors


# The order of the values in a packed scenario. It is part of the link format.
_PACKED = (
    "initial_reputation", "ad_low", "ad_high", "ad_resistance", "wom_weight", "market_size",
    "reputation_value", "reservation_utility", "price", "capacity_cost", "ad_cost", "periods",
    "capacity",
)  # fmt: skip


def pack(scenario: Scenario) -> str:
    """A whole scenario as one value of a link."""
    return "_".join(format_value(getattr(scenario, name)) for name in _PACKED)


def unpack(text: str) -> Scenario:
    parts = text.split("_")
    if len(parts) != len(_PACKED):
        raise InputError(f"It has {len(parts)} values instead of {len(_PACKED)}.")
    fields: dict[str, Any] = {n: parse_value(n, v) for n, v in zip(_PACKED, parts, strict=True)}
    return Scenario(**fields)
