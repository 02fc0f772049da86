"""However a visitor behaves on a slow connection, picture, inputs, link and a reload agree."""

import random
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks import reference
from benchmarks.live import settle
from tests.ui.browsing import at, earned, exact, slider
from tests.ui.test_browser import go_to
from wom_core import Scenario
from wom_core.formats.links import from_query
from wom_core.model.plans import expand
from wom_core.model.presets import OPENING
from wom_ui.kit.text import amount
from wom_ui.shell.sliders import MAIN

# Each message waits 200 ms, in each direction, and `inFlight` counts those that are waiting.
SLOW = """window.inFlight = 0;
const later = (act) => (inFlight++, setTimeout(() => (inFlight--, act()), 200));
const { send, addEventListener: listen } = WebSocket.prototype;
WebSocket.prototype.send = function (data) { later(() => send.call(this, data)); };
WebSocket.prototype.addEventListener = function (type, handle) {
  listen.call(this, type, type == "message" ? (event) => later(() => handle(event)) : handle);
};
Object.defineProperty(WebSocket.prototype, "onmessage", {
  set(handle) { this.addEventListener("message", handle); },
});
"""
PRESETS = [
    "Noodle bar (illustration)",
    "Busy bistro (illustration)",
    "New escape room (illustration)",
]


@pytest.fixture
def slow(browser, site):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.add_init_script(SLOW)
        page = context.new_page()
        page.goto(site.url)
        settle(page)
        yield page


def come_to_rest(page):
    quiet = 0
    while quiet < 5:
        page.wait_for_timeout(150)
        is_quiet = "!inFlight && document.querySelector('[data-test-script-state=notRunning]')"
        quiet = quiet + 1 if page.evaluate(f"!!({is_quiet})") else 0


def shown(page):
    return {name: float(exact(page, name).input_value()) for name in MAIN}


def assert_all_agree(page, wanted):
    """`wanted` has the values that the visitor set last."""
    come_to_rest(page)
    query = dict(parse_qsl(urlsplit(page.url).query))
    scenario = Scenario(**from_query(query)[0])
    plan = expand(query.get("you", "12L"), scenario.periods)
    assert wanted.items() <= vars(scenario).items()
    for is_reloaded in (False, True):
        if is_reloaded:
            page.reload()
        expect(earned(page)).to_have_text(amount(reference.enumerate_best(scenario)))
        expect(page.locator("[data-text=you]")).to_have_text(
            amount(reference.plan_profit(scenario, plan))
        )
        expect(page.locator(".wom-behind")).to_have_count(0)
        assert shown(page) == {name: getattr(scenario, name) for name in MAIN}


@pytest.mark.parametrize("seed", range(4))
def test_after_random_drags_keys_tabs_presets_and_back(seed, slow):
    page, chance = slow, random.Random(seed)
    for _ in range(2):
        wanted, start = {}, page.url
        for _ in range(9):
            name = chance.choice(MAIN)
            act = chance.choice(["drag", "keys", "keys", "flip", "tab", "preset", "back"])
            if act == "drag":
                page.mouse.move(*at(page, name, chance.uniform(0.3, 0.8)))
                page.mouse.down()
                page.mouse.move(*at(page, name, chance.uniform(0.3, 0.8)), steps=2)
                page.mouse.up()
            elif act == "keys":
                for key in chance.choices(["ArrowLeft", "ArrowRight"], k=3):
                    slider(page, name).press(key)
                    page.wait_for_timeout(chance.choice([0, 100, 300]))
            elif act == "flip":
                page.locator(".wom-cells button").nth(chance.randrange(12)).dispatch_event("click")
            elif act == "tab":
                page.get_by_text("How to read this screen").dispatch_event("click")
            elif act == "preset":
                page.locator(".wom-preset select").select_option(chance.choice(PRESETS))
            elif page.url != start:
                page.go_back()
            if act in ("preset", "back"):
                wanted = {}
            elif act in ("drag", "keys") and page.wait_for_timeout(20) is None:
                wanted[name] = shown(page)[name]
            page.wait_for_timeout(chance.choice([0, 50, 150, 450]))
        assert_all_agree(page, wanted)
        settle(page)


def test_a_quick_change_back_and_quick_tabs_change_nothing(slow):
    for gap in (0, 100, 250, 450):
        for key in ("ArrowLeft", "ArrowRight"):
            slider(slow, "wom_weight").press(key)
            slow.wait_for_timeout(gap)
    go_to(slow, "Dashboard", "States")
    expect(slow.get_by_role("tab", name="Step by step")).to_be_visible()
    for n in range(12):
        slow.get_by_role("tab").nth(n % 2).click()
        slow.wait_for_timeout(40 * n)
    go_to(slow, "Dashboard", "Overview")
    assert_all_agree(slow, vars(OPENING))
