"""Maps of named regions. Tables are indexed [x, y]."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt

from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure
from pages.charts.maps import Plane, trail

Inside = NDArray[np.bool_]
LETTER, LINE = 0.016, 0.055  # about the size of a label's text, as shares of the two axes


def region_map(
    plane: Plane,
    regions: Mapping[str, tuple[Inside, str]],
    marks: Sequence[Trace] = (),
    labelled: bool = False,
) -> Figure:
    """Each region is given as where it holds and its colour. Labels need evenly spaced nodes."""
    present = {name: region for name, region in regions.items() if region[0].any()}
    traces = [_region(plane, name, *region) for name, region in present.items()]
    labels = [_label(plane, name, inside) for name, (inside, _) in present.items() if labelled]
    z = Measure("Inside the region", "1 = yes")
    figure = flat_figure(
        [*traces, *marks], plane.x, plane.y, z, annotations=[*filter(None, labels)]
    )
    if labelled:  # or the page would show through the hairlines between two regions
        figure.layout["plot_bgcolor"] = theme.CLOSED
    return figure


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


def _label(plane: Plane, name: str, inside: Inside) -> dict[str, Any] | None:
    """At the region's roomiest point, if the words fit there. The legend names it anyway."""
    lines = name.replace(", ", ",\n", 1).split("\n")
    cell = 1 / (np.array(inside.shape) * [LETTER * max(map(len, lines)), LINE * len(lines)])
    room = distance_transform_edt(np.pad(inside, 1), cell)[1:-1, 1:-1]
    best = np.argwhere(room >= 0.98 * room.max())
    i, j = best[np.hypot(*(best - best.mean(axis=0)).T).argmin()]
    words = {"text": "<br>".join(lines), "showarrow": False, "font": {"color": theme.INK}}
    return words | {"x": plane.x_nodes[i], "y": plane.y_nodes[j]} if room.max() > 0.5 else None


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
