"""How long-running work reports its progress. A callback may raise to stop the work."""

from collections.abc import Callable

Progress = Callable[[float], None]  # takes the share done, from 0 to 1


def silent(share: float) -> None:
    """Report to nobody."""


def within(progress: Progress, start: float, end: float) -> Progress:
    """Report for a part of the work that runs from share `start` to share `end`."""
    return lambda share: progress(start + (end - start) * share)
