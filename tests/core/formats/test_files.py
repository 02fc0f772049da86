import io
import json
import re
from dataclasses import replace

import pandas as pd
import pytest

from wom_core.business.record import Business
from wom_core.formats import links
from wom_core.formats.business_file import dump_business, load_business
from wom_core.formats.csv_export import as_csv, replacing
from wom_core.formats.typed_numbers import pasted_numbers, typed_number
from wom_core.model.parameters import in_use
from wom_core.model.presets import DEFAULT
from wom_core.model.scenario_text import pack, unpack
from wom_core.paper.examples import PRESETS

TEXT = dump_business(Business(scenario=DEFAULT))


@pytest.mark.parametrize("scenario", [*PRESETS.values(), replace(DEFAULT, ad_resistance=1e-9)])
def test_files_and_links_give_the_scenario_back(scenario):
    business = Business(scenario=scenario, name="Çay & <co>")
    assert load_business(dump_business(business).encode()) == business
    assert links.from_query(links.to_query(vars(scenario))) == (
        in_use(vars(scenario)),
        [],
    )
    assert unpack(pack(scenario)) == scenario


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_usual_encoding(encoding):
    fields = {key.upper(): value for key, value in vars(DEFAULT).items()} | {"Name": "Café Müller"}
    text = json.dumps(fields | {"PRICE": "18"}, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert load_business(text.encode(encoding)) == Business(scenario=DEFAULT, name="Café Müller")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[1]", "one JSON object"),
        ("[" * 100_000, "one JSON object"),
        ("{", "line 1"),
        ("\x00\x01\x02\x03" * 9 + "abc", "not text"),
        (" " * 27_000_000, "25 MB"),
        (TEXT.replace('"price"', '"prize"'), "Did you mean price"),
        (TEXT.replace('"price": 18.0,', ""), "no value for price"),
        (TEXT.replace("18.0", "NaN"), "price"),
        (TEXT.replace("18.0", "9" * 5000), "price"),
        (TEXT.replace("18.0", '"18,5"'), "point for decimals"),
        (TEXT.replace("18.0,", '18.0, "Price": 3,'), "twice"),
        (TEXT.replace('"format": 5', '"format": 6'), "format"),
        (TEXT.replace('"format": 5', '"name": 3'), "name"),
        (TEXT.replace('"format": 5', '"today": {"price": 3}'), "today must look like"),
        (TEXT.replace('"format": 5', '"origins": {"price": "told"}'), "measured, judged"),
        (TEXT.replace('"format": 5', '"start": "soon"'), "not a date"),
    ],
    ids=lambda text: text[:16],
)
def test_a_bad_scenario_file_names_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        load_business(text.encode())


def test_bad_values_in_a_link_are_named_and_the_rest_kept():
    values, errors = links.from_query({"price": "abc", "wom_weight": "nan", "periods": "7"})
    assert values == {"periods": 7}
    assert [error.field for error in errors] == ["price", "wom_weight"]


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    text = as_csv(pd.DataFrame({"name": ["=1+1", "@x", "fine"], "profit": [-1, 2, 3]}))
    assert text.decode("utf-8-sig").split() == ["name,profit", "'=1+1,-1", "'@x,2", "fine,3"]


@pytest.mark.parametrize("name", ["x;=1+1", "x; @a", 'x;"=1', "x\t+1", "x\n-1", "a,b;=1"])
def test_csv_keeps_text_as_text_when_it_is_split_on_something_else(name):
    text = as_csv(pd.DataFrame({name: [name]})).decode("utf-8-sig")
    pieces = [piece.lstrip(' "') for piece in re.split("[;\t\n]", text)]
    assert not any(piece.startswith(tuple("=+-@")) for piece in pieces)
    assert pd.read_csv(io.StringIO(text)).iloc[0, 0].replace("'", "") == name


@pytest.mark.parametrize(
    ("text", "number"),
    [("18,50", 18.5), ("18.5", 18.5), ("1.234,5", 1234.5), ("€ 2 000", 2000), ("0,125", 0.125)],
)
def test_a_typed_number(text, number):
    assert typed_number(text) == number


@pytest.mark.parametrize("text", ["0.8,1,1.3", "0,8 1 1,3", "80%\t100%\t130%", "[0.8, 1, 1.3]\n"])
def test_pasted_numbers(text):
    assert pasted_numbers(text) == (0.8, 1, 1.3)


def test_an_interrupted_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "good.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]
