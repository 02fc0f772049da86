"""The one way to run work in another process: a worker of loky's, at low priority.

`multiprocessing` would run the Streamlit page again in the child, as it takes that for the main
module. Loky, which comes with joblib, does not.
"""

import os
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import psutil

from wom_core import limits
from wom_core.errors import InputError
from wom_core.progress import Progress
from wom_ui.shell import host

_IDLE_SECONDS = 60  # after which a worker ends, until it is needed again
_WATCH_SECONDS = 0.02  # between looks at a job's memory, and chances to stop it
_reports: Connection | None = None  # in a heavy job's worker: where its progress goes


def start(reports: Connection | None = None) -> Any:
    """An executor with one worker."""
    from joblib.externals.loky import ProcessPoolExecutor

    return ProcessPoolExecutor(
        max_workers=1,
        timeout=_IDLE_SECONDS,
        initializer=_prepare,
        initargs=(reports,),
        env={"OPENBLAS_NUM_THREADS": "1"},
    )


def _prepare(reports: Connection | None) -> None:
    """Other visitors' sliders come first."""
    global _reports
    _reports = reports
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))


def _report(share: float) -> None:
    assert _reports
    _reports.send(share)  # fails, and so ends the job, if the server has gone


def run(function: Callable[..., Any], arguments: tuple[Any, ...], progress: Progress) -> Any:
    """Call `function` in a worker of its own, which is ended if `progress` raises."""
    from joblib.externals.loky.backend import get_context

    shares, reports = get_context().Pipe(duplex=False)
    executor, worker = start(reports), None
    try:
        worker = psutil.Process(executor.submit(os.getpid).result())
        job = executor.submit(function, *arguments, progress=_report)
        _watch(job, worker, shares, progress)
        return job.result()
    except (BrokenExecutor, MemoryError, psutil.NoSuchProcess):
        raise InputError("The job stopped early, perhaps for lack of memory. Try again.") from None
    finally:
        if worker:  # loky's own `kill_workers` trips over a job that it has not yet handed out
            with suppress(psutil.Error):
                worker.kill()
        executor.shutdown()
        shares.close()
        reports.close()


def _watch(job: Future, worker: psutil.Process, shares: Connection, progress: Progress) -> None:
    """Until the job ends. Only resident memory counts, as libraries reserve more than they use."""
    share, deadline = 0.0, time.monotonic() + limits.MAX_JOB_SECONDS
    while not job.done():
        if time.monotonic() >= deadline:
            raise InputError(
                f"The job was stopped after {limits.MAX_JOB_SECONDS // 60} minutes. "
                "Use fewer periods, or run it on your own computer."
            )
        if host.own_mb(worker) > (most := host.job_mb(worker)):
            raise InputError(
                f"The job was stopped for using over {most} MB of memory. "
                "Use a smaller file or fewer periods, or run it on your own computer."
            )
        while shares.poll():
            share = shares.recv()
        progress(share)
        wait([job], _WATCH_SECONDS)
