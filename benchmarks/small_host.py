"""The app in Community Cloud's least memory: every page, a crowd, and heavy jobs beside it."""

import asyncio
import os
from contextlib import suppress
from unittest.mock import patch

import psutil

from benchmarks import draws, load
from benchmarks.live import Server, server
from benchmarks.measure import report
from benchmarks.visitor import Visitor
from wom_core import solve
from wom_ui.shell import host, routes

MEMORY_MB, VISITORS = 690, 40


def _megabytes(app: Server) -> float:
    """As a container counts them: what processes share is counted once."""
    parent, total = psutil.Process(app.pid), 0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.Error):
            memory = process.memory_info()
            total += memory.rss if process == parent else memory.rss - memory.shared
    return total / 2**20


async def visit(url: str, query: dict[str, str], page: str, *then: dict[str, object]) -> None:
    async with Visitor(url, query, page) as visitor:
        for changes in then:
            await visitor.rerun(changes)
    load.errors.extend(visitor.errors)


async def search(url: str) -> None:
    hard = draws.hard(40, 520, 2026)
    await load.search(
        url, [next(s for s in hard if not solve(s, effort="quick").proven_optimal)], []
    )


async def run(app: Server) -> None:
    sizes: list[float] = []

    async def watch() -> None:
        while True:
            sizes.append(_megabytes(app))
            await asyncio.sleep(0.05)

    watching = asyncio.create_task(watch())
    for page in routes.TITLES:
        await visit(app.url, {}, page)
    report("After every page", sizes[-1], " MB")
    study = {"Size": "Full, as in the paper", "Run the study": True}
    await asyncio.gather(
        visit(app.url, {"part": "study"}, "results", study),
        search(app.url),
        *(load.slide(app.url, seed, 8, load.PAUSE) for seed in range(VISITORS)),
    )
    watching.cancel()
    report("40 visitors, a full study and an N=520 search", max(sizes), " MB", most=MEMORY_MB)
    report("Errors", len(load.errors), "", most=0, note=" ".join(load.errors[:1]))


def main() -> None:
    with patch.dict(os.environ, {host.SETTING: str(MEMORY_MB)}), server() as app:
        asyncio.run(run(app))
