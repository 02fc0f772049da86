"""What the reader asks where a file leaves a choice open, with the answers that it can offer."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wom_core.errors import InputError, quoted


class Answer(NamedTuple):
    label: str  # for a button
    changes: Mapping[str, Any]  # for `Choices.changed`
    gives: str = ""  # what the reading would then be, as in "about 90 a day"
    is_supported: bool = False  # by the values, so well that a command may be suggested with it

    def __str__(self) -> str:
        return f"{self.label}: {self.gives}" if self.gives else self.label


class Question(InputError):
    """`field` is the choice that it is about. The likeliest answer comes first."""

    def __init__(self, message: str, field: str | None = None, *answers: Answer) -> None:
        super().__init__(message, field)
        self.answers = answers

    @classmethod
    def of(cls, error: InputError, file: str = "") -> "Question":
        """A copy that names its file, and holds on to no frames and their rows."""
        message = f"In {quoted(file, 80)}: {error}" if file else str(error)
        return cls(message, error.field, *getattr(error, "answers", ()))

    def with_answers(self, typed: Callable[[Mapping[str, Any]], str]) -> str:
        """`typed` gives the flags or the arguments that make an answer's changes."""
        listed = "; ".join(f"{answer} ({typed(answer.changes)})" for answer in self.answers)
        return f"{self} {listed}." if listed else str(self)


ALL_SERVED = Answer("All were served", {"all_served": True})
IN_ORDER = Answer("Read the rows in order", {"columns": {"period": ()}})


def use_column(role: str, heading: str, gives: str = "", is_supported: bool = False) -> Answer:
    return Answer(f"Use {quoted(heading)}", {"columns": {role: (heading,)}}, gives, is_supported)


def add_up_by(unit: str, is_supported: bool = False) -> Answer:
    return Answer(f"Count by {unit}", {"per": unit}, "", is_supported)
