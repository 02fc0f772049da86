"""Where a firm is: whose public holidays apply, and its time zone."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from wom_core.errors import InputError, quoted


@cache
def countries() -> dict[str, str]:
    """English names by ISO 3166 code, in the order of the names."""
    from babel import Locale
    from holidays.registry import COUNTRIES

    names = Locale("en").territories
    known = {code: names.get(code, code) for _, code, *_ in COUNTRIES.values()}
    return dict(sorted(known.items(), key=lambda pair: pair[1]))


@cache
def regions(country: str) -> dict[str, str]:
    """Names by code, such as GB-SCT, of the parts of a country that have their own holidays."""
    from holidays import country_holidays

    calendar = country_holidays(country)
    names = {code: name for name, code in reversed(calendar.subdivisions_aliases.items())}
    return {f"{country}-{code}": names.get(code, code) for code in calendar.subdivisions}


def country_code(text: str) -> str:
    """From a code or an English name, perhaps with a region, as in GB-SCT or GB-Scotland."""
    wanted = re.sub(r"^usa\b", "us", re.sub(r"^uk\b", "gb", text.strip().casefold()))
    codes = {word.casefold(): code for code, name in countries().items() for word in (code, name)}
    if not wanted or wanted in codes:
        return codes.get(wanted, "")
    country, _, region = (part.strip() for part in wanted.partition("-"))
    known = regions(codes[country]) if country in codes else {}
    for code, name in known.items():
        if region in (code[3:].casefold(), name.casefold()):
            return code
    fix = ", ".join(known) or "a country's two-letter code, such as US, or a region's, as GB-SCT"
    raise InputError(f"No public holidays are known for {quoted(text)}. Give {fix}.", "country")


@cache
def time_zones() -> dict[str, str]:
    return {name.casefold(): name for name in sorted(available_timezones())}


def time_zone(name: str, country: str) -> tzinfo | None:
    """The zone that is named or, without a name, the country's if it has only one."""
    from babel.core import get_global

    wanted = name.strip().casefold().replace("−", "-")
    if offset := re.fullmatch(r"(?:utc|gmt)? ?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?", wanted):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead)
    if wanted and wanted not in time_zones():
        fix = "Give one such as America/Los_Angeles or UTC-8."
        raise InputError(f"There is no time zone {quoted(name)}. {fix}", "time_zone")
    if not wanted and len(zones := get_global("territory_zones").get(country[:2], ())) == 1:
        wanted = zones[0].casefold()
    return ZoneInfo(time_zones()[wanted]) if wanted in time_zones() else None
