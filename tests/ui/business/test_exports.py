from dataclasses import replace
from datetime import datetime
from html import unescape
from io import BytesIO

import openpyxl
import pytest

from tests.test_compatibility import FOLLOWED, WHOLE
from wom_core import __version__, solve
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.record import Business
from wom_core.model.presets import CLEANING, DEFAULT
from wom_ui.business.exports.downloads import contents_of
from wom_ui.business.exports.report import report
from wom_ui.business.exports.workbook import workbook


@pytest.mark.parametrize("scenario", [DEFAULT, CLEANING])
def test_the_report_has_its_parts_and_keeps_a_name_as_text(scenario):
    result = solve(scenario)
    name = "<script>alert(1)</script>{{7*7}}"
    business = Business(scenario=scenario, name=name, uncertainty=Uncertainty.of(0.01))
    html = report(contents_of(business, 'http://x/?a="b'))
    assert "<script>alert" not in html and "&lt;script&gt;alert(1)&lt;/script&gt;{{7*7}}" in html
    for part in (
        f"{result.aware.profit:,.0f}",
        "Feedback rule",
        "Market size",
        __version__,
        "a=&#34;b",
    ):
        assert part in html


@pytest.mark.parametrize("name", ["=1+1", "<script>", "@SUM(A1)"])
def test_the_workbook_keeps_a_name_as_text_and_numbers_as_numbers(name):
    result = solve(DEFAULT)
    business = Business(scenario=DEFAULT, name=f"{name}\x07\uffff")
    book = openpyxl.load_workbook(BytesIO(workbook(contents_of(business, "http://x"))))
    assert (book["Summary"]["B2"].value, book["Summary"]["B2"].data_type) == (name, "s")
    assert dict(book["Inputs"].values)["Price (p)"] == 18
    headings, *rows = book["Aware firm"].values
    assert sum(row[headings.index("Profit")] for row in rows) == pytest.approx(result.aware.profit)


def test_the_report_and_the_workbook_carry_the_whole_business():
    contents = contents_of(WHOLE, "http://x")
    book = openpyxl.load_workbook(BytesIO(workbook(contents)))
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    for text in (unescape(report(contents)), cells):
        for part in (
            *("Café & co", "EUR", "one week", "4 January 2027", "Today: requests", "±10%", "-0.5"),
            *("failed its forecast check", "an assumption", "Baseline", "0.74 0.75 0.76"),
        ):
            assert part in text


def test_both_open_with_the_advice_its_options_schedule_risks_and_assumptions():
    contents = contents_of(FOLLOWED, "http://x")
    first_page = unescape(report(contents)).split("</article>")[0]
    book = openpyxl.load_workbook(BytesIO(workbook(contents)))
    assert book.sheetnames[:3] == ["Advice", "Options", "Schedule"]
    cells = " ".join(
        str(cell) for sheet in book.worksheets[:3] for row in sheet.values for cell in row
    )
    for text in (first_page, cells):
        for part in (
            "than carrying on",
            "=Dearer",
            "€21",
            "1 time in 20",
            "failed its forecast check",
        ):
            assert part in text
    assert (book["Options"]["D1"].value, book["Options"]["D1"].data_type) == ("=Dearer", "s")
    _, *rows = book["Schedule"].values
    assert rows[5][0] == datetime(2027, 1, 11)
    assert sum(row[-1] for row in rows) == pytest.approx(contents.advice.expected_profit)


def test_where_nobody_buys_both_say_so():
    contents = contents_of(Business(scenario=replace(DEFAULT, price=45)), "http://x")
    assert "price is too high" in report(contents).split("</article>")[0]
    assert (
        "price is too high"
        in openpyxl.load_workbook(BytesIO(workbook(contents)))["Advice"]["B3"].value
    )
