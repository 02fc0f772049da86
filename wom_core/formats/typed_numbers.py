"""Numbers that a visitor types or pastes, where no other values hint at the decimal mark."""

import re

from wom_core.business.history.parse_numbers import bare, decimal_mark, value_of
from wom_core.errors import InputError, quoted

# 1,234 and 1.230 could be thousands. 1.234 is how the app itself writes a decimal.
_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3}|\.\d\d0)")


def typed_number(text: str) -> float:
    """One number, with a decimal point or comma. A per cent sign divides it by 100."""
    digits = bare(text)
    if _UNCLEAR.fullmatch(digits):
        whole, decimal = re.sub("[.,]", "", digits), float(digits.replace(",", "."))
        raise InputError(f"{quoted(text)} could be {whole} or {decimal:g}. Type one of these.")
    try:
        return value_of(text, decimal_mark(digits) or ".")
    except ValueError:
        raise InputError(f"{quoted(text)} is not a number. Type digits, as in 18.5.") from None


def pasted_numbers(text: str) -> tuple[float, ...]:
    """A row or column of a spreadsheet, or a list with commas, semicolons or spaces."""
    words = [word.strip(",") for word in re.split(r"[\s;~]+", text.strip().strip("[]()"))]
    words = [word for word in words if word]
    if any("." in word or word.count(",") > 1 for word in words):  # so commas separate
        words = [part for word in words for part in word.split(",") if part]
    elif len(words) == 1 and "," in words[0]:
        raise InputError(
            f"{quoted(text)} could be one number or two. Put a space between numbers, or use a "
            "decimal point."
        )
    try:
        return tuple(value_of(word, "," if "," in word else ".") for word in words)
    except ValueError as error:
        raise InputError(f"{quoted(error.args[0])} is not a number. Correct it.") from None
