"""Set up from a history: what it shows, and the few figures that it cannot tell."""

from dataclasses import replace
from datetime import date

import streamlit as st

from wom_core import limits
from wom_core.business.beliefs.bridge import up_to_date
from wom_core.business.beliefs.from_fit import answers_from_fit, business_from_fit
from wom_core.business.fit.fit import Fit, fit
from wom_core.business.history.record import History
from wom_core.business.levers import Brief
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import CAVEATS
from wom_core.business.wording.fit_words import ad_scale, findings
from wom_core.business.wording.plan_words import headline
from wom_core.errors import InputError
from wom_ui.business import frame
from wom_ui.business.history import charts, words
from wom_ui.business.history.source import Source
from wom_ui.business.setup.boxes import Boxes, currency_box
from wom_ui.business.setup.words import in_terms
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import jobs, my_business, navigation, state, views


def draw(source: Source, history: History) -> None:
    with st.container():
        apart = len(history.labels) > limits.MAX_LIGHT_PERIODS
        found = jobs.private("fit", history, lambda: jobs.run("Fitting", fit, history, apart=apart))
    st.header("What it shows", anchor=False)
    widgets.answer(words.verdict(found))
    shown = findings(found)
    for column, finding in zip(st.columns(len(shown), border=True), shown, strict=True):
        column.markdown(f"{finding.question} **{finding.verdict}.**")
        column.caption(finding.because)
    for warning in found.warnings.values():
        st.warning(escaped(warning), icon=":material/warning:")
    _charts(found)
    _questions(source, found)


def _charts(found: Fit) -> None:
    ahead, parts, inputs = views.tabs("data_view", "Forecast", "What moves demand", "Model inputs")
    has_more = not inputs.open and charts.first_shown(found) > 0
    whole = has_more and st.toggle("Show the whole history")
    if ahead.open:
        with ahead:
            plot.show(charts.forecast(found, whole), "fit")
            st.caption(words.chart_key(found))
    if parts.open:
        with parts:
            if found.contributions:
                plot.show(charts.contributions(found, whole), "parts")
            by_chance = "Nothing was found to move it but chance."
            st.caption(words.PARTS if found.contributions else by_chance)
    if inputs.open:
        with inputs:
            st.table(words.estimates(found), hide_index=True)
            st.caption(
                " ".join(["The intervals assume that the model is right.", *ad_scale(found)])
            )


def _questions(source: Source, found: Fit) -> None:
    history, given = found.history, source.answers
    terms = Terms(source.currency or history.currency, history.unit)
    read = answers_from_fit(found, {})
    names = ["capacity", "price", "serving_cost", "capacity_cost", "ad_spend"]
    hints = {n: f"{getattr(read, n):,.6g}, from the file" for n in names if getattr(read, n)}
    hints["serving_cost"] = "None"
    if history.ad_level is not None and not history.full_spend:
        names[-1] = "full_spend"
    st.header("What your history cannot tell", anchor=False)
    st.caption("With your price and costs, the plan can weigh what pays. You can add more later.")
    with st.container(horizontal=True):
        name = st.text_input(
            "Name", max_chars=limits.MAX_NAME_LENGTH, placeholder=source.name, width=200
        )
        currency_box(terms.currency, lambda code: setattr(source, "currency", code))
    Boxes(given, terms, hints=hints).row(*names)
    try:
        inputs = (found, tuple(given.items()))
        business = jobs.private(
            "fitted",
            inputs,
            lambda: up_to_date(business_from_fit(found, given), found, date.today()),
        )
        business = replace(
            business, name=name or source.name, currency=terms.currency, brief=Brief(trials=False)
        )
        advice = frame.advice(business)
    except InputError as error:
        st.error(in_terms(explained(error), terms))
        return
    with st.container(border=True):
        widgets.say(headline(advice))
        if "bridged" in business.caveats:
            st.caption(f"{CAVEATS['bridged']} Set up can move the date.")
        if not found.check.beats_baseline:
            st.warning("The fit did not pass its forecast check, so treat the plan as a what-if.")
        if (before := my_business.current()) and before.actuals:
            st.caption("This starts a new business. The one that you track stays on this device.")
        if st.button("See the plan", type="primary"):
            my_business.switch_to(None)
            my_business.update(business)
            put_away()
            state.set_extra("answers", "")
            navigation.go_to("decide")


def put_away() -> None:
    st.session_state.pop("source", None)
    for key in ("upload", "tab"):
        state.set_extra(key, "")
