"""Numbers, lists and users' text as they appear in a sentence."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from wom_core.model.parameters import FIELDS
from wom_core.model.plans import runs_of
from wom_core.wording import listed

_OTHER_FIELDS = (
    "requests",
    "served",
    "ad_spend",
    "budget",
    "max_campaigns",
    "quiet_spend",
    "campaign_spend",
)
CREDIT = (
    "The model is from *Managing Word-of-Mouth through Capacity Allocation and Advertisement* by "
    "Asya Dipkaya, Sakine Batun and Bahar Çavdar. This app is independent of the authors."
)

_FIELD_NAME = re.compile(rf" \(({'|'.join([*FIELDS, *_OTHER_FIELDS])})\)")
_JOINER = "\u2060"  # invisible; keeps Streamlit from turning text into a link or an emoji


class Number(NamedTuple):
    """A headline figure."""

    label: str
    value: str
    explanation: str | None = None
    change: str | None = None  # since a baseline, with its sign


def amount(value: float) -> str:
    """Money or customers: whole units, unless the number is small."""
    text = f"{value:,.0f}" if abs(value) >= 100 else f"{round(value, 2):.3g}"
    return "0" if text == "-0" else text.replace("-", "−")


def number(value: float | None, digits: int = 4) -> str:
    """A parameter's value, to a few significant digits."""
    if value is None:
        return "variable"
    if abs(value) == float("inf"):
        return "∞" if value > 0 else "−∞"
    text = f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:,.{digits}g}"
    return text.replace("-", "−")


def told_apart(one: float, other: float, least: int = 2, most: int = 4) -> tuple[str, str] | None:
    """Both with the fewest decimals at which they differ; None if `most` are not enough."""
    pairs = ((f"{one:,.{n}f}", f"{other:,.{n}f}") for n in range(least, most + 1))
    return next((pair for pair in pairs if pair[0] != pair[1]), None)


def percent(value: float) -> str:
    """`value` is from 0 to 100. Near either end it is not rounded to that end."""
    if 0 < value < 0.05:
        return "under 0.1%"
    if 99.95 <= value < 100:
        return "over 99.9%"
    return f"{value:.1f}%" if 0 < value < 10 or 99 < value < 100 else f"{value:,.0f}%"


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def plan_in_words(plan: str) -> str:
    """Follows "advertise": "high in periods 1–2 and 5, and low otherwise"."""
    if len(set(plan)) == 1:
        return f"{'high' if 'H' in plan else 'low'} in every period"
    spans, start = [], 1
    for level, count in runs_of(plan):
        if level == "H":
            spans.append(span(start, start + count - 1))
        start += count
    if len(spans) > 6:
        return f"high in {plan.count('H')} of the {len(plan)} periods, timed as in the chart"
    periods = "period" if plan.count("H") == 1 else "periods"
    return f"high in {periods} {listed(spans)}, and low otherwise"


def unbroken(text: str) -> str:
    """A browser would end a line between a minus and a currency's sign."""
    return re.sub(r"−(?=[^\w\s])", f"−{_JOINER}", text)


def explained(error: Exception | str) -> str:
    """An error for a page: as Markdown, and without the field names that a program needs."""
    return escaped(without_field_names(error))


def without_field_names(error: Exception | str) -> str:
    return _FIELD_NAME.sub("", str(error))


def escaped(text: str) -> str:
    """Text that Markdown shows as it is."""
    text = re.sub(r"[\\`*\[\]<>~$#|&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    text = re.sub(
        r"(?<!\S)(?=(?:\\<-\\>|-\\>|\\<-|\\?--|\\[<>~]=)(?!\S))", _JOINER, text
    )  # no arrow
    text = re.sub(r"^\s*(?:\d+(?=[.)](?:\s|$))|(?=[-+=]))", r"\g<0>\\", text)  # and no list
    return re.sub(r"[:@](?=\S)|(?i:www)(?=\.)", rf"\g<0>{_JOINER}", text)
