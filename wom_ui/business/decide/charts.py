"""The advice's schedule."""

from wom_core.business.advice.advise import Advice
from wom_ui.kit.chart import AWARE, GREY, THIRD, Chart, Panel


def schedule(advice: Advice) -> Chart:
    own, terms = advice.schedule, advice.business.terms
    chart = Chart(
        "Expected requests against capacity, and the planned ad spend, period by period.",
        terms.noun.capitalize(),
        Panel("Customers", 150),
        Panel(f"Ads ({terms.currency or 'money'})", 90),
    )
    chart.dated_axis(terms, len(own))
    chart.layout["yaxis"]["rangemode"] = "tozero"
    periods, few = own["period"], len(own) <= 30
    chart.line(0, periods, own["requests"], AWARE.called("Expected requests"), markers=few)
    if advice.scenario.capacity is not None:
        chart.line(0, periods, own["capacity"], GREY.called("Capacity"), width=2)
    spend = own["ad_spend"].to_numpy()
    chart.add(1, "bar", "Ad spend", x=periods.to_numpy(), y=spend, marker=THIRD.bar(hatched=False))
    return chart
