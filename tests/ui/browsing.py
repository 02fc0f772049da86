"""Reading a page in Chromium."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def answer(page):
    return page.locator(".st-key-answer, .wom-answer").first  # during a rerun, the old one lingers


def earned(page):
    """The aware firm's profit, on the first screen."""
    return page.locator("[data-text=aware]")


def downloaded(page, label, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def assert_fits_and_is_accessible(page):
    for chart in page.locator(".wom-plot").all():
        expect(chart.locator("svg").first).to_be_visible()
        assert chart.get_attribute("aria-label")
    main = page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
    page.wait_for_timeout(400)  # for elements to fade in
    found = Axe().run(
        page, "[data-testid=stMainBlockContainer], [data-testid=stSidebarUserContent]"
    )
    assert found.response["passes"]
    serious = [v for v in found.response["violations"] if v["impact"] in ("serious", "critical")]
    assert [(v["id"], [node["html"][:200] for node in v["nodes"]]) for v in serious] == []


def slider(page, name):
    return page.locator(f'[data-input="{name}"] [type=range]').locator("visible=true").last


def exact(page, name):
    return page.locator(f'[data-input="{name}"] .wom-exact').locator("visible=true").last


def at(page, name, share):
    """A point of a slider. Its thumb's centre stops half a thumb short of each end."""
    box = slider(page, name).bounding_box()
    thumb = box["height"] * 1.3 / 1.9
    return box["x"] + thumb / 2 + share * (box["width"] - thumb), box["y"] + box["height"] / 2
