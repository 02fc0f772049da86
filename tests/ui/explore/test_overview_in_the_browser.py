from dataclasses import replace
from itertools import combinations
from urllib.parse import parse_qsl, urlsplit

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.live import settle
from tests.ui.browsing import answer, earned
from tests.ui.test_browser import go_to, link, profit
from wom_core.model.presets import AIRLINE, BEACH_CAFE, OPENING
from wom_core.paper.experiments import cycling_example

PARTS = ["answer", "cards", "paths", "curves", "slider", "key"]
BOXES = "all => all.map(each => each.getBoundingClientRect().toJSON())"
# The size of each piece of text in the window.
TEXT_SIZES = """() => [...document.querySelectorAll('.stMain *')]
  .filter(e => [...e.childNodes].some(n => n.nodeType == 3 && n.data.trim()) && e.checkVisibility())
  .map(e => [parseFloat(getComputedStyle(e).fontSize), e.textContent])"""


def in_link(page, key):
    return dict(parse_qsl(urlsplit(page.url).query)).get(key)


def value(page):
    return page.locator(".wom-value")


def at(page, share):
    """A point of the slider. Its thumb's centre stops half a thumb short of each end."""
    box = page.locator(".wom-slider").bounding_box()
    thumb = box["height"] * 1.4 / 2.2
    return box["x"] + thumb / 2 + share * (box["width"] - thumb), box["y"] + box["height"] / 2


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
        assert page.locator(".wom-key").bounding_box()["y"] > 0.88 * height
        for a, b in combinations(page.locator(".wom-label").evaluate_all(BOXES), 2):
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert across < 0 or abs(a["top"] - b["top"]) > 0.75 * a["height"]  # a capital's height
    assert heights[1] > 1.4 * heights[0]


def test_the_picture_follows_the_mouse_and_only_release_reaches_the_server(browser, site):
    page, sent = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    page.goto(site.url)
    settle(page)
    path, slider = page.locator(".wom-naive").get_attribute("d"), at(page, 0.9)
    sent.clear()
    page.mouse.move(*slider)
    page.mouse.down()
    page.mouse.move(*at(page, 0), steps=5)
    expect(answer(page)).to_contain_text("the naive firm earns just as much")
    expect(page.locator("[data-text=voi]")).to_have_text("0%")
    page.mouse.move(*at(page, 0.8), steps=5)
    expect(earned(page)).to_have_text(profit(replace(OPENING, wom_weight=0.8)))
    assert page.locator(".wom-naive").get_attribute("d") != path
    assert not sent and in_link(page, "wom_weight") == "0.9" and at(page, 0.9) == slider
    page.mouse.up()
    expect(page.locator(".st-key-wom_weight")).to_contain_text("0.8")
    settle(page)
    assert in_link(page, "wom_weight") == "0.8" and len(sent) == 1
    page.go_back()
    expect(value(page)).to_have_text("0.9")
    page.close()


def test_another_input_by_the_arrow_keys_and_the_far_sighted_firm(open_page):
    page = open_page()
    page.get_by_label("Input to drag").select_option("capacity")
    page.get_by_label("Show the far-sighted firm").check()
    expect(value(page)).to_have_text("360")
    settle(page)
    for _ in range(3):
        page.locator(".wom-slider").press("ArrowRight")
    expect(page.locator(".st-key-capacity")).to_contain_text("420")
    page.reload()
    expect(earned(page)).to_have_text(profit(replace(OPENING, capacity=420)))
    expect(value(page)).to_have_text("420")
    expect(page.locator(".wom-far_sighted")).to_be_attached()


def test_a_finger_drags_it_on_a_phone_with_the_paths_in_sight(open_page):
    page = open_page(width=390, height=844, has_touch=True)
    page.locator(".wom-slider").evaluate("slider => slider.scrollIntoView({block: 'end'})")
    expect(page.locator(".wom-paths")).to_be_in_viewport(ratio=1)
    device = page.context.new_cdp_session(page)
    for kind, share in (("touchStart", 0.9), ("touchMove", 0.7), ("touchMove", 0.5)):
        point = dict(zip("xy", at(page, share), strict=True))
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(value(page)).to_have_text("0.5")
    assert in_link(page, "wom_weight") == "0.9"
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_url("**wom_weight=0.5&**")


def test_play_sweeps_and_pause_keeps_the_value(open_page):
    page = open_page()
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("+document.querySelector('.wom-slider').value % 0.9 > 0.1")
    assert in_link(page, "wom_weight") == "0.9"
    page.get_by_role("button", name="Pause").click()
    page.wait_for_url(f"**wom_weight={value(page).inner_text()}&**")


@pytest.mark.parametrize("path", ["?far=1&", "paper?", "lessons?", "states?"])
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
        expect(page.locator(".wom-key")).to_be_in_viewport(ratio=0.99)
    go_to(page, "Dashboard", "Model")
    go_to(page, "Dashboard", "Overview")
    page.locator(".wom-slider").press("Home")
    page.wait_for_url("**wom_weight=0&**")
