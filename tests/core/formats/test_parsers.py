"""Any input gives a result or an `InputError`, and what we write reads back the same."""

import json
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.core.business.history.test_spellings import CELLS, workbook
from wom_core import Scenario
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.fit.fit import fit
from wom_core.business.history.columns.headings import count_known
from wom_core.business.history.dates.period_grid import grid_of, read_positions
from wom_core.business.history.parse_numbers import read_numbers
from wom_core.business.history.read import File, read
from wom_core.business.history.read_options import PER, Choices
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import read_sheet
from wom_core.business.record import CAVEATS, ORIGINS, Business, Origins, Practice
from wom_core.business.timeline import UNITS
from wom_core.classroom import result_codes
from wom_core.classroom.game import Game, Move, most_units
from wom_core.classroom.pasted_results import read_pasted
from wom_core.errors import InputError
from wom_core.formats import links
from wom_core.formats.business_file import about, dump_business, load_business
from wom_core.formats.csv_export import as_csv
from wom_core.formats.typed_numbers import pasted_numbers, typed_number
from wom_core.model.parameters import FIELDS, PARAMETERS
from wom_core.model.presets import CLEANING, DEFAULT
from wom_core.model.scenario_text import format_value

# The deadline is far above any honest run: it is there to catch work that has no bound.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=20_000, max_examples=60
)
settings.load_profile("seeded")


def pieces(*words, most=8):
    """Text that is close to what a parser expects, and so gets far into it."""
    return st.lists(st.sampled_from(words) | st.text(max_size=2), max_size=most).map("".join)


NUMBERS = pieces(*"0159.,-%€( )'e", "000", "1e999", "nan", "²", "٣")
DATES = pieces(*"0123-/. :TWQ", "2024", "12", "31", "FY", "Mar", "mars", "pm", "2022-23", "202405")
SHARES, AMOUNTS = st.floats(0, 1), st.floats(1e-6, 1e9)
INDEXES = st.lists(
    st.just(0) | st.floats(1e-9, 50) | st.integers(0, 4500).map(lambda n: n / 1000), max_size=15
)
INDEXES |= st.lists(st.integers(0, 4095).map(lambda n: n / 1000), min_size=13, max_size=20)
SCENARIOS = st.builds(
    replace,
    st.sampled_from([DEFAULT, CLEANING]),
    initial_reputation=SHARES,
    satisfaction=st.just(1) | SHARES,
    ad_cost=AMOUNTS,
    periods=st.integers(1, 52),
    market_index=INDEXES,
    capacity_index=INDEXES,
)
BUSINESSES = st.builds(
    Business,
    scenario=SCENARIOS,
    name=st.text(max_size=20),
    currency=st.sampled_from(["", "EUR"]),
    period=st.none() | st.sampled_from(UNITS),
    start=st.none() | st.datetimes(datetime(1900, 1, 1), datetime(2200, 1, 1)),
    today=st.none() | st.builds(Practice, AMOUNTS, AMOUNTS, AMOUNTS, st.none() | AMOUNTS),
    uncertainty=st.none()
    | st.builds(
        Uncertainty.of,
        st.dictionaries(st.sampled_from(sorted(set(PARAMETERS) - {"periods"})), st.floats(0, 0.5)),
        st.floats(0, 0.5),
    ),
    origins=st.dictionaries(st.sampled_from(list(FIELDS)), st.sampled_from(ORIGINS)).map(
        Origins.of
    ),
    caveats=st.lists(st.sampled_from(list(CAVEATS)), max_size=3).map(tuple),
    baseline=st.none() | SCENARIOS,
)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.just(10**400) | NUMBERS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["errors", "noise", "price", "correlations"]), inner, max_size=3
        )
    ),
    max_leaves=5,
)


@given(st.lists(NUMBERS | st.floats(), min_size=1, max_size=4), NUMBERS)
def test_numbers(cells, text):
    with suppress(InputError):
        (numbers,) = read_numbers([Column("x", list(range(len(cells))), cells)], ";")
        assert not np.isinf(numbers.values).any()
    with suppress(InputError):
        assert isinstance(typed_number(text), float)
    with suppress(InputError):
        assert all(isinstance(number, float) for number in pasted_numbers(text))


@given(st.lists(st.floats(0, 1e12), min_size=2, max_size=5))
def test_numbers_read_back(numbers):
    texts = [format_value(number) for number in numbers]
    assert (
        [typed_number(text) for text in texts] == list(pasted_numbers(" ".join(texts))) == numbers
    )


@given(st.lists(DATES, min_size=1, max_size=3))
def test_dates(cells):
    with suppress(InputError):
        positions = read_positions(Column("x", list(range(len(cells))), cells))
        grid = grid_of(positions)
        assert len(positions.values) == len(cells) and (grid is None or grid.ticks.min() == 0)


@given(
    st.dates(date(1971, 1, 1), date(2060, 1, 1)),
    st.sampled_from([1, 7]),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%b %d, %Y", "%Y%m%d"]),
    st.permutations(range(14)),
)
def test_dates_read_back_in_any_order(first, step, spelling, order):
    days = [first + timedelta(step * n) for n in order]
    positions = read_positions(Column("x", list(order), [day.strftime(spelling) for day in days]))
    assert positions.times.astype("M8[D]").tolist() == days


CHOICES = st.builds(
    Choices,
    all_served=st.booleans(),
    sum_sites=st.booleans(),
    per=st.sampled_from([None] * 6 + list(PER)),
    running_totals=st.sampled_from([None, None, None, True]),
    last=st.sampled_from([None, None, None, 12]),
    ignore=st.sampled_from([(), (), (), ("2024-01-03..",), ("..",), ("2",), ("2024-13",)]),
)
COLUMNS = {
    "date": [f"2024-01-{day:02} {hour}:30" for day in range(1, 17) for hour in (9,)],
    "month": ["Jan", "Feb", "Mar", "Apr"] * 4,
    "year": [year for year in range(2021, 2025) for _ in range(4)],
    "served": [50] * 16,
    "lost": ["5%"] * 16,
    "spend": [n % 5 for n in range(16)],
    "price": [3, 4] * 8,
    "site": ["A", "B"] * 8,
    "status": ["done", "lost"] * 8,
    "ticket": [n // 2 for n in range(16)],
    "amount": [4.5] * 16,
    "cancelled": [0, 1] * 8,
}


@given(
    st.sets(st.sampled_from(list(COLUMNS)), max_size=5),
    st.booleans(),
    st.lists(st.tuples(st.integers(0, 15), st.integers(0, 9), NUMBERS | DATES), max_size=3),
    CHOICES,
)
def test_tables_with_any_cells(names, counted, damage, choices):
    demand = {"demand": [60 + 7 * n % 11 for n in range(16)]} if counted or not names else {}
    table = pd.DataFrame(demand | {name: COLUMNS[name] for name in sorted(names)}, dtype=object)
    for row, column, cell in damage:
        table.iat[row, column % table.shape[1]] = cell
    reading = read(table.to_csv(index=False).encode(), choices)
    assert (reading.history is None) == isinstance(reading.problem, InputError)
    if history := reading.history:
        assert (history.served[history.known] <= history.demand[history.known]).all()
        with suppress(InputError):
            assert isinstance(business_from_fit(fit(history), {}).scenario, Scenario)


@given(
    st.lists(st.sets(st.sampled_from(list(COLUMNS)), max_size=3), min_size=2, max_size=3),
    st.lists(st.tuples(st.integers(0, 15), st.integers(0, 9), NUMBERS | DATES), max_size=2),
    st.integers(0, 15),
    CHOICES,
)
def test_several_tables_with_any_cells(headings, damage, start, choices):
    headings[0].add("ticket" if start % 2 else "served")
    tables = [
        pd.DataFrame({name: COLUMNS[name] for name in sorted({"date", *names})}, dtype=object)
        for names in headings
    ]
    for row, column, cell in damage:
        table = tables[row % len(tables)]
        table.iat[row, column % table.shape[1]] = cell
    tables[-1] = tables[-1][start:]
    reading = read([File("f", table.to_csv(index=False).encode()) for table in tables], choices)
    assert (reading.history is None) == isinstance(reading.problem, InputError)
    if history := reading.history:
        assert (history.served[history.known] <= history.demand[history.known]).all()


BOOK = workbook(CELLS)


@given(
    st.binary(max_size=60) | pieces(*',;"\n\r\t1', "demand", "date", most=30).map(str.encode),
    st.integers(0, len(BOOK)),
)
def test_any_bytes_as_a_sheet(data, place):
    for file in (data, BOOK[:place] + data + BOOK[place + len(data) :]):
        reading = read(file)
        assert reading.history or isinstance(reading.problem, InputError)


@given(
    st.lists(
        st.text("ab ,;\"'é\n", min_size=1).map(lambda text: f"a{text}b"), min_size=1, max_size=5
    )
)
def test_an_exported_table_reads_back(names):
    table = pd.DataFrame({"site": names, "demand": range(len(names))})
    assert read_sheet(as_csv(table), count_known).cells["site"] == names


@given(BUSINESSES)
def test_files_and_links_read_back(business):
    assert load_business(dump_business(business).encode()) == business
    query = links.to_query(vars(business.scenario)) | links.about_to_query(business)
    query = dict(parse_qsl(urlencode(query)))
    opened = Business(scenario=Scenario(**links.from_query(query)[0]))
    again, notices = links.about_from_query(opened, query)
    assert not notices and about(again) == about(business) and again.scenario == business.scenario


@given(
    st.sampled_from([*FIELDS, *Business.__annotations__, "format"]), JSON, st.binary(max_size=30)
)
def test_any_scenario_file(key, value, junk):
    for data in (json.dumps(vars(DEFAULT) | {key: value}).encode(), junk):
        with suppress(InputError):
            assert dump_business(load_business(data))


@given(
    st.sampled_from([*FIELDS, *links.KEYS]),
    pieces(*"01~_-.kma", "price", "noise", "nan", "variable"),
)
def test_any_link(key, text):
    values, errors = links.from_query({key: text})
    business, notices = links.about_from_query(Business(scenario=DEFAULT), {key: text})
    assert len(values) + len(errors) == (key in FIELDS) and all(key in notice for notice in notices)
    assert dump_business(business)


@given(SCENARIOS, st.randoms(), st.booleans(), st.text("ab", min_size=1, max_size=9))
def test_codes_and_moves_read_back_also_from_a_chat(scenario, random, informed, name):
    moves = [
        Move(random.random() < 0.5, random.randint(0, most_units(scenario)))
        for _ in range(scenario.periods)
    ]
    game = Game(scenario, tuple(moves))
    assert result_codes.game_from_text(result_codes.moves_as_text(game), scenario) == game
    game = replace(game, informed=informed)
    assert read_pasted(f"{name}: {result_codes.encode(game)}", scenario).entries == [(name, game)]


@given(
    pieces(
        "WOM", "-", "A6K0", "3", ".", "H", "L", " ", ":", "\n", "From ", " to ", "10:30", most=20
    )
)
def test_any_code_or_chat(text):
    for parse in (result_codes.decode, result_codes.game_from_text):
        with suppress(InputError):
            assert parse(text, DEFAULT) is None or text
    assert read_pasted(text, DEFAULT).entries == []


@pytest.mark.parametrize("unit", ["1", " ", "1,", "1:", "WOM-", "From ", '";', "a ", "1 - "])
def test_long_runs_of_one_thing_end(unit):
    text = unit * (100_000 // len(unit))
    with suppress(InputError):
        typed_number(text)
    assert not read(f"date,demand,{text[:50_000]}\n{text},1\n".encode()).history
    assert not read_pasted(text, DEFAULT).entries
    assert as_csv(pd.DataFrame({"name": [text]}))
