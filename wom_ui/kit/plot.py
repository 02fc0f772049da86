"""Show a chart on a page.

`st.plotly_chart` builds its picture anew on every change, which alone takes longer than the Plan
page's latency target allows. This component hands the new figure to `Plotly.react` instead.
"""

from functools import cache
from importlib.resources import files

import streamlit as st
from streamlit.components.v1 import declare_component

from wom_ui.kit.chart import Chart

_SCRIPT = (files("wom_ui.kit") / "plot.js").read_text(encoding="utf-8")


@cache
def _library() -> str:
    """Have Streamlit serve the plotly.js of the installed Plotly, and return its address."""
    folder = declare_component("plotly", path=str(files("plotly") / "package_data"))
    return f"component/{folder.name}/plotly.min.js"


def show(chart: Chart, key: str) -> None:
    mount = st.components.v2.component(
        "wom_plot", html='<div class="wom-plot" role="img"></div>', js=_SCRIPT, isolate_styles=False
    )
    data = {"figure": chart.as_json(), "description": chart.description, "library": _library()}
    mount(key=f"chart_{key}", data=data, height=chart.layout["height"])
