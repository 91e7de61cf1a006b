"""Contour maps and heat maps, and the marks that go on them. Tables are indexed [x, y]."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from plotly.colors import hex_to_rgb

from core.arrays import Floats
from core.fields import plain
from core.numerics.grids import Table2D
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure, hover_text

BANDS = 20  # at most
SIGNS = 9  # along each side of a map of changes


@dataclass(frozen=True)
class Plane:
    """The two axes of a map or surface, and the points along them."""

    x: Measure
    y: Measure
    x_nodes: Floats
    y_nodes: Floats

    def table(self, values: Floats) -> Table2D:
        return Table2D(self.x_nodes, self.y_nodes, values)

    def trace(self, kind: str, name: str, table: Floats, *hover: str) -> Trace:
        return {
            "type": kind,
            "name": name,
            "meta": name,
            "x": self.x_nodes,
            "y": self.y_nodes,
            "z": table.T,
            "hovertemplate": hover_text(*hover, self.x.hover("x"), self.y.hover("y")),
        }


@dataclass(frozen=True)
class Bands:
    """Equal steps of colour. `colours` has one more entry than `edges`: both ends are open."""

    edges: Floats
    colours: Sequence[str]
    labels: Mapping[float, str]

    @classmethod
    def from_zero(cls, top: float, scale: Sequence[str], zero: str | None = None) -> "Bands":
        """From 0 to about `top`. With `zero`, that word and a colour of its own stand for 0."""
        step = _round_step(top / BANDS)
        edges: Floats = step * np.arange(max(2, math.ceil(top / step - 1e-9)), dtype=float)
        colours, labels = _sample(scale, len(edges)), _labels(edges)
        if zero is None:
            return cls(edges - step * 1e-6, [colours[0], *colours], labels)
        del labels[0.0]
        return cls(edges + step * 1e-6, [theme.CLOSED, *colours], {-step / 2: zero} | labels)

    @classmethod
    def between(cls, low: float, high: float, scale: Sequence[str], count: int = BANDS) -> "Bands":
        step = _round_step(max(high - low, abs(high) / 100) / count)
        first = math.floor(low / step) + 1
        edges: Floats = step * np.arange(first, max(first + 2, math.ceil(high / step)), dtype=float)
        return cls(edges, _sample(scale, len(edges) + 1), _labels(edges))


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least)) if least > 1e-9 else 1.0
    return next(size * power for size in (1, 2, 2.5, 5, 10) if size * power >= least * (1 - 1e-9))


def _labels(edges: Floats) -> dict[float, str]:
    return {float(edge): plain(edge, 6) for edge in edges[:: 2 if len(edges) > 8 else 1]}


def _sample(scale: Sequence[str], count: int) -> list[str]:
    stops, at = np.linspace(0, 1, len(scale)), np.linspace(0, 1, count)
    channels = [np.interp(at, stops, part) for part in np.array([*map(hex_to_rgb, scale)]).T]
    return [f"rgb({r:.0f},{g:.0f},{b:.0f})" for r, g, b in zip(*channels, strict=True)]


def colour_reach(*tables: Floats) -> float:
    """The largest size worth a colour of its own: a few huge values must not wash out the rest."""
    sizes = np.abs(np.concatenate([table.ravel() for table in tables]))
    sizes = sizes[sizes > 0]
    return float(min(sizes.max(), 2.5 * np.percentile(sizes, 75))) if sizes.size else 0.0


def contour_map(
    plane: Plane, z: Measure, table: Floats, bands: Bands, marks: Sequence[Trace] = ()
) -> Figure:
    edges, step = bands.edges, bands.edges[1] - bands.edges[0]
    labels, top = dict(bands.labels), np.nan_to_num(table, nan=-np.inf).max()
    if top > edges[-1] + step:  # the last colour stands for more than one step
        labels = {edge: text for edge, text in labels.items() if edge < edges[-1] - 1.5 * step}
        labels[edges[-1] + step / 2] = f"up to {plain(top, 3)}"
    contour = plane.trace("contour", z.label, table, z.hover("z")) | {
        "autocontour": False,
        "contours": {"start": edges[0], "end": edges[-1] + step / 1000, "size": step},
        "zmin": edges[0] - step / 2,
        "zmax": edges[-1] + step / 2,
        "colorscale": theme.colour_scale(bands.colours),
        # Smoothing would round off the policy's true cliffs.
        "line": {"smoothing": 0, "width": 0.5, "color": theme.translucent(theme.INK, 0.25)},
        "showlegend": False,
        "colorbar": _colour_bar(z, labels),
    }
    return flat_figure([contour, *marks], plane.x, plane.y, z)


def heat_map(plane: Plane, z: Measure, table: Floats, scale: Sequence[str]) -> Figure:
    """For a table of separate cells, such as year classes, which contours would smear."""
    heat = plane.trace("heatmap", z.label, table, z.hover("z")) | {
        "zmin": 0,
        "zmax": float(table.max()) or 1.0,
        "colorscale": theme.colour_scale(scale),
        "colorbar": _colour_bar(z, {}) | {"tickmode": "auto"},
    }
    return flat_figure([heat], plane.x, plane.y, z)


def change_map(
    plane: Plane, z: Measure, table: Floats, reach: float, marks: Sequence[Trace] = ()
) -> Figure:
    """A change of up to about `reach` either way.

    The difference of two gridded results is jagged: as contours it is speckled, and slow to draw.
    """
    half = _round_step(reach / 2)
    labels = {at * half: f"{at * half:+g}".replace("-", "−") for at in (-2, -1, 1, 2)} | {0: "0"}
    for end, sign in [(-2 * half, "≤"), (2 * half, "≥")]:
        if (table / end > 1).any():
            labels[end] = f"{sign} {labels[end]}"
    heat = plane.trace("heatmap", z.label, table, z.hover("z")) | {
        "zmin": -2 * half,
        "zmax": 2 * half,
        "colorscale": theme.colour_scale(theme.CHANGE_SCALE),
        "colorbar": _colour_bar(z, labels),
    }
    return flat_figure([heat, _signs(plane, table / half), *marks], plane.x, plane.y, z)


def _signs(plane: Plane, steps: Floats) -> Trace:
    """A lattice of + and −, as a gain and a loss are alike in grey. Colour is full at 2 `steps`."""
    places = [
        axis.evenly(nodes, 2 * SIGNS + 1)[1::2]
        for axis, nodes in [(plane.x, plane.x_nodes), (plane.y, plane.y_nodes)]
    ]
    sizes = plane.table(steps).on(*places)
    is_clear = np.abs(sizes) > 0.25
    points, sizes = np.stack(np.meshgrid(*places, indexing="ij"), -1)[is_clear], sizes[is_clear]
    return {
        "type": "scatter",
        "name": "Sign",
        "hoverinfo": "skip",
        "x": points[:, 0].tolist(),
        "y": points[:, 1].tolist(),
        "mode": "text",
        "text": ["+" if size > 0 else "−" for size in sizes],
        "textfont": {"color": ["white" if abs(size) > 1.5 else theme.INK for size in sizes]},
        "showlegend": False,
    }


def map_or_change(
    plane: Plane,
    z: Measure,
    table: Floats,
    before: Floats | None,
    bands: Bands,
    marks: Sequence[Trace] = (),
) -> Figure:
    """`table` in `bands`, or its change from a baseline's table `before`."""
    if before is None:
        return contour_map(plane, z, table, bands, marks)
    # A tenth of a band at the least, or the colours would show the solver's rounding.
    reach = max(colour_reach(table - before), (bands.edges[1] - bands.edges[0]) / 10)
    return change_map(plane, z.change(), table - before, reach, marks)


def _colour_bar(z: Measure, labels: Mapping[float, str]) -> dict[str, object]:
    ticks = {"tickvals": list(labels), "ticktext": list(labels.values())}
    return {"title": {"text": z.title, "side": "right"}, "thickness": 12, "outlinewidth": 0} | ticks


def outline(
    plane: Plane, name: str, table: ArrayLike, level: float = 0.5, colour: str = theme.PINK
) -> Trace:
    """A line round a region: where `table` is true, or above `level`."""
    return plane.trace("contour", name, np.asarray(table, dtype=float)) | {
        "meta": None,  # a mark on the map, not data for a download
        "contours": {"start": level, "end": level, "size": 1, "coloring": "none"},
        "line": {"color": colour, "width": 2.5, "smoothing": 0},
        "hovertemplate": None,
        "hoverinfo": "skip",
        "showlegend": True,
    }


def shade(plane: Plane, name: str, inside: NDArray[np.bool_]) -> Trace:
    """Shading over a region, through which the map can still be read and clicked."""
    return outline(plane, name, inside, colour=theme.NEUTRAL) | {
        "contours": {"type": "constraint", "operation": "<", "value": 0.5},
        "fillcolor": theme.translucent(theme.CLOSED, 0.75),
    }


def _mark(name: str, points: ArrayLike) -> Trace:
    # No hover, so that a click goes through to the map.
    x, y = np.reshape(points, (-1, 2)).T
    return {"type": "scatter", "name": name, "meta": name, "x": x, "y": y, "hoverinfo": "skip"}


def point(name: str, where: ArrayLike, symbol: str = "circle", colour: str = theme.TODAY) -> Trace:
    marker = {"symbol": symbol, "size": 13, "color": colour}
    rim = {"line": {"color": "white" if colour != "white" else theme.INK, "width": 1.5}}
    return _mark(name, where) | {"mode": "markers", "marker": marker | rim, "cliponaxis": False}


def trail(name: str, points: ArrayLike, colour: str = theme.TODAY, dashed: bool = False) -> Trace:
    """A path across a map, with a dot for each step."""
    return _mark(name, points) | {
        "mode": "lines" if dashed else "lines+markers",
        "line": {"color": colour, "width": 2, "dash": "dash" if dashed else "solid"},
        "marker": {"size": 4},
    }
