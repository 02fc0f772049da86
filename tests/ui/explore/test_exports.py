from html import unescape
from io import BytesIO

import openpyxl
import pytest

from tests.test_compatibility import WHOLE
from wom_core import __version__, simple_rule, solve
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.record import Business
from wom_core.model.presets import CLEANING, DEFAULT
from wom_ui.explore.exports.report import report
from wom_ui.explore.exports.workbook import workbook


@pytest.mark.parametrize("scenario", [DEFAULT, CLEANING])
def test_the_report_has_its_parts_and_keeps_a_name_as_text(scenario):
    result = solve(scenario)
    name = "<script>alert(1)</script>{{7*7}}"
    business = Business(scenario=scenario, name=name, uncertainty=Uncertainty.of(0.01))
    html = report(business, result, 'http://x/?a="b')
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
    book = openpyxl.load_workbook(BytesIO(workbook(business, result, "http://x")))
    assert (book["Summary"]["B2"].value, book["Summary"]["B2"].data_type) == (name, "s")
    assert dict(book["Summary"].values)["The rule"].startswith(str(simple_rule(DEFAULT)))
    assert dict(book["Inputs"].values)["Price (p)"] == 18
    headings, *rows = book["Aware firm"].values
    assert sum(row[headings.index("Profit")] for row in rows) == pytest.approx(result.aware.profit)


def test_the_report_and_the_workbook_carry_the_whole_business():
    contents = WHOLE, solve(WHOLE.scenario), "http://x"
    book = openpyxl.load_workbook(BytesIO(workbook(*contents)))
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    for text in (unescape(report(*contents)), cells):
        for part in (
            *("Café & co", "EUR", "one week", "4 January 2027", "Today: requests", "±10%", "-0.5"),
            *("failed its forecast check", "an assumption", "Baseline", "0.74 0.75 0.76"),
        ):
            assert part in text
