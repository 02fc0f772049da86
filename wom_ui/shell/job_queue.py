"""Heavy jobs: a few at a time, in order of arrival, each in a process that ends with its visit."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

import psutil

from wom_core import limits
from wom_core.errors import InputError
from wom_core.progress import Progress

_TICK = 0.25  # seconds between chances for a callback to stop the job
_WATCH = 0.02  # seconds between looks at its memory
_line: list[object] = []  # the first MAX_HEAVY_JOBS are running
_lock = threading.Lock()


@contextmanager
def turn(waiting: Callable[[int], None]) -> Iterator[None]:
    """Wait for a free place, telling `waiting` the position in the queue, from 1."""
    ticket = object()
    with _lock:
        if len(_line) >= limits.MAX_HEAVY_JOBS + limits.MAX_QUEUED_JOBS:
            raise InputError("The server's queue of long jobs is full. Try again in a minute.")
        _line.append(ticket)
    try:
        while (position := _line.index(ticket) + 1 - limits.MAX_HEAVY_JOBS) > 0:
            waiting(position)
            time.sleep(_TICK)
        yield
    finally:
        with _lock:
            _line.remove(ticket)


def in_process(function: Callable[..., Any], arguments: tuple[Any, ...], progress: Progress) -> Any:
    """Call `function` in a process of its own, which is ended if `progress` raises."""
    # multiprocessing would run the Streamlit page again, as it takes that for the main module.
    job = pickle.dumps((function, arguments))
    process = subprocess.Popen(
        [sys.executable, "-m", "wom_ui.shell.job_worker"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # Other visitors' sliders come first. Elsewhere than on Windows the worker sees to that.
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
    )
    messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    pipes = (job, process.stdin, process.stdout, messages)
    threading.Thread(target=_relay, args=pipes, daemon=True).start()
    threading.Thread(target=_cap_memory, args=(process, messages), daemon=True).start()
    try:
        return _await_result(messages, progress)
    finally:
        process.kill()
        process.wait()


def _cap_memory(process: subprocess.Popen[bytes], messages: SimpleQueue) -> None:
    """It watches what is resident, as libraries reserve far more than they ever use."""
    with suppress(psutil.Error):
        job = psutil.Process(process.pid)
        while process.returncode is None:
            if job.memory_info().rss > limits.MAX_JOB_MB * 2**20:
                words = (
                    f"The job was stopped for using over {limits.MAX_JOB_MB} MB of memory. "
                    "Use a smaller file or fewer periods, or run it on your own computer."
                )
                messages.put(("error", words))
                process.kill()
                return
            time.sleep(_WATCH)


def _relay(job: bytes, to: IO[bytes], back: IO[bytes], messages: SimpleQueue) -> None:
    """It also closes the pipes, which fails if the process was ended before it had read."""
    with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError), to, back:
        to.write(job)
        to.flush()
        while True:
            messages.put(pickle.load(back))
    messages.put(("error", "The job stopped early, perhaps for lack of memory. Try again."))


def _await_result(messages: SimpleQueue, progress: Progress) -> Any:
    share, deadline = 0.0, time.monotonic() + limits.MAX_JOB_SECONDS
    while time.monotonic() < deadline:
        progress(share)
        with suppress(Empty):
            kind, content = messages.get(timeout=_TICK)
            if kind == "result":
                return content
            if kind == "error":
                raise InputError(content)
            share = content
    raise InputError(
        f"The job was stopped after {limits.MAX_JOB_SECONDS // 60} minutes. "
        "Use fewer periods, or run it on your own computer."
    )
