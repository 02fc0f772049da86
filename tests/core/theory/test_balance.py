from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.theory.test_theory import edge_cases
from wom_core import balance, state_bands
from wom_core.model.presets import BEACH_CAFE, CLEANING, NOODLE_BAR

PAPER = [*draws.paper(150, 5, 8), *draws.hard(60, 8, 8)]
ADDED = [
    *draws.uneven(draws.hard(40, 8, 9), 9),
    *(replace(s, satisfaction=0.7) for s in PAPER[::4]),
]


def following(s, reputation):
    return reference.period(s, np.asarray(reputation, dtype=float), s.ad_low)[1]


def test_it_leads_to_itself_and_its_slope_is_a_finite_difference():
    kinds = set()
    for s in [*PAPER, *ADDED]:
        found, x1 = balance(s), max(state_bands(s).x1, 0)
        kinds.add(found and found.stable)
        if found is None:  # then no reputation over capacity keeps its level
            over = np.linspace(x1, 1, 500)
            assert x1 >= 1 or (following(s, over) < over).all()
            continue
        at, nudge = found.reputation, 1e-8
        assert x1 <= at <= 1 and following(s, at) == pytest.approx(at, abs=1e-9)
        slope = (following(s, at + nudge) - following(s, at)) / nudge
        assert found.slope == pytest.approx(slope, rel=1e-3, abs=1e-5)
    assert kinds == {None, True, False}


def test_the_slope_of_the_papers_model_has_a_closed_form():
    for s in filter(balance, PAPER):
        lift, k, w, found = (
            s.ad_low**s.ad_resistance,
            s.purchase_threshold,
            s.wom_weight,
            balance(s),
        )
        lifted = found.reputation + (1 - found.reputation) * lift
        fill = s.capacity / (s.market_size * (1 - k / lifted))
        slope = (1 - lift) * ((1 - w) - w * fill * k / (lifted * (lifted - k)))
        assert found.slope == pytest.approx(slope, rel=1e-6, abs=1e-7)


def test_a_small_swing_dies_away_only_if_it_is_stable():
    for s in (s for s in PAPER if balance(s) and abs(balance(s).slope + 1) > 0.05):
        found = balance(s)
        swing = following(s, following(s, found.reputation + 1e-7)) - found.reputation
        assert (abs(swing) <= 1.0001e-7) == found.stable


def test_where_there_is_none_and_at_the_edges():
    roomy = replace(NOODLE_BAR, capacity=NOODLE_BAR.market_size)
    assert balance(CLEANING) is balance(BEACH_CAFE) is balance(roomy) is None
    assert balance(replace(NOODLE_BAR, wom_weight=0)).reputation == pytest.approx(1)
    assert all(np.isfinite(found.slope) for found in map(balance, edge_cases()) if found)
