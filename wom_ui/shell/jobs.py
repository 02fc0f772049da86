"""Compute for a page: from the shared cache if possible, and with a progress bar if it is slow."""

import pickle
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from wom_core import limits
from wom_core.model.outcome import Result
from wom_core.model.scenario import Scenario
from wom_core.progress import silent
from wom_core.solver.solve import solve_with
from wom_ui.shell import job_queue, job_worker

T = TypeVar("T")

_RECENT = 4  # results that a visit keeps: its scenario's, its baseline's and the last few
_KEY_BYTES = 2048
# Results are kept pickled: their size is known, and no visitor can alter another's copy.
_cache: LRUCache[Hashable, bytes] = LRUCache(
    limits.MAX_CACHE_MB * 2**20, getsizeof=lambda data: len(data) + _KEY_BYTES
)
_lock = threading.Lock()


def is_heavy(solves: int, periods: int) -> bool:
    return solves * periods > limits.MAX_LIGHT_WORK


def cached(label: str, function: Callable[..., T], *arguments: Hashable, apart: bool = False) -> T:
    """As `run`, with the result shared between visitors. Never use it on an upload."""
    if kept := stored(function, *arguments):
        return kept()
    return _store(function, arguments, run(label, function, *arguments, apart=apart))


def unseen(label: str, function: Callable[..., T], *arguments: Hashable, apart: bool = False) -> T:
    """As `cached`, but with no bar: for a download, which is made outside any page."""
    if kept := stored(function, *arguments):
        return kept()
    if not apart:
        return _store(function, arguments, function(*arguments))
    with job_queue.turn(silent):
        return _store(function, arguments, job_worker.run(function, arguments, silent))


def _store(function: Callable[..., T], arguments: tuple[Hashable, ...], result: T) -> T:
    data = pickle.dumps(result)
    with _lock:
        _cache[function, arguments] = data
    return result


def stored(function: Callable[..., T], *arguments: Hashable) -> Callable[[], T] | None:
    """If the cache has the result of a call, a function that gives it."""
    with _lock:
        data = _cache.get((function, arguments))
    return None if data is None else lambda: pickle.loads(data)


def run(label: str, function: Callable[..., T], *arguments: Any, apart: bool = False) -> T:
    """Call `function(*arguments, progress=…)`; with `apart`, as a queued heavy job.

    Drawing the bar is also where Streamlit stops a script whose visitor has moved on or left.
    """
    bar = _Bar(label)
    if apart:
        with job_queue.turn(bar.queued):
            bar.started = time.monotonic()
            result = job_worker.run(function, arguments, bar.advance)
    else:
        result = function(*arguments, progress=bar.advance)
    bar.clear()
    return result


class _Bar:
    """Appears only once the work has taken long enough to be noticed."""

    _DELAY = 0.3

    def __init__(self, label: str) -> None:
        self._label, self._place = label, st.empty()
        self.started = self._drawn = time.monotonic()

    def queued(self, position: int) -> None:
        text = f"The server is busy. You are number {position} in the queue; this starts by itself."
        self._place.progress(0.0, text)

    def advance(self, share: float) -> None:
        now = time.monotonic()
        if now - self._drawn > self._DELAY:
            self._drawn, spent = now, now - self.started
            left = f" about {spent * (1 - share) / share:.0f} s left" if share > 0.03 else ""
            self._place.progress(min(share, 1.0), f"{self._label}…{left if spent > 1 else ''}")

    def clear(self) -> None:
        self._place.empty()


def solved(scenario: Scenario) -> Result:
    """The quick answer, or the further search's if this visitor has run it."""
    further: Result | None = st.session_state.get("searched_further")
    if further and further.scenario == scenario:
        return further
    recent = st.session_state.setdefault("solved", LRUCache(_RECENT))
    if scenario not in recent:
        recent[scenario] = solve_with(scenario, "quick")
    return recent[scenario]


def offer_further_search(result: Result) -> None:
    if st.session_state.get("searched_further") is result:
        st.caption("The search has gone as far as it can. A shorter horizon can be proven.")
    elif st.button("Search further", icon=":material/search:"):
        st.button("Cancel")  # any rerun ends the job
        st.session_state["searched_further"] = cached(
            "Searching", solve_with, result.scenario, "full", apart=True
        )
        st.rerun()


def private(slot: str, inputs: object, compute: Callable[[], T]) -> T:
    """The last result for each slot, kept in the visitor's own session."""
    slots = st.session_state.setdefault("private", {})
    if slot not in slots or slots[slot][0] != inputs:
        slots[slot] = inputs, compute()
    return slots[slot][1]


def forget_private() -> None:
    st.session_state.pop("private", None)
