"""A first and a second visit in Chromium, and forty visitors who arrive together."""

import asyncio
import random
import time
from statistics import median, quantiles
from typing import NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext

from benchmarks.live import TEXT_PAGE, WINDOW, chromium, server, settle
from benchmarks.measure import report
from benchmarks.visitor import Visitor
from wom_core.model.presets import OPENING

VISITS, ARRIVALS, WITHIN = 7, 40, 10.0
_FIRST_CHART = 1.8  # its time over that of the text page
_CONNECTIONS = 6  # as a browser opens to one host

# Notes the first frame in which each is on the page.
_WATCH = """
window.seen = {};
const look = () => {
  if (document.querySelector('h1')) seen.title ??= performance.now();
  if (document.querySelector('.wom-paths .js-line')) seen.chart ??= performance.now();
  if (document.querySelector('.wom-curves .js-line')) seen.curves ??= performance.now();
  if (!seen.curves) requestAnimationFrame(look);
};
look();
"""
_FETCHED = """['navigation', 'resource'].flatMap(kind => performance.getEntriesByType(kind))
  .map(entry => [entry.name, entry.transferSize])"""


class Visit(NamedTuple):
    seen: dict[str, float]  # milliseconds until the title, the chart and the curves
    fetched: dict[str, int]  # bytes by address
    streamed: int  # bytes over the websocket


def visit(context: BrowserContext, url: str, last: str = "curves") -> Visit:
    page, frames = context.new_page(), list[int]()
    page.add_init_script(f"performance.setResourceTimingBufferSize(1000); {_WATCH}")
    page.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda data: frames.append(len(data))),
    )
    page.goto(url)
    page.wait_for_function(f"seen.{last}", polling=200)
    settle(page)
    seen, fetched = page.evaluate("seen"), dict(page.evaluate(_FETCHED))
    page.close()
    return Visit(seen, fetched, sum(frames))


async def fetch(host: str, port: int, paths: list[str]) -> None:
    """Take from `paths` until none is left, over one connection."""
    reader, writer = await asyncio.open_connection(host, port)
    while paths:
        request = (
            f"GET {paths.pop(0)} HTTP/1.1\r\nHost: {host}:{port}\r\nAccept-Encoding: gzip\r\n\r\n"
        )
        writer.write(request.encode())
        head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
        assert head.startswith("http/1.1 200"), head
        if "content-length:" in head:
            await reader.readexactly(int(head.split("content-length:")[1].split()[0]))
        else:
            while size := int(await reader.readline(), 16):
                await reader.readexactly(size + 2)
            await reader.readline()
    writer.close()


async def arrive(url: str, paths: list[str], delay: float = 0) -> float:
    """Seconds to fetch all that Chromium fetched, and then to get the page's contents."""
    await asyncio.sleep(delay)
    start, address, left = time.perf_counter(), urlsplit(url), list(paths)
    await asyncio.gather(
        *(fetch("127.0.0.1", address.port or 80, left) for _ in range(_CONNECTIONS))
    )
    async with Visitor(url, OPENING) as visitor:
        took = time.perf_counter() - start
        await visitor.frames()
        assert "Advertise" in visitor.text and not visitor.errors
        return took


async def arrivals(url: str, paths: list[str]) -> tuple[float, float]:
    """A lone arrival's median, and the 95th percentile over three crowds."""
    lone, crowded = [], []
    for seed in range(3):
        chance = random.Random(seed)
        lone += [await arrive(url, paths, 0.3) for _ in range(5)]
        crowded += await asyncio.gather(
            *(arrive(url, paths, chance.uniform(0, WITHIN)) for _ in range(ARRIVALS))
        )
    return median(lone), quantiles(crowded, n=20)[-1]


def compare(what: str, part: str, pairs: list[tuple[Visit, Visit]]) -> None:
    """The time until a part shows, over the time until the text page shows."""
    times = [(ours.seen[part], plain.seen["title"]) for ours, plain in pairs]
    note = "{:.0f} ms against {:.0f} ms".format(*map(median, zip(*times, strict=True)))
    ratio, most = median(a / b for a, b in times), _FIRST_CHART if part == "chart" else None
    report(f"{what}, over a text page", ratio, "x", most=most, note=note)


def main() -> None:
    with server() as app:
        with server(TEXT_PAGE) as bare, chromium() as browser:
            firsts, seconds = [], []
            for _ in range(VISITS + 1):
                ours, plain = (browser.new_context(viewport=WINDOW) for _ in range(2))
                firsts.append((visit(ours, app.url), visit(plain, bare.url, "title")))
                seconds.append((visit(ours, app.url), visit(plain, bare.url, "title")))
                for context in (ours, plain):
                    context.close()
        first, again = firsts[-1][0], seconds[-1][0]
        compare("First visit: the chart", "chart", firsts[1:])
        compare("  the curves", "curves", firsts[1:])
        report("  transferred", (sum(first.fetched.values()) + first.streamed) / 1000, " KB")
        compare("Second visit: the chart", "chart", seconds[1:])
        report(
            "  transferred",
            (sum(again.fetched.values()) + again.streamed) / 1000,
            " KB",
            most=100,
        )
        paths = [
            name.removeprefix(app.url) or "/" for name in first.fetched if name.startswith(app.url)
        ]
        lone, p95 = asyncio.run(arrivals(app.url, paths))
        note = f"{1000 * p95:.0f} ms against {1000 * lone:.0f} ms; {len(paths)} files each"
        report(
            "40 arrivals in 10 s: 95th percentile over a lone one",
            p95 / lone,
            "x",
            most=5,
            note=note,
        )
