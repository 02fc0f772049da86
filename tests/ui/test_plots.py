import json
import subprocess
import sys

import pytest

from benchmarks.live import ROOT
from wom_core import examples, grid, solve, sweep
from wom_ui import plots

NOODLE_BAR = examples["noodle bar"]


def test_the_notebook_runs_without_streamlit():
    notebook = json.loads((ROOT / "examples" / "where-word-of-mouth-matters.ipynb").read_text())
    code = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    checks = "import sys; assert len(table) == 10201 and 'streamlit' not in sys.modules"
    printed = subprocess.check_output([sys.executable, "-c", "\n".join([*code, checks])], cwd=ROOT)
    assert b"Balance(" in printed and b"Advertise" in printed


def line(figure, name):
    return list(next(trace for trace in figure.data if trace.name == name).y)


def test_the_figures_hold_the_tables_numbers():
    result, table = solve(NOODLE_BAR), sweep(NOODLE_BAR, "capacity", [400, None, 300])
    reputations = result.naive.table["reputation"]
    assert line(plots.result(result), "Naive firm") == pytest.approx(reputations, abs=1e-4)
    assert line(plots.sweep(table), "Aware firm") == table["aware_profit"][[2, 0]].tolist()
    assert "11,520.00" in result._repr_html_() and "proven best" in result._repr_html_()
    table = grid(NOODLE_BAR, price=[14], capacity=[300, 360, 400], wom_weight=[0.2, 0.9])
    for colour in ("cause", "voi", "plan"):
        (cells,) = plots.grid(table, colour).select_traces({"type": "heatmap"})
        assert "earns 11,520" in cells.text[1][1]


def test_a_wrong_table_is_explained():
    for draw in (plots.result, plots.grid, lambda table: plots.sweep(table.aware_plan)):
        with pytest.raises(ValueError, match="takes a"):
            draw(sweep(NOODLE_BAR, "price", [12, 14]))
