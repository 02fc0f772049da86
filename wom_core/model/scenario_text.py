"""A scenario and its values as exact text, which links, result codes and rooms are built on."""

import string
from typing import Any

from wom_core.errors import InputError, quoted
from wom_core.model.parameters import INDEXES, PARAMETERS, in_use
from wom_core.model.scenario import Scenario

VARIABLE = "variable"  # stands for capacity=None
_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "-."


def format_value(value: float | tuple[float, ...] | None) -> str:
    """The shortest text that gives exactly this value back."""
    if isinstance(value, tuple):
        return _in_thousandths(value) or "~".join(map(format_value, value))
    return VARIABLE if value is None else repr(value).removesuffix(".0").replace("e+", "e")


def _in_thousandths(index: tuple[float, ...]) -> str:
    """A long index as "k" and two characters an entry, if that loses nothing."""
    counts = [round(1000 * entry) for entry in index]
    if len(index) <= 12 or max(counts) >= 64**2 or index != tuple(n / 1000 for n in counts):
        return ""
    return "k" + "".join(_DIGITS[count // 64] + _DIGITS[count % 64] for count in counts)


def _entries(text: str) -> list[float]:
    if not text.startswith("k"):
        return [float(entry) for entry in text.split("~")] if text.strip() else []
    pairs = zip(text[1::2], text[2::2], strict=True)
    return [(64 * _DIGITS.index(high) + _DIGITS.index(low)) / 1000 for high, low in pairs]


def parse_field(name: str, text: str) -> float | tuple[float, ...] | None:
    if name not in INDEXES:
        return parse_value(name, text)
    try:
        entries = _entries(text)
    except ValueError:
        raise INDEXES[name].error(
            f"must be numbers joined by ~, as in 0.8~1.2, not {quoted(text)}."
        ) from None
    return INDEXES[name].checked(entries)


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


# The order of the values in a packed scenario. It is part of the link format.
_PAPERS = (
    "initial_reputation",
    "ad_low",
    "ad_high",
    "ad_resistance",
    "wom_weight",
    "market_size",
    "reputation_value",
    "reservation_utility",
    "price",
    "capacity_cost",
    "ad_cost",
    "periods",
    "capacity",
)
_WITH_SEASONS = (*_PAPERS, "satisfaction", "serving_cost", "market_index", "capacity_index")
PACKED = (*_WITH_SEASONS, "unevenness", "turnaway_weight")
_FORMS = (_PAPERS, _WITH_SEASONS, PACKED)  # a scenario takes the shortest that holds it


def pack(scenario: Scenario) -> str:
    """A whole scenario as one value of a link."""
    used = set(in_use(vars(scenario)))
    names = next(form for form in _FORMS if used.issubset(form))
    return "_".join(format_value(getattr(scenario, name)) for name in names)


def unpack(text: str) -> Scenario:
    parts = text.split("_")
    names = next((form for form in _FORMS if len(parts) <= len(form)), PACKED)
    if len(parts) != len(names):
        raise InputError(f"It has {len(parts)} values instead of {len(names)}.")
    fields: dict[str, Any] = {n: parse_field(n, v) for n, v in zip(names, parts, strict=True)}
    return Scenario(**fields)
