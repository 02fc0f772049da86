"""Turn the bytes of a user's file into text, however it was saved."""

import codecs
import io
import re
from itertools import islice
from os import PathLike
from pathlib import Path

import pandas as pd

from wom_core import limits
from wom_core.errors import InputError, quoted

_MAX_BYTES = limits.MAX_FILE_MB * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Chinese",
}
# What other code pages look like when they are read as the Western one: bytes that it lacks, runs
# of accented letters, Icelandic letters, and signs inside a word.
_NOT_WESTERN = re.compile(r"[\ufffdþðýÞÐÝƒ]|[À-ÿ]{3}|[^\x00-\x7f\xa0]{4}|[a-z][³¹¿¥¾¼ˆ‰][a-z]")


def read_file(path: Path) -> bytes:
    """Read a file, but no more of it than is needed to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def table_contents(table: str | PathLike[str] | pd.DataFrame) -> bytes | pd.DataFrame:
    """A file's contents, or a table as it is."""
    if not isinstance(table, str | PathLike | pd.DataFrame):
        raise InputError(f"Give a file's path or a DataFrame, not {quoted(type(table).__name__)}.")
    return table if isinstance(table, pd.DataFrame) else read_file(Path(table))


def check_size(data: bytes) -> None:
    if len(data) > _MAX_BYTES:
        raise InputError(f"The file is larger than {limits.MAX_FILE_MB} MB. Use a smaller one.")
    if not data.strip():
        raise InputError("The file is empty. Choose another one.")


def decode(data: bytes) -> str:
    return as_text(data, encoding_of(data)).read().replace("\ufeff", "").rstrip("\x00\x1a")


def as_text(data: bytes, encoding: str) -> io.TextIOWrapper:
    """The text, to be read a line at a time."""
    try:
        "".encode(encoding)  # refuses a codec that is not one for text
        start = codecs.getincrementaldecoder(encoding)("replace").decode(data[:100_000])
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"{quoted(encoding)} is not this file's encoding. Try one such as utf-8 or cp1252.",
            "encoding",
        ) from None
    if "\x00" in start.rstrip("\x00\x1a"):
        raise InputError("The file is not text. Save it as CSV or, for a scenario, as JSON.")
    return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")


def encoding_of(data: bytes) -> str:
    check_size(data)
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
    telling = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 300))
    if not _NOT_WESTERN.search(telling.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(telling[:100_000], cp_isolation=list(CODE_PAGES)[1:]).best()
    return best.encoding if best else "cp1252"
