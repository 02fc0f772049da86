"""One column of a user's table, and errors that say where in it they are."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from wom_core.business.history.question import Answer, Question
from wom_core.errors import quoted
from wom_core.model.arrays import Ints

T = TypeVar("T")


class Column(NamedTuple):
    heading: str
    rows: list[int]
    cells: list[Any]
    file: str = ""  # for errors that are raised once several files have been joined

    @property
    def distinct(self) -> list[Any]:
        """Its different cells, in the order in which they first appear."""
        return list(dict.fromkeys(self.cells))

    def mapped(self, function: Callable[[Any], T]) -> list[T]:
        """A function of each cell, worked out once for cells that are alike."""
        results = {cell: function(cell) for cell in self.distinct}
        return [results[cell] for cell in self.cells]

    def at(self, places: Ints) -> "Column":
        kept = places.tolist()
        return self._replace(rows=[self.rows[n] for n in kept], cells=[self.cells[n] for n in kept])

    def error(
        self, place: int, complaint: str, option: str | None = None, *answers: Answer
    ) -> Question:
        """`option` is the reading option that would put it right, if there is one."""
        cell = self.cells[place]
        what = "an empty cell" if cell == "" else f"{quoted(cell)}"
        where = f"Row {self.rows[place]}, column {quoted(self.heading)}"
        return Question.of(Question(f"{where}: {what} {complaint}", option, *answers), self.file)
