"""Line charts, with bands, and as small multiples."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from core.arrays import Floats
from core.numerics.accuracy import FAN
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure, hover_text
from pages.charts.marks import told_apart

THIS_ROW = "► "  # before the heading of the small multiple that is the user's scenario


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


def thin_line(name: str, x: Floats, y: Floats, colour: str, is_baseline: bool) -> Trace:
    """For a path that may pulse, whose strokes would run together."""
    trace = line(name, x, y, colour, is_baseline)
    return trace | {"line": trace["line"] | {"width": 1.2 if is_baseline else 1.8}}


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
    traces = [trace if "hoverinfo" in trace else trace | hover for trace in told_apart(traces)]
    return flat_figure(
        traces,
        x,
        y,
        hovermode="x unified",
        shapes=list(spans),
        xaxis=x.axis() | {"unifiedhovertitle": {"text": x.hover("x")}},
        yaxis=y.axis() | ({"rangemode": "tozero"} if from_zero else {}),
    )


def small_multiples(
    rows: Mapping[str, Sequence[Trace]],
    x: Measure,
    y: Measure,
    spans: Sequence[dict[str, Any]] = (),
) -> Figure:
    """`rows` are keyed by their headings. `y` needs limits, so that the rows can be compared."""
    traces, count = [], len(rows)
    layout: dict[str, Any] = {"showlegend": False, "annotations": [], "shapes": []}
    hover = {"hovertemplate": hover_text(y.hover("y"), x.hover("x"))}
    for row, (heading, lines) in enumerate(rows.items()):
        suffix, bottom = str(row + 1) if row else "", 1 - (row + 1) / count
        top = bottom + 0.72 / count
        layout[f"yaxis{suffix}"] = y.axis() | {"domain": [bottom, top], "nticks": 3}
        layout[f"yaxis{suffix}"]["title"] = {"text": ""}
        traces += [
            line | hover | {"yaxis": f"y{suffix}", "meta": f"{heading}: {line['name']}"}
            for line in lines
        ]
        place = {"x": 0, "y": top, "xanchor": "left", "yanchor": "bottom", "font": {"size": 11}}
        layout["annotations"].append(_words(heading) | place)
        layout["shapes"] += [shape | {"yref": f"y{suffix} domain"} for shape in spans]
    side = {"x": 0, "y": 0.5, "xanchor": "right", "xshift": -34, "textangle": -90}
    layout["annotations"].append(_words(y.title) | side)
    layout["xaxis"] = x.axis() | {"anchor": f"y{suffix}"}
    return Figure(traces, layout | {"margin": {"t": 8}}, x, y)


def _words(text: str) -> dict[str, Any]:
    return {"text": text, "xref": "paper", "yref": "paper", "showarrow": False}
