"""Maps of named regions. Tables are indexed [x, y]."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt

from core.arrays import Floats
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure
from pages.charts.maps import Plane, trail

Inside = NDArray[np.bool_]
LETTER, LINE = 0.016, 0.055  # about the size of a label's text, as shares of the two axes


def region_map(
    plane: Plane, regions: Mapping[str, tuple[Inside, str]], marks: Sequence[Trace] = ()
) -> Figure:
    """Each region is given as where it holds and its colour.

    Its name is written on it. Where that does not fit, a number is, which the legend explains.
    """
    traces, labels, numbers = [], [], itertools.count(1)
    for name, (inside, colour) in regions.items():
        if not inside.any():
            continue
        trace = _region(plane, name, inside, colour)
        label, fits = _label(plane, name.replace(", ", ",\n", 1).split("\n"), inside)
        if not fits:
            number = str(next(numbers))
            label, trace["name"] = _label(plane, [number], inside)[0], f"{number}: {name}"
            label |= {"bgcolor": colour, "bordercolor": theme.INK}
        traces.append(trace)
        labels.append(label)
    z = Measure("Inside the region", "1 = yes")
    # The page would otherwise show through the hairlines between two regions.
    layout = {"annotations": labels, "plot_bgcolor": theme.CLOSED}
    return flat_figure([*traces, *marks], plane.x, plane.y, z, **layout)


def _region(plane: Plane, name: str, inside: Inside, colour: str) -> Trace:
    # Only the box round it is sent, with a margin from which Plotly takes the size of a cell.
    xs, ys = (slice(max(places.min() - 1, 0), places.max() + 2) for places in np.nonzero(inside))
    box = Plane(plane.x, plane.y, plane.x_nodes[xs], plane.y_nodes[ys])
    return box.trace("heatmap", name, np.where(inside[xs, ys], 1.0, np.nan), f"<b>{name}</b>") | {
        "colorscale": [[0, colour], [1, colour]],
        "showscale": False,
        "showlegend": True,
        "hoverongaps": False,
    }


def _evenly(axis: Measure, nodes: Floats) -> NDArray[np.intp]:
    """The nodes nearest to evenly spaced places along the axis."""
    places = axis.evenly(nodes, len(nodes))
    nearest: NDArray[np.intp] = np.abs(places[:, None] - nodes).argmin(axis=1)
    return nearest


def _label(plane: Plane, lines: Sequence[str], inside: Inside) -> tuple[dict[str, Any], bool]:
    """Words at the region's roomiest point, and whether they fit there."""
    across, up = _evenly(plane.x, plane.x_nodes), _evenly(plane.y, plane.y_nodes)
    seen = inside[np.ix_(across, up)]
    cell = 1 / (np.array(seen.shape) * [LETTER * max(map(len, lines)), LINE * len(lines)])
    room = distance_transform_edt(np.pad(seen, 1), cell)[1:-1, 1:-1]
    if seen.any():
        i, j = np.nonzero(room >= 0.98 * room.max())
        best = np.c_[across[i], up[j]]
    else:  # a sliver, between those places
        best = np.argwhere(inside)
    x, y = best[np.hypot(*(best - best.mean(axis=0)).T).argmin()]
    words = {"text": "<br>".join(lines), "showarrow": False, "font": {"color": theme.INK}}
    return words | {"x": plane.x_nodes[x], "y": plane.y_nodes[y]}, bool(room.max() > 0.5)


def borders(plane: Plane, name: str, codes: NDArray[np.int64]) -> Trace:
    """Dots along the lines where `codes` change."""
    across, up = np.argwhere(np.diff(codes, axis=0)), np.argwhere(np.diff(codes, axis=1))
    x, y = plane.x_nodes, plane.y_nodes
    dots = [
        np.c_[(x[across[:, 0]] + x[across[:, 0] + 1]) / 2, y[across[:, 1]]],
        np.c_[x[up[:, 0]], (y[up[:, 1]] + y[up[:, 1] + 1]) / 2],
    ]
    style = {"mode": "markers", "marker": {"size": 3, "color": theme.SLATE}, "meta": None}
    return trail(name, np.concatenate(dots)[::2]) | style
