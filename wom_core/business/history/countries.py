"""The countries whose public holidays are known."""

from functools import cache

from wom_core.errors import InputError, quoted


@cache
def countries() -> dict[str, str]:
    """English names by ISO 3166 code, in the order of the names."""
    from babel import Locale
    from holidays.registry import COUNTRIES

    names = Locale("en").territories
    known = {code: names.get(code, code) for _, code, *_ in COUNTRIES.values()}
    return dict(sorted(known.items(), key=lambda pair: pair[1]))


def country_code(text: str) -> str:
    """From a code or an English name; "" for no text."""
    if not (wanted := text.strip().casefold()):
        return ""
    for code, name in countries().items():
        if {"uk": "gb", "usa": "us"}.get(wanted, wanted) in (code.casefold(), name.casefold()):
            return code
    raise InputError(
        f"No public holidays are known for {quoted(text)}. Give a country's two-letter code, such "
        "as GB or US.",
        "country",
    )
