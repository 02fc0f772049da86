"""Numbers as people write them: thousands separators, decimal commas, currency and per cent."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wom_core.business.history.question import Answer
from wom_core.business.history.sheets.column import Column
from wom_core.model.arrays import Flags, Floats
from wom_core.wording import count

_CURRENCY = re.compile(
    r"(?:US|[RAC])\$|(?<![a-z])(?:USD|EUR|GBP|CHF|TRY|TL|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|MXN"
    r"|NZD|ZAR|SGD|HKD|AED|PHP|IDR|MYR|THB|CZK|HUF|RON"
    r"|kr\.?|zł|Kč|Ft|Rs\.?)(?![a-z])",
    re.I,
)
_PLAIN = re.compile(r"[0-9.,]{0,60}")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: thousands, or three decimals?
_OTHER = {".": ",", ",": "."}
_NUMBER = {
    point: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{comma}]\d{{2,3}})*[{comma}]\d{{3}})(?:[{point}]\d*)?"
        rf"|[{point}]\d+)(?:[eE][-+]?\d+)?"
    )
    for point, comma in _OTHER.items()
}
_DASHES = ("-", "–", "—")  # a spreadsheet's accounting format writes zero so
_NO_FIGURE = re.compile(
    r"|#?n[./]?a\.?|nan|null|none|nil|tb[cd]|#[a-z/0]{3,6}[!?]|closed|missing|\?+|\.+|--+", re.I
)


def is_blank(cell: Any) -> bool:
    """Whether a cell is empty, or says that there is no figure."""
    return isinstance(cell, str) and bool(_NO_FIGURE.fullmatch(cell))


class Numbers(NamedTuple):
    values: Floats  # NaN where a cell is blank or cannot be read
    unreadable: Flags
    mark: str  # the decimal mark


def read_numbers(columns: Sequence[Column], delimiter: str, decimal: str = "") -> list[Numbers]:
    """The decimal mark is `decimal`, or else what the values give away."""
    hints = list(map(marks_in, columns))
    in_file = {mark for marks in hints for mark in marks}
    found = []
    for column, marks in zip(columns, hints, strict=True):
        mark = decimal or (max(".,", key=marks.count) if marks else "")
        mark = mark or _borrowed_mark(column, in_file) or _safe_mark(column, delimiter)
        found.append(numbers_in(column, mark))
    return found


def marks_in(column: Column) -> list[str]:
    return [mark for cell in column.distinct if (mark := decimal_mark(bare(cell)))]


def likely_numbers(column: Column) -> Floats:
    """With the likelier decimal mark, and no question. NaN where a cell has no number."""
    return numbers_in(column, max(".,", key=marks_in(column).count)).values


def numbers_in(column: Column, mark: str) -> Numbers:
    def read(cell: Any) -> float:
        try:
            return math.nan if is_blank(cell) else value_of(cell, mark)
        except ValueError:
            return math.inf

    values = np.array(column.mapped(read), dtype=float)
    return Numbers(np.where(np.isinf(values), np.nan, values), np.isinf(values), mark)


def bare(cell: Any) -> str:
    """A text cell without currency, per cent sign or spacing; "" for any other cell."""
    if not isinstance(cell, str) or len(cell) > 60:
        return ""
    if _PLAIN.fullmatch(cell):
        return cell
    text = _CURRENCY.sub("", unicodedata.normalize("NFKC", cell).removeprefix("="))
    text = "".join(c for c in text if unicodedata.category(c) != "Sc" and c not in '%"').strip(" '")
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text.replace("−", "-"))
    return re.sub(r"^\((.*)\)$", r"-\1", text)


def decimal_mark(text: str) -> str:
    """The decimal mark that a bare number gives away, if any."""
    marks = re.findall("[.,]", text)
    if not marks or _EITHER_WAY.fullmatch(text):
        return ""
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def value_of(cell: Any, mark: str) -> float:
    """A cell's number, which may be infinite. Raises `ValueError(cell)` if it has none."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell) if not abs(cell) >= 1e300 else math.inf
    text = bare(cell)
    if text in _DASHES:
        return 0.0
    if not _NUMBER[mark].fullmatch(text):
        raise ValueError(cell)
    return float(text.replace(_OTHER[mark], "").replace(mark, ".")) / (100 if "%" in cell else 1)


def _borrowed_mark(column: Column, in_file: set[str]) -> str:
    """The other columns' mark, unless it would make 1.320 a small number among 280 and 740."""
    if len(in_file) != 1:
        return ""
    (mark,), texts = in_file, [bare(cell) for cell in column.distinct]
    broken = [float(t.replace(mark, ".")) for t in texts if _EITHER_WAY.fullmatch(t) and mark in t]
    whole = [float(text) for text in texts if text.isdecimal()]
    return "" if broken and whole and np.median(whole) > 20 * np.median(broken) else mark


def _safe_mark(column: Column, delimiter: str) -> str:
    """With no hint, go by the convention of comma-separated files, or ask."""
    unclear = [cell for cell in column.distinct if _EITHER_WAY.fullmatch(bare(cell))]
    plausible = any("," in text or float(text) >= 100 for text in map(bare, unclear))
    if not unclear or (delimiter == "," and plausible):
        return "."
    mark = bare(unclear[0])[-4]
    answers = [
        Answer(label, {"decimal": point}, f"about {count(float(np.nanmean(numbers.values)))} a row")
        for label, point in (("It has decimals", mark), ("It has thousands", _OTHER[mark]))
        for numbers in [numbers_in(column, point)]
    ]
    complaint = "could have a thousands separator or three decimals. Set the decimal mark."
    raise column.error(column.cells.index(unclear[0]), complaint, "decimal", *answers)
