"""The first screen as data: a frame for one scenario, and the frames along one slider's stops.

A frame is a Plotly figure and its sentences. The browser shows them as they are: it works out no
figure of the model, and defines no chart.
"""

import base64
import json
import time
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wom_core.analysis.better_capacity import better_capacities
from wom_core.analysis.stress_test import fragilities
from wom_core.analysis.sweeps import split_table
from wom_core.model.outcome import Outcome, Result, period_columns, traces, with_far_sighted
from wom_core.model.period_step import Period
from wom_core.model.plans import fitted
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import Wave
from wom_core.progress import Progress, silent, within
from wom_core.solver.simple_rule import simple_rules
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import bands_by_period
from wom_ui.explore.overview import charts, words
from wom_ui.explore.overview.reasons import why_they_differ
from wom_ui.explore.states.bands import key
from wom_ui.explore.what_if.charts import profits, with_marks
from wom_ui.kit.chart import AWARE, FAR_SIGHTED, NAIVE, YOU, Chart, Style
from wom_ui.kit.text import amount
from wom_ui.shell.sliders import SLIDERS, Knobs

Frame = dict[str, Any]

_FEWEST_STEPS = 10
_PERIODS_IN_ALL = 3000  # of the frames together, so a long horizon gets fewer
_SECONDS = 0.3  # of work, so a hard scenario gets fewer


class View(NamedTuple):
    """What is drawn beside the two firms."""

    plan: str | None = ""  # the visitor's own, low where it runs out; None for no such row
    far_sighted: bool = False
    baseline: Result | None = None


class Drag(NamedTuple):
    """One slider, and all that its frames depend on."""

    scenario: Scenario
    wave: Wave | None
    name: str
    stops: tuple[float, ...]
    view: View

    def at(self, value: float) -> Scenario:
        knobs = Knobs(vars(self.scenario), self.wave)
        if value == knobs.value(self.name):
            return self.scenario
        return Scenario(**knobs.moved(self.name, value).values)


def frames_of(results: Sequence[Result], view: View) -> list[Frame]:
    """All at once, which is many times quicker than one by one."""
    scenarios = [result.scenario for result in with_far_sighted(results)]
    plans = [
        (r.scenario, plan)
        for r in results
        for plan in (r.aware.plan, r.naive.plan, r.far_sighted.plan, _yours(view, r))
    ]
    paths, faint = traces(plans), charts.faint_paths(view.baseline) if view.baseline else []
    rules, capacities = simple_rules(scenarios), better_capacities(results)
    lost = fragilities([result.aware for result in results])
    frames = []
    for n, (result, rule, better) in enumerate(zip(results, rules, capacities, strict=True)):
        aware, naive, far_sighted, you = paths[4 * n : 4 * n + 4]
        yours = Outcome(result.scenario, _yours(view, result), float(you.profit.cumsum()[-1]))
        firms = [_path(AWARE, result.aware, aware), _path(NAIVE, result.naive, naive)]
        if view.far_sighted:
            firms.append(_path(FAR_SIGHTED, result.far_sighted, far_sighted)._replace(bold=True))
        if view.plan is not None:
            firms.append(_path(YOU, yours, you))
        given = rule if words.is_worth_giving(rule, result) else None
        chart = charts.reputation([*firms, *faint], result.scenario, True, True, given)
        reason = why_they_differ(result, (aware, naive))
        texts = words.figures(result, view.baseline, bool(lost[n])) | {
            "advice": words.advice(result, rule, reason.moral),
            "story": f"{words.story(result.scenario)} {reason.words}".strip(),
            "aware_service": words.service(aware),
            "naive_service": words.service(naive),
            "you": amount(yours.profit),
            "you_note": words.behind(yours, result),
            "you_service": words.service(you),
            "capacity": words.other_capacity(better),
            "threshold": "the rule's threshold" if given and 0 < given.below <= 1 else "",
            "note": words.note(result, bool(lost[n])),
        }
        frames.append(
            {
                "texts": texts,
                "chart": _drawn(chart),
                "key": key(bands_by_period(result.scenario)),
                "marks": [[result.aware.earned, result.naive.earned], [result.voi_percent]],
                "plan": yours.plan,
                "capacity": better and better.capacity,
            }
        )
    return frames


def _yours(view: View, result: Result) -> str:
    return fitted(view.plan or "", result.scenario.periods)


def _path(style: Style, firm: Outcome, path: Period) -> charts.Path:
    return charts.Path(style, period_columns(firm.plan, path))


def _drawn(chart: Chart) -> dict[str, Any]:
    return chart.figure() | {"description": chart.description}


def as_json(data: object) -> str:
    return json.dumps(data, default=np.ndarray.tolist, allow_nan=False, separators=(",", ":"))


def fewest(drag: Drag) -> Drag:
    return drag._replace(stops=tuple(drag.stops[place] for place in _ever_fewer(drag)[-1]))


def _ever_fewer(drag: Drag) -> list[list[int]]:
    """All stops, every second, every fourth and so on, while enough are left."""
    count = len(drag.stops)
    periods = max(drag.stops) / 2 if drag.name == "periods" else drag.scenario.periods
    strides = [n for n in (1, 2, 4, 8, 16) if n == 1 or count // n >= _FEWEST_STEPS]
    strides = [n for n in strides if count // n * periods <= _PERIODS_IN_ALL] or strides[-1:]
    return [sorted({*range(0, count, stride), count - 1}) for stride in strides]


def along(drag: Drag, progress: Progress = silent) -> dict[str, Any]:
    """The curves, and a frame for each stop. Where solving is slow, evenly spread ones only."""

    def solved(places: Sequence[int], report: Progress) -> dict[int, Result]:
        scenarios = [drag.at(drag.stops[place]) for place in places]
        return dict(zip(places, solve_many(scenarios, "sketch", report), strict=True))

    sets = _ever_fewer(drag)
    start = time.thread_time()
    found = solved(sets[-1], within(progress, 0, 0.3))
    affordable = len(found) * _SECONDS / max(time.thread_time() - start, 1e-9)
    wanted = next((places for places in sets if len(places) <= affordable), sets[-1])
    found |= solved([place for place in wanted if place not in found], within(progress, 0.3, 1))
    values, results = [drag.stops[place] for place in wanted], [found[place] for place in wanted]
    frames = frames_of(results, drag.view)
    table = split_table(results).assign(
        **{drag.name: values},
        aware_profit=[result.aware.earned for result in results],
        naive_profit=[result.naive.earned for result in results],
        voi_percent=[result.voi_percent for result in results],
        proven_optimal=[result.proven_optimal for result in results],
    )
    curves = profits(table, drag.name, SLIDERS[drag.name].label, drag.view.far_sighted)
    curves.head_panels()
    curves.fix_margins(left=42)
    curves.layout["xaxis"]["range"] = [values[0], values[-1]]
    curves.layout["yaxis"]["tickformat"] = "~s" if table["aware_profit"].max() > 9 else ""
    return {"values": values, "frames": frames, "curves": _drawn(with_marks(curves, 0, 0, 0, 0))}


def packed(drag: Drag, progress: Progress = silent) -> str:
    """`along` as deflated JSON in base 64, which is about a twentieth of its size."""
    return base64.b64encode(zlib.compress(as_json(along(drag, progress)).encode(), 3)).decode()
