import numpy as np
import pandas as pd
import pytest

from benchmarks import reference
from wom_core import Scenario, solve
from wom_core.paper.claims import summarise
from wom_core.paper.design import MODES, varied_in
from wom_core.paper.experiments import compare_cycle, cycling_example, experiments
from wom_core.paper.study import Design, run_study
from wom_core.parameters import IN_PAPER

CHARTED = [e for e in experiments().values() if e.points]
SMALL = Design(bases=6, values=6, seed=3)


@pytest.fixture(scope="module")
def study():
    return run_study(SMALL)


@pytest.mark.parametrize("experiment", CHARTED, ids=lambda e: e.name)
def test_published_points(experiment):
    assert experiment.compare("recovered")["difference"].max() <= experiment.tolerance


def test_there_are_230_points_and_recovered_values_round_to_the_printed():
    assert sum(len(e.points) for e in CHARTED) == 230
    for e in experiments().values():
        assert e.recovered == pytest.approx(e.printed, abs=0.005 + 1e-9)


def test_both_cycling_paths():
    result = solve(cycling_example())
    assert compare_cycle(result)["difference"].max() <= 1e-4
    assert round(result.aware.profit) == 11_805


def test_the_table_only_experiment():
    experiment = experiments()["variable-price-second"]
    assert experiment.compare("recovered")["matches"].tolist() == [True] * 47
    assert experiment.compare("printed")["matches"].sum() == 31


def test_the_study_has_the_papers_design(study):
    assert Design().instances == 120_000
    assert len(study) == SMALL.instances and study["proven_optimal"].all()
    for (mode, _, varied), rows in study.groupby(["mode", "base", "varied"]):
        assert varied in varied_in(mode) and len(rows) == SMALL.values
        assert (rows[[n for n in IN_PAPER if n != varied]].nunique() <= 1).all()
        assert rows["periods"].between(5, 25 if mode == "constant" else 50).all()


def test_study_rows_agree_with_exhaustive_search(study):
    rows = study[study["periods"] <= 14].sample(60, random_state=0)
    for row in rows.to_dict("records"):
        s = Scenario(**{n: None if pd.isna(row[n]) else row[n] for n in IN_PAPER})
        assert row["aware_profit"] == pytest.approx(max(reference.enumerate_best(s), 0), abs=1e-3)


def test_the_study_depends_on_the_seed_and_not_on_the_workers(study):
    pd.testing.assert_frame_equal(run_study(SMALL, workers=2), study)
    assert not run_study(Design(6, 6, seed=4))["value"].equals(study["value"])


def test_findings_agree_with_a_plain_calculation(study):
    for mode in MODES:
        found, rows = summarise(study).findings[mode], study[study["mode"] == mode]
        swings = rows.groupby(["varied", "base"])["voi_percent"].std().groupby("varied").mean()
        assert found.swings["value"].to_dict() == pytest.approx(swings.to_dict())
        operating = rows[rows["aware_profit"] > 0]
        assert found.naive_stays_out.value == pytest.approx(
            100 * (operating["naive_profit"] == 0).mean()
        )
        by_states = operating.groupby("states")["voi_percent"].mean()
        assert found.by_states["value"].to_dict() == pytest.approx(by_states.to_dict())
        assert found.distribution.sum() == pytest.approx(100)


@pytest.mark.parametrize(("mode", "verdict"), [("constant", "agrees"), ("variable", "disagrees")])
def test_verdicts_follow_the_data(study, mode, verdict):
    planted = (study["mode"] == mode) & (study["varied"] == "wom_weight")
    made_up = study.assign(voi_percent=np.where(planted, 100 * study["value"], 0))
    assert summarise(made_up).claims[0].verdict == verdict
