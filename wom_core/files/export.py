"""Tables on their way out: to a screen, a spreadsheet or a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import pandas as pd

from wom_core.errors import InputError

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def decimals(column: pd.Series) -> int:
    """How many decimals a column of numbers needs for reading."""
    largest = column.abs().max()
    return 0 if largest >= 1000 else 3 if largest <= 1 else 2 if largest < 30 else 1


def as_csv(table: pd.DataFrame) -> bytes:
    """CSV that Excel reads as UTF-8. Text that looks like a formula gets a leading apostrophe."""
    safe = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        risky = table[name].astype(str).str.lstrip(" ").str.startswith(_FORMULA_STARTS)
        if risky.any():
            safe[name] = table[name].mask(risky, "'" + table[name].astype(str))
    return safe.to_csv(index=False).encode("utf-8-sig")


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Write beside `path`, and take its place only once the writing has finished."""
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {path}: it is not an ordinary file. Give a file name.")
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with partial.open("w", encoding="utf-8", newline="") as file:
            try:
                yield file
                file.flush()
                os.fsync(file.fileno())
                file.close()
                partial.replace(target)
            finally:
                file.close()
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
