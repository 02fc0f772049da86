import json
import sys
from dataclasses import replace
from urllib.parse import parse_qsl, urlencode, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.live import ROOT, server, settle
from tests.ui.browsing import answer, assert_fits_and_is_accessible, downloaded, earned
from wom_core import solve
from wom_core.formats.links import to_query
from wom_core.model.presets import AIRLINE, CALL_CENTRE, OPENING
from wom_ui.shell.routes import HOME, MENU

PATHS = ["" if name == HOME else name for entries in MENU.values() for name, _, _ in entries]
FIRST_LINE = ".js-plotly-plot .scatterlayer .js-line"


def profit(scenario):
    return f"{solve(scenario).aware.profit:,.0f}"


def link(scenario, **more):
    return f"?{urlencode(to_query(vars(scenario)) | more)}"


def go_to(page, section, title):
    page.get_by_test_id("stHeader").get_by_text(section).locator("visible=true").first.click()
    page.get_by_role("menuitem", name=title).locator("visible=true").first.click()
    settle(page)


def test_a_slider_changes_the_chart_and_the_link_survives_everything(open_page):
    page = open_page()
    before = page.locator(".wom-paths .scatterlayer").first.inner_html()
    expect(page.locator("h1")).to_have_css("font-size", "22.5px")  # our style sheet is in force

    page.get_by_role("slider", name="Price (p)").press("ArrowRight")
    moved = replace(OPENING, price=20.2)
    expect(earned(page)).to_have_text(profit(moved))
    page.wait_for_url("**price=20.2&**")
    assert page.locator(".wom-paths .scatterlayer").first.inner_html() != before
    page.reload()
    expect(earned(page)).to_have_text(profit(moved))
    go_to(page, "Dashboard", "States")
    assert urlsplit(page.url).path == "/states"
    assert dict(parse_qsl(urlsplit(page.url).query)) == to_query(vars(moved)) | {"drag": "price"}
    expect(answer(open_page(page.url))).to_have_text(answer(page).inner_text())


def test_a_page_without_inputs_shows_no_empty_sidebar(open_page):
    page = open_page()
    go_to(page, "The paper", "Model")
    expect(page.get_by_test_id("stSidebar")).to_be_hidden()
    go_to(page, "Dashboard", "Overview")
    expect(page.get_by_role("slider", name="Price (p)")).to_be_attached()
    expect(page.get_by_test_id("stSidebar")).to_be_visible()


def test_on_a_phone_the_inputs_are_in_sight_below_the_menu(open_page):
    page = open_page(width=390)
    page.get_by_test_id("stExpandSidebarButton").click()
    expect(page.locator(".stSidebar [data-input=price]")).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Model").click()
    expect(page.get_by_test_id("stSidebarNav")).not_to_be_in_viewport()


def test_the_first_screen_points_to_my_business(open_page):
    page = open_page()
    expect(page.get_by_role("link", name="Plan my business")).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Plan my business").click()
    page.wait_for_url("**/data*")


def test_back_undoes_a_change(open_page):
    page = open_page()
    page.get_by_role("slider", name="Price (p)").press("ArrowRight")
    page.wait_for_url("**price=20.2&**")
    settle(page)
    page.go_back()
    expect(earned(page)).to_have_text(profit(OPENING))


def test_downloads_and_the_report_offline(open_page, tmp_path):
    name = "<script>document.title='x'</script>"
    page = open_page(link(AIRLINE, name=name))
    page.get_by_text("Save and share").click()
    assert json.loads(downloaded(page, "Save scenario", tmp_path).read_text())["price"] == 450
    page.get_by_test_id("stPopoverButton").click()
    table = pd.read_csv(downloaded(page, "Period table (CSV)", tmp_path))
    assert table.groupby("firm")["profit"].sum()["aware"] == pytest.approx(
        solve(AIRLINE).aware.profit
    )
    assert (
        len(pd.read_excel(downloaded(page, "Workbook", tmp_path), "Aware firm", engine="openpyxl"))
        == 12
    )
    report = open_page(downloaded(page, "This screen", tmp_path).as_uri(), offline=True)
    expect(report.locator("h1")).to_have_text(name)
    expect(report.locator(".js-plotly-plot")).to_have_count(3)
    report.get_by_role("slider", name="Word-of-mouth weight").press("Home")
    expect(earned(report)).to_have_text(profit(replace(AIRLINE, wom_weight=0)))
    expect(earned(open_page(report.locator("a").first.get_attribute("href")))).to_have_text(
        profit(AIRLINE)
    )


def test_a_study_can_be_cancelled_and_its_rows_downloaded(open_page, tmp_path):
    page = open_page("study")
    page.get_by_text("Full, as in the paper").click()
    settle(page)
    page.get_by_role("button", name="Run the study").click()
    page.get_by_role("button", name="Cancel").click()  # it stays for as long as the study runs
    expect(page.get_by_role("button", name="Cancel")).to_have_count(0)
    settle(page)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    assert len(pd.read_csv(downloaded(page, "All rows", tmp_path))) == 7200


def test_an_upload_is_fitted_and_no_other_visitor_sees_it(open_page):
    page = open_page("data")
    page.locator("input[type=file]").set_input_files(ROOT / "examples" / "simulated-history.csv")
    page.get_by_text("Periods, dates and numbers").click()
    settle(page)
    assert_fits_and_is_accessible(page)
    page.get_by_role("button", name="That is right").click()
    expect(answer(page)).to_contain_text("word of mouth and price move it")
    expect(answer(open_page(page.url, offline=False))).to_contain_text("A few figures")


@pytest.mark.parametrize("path", PATHS)
def test_a_cold_link_to_each_page_fits_and_is_accessible(path, open_page):
    page = open_page(path + link(CALL_CENTRE), height=1600)
    expect(answer(page)).to_be_visible()
    assert urlsplit(page.url).path == f"/{path}"
    assert_fits_and_is_accessible(page)
    page.set_viewport_size({"width": 390, "height": 1600})
    page.emulate_media(color_scheme="dark")
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    page.wait_for_function(
        "[...document.querySelectorAll('.wom-plot')].every(p => p.layout.width < 390)"
    )
    assert_fits_and_is_accessible(page)


def test_links_charts_and_health_under_a_base_path_that_ends_like_a_page(browser):
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "app.py",
        "--server.baseUrlPath=case-study",
    ]
    with (
        server(command) as app,
        browser.new_context(viewport={"width": 1366, "height": 768}) as own,
    ):
        page, home = own.new_page(), f"{app.url}/case-study"
        for root in (home, app.url):
            assert page.request.get(f"{root}/_stcore/health").text() == "ok"
        page.goto(f"{home}/?tab=profit")
        expect(page.locator(FIRST_LINE).first).to_be_attached()
        expect(page.get_by_role("tab", name="Profit")).to_have_attribute("aria-selected", "true")
        go_to(page, "Classroom", "Teach")
        page.get_by_text("By result code").click()
        address = page.locator("code", has_text="/play?").inner_text()
        assert address.startswith(f"{home}/play?")
        page.goto(address)
        expect(answer(page)).to_contain_text("Week 1 of 12")
        fetched = "performance.getEntriesByType('resource').map(entry => entry.transferSize)"
        assert sum(page.evaluate(fetched)) < 100_000  # plotly.js came from the browser's cache
