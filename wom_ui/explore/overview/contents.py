"""What the first screen is given to draw, on the page and in a report."""

from typing import Any

from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_ui.explore.overview import frames, words
from wom_ui.explore.what_if.charts import PARTS
from wom_ui.kit.chart import FAR_SIGHTED, FIRMS, TURNED_AWAY, YOU
from wom_ui.shell import sliders
from wom_ui.shell.sliders import Knobs, Track

_STYLES = FIRMS | PARTS | {"you": YOU, "far_sighted": FAR_SIGHTED, "turned_away": TURNED_AWAY}


def contents(
    business: Business,
    result: Result,
    view: frames.View,
    knobs: Knobs,
    tracks: dict[str, Track],
    shown: str,
) -> dict[str, Any]:
    """`shown` is the input that the curves follow."""
    compared = view.baseline and view.baseline.scenario
    return {
        "frame": frames.as_json(frames.frames_of([result], view)[0]),
        "title": business.name,
        "note": words.note_on(business),
        "colours": {name: style.colour() for name, style in _STYLES.items()},
        "plan": view.plan,
        "far": view.far_sighted,
        "has_baseline": bool(compared),
        "input": shown,
        "main": sliders.MAIN,
        "boxes": {n: sliders.for_the_browser(knobs, n, track) for n, track in tracks.items()},
        # Each names the curves along that input. Its frames also depend on the visitor's plan.
        "curves": {n: str(hash((t, view.far_sighted, compared))) for n, t in tracks.items()},
    }
