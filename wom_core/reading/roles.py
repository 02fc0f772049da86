"""Which column of a history is which, going by its heading."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from wom_core.errors import InputError, quoted

ROLES = {
    "period": "Period or date",
    "demand": "Demand (requests)",
    "served": "Served",
    "lost": "Lost",
    "fill_rate": "Fill rate",
    "capacity": "Capacity",
    "ad_level": "Ad level (0–1)",
    "ad_spend": "Ad spend",
    "price": "Price",
}
# Alternatives, of which one is used; the most direct comes first.
SERVICE = ("served", "lost", "fill_rate", "capacity")
ADVERTISING = ("ad_level", "ad_spend")

_ADS = r"ads?|advert\w*|marketing|media|promo\w*|campaign"
_DONE = (
    r"served|answered|delivered|fulfill?ed|filled|handled|completed|accepted|shipped|sold|geliefert"
)
# The first pattern that a heading's words match gives its role. None marks look-alikes.
_PATTERNS = (
    ("fill_rate", rf"(fill|answer|fulfill?ment|delivery|service|{_DONE}) ?(rate|ratio|percent)"),
    ("fill_rate", rf"(percent|share) ({_DONE})|fill$"),
    ("ad_level", rf"({_ADS}) ?(level|intensity|effort)"),
    ("price", r"price|fare|preis"),
    ("ad_spend", rf"(ad)?spend\w*|werbe\w+|({_ADS}) (costs?|budget|expens\w+)"),
    (None, r"rate|percent|speed|duration|wait\w*|time|seconds|costs?|value|revenue|id|forecast"),
    ("lost", r"lost|abandon\w*|missed|unserved|unmet|unanswered|unful\w+|reject\w*|refused"),
    ("lost", rf"turned away|not ({_DONE})"),
    ("served", rf"{_DONE}|deliveries|sales"),
    ("capacity", r"capacity|slots|seats"),
    ("demand", r"demand|request\w*|order(s|ed)?(?! date)|incoming|offered|inbound|calls|arrivals"),
    ("demand", r"bookings|enquiries|inquiries|received|bestellungen"),
    ("ad_spend", rf"{_ADS}|budget"),
    ("period", r"date|period|week|wk|month|day|quarter|year|timestamp|datum|woche|monat"),
)


def words_of(heading: str) -> str:
    plain = unicodedata.normalize("NFKD", heading[:100]).replace("%", " percent ")
    return " ".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower()))


def role_of(heading: str) -> str | None:
    words = words_of(heading)
    return next(
        (role for role, pattern in _PATTERNS if re.search(rf"\b({pattern})\b", words)), None
    )


def count_known(headings: Sequence[str]) -> int:
    return len(set(map(role_of, headings)) - {None})


def guess(headings: Sequence[str]) -> dict[str, str]:
    """Role → heading."""

    def preference(heading: str) -> tuple[bool, bool, bool]:
        words = words_of(heading)
        return "date" not in words, words.replace(" ", "_") not in ROLES, words == "year"

    found: dict[str, str] = {}
    for heading in sorted(headings, key=preference):
        if role := role_of(heading):
            found.setdefault(role, heading)
    for group in (SERVICE, ADVERTISING):
        for spare in [role for role in group if role in found][1:]:
            del found[spare]
    return found


def match(headings: Sequence[str], chosen: Mapping[str, str | None]) -> dict[str, str]:
    """The guess, with the user's choices in its place. None means that there is no such column."""
    by_name = {heading.casefold(): heading for heading in headings} | {h: h for h in headings}
    available = f"The columns are {', '.join(map(quoted, headings[:20]))}."
    picked = {}
    for role, name in chosen.items():
        if name is not None:
            picked[role] = by_name.get(name) or by_name.get(name.strip().casefold(), "")
            if not picked[role]:
                raise InputError(f"There is no column {quoted(name)}. {available}")
    overruled = set(chosen).union(*(g for g in (SERVICE, ADVERTISING) if set(g) & set(picked)))
    guessed = guess([heading for heading in headings if heading not in picked.values()])
    found = {role: heading for role, heading in guessed.items() if role not in overruled}
    for role, heading in found.items():
        if f"{heading} (2)" in headings:
            raise InputError(
                f"Two columns are called {quoted(heading)}. Choose one as {role}.", role
            )
    found |= picked
    if len(set(found.values())) < len(found):
        raise InputError("One column is chosen for two things. Give each its own column.")
    for group in (("demand",), SERVICE, ADVERTISING):
        count = len(set(group) & set(found))
        if count > 1:
            raise InputError(f"Choose only one of {', '.join(group)}.")
        if not count and group != ADVERTISING:
            raise InputError(
                f"No column was found for {group[0]}. {available} Choose one.",
                group[0],
            )
    return {role: found[role] for role in ROLES if role in found}
