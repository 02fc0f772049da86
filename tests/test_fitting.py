import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks import reference
from benchmarks.fitting import pure_noise
from wom_core.cli import main
from wom_core.fitting.fit import fit
from wom_core.fitting.handover import as_scenario, as_uncertainty, suggestions
from wom_core.fitting.simulated import EXAMPLE, example_csv
from wom_core.history import History
from wom_core.reading.table import without

EXAMPLE_FILE = Path(__file__).parents[1] / "examples" / "simulated-history.csv"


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


def test_exact_data_gives_the_parameters_back_and_a_scenario_for_today():
    history, today = made_up()
    found = fit(history)
    for name, estimate in found.estimates.items():
        if name != "purchase_threshold":
            assert estimate.value == pytest.approx(getattr(EXAMPLE, name), rel=1e-3)
        assert estimate.identified and estimate.low <= estimate.value <= estimate.high
    assert found.check.beats_baseline
    answers = suggestions(history) | {"capacity_cost": 1, "ad_cost": 9, "periods": 5}
    scenario = as_scenario(found, answers)
    assert scenario.initial_reputation == pytest.approx(today, abs=1e-4)
    assert scenario.purchase_threshold == pytest.approx((3 + history.price[-1]) / 40, rel=1e-3)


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


def test_supplied_values_are_held_and_the_uncertainty_is_handed_over():
    history, _ = made_up(ads=False, prices=False, noise=0.02)
    found = fit(history, supplied=(("ad_resistance", 3), ("reservation_utility", 3)))
    answers = suggestions(history) | {"capacity_cost": 1, "ad_cost": 9, "periods": 5}
    answers |= {"ad_low": 0.2, "ad_high": 0.5, "reservation_utility": 3}
    scenario, unsure = as_scenario(found, answers), as_uncertainty(found, answers)
    assert (scenario.ad_resistance, scenario.reputation_value) == (3, pytest.approx(40, rel=0.05))
    errors, weight = dict(unsure.errors), found.estimates["wom_weight"]
    assert errors["ad_resistance"] == 0.2 and 0.005 < unsure.noise < 0.03
    assert errors["wom_weight"] * weight.value == pytest.approx(weight.high - weight.value, rel=0.1)
    drawn = unsure.columns(scenario, 500, np.random.default_rng(0))
    assert np.corrcoef(drawn["market_size"], drawn["reputation_value"])[0, 1] < -0.5


def test_a_period_that_is_left_out_does_not_bend_the_fit():
    history, _ = made_up()
    history.demand[9] *= 3
    history.served[9] *= 3
    weights = [fit(without(history, out)).estimates["wom_weight"].value for out in (("10",), ())]
    assert weights[0] == pytest.approx(0.45, abs=1e-3) != weights[1]


def test_the_forecast_never_sees_the_periods_it_is_checked_on():
    history, _ = made_up(noise=0.02)
    before = fit(history).check
    history.demand[-10:] *= 2
    history.served[-10:] *= 2
    after = fit(history).check
    assert after.predicted == pytest.approx(before.predicted, rel=0.01)
    assert before.beats_baseline and not after.beats_baseline


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_not_mistaken_for_word_of_mouth(seed):
    found = fit(pure_noise(seed))
    assert not found.check.beats_baseline
    assert not any(estimate.identified for estimate in found.estimates.values())


@pytest.mark.parametrize(
    "demand", [[7] * 12, [0] * 11 + [5], [5] + [0] * 11, [1e12, 1e-9] * 6], ids=str
)
def test_degenerate_histories_give_an_answer(demand):
    values = np.array(demand, float)
    found = fit(History(list("abcdefghijkl"), values, values / 2))
    assert not found.check.beats_baseline and np.isfinite(found.predicted).all()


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
