"""From a slider to the new picture, in Chromium: in the sidebar, and under the curves."""

from statistics import median
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import Browser, Page

from benchmarks import draws
from benchmarks.live import TEXT_PAGE, WINDOW, chromium, server, settle
from benchmarks.measure import report
from wom_core import Scenario
from wom_core.formats.links import to_query
from wom_core.model.presets import OPENING
from wom_core.model.scenario_text import pack
from wom_core.paper.preset_menu import PRESETS

# Resolves with the milliseconds from the pointer's release to the frame after the one in which
# the first chart (or the heading, if there is no chart) shows something new.
_WATCH = """() => {
  const look = () => {
    const paths = document.querySelector('.wom-paths');
    if (paths) return paths.innerHTML + document.querySelector('.wom-cards').textContent;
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

# The same from the pointer's next move, on the first screen.
_WATCH_A_MOVE = _WATCH.replace("pointerup", "pointermove")


class Times(NamedTuple):
    page: float
    text_page: float

    @property
    def ratio(self) -> float:
        return self.page / self.text_page

    def __str__(self) -> str:
        return f"{self.page:.0f} ms against {self.text_page:.0f} ms"


def opened(browser: Browser, url: str, scenario: Scenario, pinned: bool) -> Page:
    page = browser.new_page(viewport=WINDOW)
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


def frames(browser: Browser, url: str, bare: str, scenario: Scenario) -> tuple[Times, int]:
    """A drag's frame against the text page's round trip, and the messages sent before release."""
    text_page, page = opened(browser, bare, scenario, False), browser.new_page(viewport=WINDOW)
    sent: list[object] = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    page.on("request", lambda request: sent.append(request))
    page.goto(f"{url}?{urlencode(to_query(vars(scenario)))}&drag=price")
    settle(page)
    page.wait_for_timeout(1000)
    box = page.locator(".wom-slider").bounding_box()
    assert box
    left, width, y = box["x"], box["width"], box["y"] + box["height"] / 2
    page.mouse.move(left + width / 2, y)
    sent.clear()
    page.mouse.down()
    times = []
    for share in (0.1, 0.3, 0.2, 0.4) * 3:
        page.evaluate(_WATCH_A_MOVE)
        page.mouse.move(left + share * width, y)
        times.append((page.evaluate("window.measured"), drag(text_page)))
    messages = len(sent)
    for each in (page, text_page):
        each.close()
    return Times(*map(median, zip(*times[1:], strict=True))), messages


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
    with server() as app, server(TEXT_PAGE) as bare, chromium() as browser:
        hard = draws.hard(1, 52, 2026)
        seasonal = draws.seasonal(hard, 2026)[0]
        for what, scenario in (("opening example", OPENING), ("seasonal N=52 draw", seasonal)):
            times, messages = frames(browser, app.url, bare.url, scenario)
            what = f"A drag's frame, {what}: over a text page"
            report(what, times.ratio, "x", most=0.4, note=str(times))
            report("  messages to the server before release", messages, "", most=0)
        for what, scenario, pinned in (
            ("opening example", OPENING, False),
            ("cycling example", PRESETS["Paper: cycling example"], False),
            ("hard N=52 draw", hard[0], False),
            ("seasonal N=52 draw", seasonal, False),
            ("with a baseline", OPENING, True),
        ):
            times = against(browser, app.url, bare.url, scenario, 9, pinned)
            what = f"Sidebar to chart, {what}: over a text page"
            report(what, times.ratio, "x", most=2.25, note=str(times))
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
