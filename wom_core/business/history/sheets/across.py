"""A table whose periods run across the columns, turned so that they run down the rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from wom_core import limits
from wom_core.business.history.dates.parse_dates import is_date, plain, spelled, unit_in
from wom_core.business.history.parse_numbers import bare, is_blank
from wom_core.errors import InputError

_LEAST_PERIODS = 6
_NUMBER = re.compile(r"-?[\d.,]+|[-–—]")
_NUMBERED = re.compile(r"([a-z]+)\.? ?\d+")

Cells = list[Any]


def periods_across(rows: Sequence[Cells], known: Callable[[Cells], int]) -> tuple[int, int] | None:
    """The row that has the periods, and how many columns of labels come before them."""
    for place, (cells, below) in enumerate(pairwise(rows)):
        if len(cells) <= _LEAST_PERIODS:
            continue
        if known([cell for cell in cells[2:-1][:60] if isinstance(cell, str)]) > 1:
            return None
        periods = [column for column, cell in enumerate(cells[:60]) if _is_period(cell)]
        if not periods and _counts_periods(cells):
            periods = list(range(1, len(cells)))
        if len(periods) >= max(_LEAST_PERIODS, 0.7 * len(cells[:60])) and 0 < periods[0] < 5:
            return (place, periods[0]) if not any(map(_is_period, below[periods[0] : 60])) else None
        if sum(not _is_figure(cell) for cell in cells[:60]) > _LEAST_PERIODS:
            return None  # these are headings
    return None


def _is_period(cell: Any) -> bool:
    numbered = _NUMBERED.fullmatch(plain(spelled(cell)[:20]))
    is_numbered = numbered and (numbered[1] == "period" or unit_in([numbered[1]]))
    return bool(is_numbered) or (is_date(cell) and not _is_figure(cell)) or _is_dotted(cell)


def _is_dotted(cell: Any) -> bool:
    return bool(re.fullmatch(r"\d\d?\.\d\d?\.\d{2,4}", str(cell)[:20]))


def _counts_periods(cells: Cells) -> bool:
    """As in Week, 1, 2, 3."""
    label, texts = plain(str(cells[0])[:20]), [spelled(cell) for cell in cells[1:7]]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    is_running = len(numbers) == 6 and sum(b - a == 1 for a, b in pairwise(numbers)) >= 4
    return is_running and bool(label in ("", "period") or unit_in([label]))


def _is_figure(cell: Any) -> bool:
    return isinstance(cell, int | float) or is_blank(cell) or bool(_NUMBER.fullmatch(bare(cell)))


def turned(
    above: Cells, header: Cells, rows: Iterator[Cells], labels: int, known: Callable[[Cells], int]
) -> Iterator[tuple[int, Cells]]:
    """Headings, then a row for each period and site, numbered by the column that it came from.

    One column of labels names the figures, and any other the sites. `above` may hold years.
    """
    body: list[Cells] = []
    for cells in rows:
        if len(cells) > labels:
            body.append((cells + [""] * len(header))[: len(header)])
        if len(body) * len(header) > limits.MAX_CELLS:
            raise InputError(f"The file has more than {limits.MAX_CELLS:,} cells. Export fewer.")
    names = max(range(labels), key=lambda n: known([str(cells[n]) for cells in body[:100]]))
    corner = [str(cell) for cell in header[:labels]]
    are_sites = known(corner) or re.search("product|item|category", plain(" ".join(corner)))
    is_named = known([str(cells[names]) for cells in body[:100]]) or not are_sites
    others = [n for n in range(labels) if n != names or not is_named]
    by_site: dict[tuple[Any, ...], dict[Any, Cells]] = {}
    site: tuple[Any, ...] = ("",) * len(others)
    for cells in body:
        site = tuple(cells[n] or before for n, before in zip(others, site, strict=True))
        figures, name = by_site.setdefault(site, {}), cells[names] if is_named else "Count"
        figures[f"{name} ({len(figures) + 1})" if name in figures else name] = cells
    figure_names = list(dict.fromkeys(name for figures in by_site.values() for name in figures))

    years = [spelled(cell) for cell in above[labels:] if cell != ""]
    has_years = bool(years) and all(re.fullmatch(r"(19|20)\d\d", year) for year in years)
    heading = corner[-1] if unit_in(plain(corner[-1]).split()) else "Period"
    yield (
        0,
        [
            heading,
            *(["Year"] if has_years else []),
            *(header[n] or "Site" for n in others),
            *figure_names,
        ],
    )
    above = above + [""] * len(header)
    for column in range(labels, len(header)):
        for site, figures in by_site.items():
            cells = [figures[name][column] if name in figures else "" for name in figure_names]
            yield (
                column + 1,
                [header[column], *(above[column : column + 1] if has_years else []), *site, *cells],
            )
