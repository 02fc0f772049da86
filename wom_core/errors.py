"""The error for anything that a user can put right."""


class InputError(ValueError):
    """Bad input. The message names the cause and the fix, and is fit to show as it is."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


def quoted(value: object, most: int = 40) -> str:
    """Quote a user's value for a message: on one line, and cut short if it is long."""
    try:
        text = " ".join(str(value).split())
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        text = "a very long number"
    return f"'{text[:most]}…'" if len(text) > most else f"'{text}'"
