"""Wakes a student's page when their room changes.

A hundred pages that each asked every two seconds would cost the server more than half as much as
their moves do. So one thread watches all the rooms, and runs a page's fragment again only when it
has news. Streamlit has no public way to do that, so pages also keep a slow timer.
"""

import threading
import time
from asyncio import AbstractEventLoop
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any
from weakref import WeakValueDictionary

from streamlit import runtime
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState, get_script_run_ctx

from wom_core.classroom.rooms import student_actions
from wom_core.classroom.rooms.database import Database, UnavailableError
from wom_core.classroom.rooms.student_actions import Seat

_EVERY = 0.25  # seconds between looks at the database
_APART = 0.01  # seconds between two pages' runs, so that moves get their turn meanwhile


@dataclass
class Alarm:
    """It is set for as long as a session holds it."""

    db: Database
    seat: Seat | None  # as the page shows it; None if the page is waiting for the database
    deadline: float  # of a countdown
    wake: Callable[[float], None]  # after so many seconds

    def is_due(self, revisions: dict[str, int] | None) -> bool:
        """`revisions` is None while the database is away."""
        if self.seat is None or revisions is None:
            return (self.seat is None) != (revisions is None)
        is_changed = revisions.get(self.seat.code, inf) > self.seat.revision
        return is_changed or time.time() > self.deadline


_alarms, _lock = WeakValueDictionary[str, Alarm](), threading.Lock()  # by session
_is_watching = False


def can_wake() -> bool:
    return _session() is not None


def set_alarm(db: Database, seat: Seat | None) -> Alarm | None:
    """For the fragment that is running. It replaces the session's last one."""
    global _is_watching
    if not (session := _session()):
        return None
    left = seat and seat.round and seat.round.seconds_left
    wake = partial(_wake, session.id, session._event_loop, ThreadState.get().fragment_id or "")
    alarm = Alarm(db, seat, time.time() + left if left else inf, wake)
    with _lock:
        _alarms[session.id] = alarm
        if not _is_watching:
            _is_watching = True
            threading.Thread(target=_watch, name="rooms", daemon=True).start()
    return alarm


def _watch() -> None:
    global _is_watching
    try:
        while True:
            time.sleep(_EVERY)
            with _lock:
                if not _alarms:
                    _is_watching = False
                    return
            _ring_those_due()
    except BaseException:
        _is_watching = False  # the next alarm starts another thread
        raise


def _ring_those_due() -> None:
    with _lock:
        alarms = dict(_alarms)
    for db in {alarm.db for alarm in alarms.values()}:
        its = {session: alarm for session, alarm in alarms.items() if alarm.db is db}
        try:
            revisions = student_actions.revisions(db, {a.seat.code for a in its.values() if a.seat})
        except UnavailableError:
            revisions = None
        with _lock:  # a page that has run meanwhile has a new alarm, for the next look
            due = [
                s for s, alarm in its.items() if _alarms.get(s) is alarm and alarm.is_due(revisions)
            ]
            for place, session in enumerate(due):
                _alarms.pop(session).wake(place * _APART)


def _session(session_id: str = "") -> Any:
    """By default, the one that is running. None if it has no browser."""
    if not session_id and (visit := get_script_run_ctx()):
        session_id = visit.session_id
    sessions = getattr(runtime.get_instance(), "_session_mgr", None) if runtime.exists() else None
    active = sessions and sessions.get_active_session_info(session_id)
    return active.session if active else None


def _wake(session_id: str, loop: AbstractEventLoop, fragment: str, seconds: float) -> None:
    """Ask for what the browser's own timer would."""

    def run_again() -> None:
        if not (session := _session(session_id)):
            return  # a browser that reconnects runs its page anyway
        if session._scriptrunner:  # a request now could displace a tap that is waiting
            loop.call_later(0.05, run_again)
            return
        request = ClientState()
        request.CopyFrom(session._client_state)
        request.fragment_id, request.is_auto_rerun = fragment, True
        session.request_rerun(request)

    loop.call_soon_threadsafe(loop.call_later, seconds, run_again)
