"""A first and a second visit in Chromium, and forty visitors who arrive together."""

import asyncio
import random
import time
from statistics import median, quantiles
from typing import NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext

from benchmarks.live import chromium, server, settle
from benchmarks.measure import report
from benchmarks.visitor import Visitor
from wom_core.model.presets import DEFAULT

VISITS, ARRIVALS, WITHIN = 9, 40, 10.0
_CONNECTIONS = 6  # as a browser opens to one host

# Notes the first frame in which each is on the page.
_WATCH = """
window.seen = {};
const look = () => {
  if (document.querySelector('.st-key-answer p')) seen.sentence ??= performance.now();
  if (document.querySelector('.js-plotly-plot .js-line')) seen.chart ??= performance.now();
  if (!seen.chart) requestAnimationFrame(look);
};
look();
"""
_FETCHED = """['navigation', 'resource'].flatMap(kind => performance.getEntriesByType(kind))
  .map(entry => [entry.name, entry.transferSize])"""


class Visit(NamedTuple):
    sentence: float  # milliseconds
    chart: float
    fetched: dict[str, int]  # bytes by address
    streamed: int  # bytes over the websocket


def visit(context: BrowserContext, url: str) -> Visit:
    page, frames = context.new_page(), list[int]()
    page.add_init_script(f"performance.setResourceTimingBufferSize(1000); {_WATCH}")
    page.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda data: frames.append(len(data))),
    )
    page.goto(url)
    page.wait_for_function("seen.chart", polling=200)
    settle(page)
    seen, fetched = page.evaluate("seen"), dict(page.evaluate(_FETCHED))
    page.close()
    return Visit(seen["sentence"], seen["chart"], fetched, sum(frames))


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
    async with Visitor(url, DEFAULT) as visitor:
        assert "Advertise" in visitor.text and not visitor.errors
        return time.perf_counter() - start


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


def main() -> None:
    with server() as app:
        with chromium() as browser:
            firsts = []
            for _ in range(VISITS + 1):
                context = browser.new_context(viewport={"width": 1366, "height": 768})
                firsts.append(visit(context, app.url))
                again = visit(context, app.url)
                context.close()
        first = firsts[-1]
        sentence = median(each.sentence for each in firsts[1:])
        chart = median(each.chart for each in firsts[1:])
        note = f"{chart:.0f} ms against {sentence:.0f} ms"
        ratio = median(each.chart / each.sentence for each in firsts[1:])
        report(
            "First visit: the chart's time over the first sentence's",
            ratio,
            "x",
            most=1.5,
            note=note,
        )
        report("  transferred", (sum(first.fetched.values()) + first.streamed) / 1000, " KB")
        report(
            "Second visit: transferred",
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
