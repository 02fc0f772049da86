"""The report: one HTML file that needs no network."""

import re
from importlib.resources import files

import pandas as pd
from jinja2 import Environment
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from wom_core import __version__
from wom_core.analysis.stress_test import fragility, stressed
from wom_core.business.advice import small_print, words
from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.solver.solve import solve
from wom_ui.business.decide import tables as advised
from wom_ui.business.exports.contents import Contents
from wom_ui.business.stress import words as stress
from wom_ui.business.stress.charts import rule_map
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.plan import words as plan
from wom_ui.explore.plan.reasons import why_they_differ
from wom_ui.explore.states import words as states
from wom_ui.kit import tables
from wom_ui.kit.text import CREDIT, number

_SCHEDULE_ROWS = 7  # on the first page


def report(contents: Contents) -> str:
    business = contents.business
    about = pd.DataFrame(tables.about(business), columns=["Also known", ""], dtype=object)
    environment = Environment(autoescape=True)
    environment.filters["emphasis"] = _emphasis
    template = (files("wom_ui.business.exports") / "report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        title=business.name or "Advice on price, capacity and advertising",
        boss=_for_a_boss(contents),
        refusal=contents.refusal,
        inputs=tables.inputs(business).map(_as_text),
        about=about.map(_as_text),
        link=contents.link,
        version=__version__,
        credit=CREDIT,
        **(_exact_plan(business, contents.result) if contents.with_exact_plan else {}),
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


def _for_a_boss(contents: Contents) -> dict[str, object]:
    if not (advice := contents.advice):
        return {}
    whole, short = (advised.schedule_in_words(advice, rows) for rows in (None, _SCHEDULE_ROWS))
    return {
        "headline": words.headline(advice),
        "limits": words.held_back(advice),
        "levers": advised.levers(advice),
        "options": advised.options(advice, contents.options),
        "schedule": short,
        "whole_schedule": whole if len(whole) > len(short) else None,
        "schedule_note": advised.SCHEDULE_NOTE,
        "risks": small_print.risks(advice),
        "assumptions": [*small_print.assumptions(contents.business), small_print.method(advice)],
    }


def _since(result: Result, baseline: Result) -> str:
    changes = [f"{n.label} {n.change}." for n in plan.headline(result, baseline) if n.change]
    return " ".join([plan.against_baseline(result, baseline), *changes])


def _as_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else number(cell, 6)


def _emphasis(markdown: str) -> Markup:
    """Our own sentences use only **bold** and *italics*."""
    bold = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", str(escape(markdown)))
    return Markup(re.sub(r"\*(.+?)\*", r"<i>\1</i>", bold))
