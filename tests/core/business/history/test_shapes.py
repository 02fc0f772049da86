"""Other files of the kinds that the cases stand for: columns, time, shape and workbooks."""

import io
import zipfile
from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from babel.dates import format_date

from tests.core.business.history.test_spellings import read, workbook
from wom_core.business.history.read import read as reading_of
from wom_core.business.history.read_options import Choices

RANDOM = np.random.default_rng(0)
DEMAND = RANDOM.integers(400, 900, 30)
SERVED = np.minimum(DEMAND, RANDOM.integers(450, 800, 30))
LOST, SPEND = DEMAND - SERVED, RANDOM.integers(10, 90, 30) * 20
WEEKS = pd.date_range("2024-01-01", periods=30, freq="7D")
MONTHS = pd.date_range("2021-07-01", periods=30, freq="MS")
FISCAL = [day.year - (day.month < 7) for day in MONTHS]
BASE = {"date": WEEKS, "demand": DEMAND, "served": SERVED, "spend": SPEND}


def csv(columns=None, without="", order=slice(None)):
    kept = {name: own for name, own in BASE.items() if name not in without.split()}
    return pd.DataFrame((columns or {}) | kept).iloc[order].to_csv(index=False)


def assert_same(history):
    assert history.demand.tolist() == DEMAND.tolist()
    assert history.served == pytest.approx(SERVED, abs=0.5)
    assert history.ad_level * history.full_spend == pytest.approx(SPEND)


COLUMNS = {
    "ids first": ({"Order no": range(7000, 7030), "Request ID": range(30)}, ""),
    "look-alikes": (
        {"Orders last year": DEMAND[::-1], "Outbound calls": LOST, "Orders": DEMAND},
        "demand",
    ),
    "a part of demand": ({"Phone orders": LOST, "Total orders": DEMAND}, "demand"),
    "answered in time": ({"Answered <20s": SERVED // 2, "Answered": SERVED}, "served"),
    "sales in money": ({"Sales": 18 * SERVED, "Missed": LOST}, "served"),
    "backed by the lost": ({"Accepted": DEMAND - 1, "Delivered": SERVED, "Lost": LOST}, "served"),
    "a fraction as lost": ({"Abandoned": LOST / DEMAND}, "served"),
    "per cent without a sign": ({"Abandoned": (100 * LOST / DEMAND).round(2)}, "served"),
    "a loss rate in per cent": ({"% lost": 100 * LOST / DEMAND}, "served"),
    "lost left empty for none": ({"Lost": [n or "" for n in LOST]}, "served"),
    "channels": (
        {"TV": SPEND / 2, "Radio": SPEND / 4, "Google": SPEND / 4, "Google clicks": LOST},
        "spend",
    ),
    "a total by any name": ({"Ads": SPEND, "TV spend": SPEND - 100, "Print spend": 100}, "spend"),
    "other spending": (
        {"Food spend": DEMAND, "Avg spend per head": 31.5, "Ad spend": SPEND},
        "spend",
    ),
    "a budget beside the spend": ({"Marketing budget": 2000, "Marketing spend": SPEND}, "spend"),
    "running totals": ({"demand": DEMAND.cumsum(), "served": SERVED.cumsum()}, "demand served"),
    "spend to date": ({"Spend YTD": np.r_[SPEND[:20].cumsum(), SPEND[20:].cumsum()]}, "spend"),
    "a subtotal": (
        {
            "Google": SPEND / 4,
            "Meta": SPEND / 4 - 5,
            "Digital spend": SPEND / 2 - 5,
            "Radio": SPEND / 2 + 5,
        },
        "spend",
    ),
    "not spend": ({"Search volume": DEMAND, "Marketing emails": LOST, "Promo": LOST % 2}, ""),
    "money is no count": (
        {"Lost revenue": LOST // 2, "Served (£)": LOST, "Capacity": SERVED},
        "served",
    ),
    "a total and its parts": ({"Served online": SERVED // 3, "Total served": SERVED}, "served"),
    "running totals beside": (
        {"Orders to date": DEMAND.cumsum(), "Orders": DEMAND, "Spend to date": SPEND.cumsum()},
        "demand",
    ),
    "one site": ({"Store": "Harbour"}, ""),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_columns_are_judged_by_their_values_too(name):
    assert_same(read(csv(*COLUMNS[name])))


@pytest.mark.parametrize(
    ("columns", "without"),
    [
        ({"Web orders": DEMAND, "Phone orders": DEMAND + 9}, "demand"),
        ({"Accepted": SERVED - 9, "Delivered": SERVED}, "served"),
        ({"List price": 20, "Net price": 18}, ""),
        ({"Marketing": SPEND + LOST, "Radio spend": SPEND}, "spend"),
    ],
)
def test_rival_columns_are_both_named(columns, without):
    with pytest.raises(ValueError, match=".*".join(columns)):
        read(csv(columns, without))


def test_a_column_that_counts_only_a_part_is_not_taken_unasked():
    with pytest.raises(ValueError, match="'Answered within 30s' seems to count only a part"):
        read(csv({"Answered within 30s": SERVED}, "served"))


SPANS = [f"{year}/{year % 100 + 1}" for year in FISCAL]
TIMES = {
    "packed": {"when": MONTHS.strftime("%Y%m")},
    "month ends": {"x": MONTHS + pd.offsets.MonthEnd()},
    "year first, short": {"x": MONTHS.strftime("%y-%m-%d")},
    "fiscal, in one cell": {"x": [f"{m:%b} {y}" for m, y in zip(MONTHS, SPANS, strict=True)]},
    "fiscal, month numbers": {"Year": SPANS, "Month": MONTHS.month},
    "fiscal, by its start": {"Year": FISCAL, "Month": MONTHS.strftime("%B")},
    "fiscal, by its end": {
        "FY": [f"FY{y % 100 + 1}" for y in FISCAL],
        "Month": MONTHS.strftime("%b"),
    },
    "fiscal, short": {"Year": [span[2:] for span in SPANS], "Month": MONTHS.strftime("%b")},
    "seconds since 1970": {"ts": MONTHS.astype("datetime64[s]").astype(int)},
    "three columns": {"Year": MONTHS.year, "Month": MONTHS.month, "Day": 1},
    "serial numbers": {"Date": (MONTHS - pd.Timestamp("1899-12-30")).days},
    **{
        f"{language} {spelling}": {"x": [format_date(day, spelling, language) for day in MONTHS]}
        for language in ("de", "fr", "es", "it", "pt", "nl", "pl", "sv", "tr")
        for spelling in ("LLLL y", "LLL-yy", "EEE d MMM y")
    },
}


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)], ids=["up", "down"])
@pytest.mark.parametrize("name", TIMES)
def test_months_however_they_are_written(name, order):
    history = read(csv(TIMES[name], "date", order))
    assert_same(history)
    assert history.labels == list(MONTHS.strftime("%Y-%m"))


def test_a_shuffled_fiscal_year_is_asked_about():
    shuffled = csv({"Year": SPANS, "Month": MONTHS.strftime("%b")}, "date", RANDOM.permutation(30))
    with pytest.raises(ValueError, match="in which month"):
        read(shuffled)
    assert_same(read(shuffled, year_starts=7))


HOURS = pd.date_range("2024-03-04 18:00", periods=30, freq="h")


@pytest.mark.parametrize(
    ("columns", "unit"),
    [
        ({"x": HOURS.strftime("%m/%d/%Y %I:%M %p")}, "hour"),
        ({"Day": HOURS.strftime("%d.%m.%Y"), "From": HOURS.strftime("%H:%M")}, "hour"),
        ({"x": [f"{d:%d %b %Y} - {d + timedelta(6):%d %b %Y}" for d in WEEKS]}, "week"),
        ({"Week": (WEEKS + timedelta(weeks=40)).strftime("%G%V")}, "week"),
        ({"x": pd.date_range("2024-12-20", periods=30).strftime("%d %b")}, "day"),
        ({"x": [f"FY{19 + n // 4} Q{n % 4 + 1}" for n in range(30)]}, "quarter"),
        ({"Year": [f"{y}-{(y + 1) % 100:02}" for y in range(1990, 2020)]}, "year"),
        ({"x": pd.date_range("2024-01-01", periods=30, freq="14D")}, None),
        ({"t": range(30)}, None),
        ({"Weeks ago": range(29, -1, -1)}, None),
    ],
)
def test_other_periods(columns, unit):
    history = read(csv(columns, "date", slice(None, None, -1)))
    assert_same(history)
    assert history.unit == unit


@pytest.mark.parametrize("cells", [("", "", 0), (0, 0, 0), ("closed", "n/a", ""), None])
def test_a_gap_is_bridged_and_never_sets_the_low_ad_level(cells):
    table = pd.DataFrame(BASE).astype(object)
    if cells:
        table.iloc[9, 1:] = cells
    history = read((table if cells else table.drop(9)).to_csv(index=False))
    assert np.flatnonzero(~history.known).tolist() == [9] and "2024-03-04" in history.notes[0]
    assert history.ad_level[history.used].min() * history.full_spend == pytest.approx(SPEND.min())


def test_ranges_and_the_last_stretch():
    faulty = csv().replace(f"2024-01-08,{DEMAND[1]}", "2024-01-08,-5")
    with pytest.raises(ValueError, match="ignore the period '2024-01-08'"):
        read(faulty)
    assert read(faulty + "2024-07-29,,,\n", last=20).demand.tolist() == DEMAND[-20:].tolist()
    history = read(
        faulty, ignore=("2024-01-08",), leave_out=("2024-02..2024-03-05", "2024-07-15..")
    )
    assert np.flatnonzero(~history.used).tolist() == [1, 5, 6, 7, 8, 9, 28, 29]
    spelled = csv({"date": WEEKS.strftime("%d/%m/%Y")}, "date")
    assert read(spelled, leave_out=("15/01/2024",)).left_out.argmax() == 2


def test_periods_add_up_to_longer_ones():
    days = pd.date_range("2024-01-05", periods=103)  # from a Friday to a Tuesday
    table = pd.DataFrame({"date": days, "demand": 100, "served": 90, "price": 4}).drop(20)
    weeks = read(table.to_csv(index=False), per="week")
    assert weeks.labels[0] == "2024-01-08" and weeks.demand == pytest.approx([700] * 14)
    assert weeks.price[0] == pytest.approx(4) and "missing days: 2024-01-22" in weeks.notes[1]
    undated = read(table.drop(columns="date").to_csv(index=False), per="week", unit="day")
    assert undated.served.tolist() == [630] * 14
    year = pd.DataFrame({"date": pd.date_range("2024-01-01", periods=53, freq="7D"), "demand": 70})
    months = read(year.to_csv(index=False), per="month", all_served=True)
    assert months.demand[:3] == pytest.approx([310, 290, 310])


def test_opening_hours_are_the_only_periods_and_add_up_by_day():
    hours = pd.date_range("2024-03-04", periods=24 * 15, freq="h")
    table = pd.DataFrame({"at": hours, "calls": 10, "answered": 9})[hours.hour.isin(range(9, 17))]
    assert len(read(table.to_csv(index=False)).labels) == 8 * 15
    assert read(table.to_csv(index=False), per="day").demand.tolist() == [80] * 15


def sites(*names):
    return pd.concat(pd.DataFrame(BASE).assign(Where=name) for name in names)


def test_sites_are_never_one_series():
    for table in (
        sites("A", "B"),
        sites(1, 2).rename(columns={"Where": "Store"}).drop(columns="date"),
    ):
        with pytest.raises(ValueError, match="2 sites"):
            read(table.to_csv(index=False))
        assert read(table.to_csv(index=False), sum_sites=True).demand.tolist() == list(2 * DEMAND)


def test_a_site_that_is_the_total_or_lacks_a_figure_does_not_bend_the_sum():
    whole = pd.DataFrame(BASE | {"demand": 6 * DEMAND, "served": 6 * SERVED, "Where": "England"})
    table = pd.concat([sites(*"ABCDEF"), whole])
    assert read(table.to_csv(index=False), sum_sites=True).demand.tolist() == list(6 * DEMAND)
    history = read(
        sites(*"ABCDEF").reset_index(drop=True).drop(4).to_csv(index=False), sum_sites=True
    )
    assert history.demand == pytest.approx(6 * DEMAND, rel=0.01) and "'A'" in " ".join(
        history.notes
    )


def log(statuses, heading="Status"):
    times = pd.Timestamp("2024-03-04") + pd.to_timedelta(RANDOM.integers(0, 91 * 1440, 4000), "min")
    table = pd.DataFrame({"Order number": range(4000), "Placed": times, "Order value": 12.5})
    return table.assign(**{heading: RANDOM.choice(statuses, 4000)})


@pytest.mark.parametrize(("per", "frequency"), [(None, "D"), ("week", "W")])
@pytest.mark.parametrize(
    ("statuses", "heading"),
    [
        (["Delivered", "Sold out", "Not delivered"], "Status"),
        (["answered", "abandoned"], "x"),
        ([0, 1], "Abandoned"),
    ],
)
def test_events_are_counted_by_period(statuses, heading, per, frequency):
    table = log(statuses, heading)
    history = read(table.to_csv(index=False), per=per, losses="no-room")
    served = (table[heading] == statuses[0]).set_axis(table["Placed"]).resample(frequency)
    count = len(history.labels)  # a last day that seems cut short is left out
    assert count >= len(served.size()) - 1 and history.demand[:12].tolist() == list(
        served.size()[:12]
    )
    assert history.served[:12].tolist() == list(served.sum()[:12])


def test_an_unknown_status_is_asked_about():
    table = log(["Delivered", "Gifted", "Sold out"])
    with pytest.raises(ValueError, match="what does 'Gifted' mean"):
        read(table.to_csv(index=False))
    chosen = {"served_status": ("delivered", "Gifted"), "losses": "no-room"}
    history = read(table.to_csv(index=False), **chosen)
    assert history.served.sum() / history.demand.sum() == pytest.approx(2 / 3, abs=0.03)
    everyone = read(table.drop(columns="Status").to_csv(index=False), all_served=True)
    assert everyone.served.tolist() == history.demand.tolist()


def test_a_file_with_demand_alone():
    history = read("Orders\n" + "\n".join(f"1,{n}" for n in DEMAND), all_served=True, decimal=".")
    assert history.served.tolist() == list(1000 + DEMAND)


ROWS = [list(BASE), *zip(WEEKS.date, *(c.tolist() for c in (DEMAND, SERVED, SPEND)), strict=True)]


def book(change):
    made, file = openpyxl.load_workbook(io.BytesIO(workbook(ROWS))), io.BytesIO()
    change(made)
    made.save(file)
    return file.getvalue()


def format_far_cells(made):
    for row in range(1, 2000):
        made.active.cell(row, 16_384).number_format = "0.0"


def ods():
    def cell(value):
        if isinstance(value, str):
            words = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{words}</table:table-cell>'
        kind, key = ("date", "date-value") if isinstance(value, date) else ("float", "value")
        return f'<table:table-cell office:value-type="{kind}" office:{key}="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    table = f'<table:table table:name="One">{rows}</table:table>'
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{table}</office:spreadsheet>")
    return file.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: book(format_far_cells),
        lambda: book(lambda made: made.active.cell(1_048_576, 16_384, "stray")),
        lambda: book(lambda made: made.create_sheet("Wide", 0).append(list(range(5000)))),
        lambda: book(lambda made: made.active.move_range("A1:D31", rows=3, cols=2)),
        lambda: book(lambda made: made.active.append([datetime(2024, 7, 29)])),
        lambda: workbook([ROWS[0], ["", "calls", "calls", "£"], *ROWS[1:]]),
        ods,
    ],
    ids=["formats", "a stray cell", "a wide sheet", "not at A1", "unfilled", "units", "ods"],
)
def test_workbooks(make):
    assert_same(read(make()))


def test_a_workbooks_faults_are_named_with_their_cause():
    def hide(made):
        made.create_sheet("Cover").append(["Report"])
        made.active.sheet_state, made.active = "hidden", 1

    with pytest.raises(ValueError, match="'Sheet', which is hidden"):
        read(book(hide))
    assert reading_of(book(hide)).sheets == ["Sheet", "Cover"]
    assert_same(reading_of(book(hide), Choices(sheet="sheet")).history)
    with pytest.raises(ValueError, match=r"Row 5, column 'served'.*formula whose value was never"):
        read(book(lambda made: made.active.cell(5, 3, "=B5-3")))
    with pytest.raises(ValueError, match=r"Row 8, column 'served': 'x' is not a number"):
        read(
            book(lambda made: [made.active.cell(5, 3, "x"), made.active.move_range("A1:D31", 3, 2)])
        )
    assert "Row 2 holds units" in read(workbook([ROWS[0], ["", "n", "n", "£"], *ROWS[1:]])).notes[0]


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [("Année €", "cp1252"), ("Größe", "cp1252"), ("Примечание к отчёту за месяц", "cp1251")],
)
def test_the_code_page_is_western_where_that_is_plausible(heading, encoding):
    assert reading_of(csv({heading: ""}).encode(encoding)).unused == [heading]


def test_the_code_page_can_be_overruled():
    data = csv({"Měsíc": ""}).encode("cp1250")
    assert reading_of(data, Choices(encoding="cp1250")).unused == ["Měsíc"]
    assert reading_of(data, Choices(encoding="rot13")).problem.field == "encoding"
