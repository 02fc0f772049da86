"""A scenario's report: one HTML file that needs no network."""

import pandas as pd
from plotly.offline import get_plotlyjs

from wom_core.analysis.stress_test import fragility, stressed
from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.solver.solve import solve
from wom_ui.explore.exports.inputs import about, inputs
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.plan import words as plan
from wom_ui.explore.plan.reasons import why_they_differ
from wom_ui.explore.states import words as states
from wom_ui.explore.stress import words as stress
from wom_ui.explore.stress.charts import rule_map
from wom_ui.kit import documents
from wom_ui.kit.text import number


def report(business: Business, result: Result, link: str) -> str:
    known = pd.DataFrame(about(business), columns=["Also known", ""], dtype=object)
    return documents.rendered(
        "explore/exports/report.html",
        title=business.name or "When to advertise",
        inputs=inputs(business).map(_as_text),
        about=known.map(_as_text),
        link=link,
        **_exact_plan(business, result),
    )


def _exact_plan(business: Business, result: Result) -> dict[str, object]:
    baseline = solve(business.baseline, effort="quick") if business.baseline else None
    scenario, firms = result.scenario, paths.paths_of(result, baseline)
    test, warnings = stressed(result.aware, business.unsure), [plan.gap_left(result)]
    if lost := fragility(result.aware):
        warnings.append(stress.fragile(lost))
    if test.table["mean"].max() <= 0 < result.aware.profit:
        warnings.append("That needs exact inputs. In the stress test below, every strategy loses.")
    headline = {n.label: n.value for n in plan.headline(result, is_fragile=bool(lost))}
    return {
        "recommendation": f"{plan.recommendation(result)} {why_they_differ(result)}",
        "warnings": filter(None, [*warnings, *business.warnings]),
        "comparison_with_baseline": _since(result, baseline) if baseline else "",
        "headline": pd.DataFrame([headline]),
        "key": f"{plan.TWO_FIRMS} {states.chart_key(scenario)}",
        "charts": {
            "reputation": paths.reputation(firms, scenario),
            "service": paths.service(firms, scenario),
            "profit": paths.profit(firms),
            "rule": rule_map(test.rule),
        },
        "advice": stress.advice(test),
        "comparison": stress.comparison(test),
        "method": f"{stress.EXPLAINED} {stress.method(test)}",
        "rule": stress.rule_in_words(test.rule),
        "plotly": get_plotlyjs(),
    }


def _since(result: Result, baseline: Result) -> str:
    changes = [f"{n.label} {n.change}." for n in plan.headline(result, baseline) if n.change]
    return " ".join([plan.against_baseline(result, baseline), *changes])


def _as_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else number(cell, 6)
