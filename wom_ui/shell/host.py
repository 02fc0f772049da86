"""What the machine that serves the app allows."""

import os
from contextlib import suppress

import psutil

from wom_core import limits
from wom_core.app_folder import app_folder
from wom_core.errors import InputError

SETTING = "WOM_MEMORY_MB"
_COMMUNITY_CLOUD_MB = 690  # the least that it promises
_ROOMY_MB = 2000  # holds the server and every heavy job at its limit
_SPARE_MB = 30  # for what a job takes between two looks at it


def is_community_cloud() -> bool:
    return app_folder().is_relative_to("/mount/src")


def memory_mb() -> int:
    """For the server and all its processes."""
    given = os.environ.get(SETTING, "").strip()
    if not given:
        return _COMMUNITY_CLOUD_MB if is_community_cloud() else _ROOMY_MB
    if not given.isdecimal():
        raise InputError(f"The server's {SETTING} must be a whole number of MB, such as 690.")
    return int(given)


def is_small() -> bool:
    """A small host has room for one process beside the server."""
    return memory_mb() < _ROOMY_MB


def heavy_jobs() -> int:
    return 1 if is_small() else limits.MAX_HEAVY_JOBS


def job_mb(worker: psutil.Process) -> int:
    """What a heavy job may take: on a small host, what the app's other processes leave."""
    if not is_small():
        return limits.MAX_JOB_MB
    server = psutil.Process()
    taken = server.memory_info().rss / 2**20
    taken += sum(own_mb(child) for child in server.children() if child != worker)
    return max(0, min(limits.MAX_JOB_MB, int(memory_mb() - _SPARE_MB - taken)))


def own_mb(child: psutil.Process) -> float:
    """Its resident memory, less the libraries that it shares with the server."""
    with suppress(psutil.Error):  # it has just ended
        memory = child.memory_info()
        return (memory.rss - getattr(memory, "shared", 0)) / 2**20
    return 0
