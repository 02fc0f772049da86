"""From a slider or a flip to the new picture, in Chromium."""

from collections.abc import Callable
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
from wom_core.paper.examples import PRESETS

# Resolves with the milliseconds from the pointer's next event of a type to the frame after the one
# in which the first chart's drawing (or the heading, if there is no chart) has changed.
_WATCH = """type => {
  const part = document.querySelector('.scatterlayer') ? '.wom-plot .cartesianlayer' : 'h1';
  const look = () => [...document.querySelector(part)?.querySelectorAll('.js-line, .js-fill') ?? []]
    .map(path => path.getAttribute('d')).join() || document.querySelector(part)?.textContent;
  const before = look();
  window.measured = new Promise(resolve => addEventListener(type, () => {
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
_SHARES = (0.25, 0.4, 0.3, 0.45)  # of the price slider, for one value after another


class Times(NamedTuple):
    page: float
    text_page: float

    @property
    def ratio(self) -> float:
        return self.page / self.text_page

    def __str__(self) -> str:
        return f"{self.page:.0f} ms against {self.text_page:.0f} ms"


def opened(browser: Browser, url: str, scenario: Scenario) -> Page:
    page = browser.new_page(viewport=WINDOW)
    page.goto(f"{url}{'' if '?' in url else '?'}{urlencode(to_query(vars(scenario)))}")
    settle(page)
    page.wait_for_timeout(1000)
    return page


def on_the_slider(page: Page, share: float) -> tuple[float, float]:
    box = page.locator(".stSidebar [data-input=price] [type=range]").bounding_box()
    assert box
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


def until_drawn(page: Page, event: str, act: Callable[[], object]) -> float:
    page.evaluate(_WATCH, event)
    act()
    return page.evaluate("window.measured")


def release(page: Page, turn: int) -> float:
    """Drag the price to a new value. Returns the milliseconds from letting go."""
    page.mouse.move(*on_the_slider(page, _SHARES[turn % len(_SHARES)] + turn / 100))
    page.mouse.down()
    took = until_drawn(page, "pointerup", page.mouse.up)
    settle(page)
    return took


def move(page: Page, turn: int) -> float:
    """One move of a drag that goes on."""
    to = on_the_slider(page, _SHARES[turn % len(_SHARES)])
    return until_drawn(page, "pointermove", lambda: page.mouse.move(*to))


def flip(page: Page, turn: int) -> float:
    took = until_drawn(page, "pointerup", page.locator(".wom-cells button").nth(turn % 9).click)
    settle(page)
    return took


def against(page: Page, text_page: Page, act: Callable[[Page, int], float], turns: int) -> Times:
    """Medians for a page and for the text page, in turns, as the machine's speed drifts."""
    times = [(act(page, turn), release(text_page, turn)) for turn in range(turns + 1)]
    return Times(*map(median, zip(*times[1:], strict=True)))


def dragged(page: Page, text_page: Page) -> tuple[Times, int]:
    """A drag's frame, and the messages that are sent before its release."""
    sent: list[object] = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    page.reload()
    settle(page)
    page.mouse.move(*on_the_slider(page, 0.6))
    page.wait_for_timeout(500)
    settle(page)
    page.on("request", lambda request: sent.append(request))
    sent.clear()
    page.mouse.down()
    return against(page, text_page, move, 16), len(sent)


def main() -> None:
    with server() as app, server(TEXT_PAGE) as bare, chromium() as browser:

        def measured(what: str, times: Times, most: float) -> None:
            report(f"{what}: over a text page", times.ratio, "x", most=most, note=str(times))

        hard = draws.hard(1, 52, 2026)
        for what, scenario, most in (
            ("opening example", OPENING, 0.4),
            ("hard N=52 draw", hard[0], 0.6),
            ("seasonal N=52 draw", draws.seasonal(hard, 2026)[0], 0.6),
        ):
            page, text_page = (opened(browser, url, scenario) for url in (app.url, bare.url))
            with page, text_page:
                measured(f"A flip, {what}", against(page, text_page, flip, 15), 2.25)
                times, messages = dragged(page, text_page)
                measured(f"A drag's frame, {what}", times, most)
                report("  messages to the server before release", messages, "", most=0)
        slowest = []
        for scenario in (s for name, s in PRESETS.items() if name.startswith("Paper")):
            addresses = f"{app.url}/what-if?tab=one-input&", bare.url
            page, text_page = (opened(browser, url, scenario) for url in addresses)
            with page, text_page:
                slowest.append(against(page, text_page, release, 3))
        measured("What if, slowest preset", max(slowest, key=lambda times: times.ratio), 10)
