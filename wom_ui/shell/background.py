"""Short work that can wait: on a busy server it goes to one process of low priority.

In the server's own process it would hold up every page, as threads share one core. A heavy job's
process is no use for it, as that takes longer to start than this work does.
"""

import atexit
import math
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor
from functools import cache
from threading import Lock
from typing import Any, TypeVar

import psutil

T = TypeVar("T")

_IDLE_SECONDS = 60  # after which the process ends, until it is needed again
_BUSY_COUNT, _BUSY_SECONDS = 6, 3  # more pieces of work in that time than one visitor asks for
_asked_at = deque([-math.inf], maxlen=_BUSY_COUNT)
_lock = Lock()


def is_busy() -> bool:
    """Ask once before each piece of work, which this counts."""
    now, earliest = time.monotonic(), _asked_at[0]
    _asked_at.append(now)
    return now - earliest < _BUSY_SECONDS


def run(function: Callable[..., T], *arguments: Any) -> T:
    try:
        with _lock:
            job = _worker().submit(function, *arguments)
        return job.result()
    except BrokenExecutor:  # the host has ended it, perhaps for its memory
        _worker.cache_clear()
        return function(*arguments)


@cache
def _worker() -> Executor:
    from joblib.externals.loky import ProcessPoolExecutor

    atexit.register(_worker.cache_clear)  # or it is collected after its library is gone
    one_thread = {"OPENBLAS_NUM_THREADS": "1"}
    return ProcessPoolExecutor(1, timeout=_IDLE_SECONDS, initializer=_give_way, env=one_thread)


def _give_way() -> None:
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
