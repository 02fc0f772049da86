"""A class on one server. It runs on loopback, for a fixed number of reruns."""

import asyncio
import random
from collections.abc import Coroutine
from statistics import median, quantiles
from typing import Any

from benchmarks import draws
from benchmarks.live import Server, server
from benchmarks.measure import megabytes, report
from benchmarks.visitor import Visitor
from wom_core import Scenario, solve
from wom_core.model.presets import DEFAULT
from wom_core.model.scenario import changed
from wom_ui.kit.text import amount

VISITORS, CHANGES, PAUSE, CROWDS = 40, 12, 5.0, 4
RERUNS, ROUNDS = 5000, 10

seen: list[tuple[Scenario, str]] = []  # what was asked, and the page that came back
errors: list[str] = []
frame_times: list[float] = []  # from asking for the first screen's frames to having them


async def slide(url: str, seed: int, changes: int, pause: float, page: str = "") -> list[float]:
    """A visitor with a market of their own, who moves the price to values never seen before."""
    chance, times = random.Random(seed), []
    scenario = changed(DEFAULT, {"market_size": 1800 + seed})
    await asyncio.sleep(chance.uniform(0, pause))
    async with Visitor(url, scenario, page) as visitor:
        for _ in range(changes):
            await asyncio.sleep(pause * chance.uniform(0.8, 1.2))
            price = round(chance.uniform(12, 24), 4)
            times.append(await visitor.edit("price", price))
            if not page:
                seen.append((changed(scenario, {"price": price}), visitor.text))
                frame_times.append(await visitor.frames())
    errors.extend(visitor.errors)
    return times


async def study(url: str, done: list[str]) -> None:
    async with Visitor(url, {"part": "study"}, "results") as visitor:
        for seed in range(1, 50):  # a new seed each time, or the cache would answer
            await visitor.rerun(
                {"Size": "Full, as in the paper", "Seed": seed, "Run the study": True}
            )
            assert "120,000 instances" in visitor.text and not visitor.errors
            done.append("study")


async def search(url: str, scenarios: list[Scenario], done: list[str]) -> None:
    for scenario in scenarios:
        async with Visitor(url, scenario) as visitor:
            await visitor.rerun({"Search further": True})
            assert not visitor.errors
            done.append("search")


async def crowd(url: str, first_seed: int, *heavy: Coroutine[Any, Any, None]) -> list[float]:
    """The seconds of each rerun."""
    jobs = [asyncio.create_task(job) for job in heavy]
    seeds = range(first_seed, first_seed + VISITORS)
    times = await asyncio.gather(*(slide(url, seed, CHANGES, PAUSE) for seed in seeds))
    for job in jobs:
        if job.done():
            job.result()
            raise RuntimeError("A heavy visitor ran out of work before the others had finished.")
        job.cancel()
    await asyncio.gather(*jobs, return_exceptions=True)
    return [seconds for each in times for seconds in each]


def slow_end(times: list[float]) -> float:
    """The 95th percentile."""
    return quantiles(times, n=20)[-1]


async def endurance(app: Server) -> list[float]:
    """Megabytes after each round. Visitors come and go, and some use pages that fill the cache."""
    pages, sizes = ["", "", "", "states", "stress"], []
    for turn in range(ROUNDS):
        each = RERUNS // ROUNDS // len(pages)
        seeds = range(1000 + turn * len(pages), 2000)
        await asyncio.gather(
            *(slide(app.url, s, each, 0, p) for s, p in zip(seeds, pages, strict=False))
        )
        sizes.append(megabytes(app.pid))
    return sizes


async def run(app: Server) -> None:
    hard = [s for s in draws.hard(40, 520, 2026) if not solve(s, effort="quick").proven_optimal]
    await slide(app.url, 0, 5, 0)  # imports
    alone, crowds = [], []
    for turn in range(1, CROWDS + 1):  # in turns, as the machine's speed drifts
        await asyncio.sleep(10)  # until the server no longer counts as busy
        alone += await slide(app.url, turn, 20, 0.5)
        if turn == 1:
            lone_frames = median(frame_times[-20:])
        del frame_times[-20:]
        crowds.append(await crowd(app.url, 100 * turn))
    lone, p95 = median(alone), slow_end([seconds for each in crowds for seconds in each])
    each = ", ".join(f"{slow_end(times) / lone:.1f}" for times in crowds)
    note = f"{p95 * 1000:.0f} ms against {lone * 1000:.0f} ms; by crowd {each}"
    report("40 visitors: 95th percentile over a lone median", p95 / lone, "x", most=5, note=note)
    p95 = slow_end(frame_times)
    note = f"{p95 * 1000:.0f} ms against {lone_frames * 1000:.0f} ms"
    report("  the same for the frames that follow", p95 / lone_frames, "x", note=note)

    done: list[str] = []
    p95 = slow_end(await crowd(app.url, 600, study(app.url, done), search(app.url, hard, done)))
    note = (
        f"{p95 * 1000:.0f} ms; {done.count('study')} studies, {done.count('search')} searches done"
    )
    report("The same beside a full study and an N=520 search", p95 / lone, "x", most=10, note=note)

    sizes = await endurance(app)
    note = " ".join(f"{size:.0f}" for size in sizes)
    report("Memory over 5,000 reruns", max(sizes), " MB", most=1000, note=note)
    report("  its growth over the last 1,500", 100 * (sizes[-1] / sizes[-4] - 1), " %", most=5)
    wrong = sum(amount(abs(solve(s).aware.profit)) not in text for s, text in seen)
    report("Pages with another's result", wrong, "", most=0, note=f"of {len(seen):,}")
    report("Errors", len(errors), "", most=0)


def main() -> None:
    with server() as app:
        asyncio.run(run(app))
