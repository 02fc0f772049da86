"""Timing, memory, and one line of output for each target."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import psutil

T = TypeVar("T")

missed: list[str] = []


def timed(function: Callable[..., T], *arguments: Any) -> tuple[float, T]:
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def megabytes(pid: int) -> float:
    """The resident memory of a process and its children."""
    total = 0
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.Error):
                total += process.memory_info().rss
    return total / 2**20


def in_child(code: str) -> tuple[float, float, str]:
    """Run Python code in a new process: its seconds, its peak megabytes and its output."""
    start, peak = time.perf_counter(), [0.0]
    command = [sys.executable, "-c", code]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:

        def watch() -> None:
            while child.returncode is None:
                peak.append(megabytes(child.pid))
                time.sleep(0.03)

        threading.Thread(target=watch, daemon=True).start()
        output, errors = child.communicate()
    if child.returncode:
        raise RuntimeError(errors)
    return time.perf_counter() - start, max(peak), output


def report(
    what: str,
    value: float,
    unit: str,
    *,
    least: float | None = None,
    most: float | None = None,
    note: str = "",
) -> None:
    met = (least is None or value >= least) and (most is None or value <= most)
    ends = [f"{sign} {end:,g}" for sign, end in ((">=", least), ("<=", most)) if end is not None]
    if not met:
        missed.append(what)
    mark = "" if not ends else "ok" if met else "MISSED"
    figure = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"{mark:<7}{what:<60}{figure + unit:>10}  {', '.join(ends):<14}{note}", flush=True)
