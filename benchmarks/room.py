"""A hundred students in one room, with the projector open and every page's timer firing.

It runs on SQLite, and on PostgreSQL through PgBouncer. To choose, name any of sqlite, pgbouncer and
postgres (without the pooler): python -m benchmarks.room postgres
"""

import asyncio
import random
import re
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack, ExitStack
from statistics import median, quantiles
from typing import NamedTuple

from benchmarks import postgres
from benchmarks.live import server
from benchmarks.measure import report
from benchmarks.visitor import Visitor
from wom_core.classroom.rooms import student_actions, teacher_actions
from wom_core.classroom.rooms.database import Database
from wom_core.classroom.stories import branch_of
from wom_core.model.presets import DEFAULT

STUDENTS, PAUSE, PERIODS = 100, 3.0, 12
DATABASES = ("sqlite", "pgbouncer")


class Screen:
    """A visitor whose timers fire, as a browser's do."""

    def __init__(self, visitor: Visitor, on_page: Callable[[str], object] = len) -> None:
        self.visitor, self._on_page, self._drawn = visitor, on_page, asyncio.Event()
        self.text = visitor.text
        self.tasks = [asyncio.create_task(job) for job in (self._listen(), self._tick())]

    async def _listen(self) -> None:
        while True:
            if await self.visitor.receive() and self.visitor.text:
                self.text, self.visitor.text = self.visitor.text, ""
                self._on_page(self.text)
                self._drawn.set()

    async def _tick(self) -> None:
        if self.visitor.timer:  # students do not all join at once
            await asyncio.sleep(random.uniform(0, self.visitor.timer[0]))
        while self.visitor.timer:
            await self.visitor.send({}, self.visitor.timer[1])
            await asyncio.sleep(self.visitor.timer[0])

    async def shows(self, words: str) -> None:
        async with asyncio.timeout(60):
            while words not in self.text:
                self._drawn.clear()
                await self._drawn.wait()


async def play(screen: Screen, seed: int, pause: float) -> tuple[str, list[float], list[float]]:
    """The plan, each move's seconds, and when each was acknowledged."""
    chance, plan, seconds, moments = random.Random(seed), "", [], []
    await screen.shows("Week 1 of")
    await asyncio.sleep(chance.uniform(0, pause))
    for period in range(1, PERIODS + 1):
        await asyncio.sleep(pause * chance.uniform(0.7, 1.3))
        level, start = chance.choice(["low", "high"]), time.perf_counter()
        await screen.visitor.send({f"Advertise {level}": True})
        await screen.shows(f"Week {period + 1} of" if period < PERIODS else "Done:")
        moments.append(time.perf_counter())
        seconds.append(moments[-1] - start)
        plan += level[0].upper()
    return plan, seconds, moments


class Lesson(NamedTuple):
    seconds: list[float]  # of every move
    lost: int  # games that differ from what was played
    lag: float  # the projector's longest
    following: dict[str, float]  # seconds from each of the teacher's steps to the last phone


async def lesson(url: str, db: Database, count: int, pause: float, whole: bool = False) -> Lesson:
    """A refused move would leave its phone on the same week, and so stop this with a timeout."""
    key = teacher_actions.open_room(db, branch_of("bistro", lambda: DEFAULT), False, "")
    code, shown = teacher_actions.room(db, key).code, dict[tuple[int, int], float]()
    following: dict[str, float] = {}

    def projected(page: str) -> None:
        for who, done in re.findall(r"<bdi>S(\d+)</bdi> <b>(\d+|✓)", page):
            for period in range(PERIODS if done == "✓" else int(done)):
                shown.setdefault((int(who), period), time.perf_counter())

    async def step(label: str, words: str) -> None:
        async with asyncio.timeout(60):  # the phones can be ahead of the projector
            while label not in teacher.visitor.fragments:
                await asyncio.sleep(0.05)
        start = time.perf_counter()
        await teacher.visitor.send({label: True})
        await asyncio.gather(*(screen.shows(words) for screen in screens))
        following[label] = time.perf_counter() - start

    async with AsyncExitStack() as stack:
        teacher = Screen(
            await stack.enter_async_context(Visitor(url, {"key": key}, "room")), projected
        )
        screens = []
        for n in range(count):
            student_actions.join(db, code, "", f"S{n}", token := student_actions.new_token(), "")
            screens.append(
                Screen(await stack.enter_async_context(Visitor(url, {"me": token}, "join")))
            )
        await asyncio.sleep(2 * whole)
        await step("Start round 1", "Week 1 of")
        if whole:
            await step("Close now", "is closed")
            await step("Reopen the round", "Week 1 of")
        played = await asyncio.gather(*(play(phone, n, pause) for n, phone in enumerate(screens)))
        await teacher.shows(f"{count} of {count}")
        if whole:
            await teacher.visitor.send({"Close now": True})
            await asyncio.sleep(4)
            await step("Reveal the answer", "You score")
        for screen in (teacher, *screens):
            assert not screen.visitor.errors
            for task in screen.tasks:
                task.cancel()
    stored = [game.plan for game in teacher_actions.games(db, key)[0].values()]
    lost = sum(mine != plan for mine, (plan, *_) in zip(stored, played, strict=True))
    lag = max(
        shown[n, t] - at for n, (*_, moments) in enumerate(played) for t, at in enumerate(moments)
    )
    return Lesson([each for _, seconds, _ in played for each in seconds], lost, lag, following)


async def run(name: str, url: str, db: Database) -> None:
    await lesson(url, db, 1, 0.05, whole=True)  # imports
    lone = median([each for _ in range(2) for each in (await lesson(url, db, 1, 0.5)).seconds])
    seconds, lost, lag, following = await lesson(url, db, STUDENTS, PAUSE, whole=True)
    p95 = quantiles(seconds, n=20)[-1]
    note = (
        f"{p95 * 1000:.0f} ms against {lone * 1000:.0f} ms; median {median(seconds) * 1000:.0f} ms"
    )
    report(f"{name}: a move's 95th percentile over a lone one", p95 / lone, "x", most=5, note=note)
    report("  games that lost a move", lost, "", most=0, note=f"in {len(seconds):,} moves")
    report("  the projector's longest lag", lag, " s", most=3)
    for label, took in following.items():
        report(f"  the last phone follows “{label}”", took, " s", most=3)


def main(names: Sequence[str] = DATABASES) -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        urls = {"sqlite": f"sqlite:///{folder}/rooms.db"}
        if set(names) - set(urls):
            try:
                urls["postgres"], urls["pgbouncer"] = stack.enter_context(postgres.servers())
            except postgres.NotInstalledError as error:
                print(f"Skipped on PostgreSQL. {error}")
        for name in filter(urls.__contains__, names):
            with server(database=urls[name]) as app:
                asyncio.run(run(name, app.url, Database(urls[name])))


if __name__ == "__main__":
    main(sys.argv[1:] or DATABASES)
