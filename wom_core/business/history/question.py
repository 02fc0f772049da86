"""What the reader asks where a file leaves a choice open, with the answers that it can offer."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from wom_core.errors import InputError, quoted


class Answer(NamedTuple):
    label: str  # for a button
    changes: Mapping[str, Any]  # for `Choices.changed`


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


ALL_SERVED = Answer("All were served", {"all_served": True})
IN_ORDER = Answer("Read the rows in order", {"columns": {"period": ()}})
COUNT_ROWS = Answer("Count the rows", {"columns": {"demand": ()}})


def use_column(role: str, heading: str) -> Answer:
    return Answer(f"Use {quoted(heading)}", {"columns": {role: (heading,)}})


def add_up_by(unit: str) -> Answer:
    return Answer(f"Count by {unit}", {"per": unit})
