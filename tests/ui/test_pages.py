from dataclasses import replace

import pytest

from tests.ui.driving import inputs, text
from wom_core.parameters import PARAMETERS
from wom_core.presets import CLEANING, DEFAULT, PRESETS
from wom_ui.shell.frame import MENU

PAGES = [name for entries in MENU.values() for name, _, _ in entries]
WITH_SLIDERS = ["plan", "states", "sensitivity", "stress", "decide", "teach"]
VIEWS = [
    *(("plan", "plan_view", v) for v in ("Demand and service", "Profit", "Period table")),
    *(("sensitivity", "sensitivity_view", v) for v in ("Two inputs", "All inputs")),
    *(("stress", "stress_view", v) for v in ("Profit spread", "Reputation")),
    *(("decide", "levers", v) for v in ("Price", "Both")),
    *(("study", "study_view", v) for v in ("Each input", "Distribution", "By states")),
    ("study", "study_view", "The paper's claims"),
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
    for end in (app.slider(key=name).min, app.slider(key=name).max):
        app.slider(key=name).set_value(int(end) if name == "periods" else end).run()
        assert not app.exception and inputs(app)[name] == end
        assert app.main.error or text(app)
        assert set(PARAMETERS) <= {slider.key for slider in app.sidebar.slider}


@pytest.mark.parametrize(("page", "key", "view"), [*VIEWS, *((page, "-", "") for page in PAGES)])
def test_every_view_draws_valid_charts_at_the_extremes(
    page, key, view, visit, charts, valid_figure
):
    for scenario in [DEFAULT, *EXTREMES] if page in (*WITH_SLIDERS, "play") else [DEFAULT]:
        app = visit(page, scenario, {key: view})
        assert not app.error and "nan" not in text(app).split()
        for chart in charts.values():
            valid_figure(chart)
