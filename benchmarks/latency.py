"""From letting go of a slider to the new picture, in Chromium."""

import sys
from statistics import median
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import Browser, Page

from benchmarks import draws
from benchmarks.live import chromium, server, settle
from benchmarks.measure import report
from wom_core import Scenario
from wom_core.formats.links import to_query
from wom_core.model.presets import DEFAULT
from wom_core.model.scenario_text import pack
from wom_core.paper.preset_menu import PRESETS

# Resolves with the milliseconds from the pointer's release to the frame after the one in which
# the first chart (or the heading, if there is no chart) shows something new.
_WATCH = """() => {
  const look = () => {
    const plot = document.querySelector('.js-plotly-plot');
    if (!plot) return window.wantsChart ? null : document.querySelector('h1').textContent;
    return plot.querySelector('.js-line') ? JSON.stringify(plot.data) : null;
  };
  window.wantsChart = !!document.querySelector('.js-plotly-plot');
  const before = look();
  window.measured = new Promise(resolve => addEventListener('pointerup', () => {
    const start = performance.now();
    const check = () => {
      const now = look();
      if (now && now !== before) requestAnimationFrame(() => resolve(performance.now() - start));
      else if (performance.now() - start > 10000) resolve(10000);
      else requestAnimationFrame(check);
    };
    check();
  }, {once: true, capture: true}));
}"""


class Times(NamedTuple):
    page: float
    text_page: float

    @property
    def ratio(self) -> float:
        return self.page / self.text_page

    def __str__(self) -> str:
        return f"{self.page:.0f} ms against {self.text_page:.0f} ms"


def opened(browser: Browser, url: str, scenario: Scenario, pinned: bool) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    baseline = {"baseline": pack(scenario)} if pinned else {}
    page.goto(f"{url}?{urlencode(to_query(vars(scenario)) | baseline)}")
    settle(page)
    page.wait_for_timeout(1000)
    return page


def drag(page: Page) -> float:
    """Drag the price slider to a new value. Returns the milliseconds from letting go."""
    thumb = page.locator(".st-key-price [data-testid=stSliderThumbValue]").locator("..")
    box = thumb.bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 1, y)
    page.evaluate(_WATCH)
    page.mouse.up()
    took = page.evaluate("window.measured")
    settle(page)
    return took


def against(
    browser: Browser, url: str, bare: str, scenario: Scenario, drags: int, pinned: bool = False
) -> Times:
    """Medians for a page and for the text page, in turns, as the machine's speed drifts."""
    pages = [opened(browser, address, scenario, pinned) for address in (url, bare)]
    times = [[drag(page) for page in pages] for _ in range(drags + 1)]
    for page in pages:
        page.close()
    return Times(*map(median, zip(*times[1:], strict=True)))


def main() -> None:
    yardstick = [sys.executable, "-m", "streamlit", "run", "benchmarks/text_page.py"]
    with server() as app, server(yardstick) as bare, chromium() as browser:
        hard = draws.hard(1, 52, 2026)
        for what, scenario, most, pinned in (
            ("the opening scenario", DEFAULT, 2, False),
            ("the cycling example", PRESETS["Paper: cycling example"], 2, False),
            ("a hard N=52 draw", hard[0], 2, False),
            ("that with a 30 % season", draws.seasonal(hard, 2026)[0], 2.5, False),
            ("the opening one with a baseline", DEFAULT, 2.5, True),
            ("the hard draw with a baseline", hard[0], 2.5, True),
        ):
            times = against(browser, app.url, bare.url, scenario, 15, pinned)
            report(f"Plan, {what}: over a text page", times.ratio, "x", most=most, note=str(times))
        sensitivity = [
            against(browser, f"{app.url}/sensitivity", bare.url, scenario, 3)
            for name, scenario in PRESETS.items()
            if name.startswith("Paper")
        ]
        times = max(sensitivity, key=lambda each: each.ratio)
        report(
            "Sensitivity, slowest preset: over a text page",
            times.ratio,
            "x",
            most=10,
            note=str(times),
        )
