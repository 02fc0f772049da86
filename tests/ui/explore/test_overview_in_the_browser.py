from dataclasses import replace
from itertools import combinations
from urllib.parse import parse_qsl, urlsplit

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks import reference
from benchmarks.live import settle
from tests.ui.browsing import at, earned, exact, slider
from tests.ui.test_browser import go_to, link, profit
from wom_core.model.presets import AIRLINE, BEACH_CAFE, BISTRO, NOODLE_BAR, OPENING
from wom_core.paper.experiments import cycling_example

PARTS = ["answer", "cards", "paths", "curves", "keys"]
BOXES = "all => all.map(each => each.getBoundingClientRect().toJSON())"
# The size of each piece of text in the window.
TEXT_SIZES = """() => [...document.querySelectorAll('.stMain *')]
  .filter(e => [...e.childNodes].some(n => n.nodeType == 3 && n.data.trim()) && e.checkVisibility())
  .map(e => [parseFloat(getComputedStyle(e).fontSize), e.textContent])"""


def in_link(page, key):
    return dict(parse_qsl(urlsplit(page.url).query)).get(key)


@pytest.mark.parametrize(
    "query",
    [
        "",
        "?present=1&far=1",
        link(cycling_example(), fit="fitted-guessed-oneprice", prize="1", far="1"),
        link(AIRLINE, name="<b>An airline</b> " * 6),
        link(BEACH_CAFE),
    ],
    ids=["opening", "present", "notices", "large numbers", "season"],
)
def test_everything_is_on_one_screen_and_no_labels_touch(query, open_page):
    page, heights = open_page(query, 1280, 720), []
    for width, height in ((1280, 720), (1920, 1080)):
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_timeout(500)
        for part in PARTS:
            expect(page.locator(f".wom-{part}")).to_be_in_viewport(ratio=0.99)
        heights.append(page.locator(".wom-paths").bounding_box()["height"])
        assert page.locator(".wom-keys").bounding_box()["y"] > 0.88 * height
        for a, b in combinations(
            page.locator(".wom-paths .textpoint text:not([data-unformatted=L])").evaluate_all(
                BOXES
            ),
            2,
        ):
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert across < 0 or abs(a["top"] - b["top"]) > 0.75 * a["height"]  # a capital's height
    assert heights[1] > 1.4 * heights[0]


def test_the_picture_follows_the_mouse_and_only_release_reaches_the_server(browser, site):
    page, sent = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    page.goto(f"{site.url}/{link(BISTRO)}")
    settle(page)
    expect(page.get_by_role("slider", name="Word-of-mouth weight")).to_have_count(1)
    paths, start = page.locator(".wom-paths .scatterlayer").first, BISTRO.wom_weight
    before, proof = paths.inner_html(), page.locator("[data-text=proof]")
    expect(proof).to_contain_text("fragile")
    sent.clear()
    page.mouse.move(*at(page, "wom_weight", start))
    page.mouse.down()
    page.mouse.move(*at(page, "wom_weight", 0), steps=5)
    expect(proof).to_have_text("Proven best")
    expect(page.get_by_text("This plan is fragile").locator("visible=true")).to_have_count(0)
    page.mouse.move(*at(page, "wom_weight", 0.5), steps=5)
    expect(earned(page)).to_have_text(profit(replace(BISTRO, wom_weight=0.5)))
    page.wait_for_function(
        "old => document.querySelector('.scatterlayer').innerHTML != old", arg=before
    )
    assert not sent and in_link(page, "wom_weight") == str(start)
    page.mouse.up()
    page.wait_for_url("**wom_weight=0.5&**")
    settle(page)
    page.go_back()
    expect(exact(page, "wom_weight")).to_have_value(str(start))
    page.close()


def test_every_slider_is_live_and_the_curves_follow_the_last_one(open_page):
    page = open_page()
    page.get_by_text("More inputs").click()
    for name in ("capacity", "price", "initial_reputation"):
        before = {key: float(in_link(page, key)) for key in ("capacity", "price")}
        slider(page, name).hover()
        page.mouse.down()
        page.mouse.move(*at(page, name, 0.7), steps=3)
        expect(page.locator(".wom-screen[aria-busy=false]:not(.wom-behind)")).to_be_visible()
        expect(page.locator(".wom-input")).to_have_value(name)
        held = exact(page, name).input_value()
        expect(earned(page)).to_have_text(profit(replace(OPENING, **before | {name: float(held)})))
        page.mouse.up()
        page.wait_for_url(f"**{name}={held}&**")


# What is drawn, from the bottom up; and the same once Plotly has drawn that figure from nothing.
MOVED_AND_FRESH = """async () => {
  const moved = document.querySelector('.wom-paths .wom-plot');
  const fresh = document.body.appendChild(document.createElement('div'));
  const [data, layout] = JSON.parse(JSON.stringify([moved.data, moved.layout]));
  await Plotly.newPlot(fresh, data, layout);
  const drawn = box => [...box.querySelectorAll('.scatterlayer :is(path, text)')]
    .map(e => [...['d', 'transform', 'x'].map(name => e.getAttribute(name)), e.textContent])
    .filter(([d, , , text]) => text || (d && d != 'M0,0Z'));
  const both = [drawn(moved), drawn(fresh)];
  Plotly.purge(fresh);
  fresh.remove();
  return both;
}"""


def test_a_drag_leaves_nothing_behind_and_wipes_nothing_out(open_page):
    page = open_page("?you=1H-11L")
    for name in ("wom_weight", "price"):
        slider(page, name).hover()
        page.mouse.down()
        for share in (0.5, 0.38, 0.3, 0.2, 0.1, 0.09, 0.9, 0.75):
            page.mouse.move(*at(page, name, share))
            expect(page.locator(".wom-screen[aria-busy=false]:not(.wom-behind)")).to_be_visible()
            for _ in range(50):  # until the frame has been drawn
                moved, fresh = page.evaluate(MOVED_AND_FRESH)
                if moved == fresh:
                    break
                page.wait_for_timeout(100)
            assert moved == fresh and len(moved) > 50
        page.mouse.up()
        settle(page)


def test_the_arrow_keys_the_far_sighted_firm_and_a_better_capacity(open_page):
    page = open_page()
    page.get_by_label("Far-sighted firm").first.check()
    for _ in range(3):
        slider(page, "capacity").press("ArrowRight")
    page.wait_for_url("**capacity=215&**")
    page.reload()
    expect(earned(page)).to_have_text(profit(replace(OPENING, capacity=215)))
    expect(page.locator(".wom-far-words")).to_contain_text("ignores word of mouth")
    page.get_by_role("button", name="Try it").click()
    page.wait_for_url("**capacity=310&**")


@pytest.mark.parametrize("query", ["", "?present=1"])
def test_a_class_flips_periods_by_click_and_key_and_asks_for_a_hint(query, open_page):
    page = open_page(query)
    cells, yours = page.get_by_role("toolbar", name="Your plan"), page.locator("[data-text=you]")
    cells.get_by_role("button").nth(4).dblclick()
    cells.get_by_role("button").nth(1).click()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    earns = f"{reference.plan_profit(OPENING, 'LHH' + 'L' * 9):,.0f}"
    expect(yours).to_have_text(earns)
    page.get_by_role("button", name="Hint").click()
    expect(page.locator(".wom-prompt")).to_contain_text("gains most")
    page.reload()
    expect(yours).to_have_text(earns)


def test_on_a_phone_a_finger_drags_sideways_and_scrolls_upwards(open_page):
    page = open_page(link(NOODLE_BAR), width=390, height=844, has_touch=True, is_mobile=True)
    device = page.context.new_cdp_session(page)

    def touch(kind, *point):
        points = [dict(zip("xy", point, strict=True))] if point else []
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    page.locator(".wom-strip").evaluate("strip => strip.scrollIntoView({block: 'end'})")
    expect(page.locator(".wom-paths")).to_be_in_viewport(ratio=1)
    touch("touchStart", *at(page, "wom_weight", 0.9))
    for share in (0.7, 0.5):
        touch("touchMove", *at(page, "wom_weight", share))
    expect(earned(page)).to_have_text(profit(replace(NOODLE_BAR, wom_weight=0.5)))
    assert in_link(page, "wom_weight") == "0.9"
    touch("touchEnd")
    page.wait_for_url("**wom_weight=0.5&**")
    x, y = at(page, "price", 0.1)
    touch("touchStart", x, y)
    for rise in (20, 60, 120):
        touch("touchMove", x, y - rise)
    touch("touchEnd")
    settle(page)
    assert at(page, "price", 0.1)[1] < y - 50 and in_link(page, "price") == "14"
    expect(exact(page, "price")).to_have_value("14")


def test_a_sweep_plays_and_pause_keeps_the_value(open_page):
    page = open_page()
    page.get_by_role("button", name="Sweep").click()
    page.wait_for_function("+document.querySelector('[type=range]').value % 0.55 > 0.05")
    assert in_link(page, "wom_weight") == "0.55"
    page.get_by_role("button", name="Pause").click()
    page.wait_for_url(f"**wom_weight={exact(page, 'wom_weight').input_value()}&**")


def test_scrolling_changes_no_height_and_the_next_page_opens_at_its_top(open_page):
    page = open_page(width=1280, height=720)
    height = page.locator(".wom-paths").bounding_box()["height"]
    page.get_by_text("How to read this screen").click()
    page.get_by_text("The bands", exact=True).scroll_into_view_if_needed()
    page.set_viewport_size({"width": 1281, "height": 720})
    settle(page)
    assert page.locator(".wom-paths").bounding_box()["height"] == pytest.approx(height, abs=2)
    expect(page.locator("h1")).not_to_be_in_viewport()
    go_to(page, "Dashboard", "Stress test")
    expect(page.locator("h1")).to_be_in_viewport(ratio=0.9)


def test_an_iframes_address_has_sliders_and_no_menus(open_page):
    page = open_page(link(NOODLE_BAR, embed="true"), 1000, 720)
    for hidden in (
        page.get_by_test_id("stSidebar"),
        page.get_by_text("My business"),
        page.get_by_text("Present"),
    ):
        expect(hidden).to_be_hidden()
    slider(page, "wom_weight").press("Home")
    page.wait_for_url("**wom_weight=0&**")
    assert in_link(page, "embed") == "true"


@pytest.mark.parametrize(
    "path", ["?far=1&", "results?", "results?part=figures&", "what-if?", "lessons?", "states?"]
)
def test_present_has_large_type_and_no_sidebar(path, open_page):
    page = open_page(f"{path}present=1", 1920, 1080)
    for chart in page.locator(".wom-plot").all():
        expect(chart.locator("svg").first).to_be_visible()
    sizes = page.evaluate(TEXT_SIZES)
    assert len(sizes) > 5 and [words for size, words in sizes if size < 20] == []
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()


def test_each_chart_is_saved_as_an_image_on_white(open_page, tmp_path):
    page = open_page("?tab=profit", color_scheme="dark")
    expect(page.locator(".js-plotly-plot .js-line").first).to_be_attached()
    expect(page.locator(".wom-figure")).to_have_count(3)
    for figure in page.locator(".wom-figure").all():
        figure.hover()
        with page.expect_download() as download:
            figure.get_by_role("button", name="Save image").click()
        download.value.save_as(path := tmp_path / download.value.suggested_filename)
        image = Image.open(path).convert("RGBA")
        colours = {colour for _, colour in image.getcolors(10**6)}
        assert image.width > 1500 and image.getpixel((0, 0)) == (255, 255, 255, 255)
        assert {(35, 130, 210, 255), (222, 125, 0, 255)} <= colours


def test_present_goes_on_and_off_and_the_screen_works_after_another_page(open_page):
    page = open_page(width=1920, height=1080)
    for is_on, size in ((True, "23.22px"), (False, "15px")):
        page.get_by_text("Present", exact=True).click()
        expect(page.locator("html")).to_have_css("font-size", size)
        expect(page.get_by_test_id("stSidebar")).to_be_visible(visible=not is_on)
        expect(page.locator(".wom-keys")).to_be_in_viewport(ratio=0.99)
    go_to(page, "The paper", "Model")
    go_to(page, "Dashboard", "Overview")
    slider(page, "wom_weight").press("Home")
    page.wait_for_url("**wom_weight=0&**")
