"""Line charts, with bands."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.arrays import Floats
from core.numerics.accuracy import FAN
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure


def line(name: str, x: Floats, y: Floats, colour: str, is_baseline: bool = False) -> Trace:
    name = f"{name}, baseline" if is_baseline else name
    style = {"color": colour, "width": 1.5 if is_baseline else 2.5}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "meta": name,
        "x": x,
        "y": y,
        "line": style | {"dash": "dash" if is_baseline else "solid"},
    }


def band(name: str, x: Floats, edges: dict[str, Floats], colour: str) -> list[Trace]:
    """Shading between two `edges`, which are keyed by what each one is."""
    low, high = (
        line(f"{name}, {edge}", x, y, colour) | {"line": {"width": 0}, "showlegend": False}
        for edge, y in edges.items()
    )
    return [low, high | {"fill": "tonexty", "fillcolor": theme.translucent(colour, 0.22)}]


def fan(name: str, x: Floats, runs: Floats, colour: str, is_baseline: bool = False) -> list[Trace]:
    """One run as a line; several [run, x] as their median and the band that holds nine in ten."""
    return median_and_band(name, x, np.percentile(runs, FAN, axis=0), FAN, colour, is_baseline)


def median_and_band(
    name: str, x: Floats, levels: Floats, ranks: Sequence[int], colour: str, is_baseline: bool
) -> list[Trace]:
    """A median inside a band, from `levels` [rank, x] at a low, the 50th and a high percentile."""
    low, middle, high = levels
    median = line(name, x, middle, colour, is_baseline)
    if is_baseline or (low == high).all():
        return [median]
    edges = {f"{ranks[0]}th percentile": low, f"{ranks[2]}th percentile": high}
    return [*band(name, x, edges, colour), median]


def level(name: str, span: tuple[float, float], height: float, colour: str) -> Trace:
    """A dotted line across a chart."""
    style = {"color": colour, "width": 2, "dash": "dot"}
    return line(name, np.array(span, float), np.full(2, height), colour) | {"line": style}


def vertical_line(name: str, x: float, span: tuple[float, float], colour: str) -> Trace:
    ends = {"x": np.full(2, x), "y": np.array(span, float), "hoverinfo": "skip"}
    return level(name, span, x, colour) | ends


def shaded_span(name: str, low: float, high: float) -> dict[str, Any]:
    """Shades a stretch of the x axis, and names it in the legend."""
    place = {"x0": low, "x1": high, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below"}
    paint = {"fillcolor": theme.translucent(theme.CLOSED, 0.35), "line": {"width": 0}}
    return {"type": "rect", "name": name, "showlegend": True} | place | paint


def line_chart(
    traces: Sequence[Trace],
    x: Measure,
    y: Measure,
    from_zero: bool = True,
    spans: Sequence[dict[str, Any]] = (),
) -> Figure:
    hover = {"hovertemplate": f"%{{y:{y.digits}}} {y.unit}"}
    traces = [trace if "hoverinfo" in trace else trace | hover for trace in traces]
    return flat_figure(
        traces,
        x,
        y,
        hovermode="x unified",
        shapes=list(spans),
        xaxis=x.axis() | {"unifiedhovertitle": {"text": x.hover("x")}},
        yaxis=y.axis() | ({"rangemode": "tozero"} if from_zero else {}),
    )
