"""Figures with named axes, and their two ways out: to the browser and to a table.

A figure is a plain dict because it is built many times a second during a drag. The tests pass
every one through Plotly's own validation.
"""

import base64
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats
from pages.charts.theme import template

Trace = dict[str, Any]
TYPE, STROKE = 1.6, 1.8  # times larger, for the back of a lecture room


def lower(label: str) -> str:
    return label[0].lower() + label[1:]


def literal(text: str) -> str:
    """A user's words, in which Plotly would otherwise read tags, templates and formulas."""
    return re.sub("[<>&%$]", lambda mark: f"&#{ord(mark[0])};", text)


@dataclass(frozen=True)
class Measure:
    """What an axis or a colour stands for. There is no axis without one, so none lacks a unit."""

    label: str
    unit: str
    digits: str = ",.0f"  # a d3 format, for the hover
    limits: tuple[float, float] | None = None
    is_numbered: bool = False  # its `unit` says where the count starts, and follows no number

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def change(self) -> "Measure":
        unit = "percentage points" if self.unit == "%" else self.unit
        return Measure(f"Change in {lower(self.label)}", unit, f"+{self.digits.lstrip('+')}")

    def hover(self, axis: str) -> str:
        unit = f"({self.unit})" if self.is_numbered else self.unit
        return f"{self.label}: %{{{axis}:{self.digits}}} {unit}"

    def evenly(self, nodes: Floats, count: int) -> Floats:
        """Places from end to end of the axis, which without limits spans the `nodes`."""
        low, high = self.limits or (nodes[0], nodes[-1])
        return np.linspace(low, high, count)

    def axis(self) -> dict[str, Any]:
        limits = {"range": list(self.limits)} if self.limits else {}
        return {"title": {"text": self.title}, **limits}


@dataclass(frozen=True)
class Figure:
    traces: Sequence[Trace]
    layout: dict[str, Any]
    x: Measure
    y: Measure
    z: Measure | None = None
    least_height: int = 0  # px, if its rows need more than a chart usually has

    @property
    def subject(self) -> str:
        """What is drawn, which may be a change from the baseline."""
        return (self.z or self.y).label

    @property
    def is_surface(self) -> bool:
        return "scene" in self.layout

    @property
    def axes(self) -> tuple[object, ...]:
        """What two figures must share for one's zoom or camera to suit the other."""
        # Plotly cannot go from a fixed range to a free one while it keeps a zoom.
        fixed = {key: "range" in axis for key, axis in self.layout.items() if key[1:5] == "axis"}
        return self.x.title, self.y.title, None if self.is_surface else (self.x.limits, fixed)

    def for_browser(self, theme: str, identity: str) -> dict[str, Any]:
        """Zoom and camera are kept for as long as `identity` stays the same."""
        layout = self.layout | {"template": template(theme), "uirevision": identity}
        layout["meta"] = {"leastHeight": self.least_height}
        return {"data": [_packed(t) for t in self.traces if not _is_blank(t)], "layout": layout}

    def series(self) -> Iterator[tuple[str, Floats, Floats, Floats | None]]:
        """Name, x, y and any z [y, x] of each trace that holds data. A bar's x is a word."""
        for trace in self.traces:
            if name := trace.get("meta"):
                x, y = np.asarray(trace["x"]), np.asarray(trace["y"], float)
                yield name, x, y, trace["z"] if np.ndim(trace.get("z", 0)) == 2 else None


def flat_figure(
    traces: Sequence[Trace], x: Measure, y: Measure, z: Measure | None = None, **layout: Any
) -> Figure:
    axes = {"xaxis": x.axis(), "yaxis": y.axis()}
    return Figure(traces, {"showlegend": True} | axes | layout, x, y, z)


def hover_text(*lines: str) -> str:
    return "<br>".join(lines) + "<extra></extra>"


def _is_blank(trace: Trace) -> bool:
    """Plotly fails on a map or a surface that has no number in it."""
    return np.ndim(trace.get("z", 0)) == 2 and not np.isfinite(trace["z"]).any()


def _packed(trace: Trace) -> Trace:
    return {
        key: _typed(item) if isinstance(item, np.ndarray) else item for key, item in trace.items()
    }


def _typed(array: Floats) -> dict[str, str]:
    """Plotly's typed array, in float32: a third of the size of the same numbers as text."""
    data = base64.b64encode(np.ascontiguousarray(array, "<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": data, "shape": ",".join(map(str, array.shape))}


def enlarged(item: Any, key: str = "") -> Any:
    """A copy of a figure as the browser gets it, with larger type, lines, marks and margins."""
    if isinstance(item, list):
        return (
            [enlarged(each, key) for each in item] if item and isinstance(item[0], dict) else item
        )
    if not isinstance(item, dict) or "axref" in item:  # labels that were placed to fit as they are
        return item
    copy = {name: enlarged(value, name) for name, value in item.items()}
    sizes = {"line": ("width",), "marker": ("size",), "margin": "lrtb", "colorbar": ("thickness",)}
    for name in ("size",) if key.endswith("font") else sizes.get(key, ()):
        if isinstance(copy.get(name), int | float):
            copy[name] *= STROKE if key == "line" else TYPE
    return copy
