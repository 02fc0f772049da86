"""The cells of an xlsx, xls or ods workbook; the first two through python-calamine."""

import io
import math
import posixpath
import re
import struct
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from wom_core import limits
from wom_core.business.history.sheets import ods
from wom_core.business.history.sheets.encoding import check_size
from wom_core.errors import InputError

UNSAVED = "=?"  # stands for a formula whose value the file does not hold

_ZIP, _OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_OLD_CELLS = 3_000_000  # in the rectangles that an xls file's sheets span
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0.[\0\1])\0\0", re.S)
_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>/]*><(?!/)')
_FORMULA = re.compile(
    rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"([^>/]*)><f\b(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v>([^<]*))?'
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD))


def is_light(*files: bytes) -> bool:
    """Whether these files are sure to be read in a moment, and in little memory."""
    return sum(map(_weight, files)) <= limits.MAX_LIGHT_FILE_MB * 2**20


def _weight(data: bytes) -> float:
    if not is_workbook(data):
        return len(data)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception:  # an old workbook, or a damaged one
        return math.inf
    return _unpacked(archive) if "xl/workbook.xml" in archive.namelist() else math.inf


def _unpacked(archive: zipfile.ZipFile) -> int:
    return sum(part.file_size for part in archive.infolist())


@contextmanager
def _explained() -> Iterator[None]:
    from python_calamine import PasswordError

    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, GeneratorExit):
        raise
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except BaseException:  # a damaged file can raise nearly anything, and a panic is no Exception
        raise InputError(
            "The file is not a workbook, or is damaged. Save it again as .xlsx or CSV."
        ) from None


def _check_area(data: bytes) -> None:
    """calamine opens an xls by holding every cell up to the farthest, filled or not."""
    spans = [struct.unpack("<IIHH", found) for found in _DIMENSIONS.findall(data)]
    areas = [((bottom - top) * (right - left), bottom, right) for top, bottom, left, right in spans]
    if sum(max(area, 0) for area, _, _ in areas) > _MOST_OLD_CELLS:
        _, row, column = max(areas)
        raise InputError(
            f"A sheet reaches as far as row {row:,} and column {column}, which is too much to "
            "read from an xls file. Delete any stray cell out there, or save it as .xlsx or CSV."
        )


@dataclass
class _Survey:
    """What an xlsx sheet's XML tells that calamine does not."""

    area: int = 0  # from A1 to the last cell with something in it
    unsaved: dict[int, list[int]] = field(default_factory=dict)  # columns by row, from 0


class Workbook:
    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        check_size(data)
        self._data, self.height = data, 1
        with _explained():
            self._archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(_ZIP) else None
            if self._archive and _unpacked(self._archive) > limits.MAX_UNPACKED_MB * 2**20:
                raise InputError(
                    f"The workbook unpacks to more than {limits.MAX_UNPACKED_MB} MB. "
                    "Copy the history to a new workbook, or save it as CSV."
                )
            if self._archive and ods.is_ods(self._archive):
                self.height, visible = limits.MAX_ROWS, ods.sheets(self._archive)
            else:
                if not self._archive:
                    _check_area(data)
                self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
                visible = {
                    sheet.name: sheet.visible == SheetVisibleEnum.Visible
                    for sheet in self._book.sheets_metadata
                    if sheet.typ == SheetTypeEnum.WorkSheet
                }
        if not visible:
            raise InputError("The workbook has no sheet of cells. Choose another file.")
        self.titles, self.hidden = list(visible), {name for name in visible if not visible[name]}

    def rows(self, title: str) -> Iterator[Sequence[Any]]:
        """From row 1, with "" for an empty cell, and without strays past the limit of columns."""
        with _explained():
            survey, width = self._survey(title), limits.MAX_COLUMNS + 1
            if self._archive and ods.is_ods(self._archive):
                rows: Iterator[Sequence[Any]] = ods.rows(self._archive, title)
            elif survey.area > limits.MAX_CELLS:  # calamine would hold every cell of that area
                rows = self._streamed(title)
            else:
                rows = self._held(title)
            for number, row in enumerate(rows):
                if len(row) > width and "" not in row[width - 5 : width]:  # periods, perhaps
                    width = limits.MAX_HISTORY_PERIODS
                cells = list(row[:width])
                for column in survey.unsaved.pop(number, ()):
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = UNSAVED
                yield cells

    def _held(self, title: str) -> Iterator[Sequence[Any]]:
        sheet = self._book.get_sheet_by_name(title)
        if sheet.start is None or sheet.end is None:
            return
        self.height, margin = sheet.end[0] + 1, [""] * min(sheet.start[1], limits.MAX_COLUMNS)
        for row in sheet.iter_rows():  # they begin at row 1, but at the first column in use
            yield margin + row

    def _streamed(self, title: str) -> Iterator[Sequence[Any]]:
        from openpyxl import load_workbook

        with warnings.catch_warnings(action="ignore"):  # about styles that it does not know
            book = load_workbook(io.BytesIO(self._data), read_only=True, data_only=True)
        self.height, last = 2**20, None
        for row in book[title].iter_rows(max_col=limits.MAX_COLUMNS, values_only=True):
            # A row that the file lacks comes as one and the same object.
            yield () if row is last else ["" if cell is None else cell for cell in row]
            last = row

    def _survey(self, title: str) -> _Survey:
        if not self._archive or "xl/workbook.xml" not in self._archive.namelist():
            return _Survey()
        book = ElementTree.fromstring(self._archive.read("xl/workbook.xml"))
        # Programs that cannot calculate write 0 for each formula, and ask for this.
        stale = any(each.get("fullCalcOnLoad") == "1" for each in book.iterfind("{*}calcPr"))
        survey, height, width = _Survey(), 0, 0
        for xml in self._xml(book, title):
            if cells := _FILLED.findall(xml):
                height = max(height, *(int(row) for row in {row for _, row in cells}))
                width = max(width, *(_column(name) + 1 for name in {name for name, _ in cells}))
            for name, row, attributes, value in _FORMULA.findall(xml) if b"<f" in xml else ():
                missing = (stale and value == b"0") or (not value and b't="str"' not in attributes)
                if missing and _column(name) < limits.MAX_COLUMNS:
                    survey.unsaved.setdefault(int(row) - 1, []).append(_column(name))
        survey.area = height * width
        return survey

    def _xml(self, book: ElementTree.Element, title: str) -> Iterator[bytes]:
        """A sheet's XML, in pieces that end between rows."""
        assert self._archive
        sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == title)
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        with self._archive.open(
            posixpath.normpath(posixpath.join("xl", target)).lstrip("/")
        ) as file:
            rest = b""
            while piece := file.read(2**21):
                whole, end, rest = (rest[-(2**21) :] + piece).rpartition(b"row>")
                yield whole + end


def _column(letters: bytes) -> int:
    """From 0 for A."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
