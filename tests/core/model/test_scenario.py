import math
import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

from wom_core import Scenario, simulate, solve
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import compress, switching_points
from wom_core.model.presets import DEFAULT


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize("value", [math.nan, math.inf, -1, "3", True, 10**400, [1]])
def test_a_bad_value_names_its_field(name, value):
    with pytest.raises(ValueError, match=rf"\({name}\) must be"):
        replace(DEFAULT, **{name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ad_low", 0.6),
        ("ad_high", 0.3),
        ("price", 6),
        ("capacity_cost", 18),
        ("capacity", 2001),
        ("market_size", 349),
        ("periods", 521),
        ("periods", 2.5),
        ("ad_resistance", 0),
        ("capacity", 0),
        ("wom_weight", 1.01),
        ("price", None),
    ],
)
def test_values_out_of_range_or_order_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        replace(DEFAULT, **{name: value})


def test_a_scenario_is_frozen_hashable_and_keyword_only():
    assert {DEFAULT: 1}[replace(DEFAULT, price=np.float32(18), periods=np.int64(16))] == 1
    with pytest.raises(FrozenInstanceError):
        DEFAULT.price = 1
    with pytest.raises(TypeError):
        Scenario(*vars(DEFAULT).values())


@pytest.mark.parametrize("plan", ["2H-14L", "hh" + "l" * 14, "H, H, 14 L", "1H1H0H14L"])
def test_plans_can_be_written_in_several_ways(plan):
    assert compress(simulate(DEFAULT, plan).plan) == "2H-14L"


@pytest.mark.parametrize("plan", ["", "16X", "15L", "999999H", "16", "8H-8L-3", None, "9" * 5000])
def test_a_bad_plan_is_refused(plan):
    with pytest.raises(ValueError, match="plan"):
        simulate(DEFAULT, plan)


def test_switching_points():
    assert switching_points("HHLLL", "LLHHL") == (3, 3, 5)
    assert switching_points("HHH", "LLL") == (None, None, None)


def test_changing_a_table_does_not_change_the_result():
    result = solve(DEFAULT)
    table = result.aware.table
    table["profit"] = 0
    assert result.aware.table["profit"].sum() == pytest.approx(result.aware.profit)


def test_the_core_needs_no_dashboard_and_loads_nothing_heavy():
    code = "import sys, wom_core, wom_core.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"streamlit", "plotly", "scipy", "joblib", "openpyxl", "wom_ui"} & set(loaded)
