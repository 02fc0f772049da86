"""The queue of heavy jobs: a few run at a time, in order of arrival."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from wom_core import limits
from wom_core.errors import InputError
from wom_ui.shell import host

_TICK = 0.25  # seconds between chances for a visitor to leave the queue
_line: list[object] = []  # the first few are running
_lock = threading.Lock()


@contextmanager
def turn(waiting: Callable[[int], None]) -> Iterator[None]:
    """Wait for a free place, telling `waiting` the position in the queue, from 1."""
    ticket = object()
    with _lock:
        if len(_line) >= host.heavy_jobs() + limits.MAX_QUEUED_JOBS:
            raise InputError("The server's queue of long jobs is full. Try again in a minute.")
        _line.append(ticket)
    try:
        while (position := _line.index(ticket) + 1 - host.heavy_jobs()) > 0:
            waiting(position)
            time.sleep(_TICK)
        yield
    finally:
        with _lock:
            _line.remove(ticket)
