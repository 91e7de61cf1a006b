"""A chart as a small SVG picture, so that the home page need not wait for Plotly."""

import base64
import itertools
from collections.abc import Iterator

import numpy as np
from plotly.colors import sample_colorscale

from core.arrays import Floats
from pages.charts.figure import Figure, Trace

WIDTH, HEIGHT = 180, 60  # also the cells of a map
SHADES = 16


def _span(traces: list[Trace], axis: str) -> tuple[float, float]:
    values = np.concatenate([np.asarray(trace[axis], float) for trace in traces] or [np.zeros(1)])
    return float(np.nanmin(values)), float(np.nanmax(values))


def _nearest(nodes: Floats, span: tuple[float, float], count: int) -> tuple[Floats, Floats]:
    """For each cell along an axis, its nearest node and whether the nodes reach it."""
    centres = span[0] + (np.arange(count) + 0.5) / count * (span[1] - span[0])
    places = np.abs(centres[:, None] - nodes).argmin(axis=1)
    margin = np.ptp(nodes) / max(len(nodes) - 1, 1)
    return places, (centres >= nodes.min() - margin) & (centres <= nodes.max() + margin)


def _map(trace: Trace, across: tuple[float, float], up: tuple[float, float]) -> Iterator[str]:
    (xs, in_x), (ys, in_y) = _nearest(trace["x"], across, WIDTH), _nearest(trace["y"], up, HEIGHT)
    z = np.where(np.outer(in_y, in_x), trace["z"][np.ix_(ys, xs)], np.nan)[::-1]
    colours = [colour for _, colour in trace["colorscale"]]
    if trace["type"] == "contour":  # its scale has a colour for each band
        bands = trace["contours"]
        shades = np.ceil((z - bands["start"]) / bands["size"]).clip(0, len(colours) - 1)
    else:
        low, high = trace.get("zmin", 0.0), trace.get("zmax", 1.0)
        shades = ((z - low) / (high - low) * (SHADES - 1)).clip(0, SHADES - 1).round()
        colours = sample_colorscale(colours, SHADES)
    strokes: dict[int, str] = {}
    for y, row in enumerate(np.nan_to_num(shades, nan=-1).astype(int).tolist()):
        x = 0
        for shade, run in itertools.groupby(row):
            length = len(list(run))
            strokes[shade], x = strokes.get(shade, "") + f"M{x} {y}.5h{length}", x + length
    for shade, path in strokes.items():
        if shade >= 0:
            yield f'<path d="{path}" stroke="{colours[shade]}" shape-rendering="crispEdges"/>'


def _line(trace: Trace, across: tuple[float, float], up: tuple[float, float]) -> str:
    xs = np.interp(np.asarray(trace["x"], float), across, (2, WIDTH - 2))
    ys = np.interp(np.asarray(trace["y"], float), up, (HEIGHT - 3, 4))
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True) if y == y)
    paint = f'fill="none" stroke="{trace["line"]["color"]}" stroke-width="1.2"'
    return f'<polyline points="{points}" {paint} stroke-linejoin="round"/>'


def thumbnail(figure: Figure) -> str:
    """Its maps or else its lines, without axes or marks, as an image's address. Bars are blank."""
    data = [trace for trace in figure.traces if trace.get("meta")]
    maps = [trace for trace in data if "colorscale" in trace]
    shown = maps or [t for t in data if t.get("mode") == "lines" and t["line"].get("color")]
    across, up = figure.x.limits or _span(shown, "x"), figure.y.limits or _span(shown, "y")
    marks = [
        "".join(_map(trace, across, up)) if maps else _line(trace, across, up) for trace in shown
    ]
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}"'
    picture = f"<svg {frame}>{''.join(marks)}</svg>"
    return f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}"
