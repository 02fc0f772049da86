import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import reference
from tests.ui.driving import button, inputs, reloaded, text
from wom_core import solve
from wom_core.paper.experiments import cycling_example, experiments
from wom_core.theory.propositions import structural_results
from wom_ui.paper.tour.exhibits import EXHIBITS


@pytest.mark.parametrize("version", ["recovered", "printed"])
def test_every_figure_of_the_paper(version, visit, charts, valid_figure):
    app = visit("results", part="figures").radio(key="version").set_value(version).run()
    for figure in [*experiments(), "cycle"]:
        app.selectbox[0].set_value(figure).run()
        assert not app.exception and f"With the {version}" in text(app)
        valid_figure(charts["figure"])
        assert re.match(r"\*\*(Figure [3-9][abc]?|Appendix M)\.", app.markdown[0].value)
    assert inputs(button(app, "Open in the dashboard").click().run()) == vars(
        cycling_example(version)
    )


def test_the_tables_and_the_eleven_sets(visit):
    for figure in experiments():
        assert "rows** of Appendix" in text(visit("paper", figure=figure, tab="plans-and-states"))
    assert len(visit("paper", tab="the-eleven-sets-ω").table[0].value) == 11


def test_the_quick_study_gives_no_verdict_and_says_whose_reading_it_is(visit):
    said = text(visit("study", tab="the-papers-claims"))
    assert "readings are ours" in said and "gives no verdict" in said
    assert not re.search("Agrees|Disagrees", said)


def test_the_study_gives_our_findings_as_ours(visit, charts, valid_figure):
    page = text(visit("study", tab="what-it-is-made-of"))
    assert "findings are ours" in page and "README" not in page and "fitted to exact inputs" in page
    valid_figure(charts["parts"])


def test_a_reload_keeps_a_finished_study(visit):
    app = visit("results", part="study").number_input[0].set_value(7).run()
    assert "seed 0" in text(app) and "seed 7" in text(button(app, "Run the study").click().run())
    assert "seed 7" in text(reloaded(visit, app, "results"))
    assert "study was left out" in visit("results", part="study", study="full~x").warning[0].value


@pytest.mark.parametrize("name", EXHIBITS)
def test_each_result_holds_in_its_example_and_fails_in_the_other(name, visit, charts, valid_figure):
    page = text(visit("results", result=name.lower().replace(" ", "-")))
    for side, holds in (("applies", True), ("fails", False)):
        _, scenario = getattr(EXHIBITS[name], side)
        applies = {statement.name: statement.applies for statement in structural_results(scenario)}
        result = solve(scenario)
        found = EXHIBITS[name].evidence(result)
        assert applies[name] == found.holds == holds and found.words in page
        assert result.aware.profit == pytest.approx(reference.enumerate_best(scenario))
        valid_figure(charts[side])
    assert "@misc{" in page and len(applies) == len(EXHIBITS)


def test_figure_8_explains_its_spikes_where_it_has_them(visit):
    app = visit("paper", figure="constant-wom-weight")
    assert re.search(r"spikes from w = 0.78 to 0.86 .* off by 0.001 it loses", text(app))
    app.radio(key="version").set_value("printed").run()
    assert "spikes" not in text(app) and "printed" in text(reloaded(visit, app, "results"))


def test_the_cause_given_for_the_spikes():
    figure = experiments()["constant-wom-weight"]
    assert not any(point["aware"] for point in figure.points if point["value"] > 0.7)
    s, reputations = figure.scenario(0.7898), np.linspace(0.52, 0.62, 101)
    for level in (s.ad_low, s.ad_high):  # each swing sets off a larger one
        assert np.gradient(reference.period(s, reputations, level)[1], reputations).max() < -1
    on, off = solve(s).aware, solve(figure.scenario(0.75)).aware
    assert on.table["reputation"][:20].between(0.52, 0.62).all() and on.table["demand"].all()
    assert reference.plan_profit(s, on.plan) > 20_000
    assert not off.operates and not off.table["demand"].all()


@pytest.mark.parametrize("figure", ["cycle", "variable-price"])
def test_present_leaves_the_figure_alone_on_the_page(figure, visit, charts):
    app = visit("paper", figure=figure, present="1")
    assert "figure" in charts and not (app.exception or app.tabs or app.button)


def test_the_cycle_needs_both_causes_that_its_caption_names():
    def falls(**changes):
        path = solve(replace(cycling_example(), **changes)).naive.table["reputation"]
        return (path.diff() < 0).sum()

    assert falls() == 7
    assert falls(wom_weight=0) == falls(capacity=cycling_example().market_size) == 0
