"""Month names in the main European languages, from the Unicode locale data that Babel ships."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

_ENGLISH = "january february march april may june july august september october november december"
_LANGUAGES = "de de_AT fr es it pt nl sv da nb fi pl cs sk hu ro tr el ru uk ca"
_NOT_MONTHS = frozenset(
    {"w", "wk", "week", "q", "m", "p", "fy", "day", "month", "quarter", "period"}
)


def plain(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def month_of(word: str) -> int:
    """From 1, for a `plain` word that is a month's name or short for one; else 0."""
    if len(word) < 3 or word in _NOT_MONTHS:
        return 0
    for number, name in enumerate(_ENGLISH.split(), start=1):
        if name.startswith(word):
            return number
    return _other_languages().get(word, 0)


@cache
def _other_languages() -> dict[str, int]:
    from babel.dates import get_month_names

    names, starts = defaultdict(set, mrz={3}), defaultdict(set)
    for language in _LANGUAGES.split():
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, language).items():
                    for word in re.findall(r"[^\W\d_]{3,}", plain(name)):
                        names[word].add(number)
                        starts[word[:3]].add(number)
                        starts[word[:4]].add(number)
    return {word: min(numbers) for word, numbers in (starts | names).items() if len(numbers) == 1}
