"""Turn the bytes of a user's file into text, however it was saved."""

import codecs
from pathlib import Path

from wom_core import limits
from wom_core.errors import InputError

_MAX_BYTES = limits.MAX_FILE_MB * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk"]


def read_file(path: Path) -> bytes:
    """Read a file, but no more of it than is needed to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def check_size(data: bytes) -> None:
    if len(data) > _MAX_BYTES:
        raise InputError(f"The file is larger than {limits.MAX_FILE_MB} MB. Use a smaller one.")
    if not data.strip():
        raise InputError("The file is empty. Choose another one.")


def decode(data: bytes) -> str:
    check_size(data)
    text = data.decode(_encoding(data), errors="replace").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("The file is not text. Save it as CSV or, for a scenario, as JSON.")
    return text.replace("\ufeff", "")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 3:  # Latin text in UTF-16 without a mark
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Digits are the same in all of these, so a wrong guess can garble words but not numbers."""
    from charset_normalizer import from_bytes

    matches = from_bytes(data[:100_000], cp_isolation=_CODE_PAGES)
    best = matches.best()
    # A few accents among digits cannot tell code pages apart; the Western one is likeliest.
    western = [match.chaos for match in matches if "cp1252" in match.could_be_from_charset]
    return "cp1252" if best is None or best.chaos in western else best.encoding
