import re
from dataclasses import replace
from datetime import date, datetime
from html import unescape
from io import BytesIO

import openpyxl
import pytest

from tests.test_compatibility import FOLLOWED
from tests.ui.business.managing import SYMBOLS, takeaway
from tests.ui.business.test_plan import KINDS, WEEKS
from wom_core import advise, track
from wom_core.business.answers import Measured
from wom_core.business.beliefs.from_answers import with_answers
from wom_core.business.record import Business
from wom_core.business.wording.plan_words import headline
from wom_core.model.presets import CLEANING, DEFAULT
from wom_ui.business.exports.downloads import file_name
from wom_ui.business.exports.report import report
from wom_ui.business.exports.workbook import workbook

BUSINESSES = {kind: takeaway(**changes, overheads=900) for kind, changes in KINDS.items()}
BUSINESSES |= {"format 3": FOLLOWED, "plain": Business(scenario=DEFAULT)}
BUSINESSES |= {"plain and flexible": Business(scenario=CLEANING)}
GUESSED = replace(
    takeaway().answers, capacity=None, turned_away=None, measured=Measured(capacity=1111)
)
BUSINESSES["a guessed capacity"] = with_answers(takeaway(), GUESSED)


def contents(business):
    return business, advise(business), track(business) if business.actuals else None, "http://x"


def calculated(book, sheet, cell):
    """A small spreadsheet engine, for the few kinds of formula that the workbook has."""
    value = book[sheet][cell].value
    if book[sheet][cell].data_type != "f":
        return value

    def total(found):
        cells = [own for row in book[sheet][found[1]] for own in row]
        return repr(sum(calculated(book, sheet, own.coordinate) for own in cells))

    def reference(found):
        return f"({calculated(book, found[1] or sheet, found[2])!r})"

    value = re.sub(r"SUM\((.+?)\)", total, value[1:].replace("$", ""))
    return eval(re.sub(r"(?:'?([A-Z][a-z ]+)'?!)?([A-Z]\d+)", reference, value))


@pytest.mark.parametrize("kind", BUSINESSES)
def test_the_report_and_the_workbook_have_the_one_plan_and_its_profit(kind):
    business, advice, *_ = own = contents(BUSINESSES[kind])
    page = unescape(re.sub("<.+?>|\u2060", "", report(*own).split("<main>")[1]))
    assert headline(advice).replace("**", "") in page and f"{date.today():%B %Y}" in page
    assert "What was assumed" in page and not re.search(SYMBOLS, page)
    data = workbook(*own)
    book, stored = (openpyxl.load_workbook(BytesIO(data), data_only=only) for only in (False, True))
    rows = {cell.value: f"B{cell.row}" for cell in book["Summary"]["A"]}
    assert "1,111" not in page and book["Plan"]["C2"].value != 1111
    if kind == "no costs":
        assert "Expected profit" not in rows and "Bad case" not in page
        return
    assert business.terms.about(advice.expected_profit) in page
    for label, profit in (
        ("Expected profit", advice.expected_profit),
        ("Gain", advice.expected_profit - advice.current_profit),
    ):
        assert calculated(book, "Summary", rows[label]) == pytest.approx(profit, abs=0.01)
        assert stored["Summary"][rows[label]].value == pytest.approx(profit, abs=0.01)
    if business.actuals:
        earned = own[2].scoreboard["earned"].iloc[-1]
        assert calculated(book, "Summary", rows["Earned so far"]) == pytest.approx(earned)


def test_the_workbooks_formulas_follow_a_cost_and_its_money_has_the_currencys_decimals():
    own = contents(takeaway(WEEKS, currency="KWD"))
    book = openpyxl.load_workbook(BytesIO(workbook(*own)))
    assert book["Plan"]["A2"].value == datetime(2027, 1, 25)
    assert book["Plan"]["H2"].number_format == "#,##0.000"
    assert calculated(book, "Tracked", "M4") == 14.5 * (850 + 940) - 2 * (7000 + 150)
    book["Costs"]["B4"] = 100
    assert calculated(book, "Tracked", "M4") == 14.5 * (850 + 940) - 2 * (7000 + 150)
    assert calculated(book, "Plan", "M28") == pytest.approx(own[1].expected_profit - 2600)


def test_a_name_stays_text_and_names_the_file():
    name = "=<script>{{7*7}} Café d'Or/.."
    own = contents(takeaway(name=name))
    assert "<script" not in (page := report(*own)) and name in unescape(page)
    cell = openpyxl.load_workbook(BytesIO(workbook(*own)))["Summary"]["B2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert file_name(own[0], ".html") == f"script-7-7-café-dor-{date.today()}.html"
