"""A scenario's report: the first screen as one HTML file that needs no server and no network."""

import pandas as pd

from wom_core.analysis.stress_test import fragility, stressed
from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.solver.solve import solve
from wom_ui.explore.exports import inputs
from wom_ui.explore.overview import frames, words
from wom_ui.explore.overview.contents import contents
from wom_ui.explore.stress import words as stress
from wom_ui.explore.stress.charts import rule_map
from wom_ui.kit import documents
from wom_ui.kit.text import number
from wom_ui.shell import sliders


def report(
    business: Business, result: Result, link: str, plan: str = "", far_sighted: bool = False
) -> str:
    """`plan` is the visitor's own, which is drawn if it has any H."""
    baseline = solve(business.baseline, effort="quick") if business.baseline else None
    view = frames.View(plan if "H" in plan else None, far_sighted, baseline)
    test, warnings = stressed(result.aware, business.unsure), [words.gap_left(result)]
    if lost := fragility(result.aware):
        warnings.append(stress.fragile(lost))
    if test.table["mean"].max() <= 0 < result.aware.profit:
        warnings.append("That needs exact inputs. In the stress test below, every strategy loses.")
    about = pd.DataFrame(inputs.about(business), columns=["Also known", ""], dtype=object)
    chart = rule_map(test.rule)
    return documents.rendered(
        "explore/exports/report.html",
        title=business.name or words.QUESTION,
        link=link,
        screen=_screen(business, result, view),
        warnings=list(filter(None, [*warnings, *business.warnings])),
        comparison_with_baseline=words.against_baseline(result, baseline) if baseline else "",
        guide=[" ".join(item.split()) for item in words.GUIDE.removeprefix("- ").split("\n- ")],
        advice=stress.advice(test),
        comparison=stress.comparison(test),
        method=f"{stress.EXPLAINED} {stress.method(test)}",
        rule=stress.rule_in_words(test),
        rule_map={"figure": chart.as_json(), "description": chart.description, "name": "rule"},
        inputs=inputs.inputs(business).map(_as_text),
        about=about.map(_as_text),
        **documents.scripts(),
    )


def _screen(business: Business, result: Result, view: frames.View) -> dict[str, object]:
    """As on the page, but with the frames of each main slider in it."""
    scenario = result.scenario
    knobs = sliders.Knobs(vars(scenario))
    tracks = {n: sliders.track(knobs, scenario, n) for n in sliders.MAIN if knobs.applies(n)}
    data = contents(business, result, view, knobs, tracks, sliders.MAIN[0])
    drags = [frames.Drag(scenario, None, name, laid.stops, view) for name, laid in tracks.items()]
    solved = [{"name": drag.name, "packed": frames.packed(drag)} for drag in drags]
    return data | {"solved": solved, "applied": 0, "is_file": True}


def _as_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else number(cell, 6)
