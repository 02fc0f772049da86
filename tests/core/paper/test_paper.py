import statistics

import numpy as np
import pandas as pd
import pytest

from benchmarks import reference
from wom_core import Scenario, balance, simple_rule, simulate, solve
from wom_core.model.parameters import IN_PAPER
from wom_core.paper.design import MODES, varied_in
from wom_core.paper.experiments import compare_cycle, cycling_example, experiments
from wom_core.paper.study import QUICK, Design, instances, run_study
from wom_core.paper.tables import table_comparison
from wom_core.paper.verdicts import summarise
from wom_ui.paper.figures.conclusions import CONCLUSIONS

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


def test_the_published_plans_switching_points_and_sets():
    rows = pd.concat(table_comparison(name, "recovered") for name in experiments())
    assert rows["plans"].value_counts().to_dict() == {
        "same": 189,
        "a period short": 3,
        "differs": 3,
    }
    assert rows["profit_differs_by_%"].max() < 0.6
    sets = rows.dropna(subset="Ω_here")
    assert len(sets) == 57 and sets["Ω_here"].equals(sets["Ω_in_the_paper"])
    printed = table_comparison("variable-price-second", "printed")
    assert (printed["plans"] == "same").sum() == 31
    assert printed["naive_in_the_paper"].iloc[33] == "SP1 = 5, SP2 = 11"


def test_each_conclusion_is_borne_out_by_the_published_points():
    def points(name):
        table = experiments()[name].compare("recovered")
        return table.rename(columns=lambda own: own.removeprefix("published_"))

    def where_both_operate(name):
        return points(name).query("naive > 0")["voi"].tolist()

    for name in ("variable-ad-resistance", "constant-ad-resistance", "constant-wom-weight"):
        table = points(name)
        assert (table["voi"].iloc[0], table["voi"].max(), table["aware"].iloc[-1]) == (0, 100, 0)
    reputation = points("variable-initial-reputation")
    entered = reputation.query("aware > 0")["voi"]
    assert (
        reputation["aware"][0] == 0 and entered.iloc[0] == 100 and entered.is_monotonic_decreasing
    )
    price = points("variable-price")
    assert price["naive"][price["aware"].idxmax()] == 0
    second = table_comparison("variable-price-second", "recovered")["aware_in_the_paper"]
    assert second.str.extract(r"(\d+)$")[0].dropna().astype(int).is_monotonic_increasing
    strong, weak = (
        where_both_operate(f"constant-capacity-{own}-wom") for own in ("strong", "weak")
    )
    assert strong[0] > 3 * min(strong) and weak == sorted(weak)
    assert not points("constant-capacity-costly")["naive"].any()
    cycle = solve(cycling_example())
    assert cycle.aware.plan.count("H") == cycle.naive.plan.count("H")
    assert set(CONCLUSIONS) == {*experiments(), "cycle"}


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


def test_a_tiny_study_still_has_every_swing():
    design = Design(2, 3)
    study = run_study(design)
    for mode, found in summarise(study, design).findings.items():
        series = study[study["mode"] == mode].groupby(["varied", "base"])["voi_percent"]
        by_hand = series.agg(statistics.stdev).groupby("varied").mean()
        assert found.swings["value"].to_dict() == pytest.approx(by_hand.to_dict())
        assert found.swings.notna().all(axis=None)


def test_findings_agree_with_a_plain_calculation(study):
    for mode in MODES:
        found, rows = summarise(study, SMALL).findings[mode], study[study["mode"] == mode]
        operating = rows[rows["aware_profit"] > 0]
        series = operating.groupby(["varied", "base"])
        swings = (
            series["voi_percent"].std()[series["value"].nunique() >= 4].groupby("varied").mean()
        )
        assert found.swings["value"][swings.dropna().index].to_dict() == pytest.approx(
            swings.to_dict()
        )
        assert found.naive_stays_out.value == pytest.approx(
            100 * (operating["naive_profit"] == 0).mean()
        )
        by_states = operating.groupby("states")["voi_percent"].mean()
        assert found.by_states["value"].to_dict() == pytest.approx(by_states.to_dict())
        assert found.distribution.sum() == pytest.approx(100)


def test_the_split_agrees_with_each_market_solved_alone(study):
    operating = study[study["aware_profit"] > 0]
    for row in (
        operating[operating["voi_percent"] > 0].sample(20, random_state=2).to_dict("records")
    ):
        result = solve(Scenario(**{n: None if pd.isna(row[n]) else row[n] for n in IN_PAPER}))
        for part, money in result.voi_parts.items():
            assert row[f"{part}_percent"] == pytest.approx(100 * money / result.aware.profit)
    summary = summarise(study, SMALL)
    for mode, rows in operating.groupby("mode"):
        split, part = summary.splits[mode], rows["word_of_mouth_percent"]
        mean = summary.findings[mode].mean_voi.value
        assert split.foresight.value + split.word_of_mouth.value == pytest.approx(mean)
        assert split.word_of_mouth_share.value == pytest.approx(100 * part.mean() / mean)
        leads = (part > rows["voi_percent"] / 2)[rows["voi_percent"] > 1]
        assert split.word_of_mouth_leads.value == pytest.approx(100 * leads.mean())


def test_the_measures_agree_with_each_firms_period_table(study):
    for row in study[study["aware_profit"] > 0].sample(30, random_state=1).to_dict("records"):
        s = Scenario(**{n: None if pd.isna(row[n]) else row[n] for n in IN_PAPER})
        for firm in ("aware", "naive"):
            table = simulate(s, row[f"{firm}_plan"]).table
            open_ones = table[table["demand"] > 0]
            above = (open_ones["reputation_after_ads"] - open_ones["fill_rate"]).clip(0)
            loud = (table["advertising"] == "H") & (table["turned_away"] > 0)
            assert [row[f"{firm}_{n}"] for n in ("served", "overpromise", "high_when_full")] == (
                pytest.approx(
                    [table["served"].sum(), 100 * np.nan_to_num(above.mean()), 100 * loud.mean()]
                )
            )


@pytest.fixture(scope="module")
def planted(study):
    """Thirty base scenarios, in which a longer horizon lowers VoI but lets the aware firm in."""
    rows = pd.concat(
        [study.assign(base=study["base"] + 6 * n) for n in range(5)], ignore_index=True
    )
    place = rows.groupby(["mode", "base", "varied"]).cumcount()
    is_out = (rows["varied"] == "periods") & (place < 2)
    falling = (rows["varied"] == "periods") | (rows["varied"] == "price")
    voi = np.where(is_out, 0, 60 - falling * place + rows["base"])
    return rows.assign(value=place, voi_percent=voi, aware_profit=np.where(is_out, 0, 1.0))


def test_verdicts_follow_the_markets_in_which_the_aware_firm_operates(planted):
    claims = {own.claim: own for own in summarise(planted, Design()).claims}
    horizon = claims["Under variable capacity, raising the horizon (N) lowers VoI."]
    assert (horizon.verdict, horizon.estimate.value, horizon.bases) == ("agrees", 2, 30)
    assert (
        claims["Under variable capacity, raising the price (p) raises VoI."].verdict == "disagrees"
    )
    assert (
        claims["Under variable capacity, raising the market size (Λ) lowers VoI."].verdict
        == "unclear"
    )
    often = [own for says, own in claims.items() if "often stays out" in says]
    assert [(own.verdict, own.withheld) for own in often] == [
        ("unclear", "the paper gives no number")
    ] * 2


@pytest.mark.parametrize("design", [Design(99, 50), Design(1000, 49), QUICK])
def test_a_run_smaller_than_the_papers_gives_no_verdict(planted, design):
    assert {own.verdict for own in summarise(planted, design).claims} == {"unclear"}


def test_the_studys_rule_and_balance_are_those_of_each_market_and_its_findings_count_them():
    design = Design(bases=6, values=4, seed=3)
    study = run_study(design)
    rows = study[study["mode"] == "constant"]
    markets = [s for base in range(6) for _, s in instances(design, "constant", base)]
    for s, row in list(zip(markets, rows.itertuples(), strict=True))[::7]:
        assert row.rule_profit == pytest.approx(max(simple_rule(s).profit, 0))
        assert (
            row.balance
            == {None: "none", True: "stable", False: "unstable"}[balance(s) and balance(s).stable]
        )
    summary, profitable = summarise(study, design), rows[rows["aware_profit"] > 0]
    points = profitable.groupby("balance")["word_of_mouth_percent"].sum()
    for kind, share in (100 * points / points.sum()).items():
        assert summary.balances[kind].points.value == pytest.approx(share)
    gaps = rows[rows["voi_percent"] > 1]
    enough = (gaps["rule_profit"] >= 0.99 * gaps["aware_profit"]).mean()
    assert summary.rules["constant"].earns_enough.value == pytest.approx(100 * enough)
