"""One column of a user's table, and errors that say where in it they are."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from wom_core.errors import InputError, quoted

T = TypeVar("T")


class Column(NamedTuple):
    heading: str
    rows: list[int]
    cells: list[Any]

    @property
    def distinct(self) -> list[Any]:
        """Its different cells, in the order in which they first appear."""
        return list(dict.fromkeys(self.cells))

    def mapped(self, function: Callable[[Any], T]) -> list[T]:
        """A function of each cell, worked out once for cells that are alike."""
        results = {cell: function(cell) for cell in self.distinct}
        return [results[cell] for cell in self.cells]

    def error(self, place: int, complaint: str, option: str | None = None) -> InputError:
        """`option` is the reading option that would put it right, if there is one."""
        cell = self.cells[place]
        what = "the cell is empty." if cell == "" else f"{quoted(cell)}"
        return InputError(
            f"Row {self.rows[place]}, column {quoted(self.heading)}: {what} {complaint}", option
        )
