"""A refusal names all that is wrong and a command that works, and odd shapes are read."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

from tests.core.business.history.exports import TILLS, table
from tests.core.business.history.test_logs import FOLDER
from tests.core.business.history.test_shapes import DEMAND, SERVED, SPEND, WEEKS, assert_same, csv
from tests.core.business.history.test_spellings import read, workbook
from wom_core.cli import main

NO_SERVICE = table("Week,Site,Calls", WEEKS.repeat(2), ["A", "B"] * 30, [*DEMAND, *DEMAND])
REFUSED = {
    "So are rows 22, 32, 42": (FOLDER / "four-rows-served-above.csv").read_text(),
    "Use 'conversions'": (FOLDER / "conversions-hint.csv").read_text(),
    "Use 'Conversions'": (FOLDER / "ads-report-title-total.csv").read_text(),
    "how many were served.*2 sites.*Row 4.*negative": NO_SERVICE.to_csv(index=False).replace(
        f"2024-01-08,A,{DEMAND[2]}", "2024-01-08,A,-1"
    ),
    "Row 3, column 'demand'.*Row 5, column 'spend'": csv()
    .replace(f",{DEMAND[1]},", ",x,")
    .replace(f"{SERVED[3]},{SPEND[3]}", f"{SERVED[3]},-4"),
    "The bad rows are 3, 6": csv()
    .replace("2024-01-08", "soon")
    .replace("2024-01-29", "2024-13-45"),
    "Most periods have no figures": csv().replace("2024-07-22", "2042-07-21"),
    "only labels a cycle": csv({"Period": [1, 2, 3, 4, 5] * 6}, "date"),
}
OPEN = {
    "repeats the period": csv().replace("2024-01-08", "2024-01-01"),
    "no regular step": csv({"date": WEEKS + pd.to_timedelta(np.arange(30) % 5, "D")}, "date"),
    "what does 'it's odd' mean": TILLS["a French bakery"]
    .assign(Status="it's odd")
    .to_csv(index=False),
    "could have a thousands separator": csv(
        {"demand": [f"1.{n}" for n in DEMAND]}, "demand"
    ).replace(",", ";"),
}


@pytest.mark.parametrize("words", REFUSED)
def test_one_refusal_names_everything_and_its_command_works(words, tmp_path, capsys):
    (file := tmp_path / "my sales.csv").write_text(REFUSED[words])
    assert main(["fit", str(file)]) == 2
    refusal, _, command = capsys.readouterr().err.partition(" Try: wom ")
    assert re.search(words, refusal) and command, refusal
    assert main(shlex.split(command)) == 0, refusal
    assert " over " in capsys.readouterr().out.splitlines()[0]


@pytest.mark.parametrize("words", OPEN)
def test_where_the_values_do_not_tell_it_lists_flags_and_suggests_none(words, tmp_path, capsys):
    (file := tmp_path / "sales.csv").write_text(OPEN[words])
    assert main(["fit", str(file)]) == 2
    refusal = capsys.readouterr().err
    assert words in refusal and "Try:" not in refusal
    assert main(["fit", str(file), *shlex.split(re.findall(r"\((--.*?)\)", refusal)[-1])]) == 0


ACROSS = [
    ["", *WEEKS.date],
    ["Demand", *DEMAND.tolist()],
    ["Served", *SERVED.tolist()],
    ["Ads", *SPEND.tolist()],
]


def text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "make",
    [
        lambda: text(ACROSS),
        lambda: workbook([["Weekly figures"], [], *ACROSS], cover=True),
        lambda: text([["Week", *range(1, 31)], *ACROSS[1:]]),
        lambda: text(
            [
                ["Metric", *(f"W{n}" for n in range(1, 31)), "Total"],
                *([*row, sum(row[1:])] for row in ACROSS[1:]),
            ]
        ),
        lambda: text(
            [
                ["", *(f"{2021 + n // 12}" * (n % 12 == 0) for n in range(30))],
                ["", *pd.date_range("2021-01", periods=30, freq="MS").strftime("%b")],
                *ACROSS[1:],
            ]
        ),
    ],
    ids=["dates", "a workbook", "numbers", "a total", "years above months"],
)
def test_periods_across_the_columns(make):
    assert_same(read(make()))


def test_sites_and_a_year_of_days_across_the_columns():
    rows = [["Store", *ACROSS[0]], *([site, *row] for site in "AB" for row in ACROSS[1:])]
    assert_same(read(text(rows), site="B"))
    days = [
        ["Date", *pd.date_range("2023-01-01", periods=365).date],
        ["Orders", *(50 + n % 7 for n in range(365))],
    ]
    assert read(workbook(days)).demand.tolist() == read(text(days)).demand.tolist() == days[1][1:]


def test_a_stray_far_cell_in_an_ods_is_passed_over():
    assert len(read((FOLDER / "stray-cell.ods").read_bytes()).labels) == 30


def test_a_binary_xls():
    """Written by xlwt: 30 weeks, and the same with a note in the sheet's last cell."""
    assert_same(read((FOLDER / "weeks.xls").read_bytes()))
    with pytest.raises(ValueError, match="row 65,536 and column 256"):
        read((FOLDER / "stray-cell.xls").read_bytes())
