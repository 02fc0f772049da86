"""From letting go of a slider to the new picture, in Chromium."""

import sys
from statistics import median
from urllib.parse import urlencode

from playwright.sync_api import Page

from benchmarks import draws
from benchmarks.live import chromium, server, settle
from benchmarks.measure import report
from wom_core import Scenario
from wom_core.files.links import to_query
from wom_core.presets import DEFAULT, PRESETS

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


def milliseconds(page: Page, url: str, scenario: Scenario, moves: int) -> float:
    """The median over drags of the price slider, each to a value not seen before."""
    page.goto(f"{url}?{urlencode(to_query(vars(scenario)))}")
    settle(page)
    page.wait_for_timeout(500)
    times = []
    for _ in range(moves + 1):
        box = (
            page.locator(".st-key-price [data-testid=stSliderThumbValue]")
            .locator("..")
            .bounding_box()
        )
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 1, y)
        page.evaluate(_WATCH)
        page.mouse.up()
        times.append(page.evaluate("window.measured"))
        settle(page)
    return median(times[1:])


def main() -> None:
    yardstick = [sys.executable, "-m", "streamlit", "run", "benchmarks/text_page.py"]
    with server() as app, server(yardstick) as bare, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        base = milliseconds(page, bare.url, DEFAULT, 15)
        for what, scenario in (
            ("the opening scenario", DEFAULT),
            ("the cycling example", PRESETS["Paper: cycling example"]),
            ("a hard N=52 draw", draws.hard(1, 52, 2026)[0]),
        ):
            took = milliseconds(page, app.url, scenario, 15)
            note = f"{took:.0f} ms against {base:.0f} ms"
            report(f"Plan, {what}: over a text page", took / base, "x", most=2.5, note=note)
        took, name = max(
            (milliseconds(page, f"{app.url}/sensitivity", scenario, 3), name)
            for name, scenario in PRESETS.items()
            if name.startswith("Paper")
        )
        note = f"{took:.0f} ms; {name}"
        report(
            "Sensitivity, slowest preset: over a text page", took / base, "x", most=10, note=note
        )
