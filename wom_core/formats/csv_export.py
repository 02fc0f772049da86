"""Tables on their way out: to a screen, a spreadsheet or a file."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import pandas as pd

from wom_core.errors import InputError

# Where a spreadsheet could take a formula to begin: at the start of a cell, or after a character
# that it may split cells on, as Excel does on semicolons in much of Europe.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[ "]*+[=+\-@])|^(?=[\t\r])""")


def decimals(column: pd.Series) -> int:
    """How many decimals a column of numbers needs for reading."""
    largest = column.abs().max()
    return 0 if largest >= 1000 else 3 if largest <= 1 else 2 if largest < 30 else 1


def as_csv(table: pd.DataFrame) -> bytes:
    """CSV that Excel reads as UTF-8. Text that looks like a formula gets a leading apostrophe."""
    safe = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        safe[name] = table[name].map(_as_text, na_action="ignore")
    return safe.rename(columns=_as_text).to_csv(index=False).encode("utf-8-sig", errors="replace")


def _as_text(cell: object) -> object:
    return _FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell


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
