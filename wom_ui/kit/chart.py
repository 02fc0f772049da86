"""A chart of stacked panels, built from plain dictionaries, and the colours that all charts share.

Plotly's own validation takes longer than solving, so it is left to the tests.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from plotly.io.json import to_json_plotly


class Style(NamedTuple):
    """Colours are safe for colour blindness, suit both themes, and are backed by a line style."""

    name: str
    rgb: tuple[int, int, int]
    dash: str = "solid"
    symbol: str = "circle"

    def colour(self, opacity: float = 1.0) -> str:
        return "rgba({},{},{},{})".format(*self.rgb, opacity)

    def bar(self, hatched: bool) -> dict[str, Any]:
        pattern = {"shape": "/" if hatched else "", "fillmode": "overlay"}
        return {"color": self.colour(), "pattern": pattern}

    def called(self, name: str) -> "Style":
        return self._replace(name=name)


AWARE = Style("Aware firm", (35, 130, 210))
NAIVE = Style("Naive firm", (222, 125, 0), "dash", "diamond")
THIRD = Style("", (0, 158, 115), "solid", "square")
YOU = Style("You", THIRD.rgb, "dot", "square")
FAR_SIGHTED = Style("Far-sighted firm", (135, 135, 140))
TURNED_AWAY = Style("Turned away", (215, 50, 50))
FOURTH = Style("", (190, 105, 165), "dashdot", "triangle-up")
GREY = Style("", (135, 135, 140), "dot")
NOW = Style("Now", TURNED_AWAY.rgb, symbol="x")
FIRMS = {"aware": AWARE, "naive": NAIVE}

_X_AXIS = {"showgrid": False, "showspikes": False}
INK = "#2b2f36"
AMOUNT, SHARE = ",.0f", ".3f"


@dataclass(frozen=True)
class Panel:
    title: str
    height: int = 300
    format: str = AMOUNT  # of values in tooltips
    range: tuple[float, float] | None = None
    rows: tuple[str, ...] = ()  # names for y = 0, 1, …, in place of numbers


class Chart:
    """Panels that share an x axis. They are numbered from 0, top down.

    `description` stands for the chart to a screen reader. Its first sentence is the title of a
    saved image.
    """

    _GAP = 18

    def __init__(self, description: str, x_title: str, *panels: Panel) -> None:
        self.description = description
        self._data: list[dict[str, Any]] = []
        self._in_legend: set[str] = set()
        height = sum(panel.height for panel in panels) + self._GAP * (len(panels) - 1)
        self.layout: dict[str, Any] = {
            "height": height + 80,
            "margin": {"l": 10, "r": 28, "t": 30, "b": 50},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "hovermode": "x unified",
            "dragmode": False,  # so that a finger scrolls the page
            "barmode": "overlay",
            # For a white page. On the dashboard, style.css gives text the theme's colour.
            "font": {"color": INK, "size": 13, "family": "sans-serif"},
            "hoverlabel": {"bgcolor": "#fff", "font": {"color": INK}, "namelength": -1},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "meta": {"title": description.partition(". ")[0].removesuffix("."), "key": []},
            "shapes": [],
            "annotations": [],
            "xaxis": _axis(x_title) | {"anchor": _y(len(panels) - 1), **_X_AXIS},
        }
        top = height
        for index, panel in enumerate(panels):
            axis = _axis(panel.title) | {"domain": [(top - panel.height) / height, top / height]}
            axis["hoverformat"] = panel.format
            if panel.range:
                axis["range"] = panel.range
            if panel.rows:
                count = len(panel.rows)
                axis |= {"tickvals": list(range(count)), "ticktext": panel.rows}
                axis |= {"range": [count - 0.5, -0.5], "showgrid": False}
            self.layout[_y(index).replace("y", "yaxis")] = axis
            top -= panel.height + self._GAP

    def add(self, panel: int, kind: str, name: str = "", **trace: Any) -> None:
        """Any trace. Traces of one name share a legend entry; those without a name have none."""
        listed = bool(name) and name not in self._in_legend
        self._in_legend.add(name)
        named = {"name": name, "legendgroup": name, "showlegend": listed}
        self._data.append({"type": kind, "yaxis": _y(panel), **named, **trace})

    def line(
        self,
        panel: int,
        x: ArrayLike,
        y: ArrayLike,
        style: Style,
        *,
        markers: bool = False,
        width: float = 2.5,
        opacity: float = 1.0,
        **more: Any,
    ) -> None:
        self.add(
            panel,
            "scatter",
            style.name,
            x=np.asarray(x),
            y=np.asarray(y),
            mode="lines+markers" if markers else "lines",
            line={"color": style.colour(opacity), "dash": style.dash, "width": width},
            marker={"symbol": style.symbol, "size": 2 * width + 2},
            **({} if style.name else {"hoverinfo": "skip"}) | more,
        )

    def points(
        self, panel: int, x: ArrayLike, y: ArrayLike, style: Style, size: int = 9, **more: Any
    ) -> None:
        marker = {"color": style.colour(), "symbol": style.symbol, "size": size}
        x, y, more["cliponaxis"] = np.asarray(x), np.asarray(y), False
        self.add(panel, "scatter", style.name, x=x, y=y, mode="markers", marker=marker, **more)

    def ribbon(
        self, panel: int, x: ArrayLike, low: ArrayLike, high: ArrayLike, style: Style
    ) -> None:
        self.add(
            panel,
            "scatter",
            x=np.r_[x, np.flip(np.asarray(x))],
            y=np.r_[low, np.flip(np.asarray(high))],
            mode="none",
            fill="toself",
            fillcolor=style.colour(0.16),
            hoverinfo="skip",
        )

    def shade(self, panel: int, along: str, start: float, end: float, colour: str) -> None:
        """Shade from `start` to `end` along "x" or "y", right across the panel."""
        box = _across(panel, along, start, end)
        fill = {"fillcolor": colour, "line": {"width": 0}, "layer": "below"}
        self.layout["shapes"].append({"type": "rect", **box, **fill})

    def boxes(
        self, panel: int, boxes: Iterable[Sequence[float]], colour: str, name: str = ""
    ) -> None:
        """Fill boxes, each given as left, right, bottom and top. They are one trace, for speed."""
        x: list[float | None] = []
        y: list[float | None] = []
        for left, right, bottom, top in boxes:
            x += left, right, right, left, None
            y += bottom, bottom, top, top, None
        fill = {"mode": "none", "fill": "toself", "fillcolor": colour, "hoverinfo": "skip"}
        self.add(panel, "scatter", name, x=x, y=y, **fill)

    def swatch(self, name: str, colour: str) -> None:
        """An entry of the legend, for an area that has none of its own."""
        marker = {"color": colour, "symbol": "square", "size": 14}
        self.add(0, "scatter", name, x=[None], y=[None], mode="markers", marker=marker)

    def key(self, name: str, colour: str) -> None:
        """A swatch for the legend of a saved image, where the page has a key of its own."""
        self.layout["meta"]["key"].append((name, colour))

    def rule(self, panel: int, along: str, at: float, label: str = "") -> None:
        """A dotted line where "x" or "y" is `at`."""
        line = {"color": GREY.colour(), "width": 1.2, "dash": "dot"}
        self.layout["shapes"].append(
            {"type": "line", **_across(panel, along, at, at), "line": line}
        )
        if label and along == "x":
            self.label(panel, label, x=at, y="top", xanchor="left")
        elif label:
            self.label(panel, label, x="right", y=at, yanchor="bottom")

    def label(self, panel: int, text: str, x: float | str, y: float | str, **more: Any) -> None:
        """Text at a point. `x` may be "left" or "right", and `y` "top" or "bottom"."""
        note: dict[str, Any] = {"x": x, "y": y, "xref": "x", "yref": _y(panel)}
        if isinstance(x, str):
            note |= {"x": int(x == "right"), "xref": "x domain", "xanchor": x}
        if isinstance(y, str):
            note |= {"y": int(y == "top"), "yref": f"{_y(panel)} domain", "yanchor": y}
        self.layout["annotations"].append({"text": text, "showarrow": False, **note, **more})

    def labels(self, panel: int, labels: Sequence[tuple[str, float, float, str]]) -> None:
        """Texts, each with its x, its y and Plotly's text position. Quicker than `label`."""
        texts, x, y, sides = ([label[part] for label in labels] for part in range(4))
        where: dict[str, Any] = {"x": x, "y": y, "textposition": sides, "cliponaxis": False}
        self.add(panel, "scatter", mode="text", text=texts, hoverinfo="skip", **where)

    def period_axis(self, periods: int) -> None:
        self.layout["xaxis"] |= {"range": [0.5, periods + 0.5], "tickangle": 0}
        step = next(n for n in (1, 2, 5, 10, 20, 50, 100) if periods <= (12 if n < 5 else 8) * n)
        self.layout["xaxis"]["tickvals"] = list(range(step, periods + 1, step))

    def head_panels(self) -> None:
        """Put each panel's title above it, where it is too short to have it at its side."""
        for axis in self._axes()[2:]:
            axis["domain"][1] -= 0.045
        for panel, axis in enumerate(self._axes()[1:]):
            title, axis["title"]["text"] = axis["title"]["text"], ""
            self.label(panel, f"<b>{title}</b>", "left", "top", yanchor="bottom", borderpad=0)

    def fix_margins(self, left: int) -> None:
        """Spares the browser a second layout pass, where the labels' width is known."""
        self.layout["margin"]["l"] = left
        for axis in self._axes():
            axis["automargin"] = False

    def _axes(self) -> list[dict[str, Any]]:
        return [axis for name, axis in self.layout.items() if "axis" in name]

    def figure(self) -> dict[str, Any]:
        return {"data": self._data, "layout": self.layout}

    def as_json(self) -> str:
        """Data and layout for plotly.js. It is safe inside a <script> element."""
        return to_json_plotly(self.figure())


def _axis(title: str) -> dict[str, Any]:
    named = {
        "title": {"text": title, "standoff": 8, "font": {"size": 13}},
        "gridcolor": GREY.colour(0.22),
    }
    return named | {
        "fixedrange": True,
        "automargin": True,
        "zeroline": False,
        "ticklabelstandoff": 4,
    }


def _y(panel: int) -> str:
    return f"y{panel + 1}" if panel else "y"


def _across(panel: int, along: str, start: float, end: float) -> dict[str, Any]:
    if along == "x":
        return {
            "xref": "x",
            "x0": start,
            "x1": end,
            "yref": f"{_y(panel)} domain",
            "y0": 0,
            "y1": 1,
        }
    return {"xref": "x domain", "x0": 0, "x1": 1, "yref": _y(panel), "y0": start, "y1": end}
