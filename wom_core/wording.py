"""Numbers and lists as they appear in a sentence."""

from collections.abc import Sequence


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def count(value: float) -> str:
    """Customers: whole ones, unless there are few."""
    return f"{value:,.0f}" if abs(value) >= 10 else f"{round(value, 2):g}"


def roughly(value: float) -> str:
    """An estimate of customers: whole ones, or one digit where there are fewer than two."""
    return f"{value:,.0f}" if abs(value) >= 1.5 else f"{significant(round(value, 2), 1) + 0:g}"


def listed(items: Sequence[str], last: str = "and") -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {last} {items[-1]}"


def plural(noun: str, number: float) -> str:
    return noun if number == 1 else f"{noun}s"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {plural(noun, number)}"
