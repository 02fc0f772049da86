"""The report: one HTML file that needs no network."""

import re
from importlib.resources import files

import pandas as pd
from jinja2 import Environment
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from wom_core import __version__
from wom_core.business import Business
from wom_core.outcome import Result
from wom_core.risk.stress import fragility, stress_test
from wom_core.risk.uncertainty import USUAL
from wom_ui.business.stress import words as stress
from wom_ui.business.stress.charts import rule_map
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.plan import words as plan
from wom_ui.explore.states import words as states
from wom_ui.kit import tables
from wom_ui.kit.text import BEYOND, CREDIT, number


def report(business: Business, result: Result, baseline: Result | None, link: str) -> str:
    scenario, firms = result.scenario, paths.paths_of(result, baseline)
    test = stress_test(result.aware, business.uncertainty or USUAL)
    warnings = [plan.gap_left(result)]
    if lost := fragility(result.aware):
        warnings.append(stress.fragile(lost))
    if test.table["mean"].max() <= 0 < result.aware.profit:
        warnings.append("That needs exact inputs. In the stress test below, every strategy loses.")
    inputs = tables.inputs(business)
    about = pd.DataFrame(tables.about(business), columns=["Also known", ""], dtype=object)
    environment = Environment(autoescape=True)
    environment.filters["emphasis"] = _emphasis
    template = (files("wom_ui.business.exports") / "report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        title=business.name or "Advertising plan",
        recommendation=plan.recommendation(result),
        warnings=filter(None, [*warnings, *business.warnings]),
        comparison_with_baseline=plan.against_baseline(result, baseline) if baseline else "",
        headline=pd.DataFrame([{label: value for label, value, _ in plan.headline(result)}]),
        key=f"{plan.TWO_FIRMS} {states.chart_key(scenario)}",
        charts={
            "reputation": paths.reputation(firms, scenario),
            "service": paths.service(firms, scenario),
            "profit": paths.profit(firms),
            "rule": rule_map(test.rule),
        },
        advice=stress.advice(test),
        comparison=stress.comparison(test),
        method=f"{BEYOND} {stress.EXPLAINED} {stress.method(test)}",
        rule=stress.rule_in_words(test.rule),
        inputs=inputs.map(_as_text),
        about=about.map(_as_text),
        link=link,
        version=__version__,
        credit=CREDIT,
        plotly=get_plotlyjs(),
    )


def _as_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else number(cell, 10)


def _emphasis(markdown: str) -> Markup:
    """Our own sentences use only **bold** and *italics*."""
    bold = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", str(escape(markdown)))
    return Markup(re.sub(r"\*(.+?)\*", r"<i>\1</i>", bold))
