"""Numbers as people write them: thousands separators, decimal commas, currency and per cent."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from wom_core.files.columns import Column
from wom_core.model import Floats

_CURRENCY = re.compile(
    r"(?:US|[RAC])\$|(?<![a-z])(?:USD|EUR|GBP|CHF|TRY|TL|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|MXN"
    r"|kr\.?|zł|Kč|Ft|Rs\.?)(?![a-z])",
    re.I,
)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: thousands, or three decimals?
_OTHER = {".": ",", ",": "."}


def read_numbers(columns: Sequence[Column], delimiter: str, decimal: str = "") -> list[Floats]:
    """Each column's values. The decimal mark is `decimal`, or else what the values give away."""
    texts = [[_bare(cell) for cell in column.cells] for column in columns]
    hints = [[mark for text in column if (mark := _decimal_mark(text))] for column in texts]
    in_file = {mark for marks in hints for mark in marks}
    values = []
    for column, bare, marks in zip(columns, texts, hints, strict=True):
        mark = decimal or (max(".,", key=marks.count) if marks else "")
        mark = mark or (min(in_file) if len(in_file) == 1 else _safe_mark(column, bare, delimiter))
        values.append(np.array([_value(column, i, text, mark) for i, text in enumerate(bare)]))
    return values


def _bare(cell: Any) -> str:
    """A text cell without currency, per cent sign or spacing; "" for any other cell."""
    if not isinstance(cell, str) or len(cell) > 60:
        return ""
    text = _CURRENCY.sub("", unicodedata.normalize("NFKC", cell).removeprefix("="))
    text = "".join(c for c in text if unicodedata.category(c) != "Sc" and c not in '%"').strip(" '")
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text.replace("−", "-"))
    return re.sub(r"^\((.*)\)$", r"-\1", text)


def _decimal_mark(text: str) -> str:
    marks = re.findall("[.,]", text)
    if not marks or _EITHER_WAY.fullmatch(text):
        return ""
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def _safe_mark(column: Column, texts: list[str], delimiter: str) -> str:
    """With no hint, go by the convention of comma-separated files, or ask."""
    unclear = [i for i, text in enumerate(texts) if _EITHER_WAY.fullmatch(text)]
    plausible = any("," in texts[i] or float(texts[i]) >= 100 for i in unclear)
    if not unclear or (delimiter == "," and plausible):
        return "."
    raise column.error(
        unclear[0],
        "could have a thousands separator or three decimals. Set the decimal mark.",
        "decimal",
    )


def _value(column: Column, place: int, text: str, mark: str) -> float:
    cell = column.cells[place]
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell) if abs(cell) < 1e300 else math.inf
    else:
        point, comma = re.escape(mark), re.escape(_OTHER[mark])
        whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{comma}\d{{2,3}})*{comma}\d{{3}})"
        if not re.fullmatch(rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?", text):
            fix = f"is not a number with '{mark}' as the decimal mark. Correct it."
            raise column.error(
                place, "Fill it in, with 0 if there was none." if cell == "" else fix
            )
        value = float(text.replace(_OTHER[mark], "").replace(mark, "."))
        value /= 100 if "%" in cell else 1
    if not math.isfinite(value):
        raise column.error(place, "is too large. Correct it.")
    return value
