"""The cells of an OpenDocument spreadsheet, streamed.

A few bytes of it can repeat an empty cell millions of times, and calamine would hold them all.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import repeat
from typing import Any
from xml.parsers import expat

from wom_core import limits

_MOST_ROWS = 2**20
_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def is_ods(archive: zipfile.ZipFile) -> bool:
    return "content.xml" in archive.namelist()


def _parse(archive: zipfile.ZipFile, parser: expat.XMLParserType) -> Iterator[None]:
    """Pauses after each piece of the file."""
    with archive.open("content.xml") as file:
        while piece := file.read(2**12):
            parser.Parse(piece)
            yield


def sheets(archive: zipfile.ZipFile) -> dict[str, bool]:
    """Whether each is visible, by its title."""
    styles, hidden, found = [""], set(), {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            styles[0] = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            hidden.add(styles[0])
        elif tag == "table:table":
            found[attributes.get("table:name", "")] = (
                attributes.get("table:style-name") not in hidden
            )

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    for _ in _parse(archive, parser):
        pass
    return found


def rows(archive: zipfile.ZipFile, title: str) -> Iterator[list[Any]]:
    table, parser, count, empty = _Table(title), expat.ParserCreate(), 0, 0
    parser.StartElementHandler, parser.EndElementHandler = table.start, table.end
    parser.CharacterDataHandler = table.text
    for _ in _parse(archive, parser):
        for cells, times in table.rows:
            times = min(times, _MOST_ROWS - count)
            count += times
            if cells:
                yield from repeat([], empty)
                yield from repeat(cells, times)
            empty = 0 if cells else empty + times
        table.rows.clear()


class _Table:
    """Collects the rows of one sheet, each with how often it is repeated."""

    def __init__(self, title: str) -> None:
        self.rows: list[tuple[list[Any], int]] = []
        self._title, self._is_inside, self._is_comment = title, False, False
        self._cells: list[Any] = []
        self._cell: dict[str, str] = {}
        self._texts: list[str] = []
        self._times, self._place = 1, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._is_inside = attributes.get("table:name", "") == self._title
        elif tag == "table:table-row":
            self._cells, self._place = [], 0
            self._times = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in _CELLS:
            self._cell, self._texts = attributes, []
        elif tag == "office:annotation":
            self._is_comment = True
        elif tag in ("text:p", "text:s"):
            self.text(" ")

    def text(self, text: str) -> None:
        if not self._is_comment and len(self._texts) < 100:
            self._texts.append(text)

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._is_comment = False
        elif self._is_inside and tag == "table:table-row":
            self.rows.append((self._cells, self._times))
        elif self._is_inside and tag in _CELLS:
            value = _value(self._cell, "".join(self._texts).strip())
            times = int(self._cell.get("table:number-columns-repeated", 1))
            if value != "" and (room := limits.MAX_HISTORY_PERIODS - self._place) > 0:
                self._cells += [""] * (self._place - len(self._cells)) + [value] * min(times, room)
            self._place += times


def _value(attributes: dict[str, str], text: str) -> Any:
    if "office:value" in attributes:
        return float(attributes["office:value"])
    if "office:date-value" in attributes:
        return datetime.fromisoformat(attributes["office:date-value"])
    if clock := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        return timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=float(clock[3]))
    if "office:boolean-value" in attributes:
        return attributes["office:boolean-value"] == "true"
    return attributes.get("office:string-value") or text
