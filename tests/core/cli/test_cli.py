import json
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from wom_core import __version__, solve
from wom_core.cli import main
from wom_core.model.presets import DEFAULT

FILE = str(Path(__file__).parents[3] / "examples" / "restaurant.json")
WOM = [sys.executable, "-c", "from wom_core.cli import main; exit(main())"]


def test_solve(capsys):
    assert main(["solve", FILE, "--json"]) == 0
    printed, result = json.loads(capsys.readouterr().out), solve(DEFAULT)
    assert printed["aware"]["plan"] == result.aware.plan
    assert printed["naive"]["profit"] == result.naive.profit
    assert printed["voi_percent"] == result.voi_percent and printed["proven_optimal"] is True
    assert len(printed["aware"]["table"]) == DEFAULT.periods
    assert printed["voi_parts"] == result.voi_parts
    assert printed["far_sighted"]["plan"] == result.far_sighted.plan
    main(["solve", FILE])
    assert f"{result.aware.profit:,.0f}" in capsys.readouterr().out


def test_the_reference_goes_from_a_history_to_tracking(capsys, monkeypatch, tmp_path):
    examples = Path(FILE).parent
    reference = (examples.parent / "docs" / "reference.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^wom ((?:fit|advise|track) [^#\n]+)", reference, re.M):
        words = [str(examples.parent / w) if "/" in w else w for w in line.split()]
        assert main(words) == 0
    printed = capsys.readouterr().out
    assert "period 4" in printed and "drifted" not in printed


def test_sweep(capsys):
    main(["sweep", FILE, "price", "--from", "10", "--to", "20", "--points", "3", "--json"])
    assert [row["price"] for row in json.loads(capsys.readouterr().out)] == [10, 15, 20]
    main(["sweep", FILE, "capacity", "--values", "100,variable"])
    assert len(capsys.readouterr().out.splitlines()) == 3


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert __version__ in capsys.readouterr().out


@pytest.mark.parametrize(
    "words",
    [
        ["solve"],
        ["solve", "missing.json"],
        ["solve", "."],
        ["slove"],
        ["--bogus"],
        ["sweep", FILE, "prize"],
        ["sweep", FILE, "price", "--values", "1"],
        ["sweep", FILE, "price", "--points", "0"],
        ["sweep", FILE, "price", "--from", "x"],
        ["study", "--bases", "0"],
        ["study", "--out", "no/folder.csv"],
        ["study", "--out", "."],
        ["study", "--workers", "0"],
        ["study", "--seed", "-1"],
        ["fit", FILE],
    ],
    ids=lambda words: " ".join(words).replace(FILE, "FILE"),
)
def test_bad_input_is_one_line_and_status_2(words, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert not out and len(err.splitlines()) == 1


def test_study_writes_a_row_an_instance(tmp_path):
    path = tmp_path / "study.csv"
    flags = ["study", "--bases", "3", "--values", "3", "--json", "--out", path]
    run = subprocess.run([*WOM, *flags], capture_output=True, text=True, check=True)
    assert json.loads(run.stdout)["instances"] == len(pd.read_csv(path)) == 2 * 3 * 12 * 3
    assert "100%" in run.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows gives no chance to tidy up")
def test_an_interrupted_study_leaves_the_good_file(tmp_path):
    path = tmp_path / "study.csv"
    path.write_text("good")
    with subprocess.Popen([*WOM, "study", "--out", path], stderr=subprocess.PIPE, text=True) as run:
        assert "Solving" in run.stderr.readline()
        run.terminate()
        assert "Traceback" not in run.stderr.read()
    assert run.returncode == 130
    assert [p.read_text() for p in tmp_path.iterdir()] == ["good"]
