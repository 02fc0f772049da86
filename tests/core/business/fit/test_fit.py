import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks import histories, reference
from wom_core.business.fit.fit import fit
from wom_core.business.fit.level_drift import LevelDrift
from wom_core.business.fit.simulated_history import EXAMPLE, example_csv
from wom_core.business.history.record import History
from wom_core.cli import main

EXAMPLE_FILE = Path(__file__).parents[4] / "examples" / "simulated-history.csv"


def made_up(ads=True, binds=True, prices=True, noise=0.0, rows=40):
    """A history from the reference model, and the reputation that it ends on."""
    random, reputation, columns = np.random.default_rng(5), np.array(0.6), []
    for _ in range(rows):
        level = random.uniform(0.1, 0.8) if ads else 0.5
        s = replace(
            EXAMPLE,
            capacity=random.uniform(300, 800) if binds else 2000,
            price=random.uniform(15, 21) if prices else 18,
            market_size=2000 * (1 + abs(noise * random.normal())),
        )
        lifted = reputation + (1 - reputation) * level**s.ad_resistance
        demand = max(0, s.market_size * (1 - s.purchase_threshold / lifted))
        columns.append((demand, min(demand, s.capacity), level, s.price))
        reputation = reference.period(s, reputation, level)[1]
    return History([str(n + 1) for n in range(rows)], *np.array(columns).T), float(reputation)


def test_exact_data_gives_the_parameters_back():
    history, today = made_up()
    found = fit(history)
    for name, estimate in found.estimates.items():
        if name != "purchase_threshold":
            assert estimate.value == pytest.approx(getattr(EXAMPLE, name), rel=1e-3)
        assert estimate.identified and estimate.low <= estimate.value <= estimate.high
    assert found.check.beats_baseline
    assert found.reputation_today == pytest.approx(today, abs=1e-4)


@pytest.mark.parametrize(
    ("lacking", "unknown"),
    [
        ("ads", ["ad_resistance"]),
        ("binds", ["wom_weight"]),
        ("prices", ["reservation_utility", "reputation_value"]),
    ],
)
def test_what_did_not_vary_is_not_identified(lacking, unknown):
    estimates = fit(made_up(**{lacking: False}, noise=0.02)[0]).estimates
    for name in unknown:
        assert not estimates[name].identified and estimates[name].value is None
        assert "varied" in estimates[name].note


def test_supplied_values_are_held():
    history, _ = made_up(ads=False, prices=False, noise=0.02)
    found = fit(history, {"ad_resistance": 3, "market_size": 2030})
    assert found.estimates["purchase_threshold"].value == pytest.approx(21 / 40, rel=0.02)


def test_a_period_that_is_left_out_does_not_bend_the_fit():
    history, _ = made_up()
    history.demand[9] *= 3
    history.served[9] *= 3
    found = fit(replace(history, left_out=np.arange(40) == 9))
    assert found.estimates["wom_weight"].value == pytest.approx(0.45, abs=1e-3)
    assert found.curve.chosen.noise < 0.002 < fit(history).curve.chosen.noise


def test_the_forecast_never_sees_the_periods_it_is_checked_on():
    history, _ = made_up(noise=0.02)
    before = fit(history).check
    history.demand[-6:] *= 2
    history.served[-6:] *= 2
    after = fit(history)
    assert after.check.predicted[:5] == pytest.approx(before.predicted[:5], rel=1e-9)
    assert before.beats_baseline and not after.check.beats_baseline


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_not_mistaken_for_word_of_mouth(seed):
    found = fit(histories.pure_noise(seed))
    assert not found.check.beats_baseline
    assert not any(estimate.identified for estimate in found.estimates.values())


@pytest.mark.parametrize(
    "demand", [[7] * 12, [0] * 11 + [5], [5] + [0] * 11, [1e12, 1e-9] * 6], ids=str
)
def test_degenerate_histories_give_an_answer(demand):
    values = np.array(demand, float)
    found = fit(History(list("abcdefghijkl"), values, values / 2))
    assert not found.check.beats_baseline and np.isfinite(found.fitted.demand).all()


def test_the_whitener_is_exact_across_gaps():
    wander, places = LevelDrift(0.9, 0.4), np.array([0, 1, 2, 5, 6, 9])
    doubt = np.array([0, 0, 3, 0, 0, 0.5])
    covariance = wander.level_variance * 0.9 ** abs(places[:, None] - places) + np.diag(0.6 + doubt)
    whitener = wander.whitener(places, doubt)
    white = whitener.apply(np.eye(6))
    assert white @ covariance @ white.T == pytest.approx(np.eye(6))
    assert whitener.log_determinant == pytest.approx(np.linalg.slogdet(covariance)[1])


def test_outliers_are_doubted_as_by_a_robust_kalman_filter():
    drift, errors = LevelDrift(0.9, 0.4), np.random.default_rng(0).standard_t(2, 80)
    errors[40:] += 8
    places = np.delete(np.arange(80), [7, 8, 50])
    level, variance, expected = 0.0, drift.level_variance, []
    for period, error in enumerate(errors):
        if period in places:
            total = variance + 0.6
            expected.append(total * max(abs(error - level) / (2 * total**0.5) - 1, 0))
            gain = variance / (total + expected[-1])
            level, variance = level + gain * (error - level), variance * (1 - gain)
        level, variance = 0.9 * level, 0.81 * variance + 0.19 * drift.level_variance
    assert np.count_nonzero(expected) > 5
    assert drift.doubts(places, errors[places], 1) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("dated", [True, False])
def test_word_of_mouth_is_recovered_under_a_season_and_growth(dated):
    drawn = [histories.seasonal(seed, with_dates=dated) for seed in range(1000, 1007)]
    fits = [fit(history) for _, history in drawn]
    errors = [
        abs(found.estimates["wom_weight"].value - truth.wom_weight)
        for found, (truth, _) in zip(fits, drawn, strict=True)
    ]
    assert np.median(errors) < 0.05
    assert sum(found.evidence["word_of_mouth"].verdict == "found" for found in fits) >= 6
    assert all(1.35 < np.divide(*np.percentile(f.outlook().index, [100, 0])) < 2.3 for f in fits)


@pytest.mark.parametrize("length", [5, 7, 9, 30])
def test_a_cycle_is_found_in_undated_rows_and_carried_forward(length):
    random, t = np.random.default_rng(length), np.arange(150 + length)
    pattern = random.uniform(0.5, 1.5, length)[t % length]
    if length > 12:
        pattern = 1 + 0.3 * np.sin(2 * np.pi * t / length)
    demand = 300 * pattern[:150] * random.lognormal(0, 0.03, 150)
    found = fit(histories.numbered(demand, demand))
    assert found.cycle == length and found.check.beats_baseline
    assert found.outlook(length).demand == pytest.approx(300 * pattern[150:], rel=0.04)
    assert found.check.errors["model"] < found.check.errors["seasonal"]


def test_no_term_is_taken_from_noise():
    assert sum(bool(fit(histories.pure_noise(seed)).chosen.terms) for seed in range(10)) <= 1


@pytest.mark.parametrize("seed", range(6))
def test_a_weekday_is_not_taken_for_an_effect(seed):
    found = fit(histories.weekday_alone(seed))
    assert "found" not in {each.verdict for each in found.evidence.values()}
    assert "followed" in found.warnings and found.check.errors["model"] < 20
    assert not any(estimate.identified for estimate in found.estimates.values())


def test_ads_that_fade_by_an_adstock_are_found_though_that_is_not_our_model():
    random, stock, demand = np.random.default_rng(3), 0.0, []
    spend = random.uniform(0.1, 0.8, 80)
    for now in spend:
        stock = now + 0.5 * stock
        demand.append((400 + 200 * np.sqrt(stock)) * random.lognormal(0, 0.015))
    found = fit(histories.numbered(np.array(demand), np.array(demand), spend))
    assert found.evidence["advertising"].verdict == "found" and not found.warnings
    assert found.estimates["satisfaction"].value < 0.95
    usual, doubled = (400 + 200 * np.sqrt(2 * n * spend[-24:].mean()) for n in (1, 2))
    assert found.effect_sizes.advertising[0] == pytest.approx(np.log(doubled / usual), rel=0.25)


def test_the_forecast_interval_holds_about_nine_in_ten():
    random, inside = np.random.default_rng(4), []
    for _ in range(25):
        level = random.normal(0, 0.02, 130).cumsum() + random.normal(0, 0.05, 130)
        demand = 500 * np.exp(level + 0.2 * np.sin(np.arange(130) * 2 * np.pi / 12))
        coming = fit(histories.numbered(demand[:120], demand[:120])).outlook(10)
        inside += list((coming.low <= demand[120:]) & (demand[120:] <= coming.high))
    assert 0.8 < np.mean(inside) < 0.97


def test_the_command(capsys):
    assert EXAMPLE_FILE.read_text() == example_csv().decode()
    main(["fit", str(EXAMPLE_FILE), "--json", "--price", "none", "--leave-out", "3"])
    printed = json.loads(capsys.readouterr().out)
    assert printed["rows"] == 52 and printed["beats_baseline"] is True
    assert {"value", "low", "high", "identified"} <= set(printed["estimates"]["purchase_threshold"])
    assert printed["estimates"]["reputation_value"]["identified"] is False
    for flags in (
        ["--set", "wom_weight=2"],
        ["--set", "x"],
        ["--leave-out", "99"],
        ["--demand", "x"],
    ):
        assert main(["fit", str(EXAMPLE_FILE), *flags]) == 2
