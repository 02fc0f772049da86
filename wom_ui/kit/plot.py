"""Show a chart on a page.

`st.plotly_chart` builds its picture anew on every change, which is too slow for a slider.
wom_ui/browser/plot.js updates the drawing in place, and has a button that saves it as a PNG.
"""

from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

from streamlit.components.v1 import declare_component

from wom_ui.kit import browser_files
from wom_ui.kit.chart import Chart

LIBRARY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
EXTRA_TRACES = ("bar", "heatmap")  # the only kinds besides scatter that a page can draw
_EDITION = "-".join([version("plotly"), *EXTRA_TRACES])  # browsers keep each one for good
LIBRARY_ADDRESS = f"component/{__name__}.plotly/{LIBRARY.name}?v={_EDITION}"


@cache
def library() -> str:
    """Its address, at which Streamlit then serves it wherever `shell.assets` does not."""
    declare_component("plotly", path=str(LIBRARY.parent))
    return LIBRARY_ADDRESS


def show(chart: Chart, key: str, is_a_map: bool = False) -> Mapping[str, Any]:
    """A map returns what was just asked of it: a `cell` as x and y, or a `zoom` as two ranges."""
    data = {"figure": chart.as_json(), "description": chart.description, "library": library()}
    about = {"name": key, "is_a_map": is_a_map}
    events = dict.fromkeys(("on_cell_change", "on_zoom_change") if is_a_map else (), lambda: None)
    height = chart.layout["height"]
    return browser_files.mount("plot", data | about, f"chart_{key}", height=height, **events)
