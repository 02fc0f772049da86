"""The figures' part of Results: the paper's charts and tables, beside what we compute now."""

from typing import Any, NamedTuple, cast

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_core.analysis.sweeps import curve
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario
from wom_core.paper.experiments import (
    CYCLE_EXPERIMENT,
    Experiment,
    Version,
    compare_cycle,
    comparison,
    cycling_example,
    experiments,
    split_of,
)
from wom_core.paper.tables import table_comparison
from wom_core.theory.bands import bands_by_period
from wom_ui.explore.states import bands
from wom_ui.kit import plot, widgets
from wom_ui.kit.chart import Chart
from wom_ui.kit.text import number
from wom_ui.paper.figures import charts, words
from wom_ui.paper.figures.conclusions import CONCLUSIONS
from wom_ui.shell import jobs, navigation, present, views

_VERSIONS = {"recovered": "Recovered parameters", "printed": "Printed parameters"}


class _Figure(NamedTuple):
    chart: Chart
    agreement: str
    note: str
    points: pd.DataFrame
    tabled: pd.DataFrame
    published: dict[float, Scenario]  # by the value of the input that is varied


def _cycle(version: Version) -> _Figure:
    result = jobs.solved(cycling_example(version))
    points = compare_cycle(result)
    return _Figure(
        charts.cycle(result, points),
        words.cycle_agreement(points, version),
        "H is a period of high ads, and L one of low ads.",
        points,
        points[["period", "aware_ads", "aware_state", "naive_ads", "naive_state"]],
        {0: result.scenario},
    )


def _experiment(key: str, version: Version) -> _Figure:
    experiment, tabled = experiments()[key], jobs.cached("Solving", table_comparison, key, version)
    points = jobs.cached("Solving", comparison, key, version) if experiment.points else tabled
    name, values = experiment.varied, sorted(set(points[experiment.varied]))
    published = {value: experiment.scenario(value, version) for value in values}
    ours = jobs.cached("Solving", curve, published[values[0]], name, values[0], values[-1])
    return _Figure(
        charts.experiment(ours, points, name),
        words.agreement(points, version),
        words.spikes(ours, experiment, version),
        points,
        tabled,
        published,
    )


def draw(top: DeltaGenerator) -> None:
    titles = words.titles()
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        unlabelled: dict[str, Any] = {"label_visibility": "collapsed"}
        width = 700 if present.is_on() else 430
        key = views.choice(
            st.selectbox, "Figure", "figure", titles, next(iter(titles)), width=width, **unlabelled
        )
        chosen = views.choice(
            st.radio, "Parameters", "version", _VERSIONS, "recovered", horizontal=True, **unlabelled
        )
    version = cast(Version, chosen)
    figure = _cycle(version) if key == "cycle" else _experiment(key, version)
    with top:
        widgets.answer(f"**{titles[key].partition(':')[0]}.** {CONCLUSIONS[key]}")
    if present.is_on():
        _chart(figure, key)
        st.caption(figure.agreement)
        return
    top.markdown(f"{figure.agreement} {words.ABOUT[version]}")
    _tabs(figure, key, experiments()[CYCLE_EXPERIMENT if key == "cycle" else key])
    st.caption("The conclusions are the paper's, in our words.")


def _chart(figure: _Figure, key: str) -> None:
    if key == "cycle":
        st.html(bands.key(bands_by_period(figure.published[0])))
    plot.show(figure.chart, "figure")
    st.caption(figure.note)


def _tabs(figure: _Figure, key: str, experiment: Experiment) -> None:
    folded = {"Parameters": "Chart", "The eleven sets Ω": "Plans and states"}
    chart, plans = views.tabs("paper_view", "Chart", "Plans and states", folded=folded)
    if chart.open:
        with chart:
            _chart(figure, key)
            st.caption(words.parts(jobs.cached("Solving", split_of, (*figure.published.values(),))))
            with views.fold("Parameters"):
                st.markdown(words.WHY_TWO_VERSIONS)
                st.table(words.both_versions(experiment), hide_index=True)
    if plans.open:
        with plans:
            if key != "cycle":
                st.markdown(words.table_agreement(figure.tabled, experiment))
            widgets.table(figure.tabled, "Plans and states, in the paper and computed now")
            st.caption(words.NOTATION)
            with views.fold("The eleven sets Ω"):
                st.markdown(words.OMEGA)
                st.table(words.eleven_sets(), hide_index=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        values = list(figure.published)
        value = values[0]
        if key != "cycle":
            label, at = PARAMETERS[experiment.varied].label, values.index(experiment.example)
            value = st.selectbox(label, values, at, format_func=number, width=220)
        navigation.open_in("overview", "Open in the dashboard", figure.published[value])
        shown = figure.tabled if plans.open else figure.points
        widgets.csv_download("This comparison (CSV)", lambda: shown, "comparison.csv")
