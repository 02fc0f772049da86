from dataclasses import replace

import pytest

from tests.ui.driving import boxes, edit, inputs, text
from wom_core.classroom import result_codes
from wom_core.classroom.game import Game, Move
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import CLEANING, DEFAULT
from wom_core.model.scenario_text import pack
from wom_core.paper.examples import PRESETS
from wom_core.solver import solve
from wom_ui.shell.routes import MENU

PAGES = [name for entries in MENU.values() for name, _, _ in entries]
WITH_SLIDERS = ["overview", "states", "what-if", "stress", "teach"]
VIEWS = [
    *(("overview", {"tab": v}) for v in ("demand-and-service", "profit", "period-table")),
    *(("what-if", {"tab": v}) for v in ("one-input", "all-inputs")),
    *(("what-if", {"colour": v, "up": "periods"}) for v in ("voi", "plan")),
    *(("what-if", {"tab": "best-capacity-and-price", "lever": v}) for v in ("price", "both")),
    ("what-if", {"tab": "best-capacity-and-price"}),
    *(("stress", {"tab": v}) for v in ("profit-spread", "reputation")),
    *(("decide", {"tab": v}) for v in ("schedule", "options", "risks")),
    *(("states", {"tab": v}) for v in ("step-by-step", "reputation-map", "thresholds")),
    ("results", {"tab": "your-scenario"}),
    *(("results", {"part": "figures", "tab": v}) for v in ("plans-and-states", "parameters")),
    *(
        ("results", {"part": "study", "tab": v})
        for v in ("our-findings", "each-input", "the-papers-claims")
    ),
    ("overview", {"drag": "periods"}),
    ("data", {"door": "questions"}),
    ("teach", {"market": "staff-2"}),
]
EXTREMES = [
    replace(DEFAULT, periods=1),
    replace(DEFAULT, periods=6, reputation_value=20),
    replace(
        DEFAULT, periods=6, ad_high=1, ad_low=0, wom_weight=1, initial_reputation=0, capacity=2000
    ),
    replace(CLEANING, periods=6, ad_cost=0, capacity_cost=0, wom_weight=0, reservation_utility=0),
    replace(DEFAULT, periods=6, market_size=1e12, capacity=1e-6, ad_cost=1e12, ad_resistance=1000),
    replace(DEFAULT, periods=6, market_size=1e-6, capacity=1e-6, ad_resistance=1e-9),
    replace(DEFAULT, periods=6, satisfaction=0, market_index=(0, 9), capacity_index=(1, 0, 9)),
]


@pytest.mark.parametrize("page", PAGES)
def test_every_page_with_every_preset(page, visit):
    for preset in PRESETS.values():
        app = visit(page, preset)
        assert not app.error and not app.warning and text(app)
        assert inputs(app) == vars(preset)


@pytest.mark.parametrize("page", WITH_SLIDERS)
@pytest.mark.parametrize("name", PARAMETERS)
def test_each_slider_at_both_ends(page, name, visit):
    app = visit(page, replace(DEFAULT, periods=8))
    for end in boxes(app)[name]["track"][:2]:
        assert inputs(edit(app, **{name: end}))[name] == end
        assert not app.error and text(app) and set(PARAMETERS) <= set(boxes(app))


@pytest.mark.parametrize(("page", "view"), [*VIEWS, *((page, {}) for page in PAGES)], ids=str)
def test_every_view_draws_valid_charts_at_the_extremes(page, view, visit, charts, valid_figure):
    follows = page in (*WITH_SLIDERS, "play", "decide", "track") or "your-scenario" in view.values()
    for scenario in [DEFAULT, *EXTREMES] if follows else [DEFAULT]:
        app = visit(page, scenario, **view)
        assert all(app.query_params[key] in (text, [text]) for key, text in view.items())
        assert not app.error and "nan" not in text(app).split()
        for chart in charts.values():
            valid_figure(chart)


@pytest.mark.parametrize("page", PAGES)
def test_nothing_unchanged_is_solved_again(page, visit, monkeypatch):
    moves = result_codes.moves_as_text(Game(DEFAULT, (Move(True),) * 16))
    app, solved = visit(page, DEFAULT, baseline=pack(CLEANING), moves=moves), []
    monkeypatch.setattr(solve, "_solve_alike", lambda *job: solved.append(job))
    assert not app.run().error and not solved
