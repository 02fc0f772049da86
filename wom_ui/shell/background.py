"""Short work that can wait: on a busy server it goes to one process of low priority.

In the server's own process it would hold up every page, as threads share one core. A heavy job's
process is no use for it, as that takes longer to start than this work does.
"""

import atexit
from collections.abc import Callable, Hashable
from concurrent.futures import BrokenExecutor, Executor
from functools import cache
from threading import Lock
from typing import Any, TypeVar

from cachetools import TTLCache

from wom_ui.shell import host, job_worker

T = TypeVar("T")

_CROWD, _CROWD_SECONDS = 3, 3  # this many visitors who ask within this time make the server busy
_CALM_SECONDS = 10  # that it then stays so, as a stall would otherwise pass for quiet
_askers: TTLCache[Hashable, bool] = TTLCache(_CROWD, _CROWD_SECONDS)
_busy: TTLCache[str, bool] = TTLCache(1, _CALM_SECONDS)
_lock, _starting = Lock(), Lock()


def is_busy(visitor: Hashable) -> bool:
    """Ask before each piece of work, which this counts."""
    with _lock:
        _askers[visitor] = True
        if len(_askers) >= _CROWD:
            _busy["now"] = True
        return "now" in _busy


def run(function: Callable[..., T], *arguments: Any) -> T:
    if host.is_small():
        return function(*arguments)
    try:
        with _starting:
            job = _worker().submit(function, *arguments)
        return job.result()
    except BrokenExecutor:  # the host has ended it, perhaps for its memory
        _worker.cache_clear()
        return function(*arguments)


@cache
def _worker() -> Executor:
    atexit.register(_worker.cache_clear)  # or it is collected after its library is gone
    return job_worker.start()
