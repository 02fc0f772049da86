import json
import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from benchmarks.live import settle
from tests.ui.browsing import answer, assert_fits_and_is_accessible, downloaded
from tests.ui.business.managing import takeaway
from tests.ui.business.test_plan import WEEKS
from tests.ui.driving import link_of
from wom_core.formats.business_file import dump_business

FIRST = (replace(WEEKS[0], requests=909),)
FILL = "for (let n = 2 ** 23; n >= 1; n /= 2) try { localStorage[n] = 'x'.repeat(n) } catch {}"
REFUSE = "Storage.prototype.setItem = function (key) { if (/^wom/.test(key)) throw Error() }"
CUT = """const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  window.line = this;
  if (!window.isCut) send.call(this, data);
}"""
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
    fill(page, "Requests, ", "905")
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


def link(business):
    return f"track?{urlencode(link_of(business))}"


def cell(page, name):
    return page.get_by_role("textbox", name=name)


def enter(page, date, requests):
    cell(page, f"Requests, {date}").fill(requests)
    cell(page, f"Requests, {date}").press("Enter")


def status(page):
    return page.locator(".wom-bar [role=status]")


@pytest.fixture
def tab(browser, site):
    """Opens tabs of one browser."""
    context, faults = browser.new_context(), []

    def opened(path):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(path if "://" in path else f"{site.url}/{path}")
        return page

    opened.context = context
    yield opened
    context.close()
    assert not faults


def test_two_tabs_an_old_link_and_an_old_file_keep_every_week(tab):
    one = tab(link(takeaway(WEEKS)))
    enter(one, "25 Jan", "905")
    expect(status(one)).to_contain_text("Saved on this device")
    assert re.search(r"/track\?business=\w{16}$", one.url)

    other = tab(link(takeaway(FIRST)))
    expect(other.get_by_text("differ on the week of 4 Jan")).to_be_visible()
    expect(cell(other, "Requests, 25 Jan")).to_have_value("905")
    other.get_by_role("button", name="Take the other").click()
    expect(cell(one, "Requests, 4 Jan")).to_have_value("909")

    one.get_by_role("button", name="Remove 25 Jan").dblclick()
    expect(cell(other, "Requests, 25 Jan")).to_have_value("")
    expect(cell(one, "Requests, 18 Jan")).to_have_value("990")
    one.get_by_role("button", name="Undo").click()
    expect(cell(other, "Requests, 25 Jan")).to_have_value("905")
    other.close()

    one.goto(one.url.split("?")[0])
    old = {
        "name": "a.json",
        "mimeType": "text/plain",
        "buffer": dump_business(takeaway(FIRST)).encode(),
    }
    one.locator("[type=file]").set_input_files(old)
    expect(one.get_by_text("all are kept")).to_be_visible()
    one.reload()
    expect(cell(one, "Requests, 25 Jan")).to_have_value("905")


def test_a_connection_that_is_cut_during_a_save_loses_nothing(tab):
    tab.context.add_init_script(CUT)
    page = tab(link(takeaway(WEEKS)))
    for date, come_back in (
        ("25 Jan", "isCut = false; line.close()"),
        ("1 Feb", "location.reload()"),
    ):
        expect(cell(page, f"Requests, {date}")).to_be_visible()
        page.evaluate("isCut = true")
        enter(page, date, "905")
        expect(status(page)).to_contain_text("waiting for the connection")
        page.evaluate(f"setTimeout(() => {{ {come_back} }})")
        expect(status(page)).to_contain_text(f"week of {date} 2027. Saved on this device")


@pytest.mark.parametrize(("script", "words"), [(FILL, "is full"), (REFUSE, "keeps nothing")])
def test_a_browser_that_does_not_keep_the_figures_asks_for_a_file(script, words, tab, tmp_path):
    page = tab("track")
    settle(page)
    page.evaluate(f"() => {{ {script} }}")
    file = {
        "name": "a.json",
        "mimeType": "text/plain",
        "buffer": dump_business(takeaway(WEEKS)).encode(),
    }
    page.locator("[type=file]").set_input_files(file)
    expect(page.get_by_text(words)).to_be_visible()
    enter(page, "25 Jan", "905")
    expect(status(page)).to_contain_text("25 Jan 2027. This browser has not kept it")
    settle(page)
    assert '"requests": 905' in downloaded(page, "Save a file now", tmp_path).read_text()


def test_what_the_last_release_kept_is_merged_shared_forgotten_and_brought_back(tab, open_page):
    page = tab("track")
    key = "wom_business:Luigi's|2027-01-04 00:00:00|960.0|24.0"
    for name, business in ((key, takeaway(WEEKS)), (f"{key}|x", takeaway(capacity=1500))):
        kept = {"name": "Luigi's", "note": "", "time": 1, "query": urlencode(link_of(business))}
        page.evaluate("([k, v]) => localStorage.setItem(k, v)", [name, json.dumps(kept)])
    page = tab(link(takeaway(WEEKS[:1])))
    expect(answer(page)).to_contain_text("990 asked")
    settle(page)
    press(page, "Share a link")
    shared = page.locator("code").inner_text()
    assert len(shared.split("#")[0]) < 80
    expect(answer(guest := open_page(shared, offline=False))).to_contain_text("990 asked")
    expect(guest).to_have_url(page.url)
    expect(open_page(page.url, offline=False).get_by_text("does not have the")).to_be_visible()

    page.keyboard.press("Escape")
    page.get_by_role("link", name="Set up").last.click()
    press(page, "Forget it")
    press(page, "Forget this business")
    expect(page.get_by_text("has forgotten Luigi's")).to_be_visible()
    assert page.evaluate("Object.keys(localStorage).filter(k => /^wom_b/.test(k))") == [f"{key}|x"]
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Continue with").first.click()
    expect(answer(page)).to_contain_text("990 asked")
