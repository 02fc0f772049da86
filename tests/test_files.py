import json
from dataclasses import replace

import pandas as pd
import pytest

from wom_core.files import links
from wom_core.files.export import as_csv, replacing
from wom_core.files.scenario_file import dump_scenario, load_scenario
from wom_core.parameters import in_use
from wom_core.presets import DEFAULT, PRESETS

TEXT = dump_scenario(DEFAULT)


@pytest.mark.parametrize("scenario", [*PRESETS.values(), replace(DEFAULT, ad_resistance=1e-9)])
def test_files_and_links_give_the_scenario_back(scenario):
    assert load_scenario(dump_scenario(scenario, "Çay & <co>").encode()) == (scenario, "Çay & <co>")
    assert links.from_query(links.to_query(vars(scenario))) == (in_use(vars(scenario)), [])
    assert links.unpack(links.pack(scenario)) == scenario


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_usual_encoding(encoding):
    fields = {key.upper(): value for key, value in vars(DEFAULT).items()} | {"Name": "Café Müller"}
    text = json.dumps(fields | {"PRICE": "18"}, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert load_scenario(text.encode(encoding)) == (DEFAULT, "Café Müller")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[1]", "one JSON object"),
        ("[" * 100_000, "one JSON object"),
        ("{", "line 1"),
        ("\x00\x01\x02\x03" * 9 + "abc", "not text"),
        (" " * 6_000_000, "5 MB"),
        (TEXT.replace('"price"', '"prize"'), "Did you mean price"),
        (TEXT.replace('"price": 18.0,', ""), "no value for price"),
        (TEXT.replace("18.0", "NaN"), "price"),
        (TEXT.replace("18.0", "9" * 5000), "price"),
        (TEXT.replace("18.0", '"18,5"'), "point for decimals"),
        (TEXT.replace("18.0,", '18.0, "Price": 3,'), "twice"),
        (TEXT.replace('"format": 1', '"format": 2'), "format"),
        (TEXT.replace('"format": 1', '"name": 3'), "name"),
    ],
    ids=lambda text: text[:16],
)
def test_a_bad_scenario_file_names_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        load_scenario(text.encode())


def test_bad_values_in_a_link_are_named_and_the_rest_kept():
    values, errors = links.from_query({"price": "abc", "wom_weight": "nan", "periods": "7"})
    assert values == {"periods": 7}
    assert [error.field for error in errors] == ["price", "wom_weight"]


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    text = as_csv(pd.DataFrame({"name": ["=1+1", "@x", "fine"], "profit": [-1, 2, 3]}))
    assert text.decode("utf-8-sig").split() == ["name,profit", "'=1+1,-1", "'@x,2", "fine,3"]


def test_an_interrupted_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "good.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]
