import json
import re
from urllib.parse import urlencode

from playwright.sync_api import expect

from benchmarks.live import settle
from tests.ui.browsing import answer, assert_fits_and_is_accessible, downloaded
from tests.ui.business.managing import takeaway
from tests.ui.business.test_plan import WEEKS
from tests.ui.driving import link_of

FIGURES = {
    "Name": "<b>Luigi's",
    "Customers served in a week": "920",
    "Turned away in a week": "40",
    "Most you can serve": "1400",
    "Price for one customer": "24",
    "Cost of serving one": "9,50",
    "Staff and space in a week": "7000",
    "Ad spend in a week": "150",
}


def fill(page, label, value):
    box = page.get_by_role("textbox", name=label)
    box.fill(value)
    box.press("Enter")
    settle(page)


def press(page, label):
    page.get_by_role("button", name=label).first.click()
    settle(page)


def test_on_a_phone_from_set_up_to_the_report_and_back_the_next_week(open_page, site, tmp_path):
    page = open_page("data", 390, offline=False)
    for label, value in FIGURES.items():
        fill(page, label, value)
    assert_fits_and_is_accessible(page)
    press(page, "See the plan")
    expect(answer(page)).to_contain_text("nine times in ten")
    assert_fits_and_is_accessible(page)
    press(page, "Follow and track")
    fill(page, "Requests", "905")
    expect(answer(page)).to_contain_text("905 asked")

    page.goto(site.url)
    press(page, "Continue with <b>Luigi's")
    expect(answer(page)).to_contain_text("905 asked")
    settle(page)
    assert_fits_and_is_accessible(page)
    for table in page.locator("[data-testid=stTable] table").all():
        assert table.bounding_box()["width"] < 370
    press(page, "Download")
    saved = json.loads(downloaded(page, "Save my business", tmp_path).read_text())
    assert [week["requests"] for week in saved["actuals"]] == [905]
    file = downloaded(page, "Report", tmp_path)
    assert re.fullmatch(r"b-luigis-[\d-]{10}-plan.html", file.name)
    report = open_page(file.as_uri(), offline=True)
    expect(page.get_by_text(report.locator(".answer").inner_text())).to_be_attached()
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", report.pdf(format=paper))) == 1


def test_an_old_link_does_not_replace_newer_figures_and_the_device_can_forget(open_page, site):
    page = open_page(f"track?{urlencode(link_of(takeaway(WEEKS)))}", offline=False)
    page.goto(f"{site.url}/track?{urlencode(link_of(takeaway()))}")
    expect(page.get_by_text("This device has another version")).to_be_visible()
    settle(page)
    fill(page, "Requests", "905")
    page.goto(f"{site.url}/decide")
    expect(page.locator(".wom-kept small")).to_contain_text(["1 week tracked", "3 weeks tracked"])

    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Forget")
    press(page, "Continue with")
    expect(answer(page)).to_contain_text("990 asked")
    page.get_by_role("link", name="Set up").last.click()
    press(page, "Forget it")
    press(page, "Forget this business")
    expect(answer(page)).to_contain_text("A few figures")
    assert "Luigi" not in page.url
    assert page.evaluate("JSON.stringify(localStorage)").count("Luigi") == 0
