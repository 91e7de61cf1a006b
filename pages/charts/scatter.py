"""Named points, with labels that keep clear of each other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.arrays import Floats
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure, hover_text, literal
from pages.charts.lines import vertical_line

LETTER, LINE, GAP = 0.016, 0.062, 0.04  # about the size of a label, as shares of the two axes
LONGEST = 26  # letters of a label; the hover has all


@dataclass(frozen=True)
class Marker:
    name: str  # may be a user's words
    x: float
    y: float
    colour: str
    symbol: str = "circle"
    is_faded: bool = False


def _span(values: Sequence[float], axis: Measure, is_turned: bool) -> tuple[float, float]:
    low, high = min(values, default=0.0), max(values, default=1.0)
    pad = 0.1 * (max(high - low, 0.02 * abs(high)) or 1.0)
    least, most = axis.limits or (-np.inf, np.inf)
    low, high = max(low - pad, least), min(high + pad, most)
    return (high, low) if is_turned else (low, high)


def _places(points: Floats, widths: Sequence[float]) -> list[tuple[float, float, bool]]:
    """For each label, its near end and whether it lies to the left. All are shares of the axes."""
    boxes = [(x - 0.015, x + 0.015, y) for x, y in points]
    places: dict[int, tuple[float, float, bool]] = {}
    for number in np.argsort(-points[:, 1], kind="stable"):
        (x, y), width = points[number], widths[number]
        tries = [
            (x - GAP - width if is_left else x + GAP, y + lines * LINE / 2, is_left)
            for lines in sorted(range(-30, 31), key=abs)
            for is_left in (x > 0.5, x <= 0.5)
        ]
        free = (
            (start, at, is_left)
            for start, at, is_left in tries
            if 0 <= start <= 1 - width
            and 0.02 < at < 0.98
            and all(
                start > b or start + width < a or abs(at - c) > 0.95 * LINE for a, b, c in boxes
            )
        )
        start, at, is_left = next(free, tries[0])
        boxes.append((start, start + width, at))
        places[number] = (start + width if is_left else start, at, is_left)
    return [places[number] for number in range(len(points))]


def _labels(markers: Sequence[Marker], x: Floats, y: Floats) -> list[dict[str, Any]]:
    names = [s.name if len(s.name) <= LONGEST else s.name[: LONGEST - 1] + "…" for s in markers]
    origin, size = np.array([x[0], y[0]]), np.array([x[1] - x[0], y[1] - y[0]])
    points = (np.reshape([(marker.x, marker.y) for marker in markers], (-1, 2)) - origin) / size
    places = _places(points, [LETTER * len(name) for name in names])
    style = {"axref": "x", "ayref": "y", "arrowwidth": 0.7, "standoff": 6, "font": {"size": 11}}
    return [
        style
        | {"text": literal(name), "x": marker.x, "y": marker.y, "arrowcolor": marker.colour}
        | dict(zip(("ax", "ay"), origin + size * (across, up), strict=True))
        | {"xanchor": "right" if is_left else "left"}
        for marker, name, (across, up, is_left) in zip(markers, names, places, strict=True)
    ]


def marker_trace(marker: Marker, x: Measure, y: Measure) -> Trace:
    size = 16 if marker.symbol.startswith("star") else 12
    return {
        "type": "scatter",
        "mode": "markers",
        "name": literal(marker.name),
        "meta": marker.name,
        "x": np.array([marker.x]),
        "y": np.array([marker.y]),
        "marker": {"size": size, "symbol": marker.symbol, "color": marker.colour},
        "opacity": 0.45 if marker.is_faded else 1.0,
        "showlegend": False,
        "cliponaxis": False,
        "hovertemplate": hover_text("%{fullData.name}", x.hover("x"), y.hover("y")),
    }


def scatter_chart(
    markers: Sequence[Marker],
    x: Measure,
    y: Measure,
    lines: Sequence[Trace] = (),
    standard: tuple[str, float] | None = None,
    turned: tuple[bool, bool] = (False, False),
) -> Figure:
    """`standard` is a name and a place on the x axis. A `turned` axis runs from high to low.

    An axis fits its points, within any limits that it has.
    """
    xs = [*(s.x for s in markers), *(at for t in lines for at in t["x"]), *(standard or ())[1:]]
    ys = [*(s.y for s in markers), *(at for t in lines for at in t["y"])]
    across, up = _span(xs, x, turned[0]), _span(ys, y, turned[1])
    hover = {"hovertemplate": hover_text("%{fullData.name}", x.hover("x"), y.hover("y"))}
    traces = [
        *([vertical_line(*standard, up, theme.KOBE_RED)] if standard else []),
        *(trace | hover for trace in lines),
        *(marker_trace(marker, x, y) for marker in markers),
    ]
    labels = _labels(markers, np.array(across), np.array(up))
    return flat_figure(traces, replace(x, limits=across), replace(y, limits=up), annotations=labels)
