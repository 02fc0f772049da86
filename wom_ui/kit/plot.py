"""Show a chart on a page.

`st.plotly_chart` builds its picture anew on every change, which is too slow for a slider. This
component hands the new figure to `Plotly.react` instead, and has a button that saves it as a PNG.
"""

from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import streamlit as st
from streamlit.components.v1 import declare_component

from wom_ui.kit.chart import Chart

_SCRIPT = (files("wom_ui.kit") / "plot.js").read_text(encoding="utf-8")
_BOX = (
    '<div class="wom-figure"><div class="wom-plot" role="img"></div>'
    '<button class="wom-save" type="button">Save image</button></div>'
)
LIBRARY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
EXTRA_TRACES = ("bar", "heatmap")  # the only kinds besides scatter that a page can draw
_EDITION = "-".join([version("plotly"), *EXTRA_TRACES])  # browsers keep each one for good
LIBRARY_ADDRESS = f"component/{__name__}.plotly/{LIBRARY.name}?v={_EDITION}"


@cache
def _offer_library() -> None:
    """Streamlit then serves it at `LIBRARY_ADDRESS`, wherever `shell.assets` does not."""
    declare_component("plotly", path=str(LIBRARY.parent))


def show(chart: Chart, key: str) -> None:
    _offer_library()
    mount = st.components.v2.component("wom_plot", html=_BOX, js=_SCRIPT, isolate_styles=False)
    data = {"figure": chart.as_json(), "description": chart.description, "library": LIBRARY_ADDRESS}
    height = chart.layout["height"]
    mount(key=f"chart_{key}", data=data | {"name": key, "height": height}, height=height)
