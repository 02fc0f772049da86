import io
import zipfile
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest

from wom_core.business.history.read import read as read_file
from wom_core.business.history.read_options import Choices

DEMAND = [950 + 37 * n for n in range(14)]
SERVED = [min(count, 1200) for count in DEMAND]
SPEND = [1000.5 + 100 * n for n in range(14)]
WEEKS = [date(2023, 11, 6) + timedelta(weeks=n) for n in range(14)]
MONTHS = [d.date() for d in pd.date_range("2023-06-01", periods=14, freq="MS")]


def read(data, chosen=None, **options):
    columns = {role: (name,) if name else () for role, name in (chosen or {}).items()}
    data = data.encode() if isinstance(data, str) else data
    reading = read_file(data, Choices(columns=columns, **options))
    if reading.problem:
        raise reading.problem
    return reading.history


def text(
    periods=range(1, 15), number=str, sep=",", head=("period", "demand", "served", "ad spend")
):
    rows = zip(periods, *(map(number, column) for column in (DEMAND, SERVED, SPEND)), strict=True)
    return "".join(sep.join(map(str, row)) + "\n" for row in [head, *rows])


def newest_first(table):
    head, *rows = table.splitlines()
    return "\n".join([head, *reversed(rows)])


def european(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


def workbook(rows, cover=False):
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.create_sheet("Data") if cover else book.active
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def assert_clean(history):
    assert history.demand.tolist() == DEMAND
    assert history.served.tolist() == pytest.approx(SERVED)
    assert (history.ad_level * history.full_spend).tolist() == pytest.approx(SPEND)


CELLS = [
    ["Report"],
    [],
    ["Date", "Orders", "Delivered", "Spend"],
    *zip(WEEKS, DEMAND, SERVED, SPEND, strict=True),
]
SAME = {
    "clean": text(),
    "byte-order mark": text().encode("utf-8-sig"),
    "UTF-16 with tabs": text(sep="\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac lines": text().replace("\n", "\r"),
    "code page": text(number=lambda v: f"{european(v)}\xa0€", sep=";").encode("cp1252"),
    "Turkish code page": ("Şube raporu ğı\n" + text()).encode("cp1254"),
    "semicolons": "sep=;\n" + text(number=european, sep=";"),
    "thousands": text(number=lambda v: f'"${v:,}"'),
    "spaced thousands": text(number=lambda v: f"{v:,}".replace(",", "\u202f")),
    "Swiss": text(number=lambda v: f"CHF {v:,}".replace(",", "'")),
    "headings": text(head=(" WEEK ", "Incoming Calls", "answeredCalls", "Marketing_Spend (EUR)")),
    "title, gaps, total": "Weekly orders,,,\n\n"
    + text().replace("\n5,", "\n,,,\n5,")
    + "Total,1,2,3\nSource: till",
    "unlabelled total": text() + f",{sum(DEMAND)},{sum(SERVED)},{sum(SPEND)}",
    "fenced": f"```\n{text()}```",
    "unfilled periods": text() + "15,,,\n16,,,",
    "workbook": workbook([*CELLS, ["TOTAL", "=SUM(B4:B17)"]]),
    "second sheet": workbook(CELLS, cover=True),
}


@pytest.mark.parametrize("name", SAME)
def test_files_as_people_save_them(name):
    assert_clean(read(SAME[name]))


@pytest.mark.parametrize("flip", [str, newest_first])
@pytest.mark.parametrize(
    ("dates", "spelling"),
    [
        *(
            (WEEKS, s)
            for s in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%Y%m%d")
        ),
        *(
            (WEEKS, s)
            for s in ("%B %d, %Y", "%a %d %b %Y", "%Y-%m-%dT00:00:00Z", "%G-W%V", "Week %V")
        ),
        *(
            (MONTHS, s)
            for s in ("%Y-%m", "%b %Y", "%b-%y", "%m/%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y%m")
        ),
        (list(pd.bdate_range("2024-02-01", periods=14)), "%d/%m/%Y"),
        (list(pd.date_range("2024-02-20", periods=14)), "%m/%d/%y %H:%M"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_dates_in_the_usual_spellings(dates, spelling, flip):
    assert_clean(read(flip(text([day.strftime(spelling) for day in dates], sep=";"))))


def test_year_and_month_in_columns_of_their_own():
    labels = [f"{day.year},{day:%B}" for day in MONTHS]
    assert_clean(read(newest_first(text(labels, head=("Year,Month", "demand", "served", "spend")))))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Abandoned calls", [d - s for d, s in zip(DEMAND, SERVED, strict=True)]),
        ("Capacity", [1200] * 14),
        ("fill_rate", [s / d for d, s in zip(DEMAND, SERVED, strict=True)]),
        ("Answer Rate", [f"{100 * s / d}%" for d, s in zip(DEMAND, SERVED, strict=True)]),
        ("Served (%)", [100 * s / d for d, s in zip(DEMAND, SERVED, strict=True)]),
    ],
)
def test_other_ways_to_give_service(heading, cells):
    table = pd.DataFrame(
        {"Offered": DEMAND, heading: cells, "Waiting time": "0:01", "Spend": SPEND}
    )
    assert_clean(read(table.to_csv(index=False)))


def test_columns_and_the_spend_scale_can_be_set():
    odd = text(head=("n", "Anfragen", "Bedient", "Werbung"))
    history = read(
        odd, {"demand": "anfragen", "served": "Bedient", "ad_spend": "Werbung"}, full_spend=5000
    )
    assert_clean(history)
    assert history.ad_level[0] == 1000.5 / 5000
    assert read(text(), {"ad_spend": None}).ad_level is None


def test_an_ambiguous_number_is_asked_about():
    unclear = text(number=lambda v: european(int(v)), sep=";")
    with pytest.raises(ValueError, match=r"Row 4, column 'demand': '1\.024' could have"):
        read(unclear)
    assert read(unclear, decimal=",").demand.tolist() == DEMAND


def test_another_columns_decimals_do_not_turn_thousands_into_a_small_number():
    rows = "".join(f"{european(count)};{n}.5%\n" for n, count in enumerate(DEMAND))
    with pytest.raises(ValueError, match="thousands separator"):
        read(f"demand;lost\n{rows}")


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 201 * 2**20)
    return file.getvalue()


BAD = {
    "Row 2, column 'served': '951' is above the demand": text().replace("950,950", "950,951"),
    "Row 3, column 'demand': '-987' is negative": text().replace("2,987", "2,-987"),
    r"Row 3, column 'demand': '\(987\)' is negative": text().replace("2,987", "2,(987)"),
    "Row 3, column 'demand': '1.2k' is not a number": text().replace("2,987", "2,1.2k"),
    "Most periods have no figures: 14 to 98": text([*range(1, 14), 99]),
    "Row 9, column 'period': '1' repeats the period of row 2": text([*range(1, 8)] * 2),
    "Row 4, column 'period': 'soon' cannot be read": text([1, 2, "soon", *range(4, 15)]),
    "There are 4 periods with figures": "\n".join(text().splitlines()[:5]),
    "Row 2 has a value": text(number=european),
    "No heading says which column is demand": text(head=("a", "b", "c", "d")),
    r"could be 'demand' or 'demand \(2\)'": text(head=("period", "demand", "served", "demand")),
    "holds data, not headings": text().split("\n", 1)[1],
    "No table was found": "hello",
    "has 10,001 periods": "demand,served\n" + "2,1\n" * 10_001,
    "more than 200,000 rows": "demand,served\n" + "2,1\n" * 200_100,
    "larger than 25 MB": "x" * (25 * 2**20 + 1),
    "unpacks to more than 200 MB": bomb(),
    "is damaged": SAME["workbook"][:900],
    "not a workbook": b"\xd0\xcf\x11\xe0" + bytes(99),
    "never closed": 'demand,served\n"' + "1,1\n" * 50_000,
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_names_the_place_and_the_cause(message):
    with pytest.raises(ValueError, match=message):
        read(BAD[message])
