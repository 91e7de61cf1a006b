"""3-D surfaces. Tables are indexed [x, y]."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.arrays import Floats
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, hover_text
from pages.charts.maps import Bands, Plane, colour_reach, map_or_change, point

CAMERA = {"eye": {"x": -1.55, "y": -1.75, "z": 0.8}, "center": {"x": 0, "y": 0, "z": -0.2}}
# Plotly refines any other mesh up to 720 points a side, which takes seconds without a GPU.
MESH = 126


def _evenly(plane: Plane, table: Floats) -> tuple[Plane, Floats]:
    x, y = plane.x.evenly(plane.x_nodes, MESH), plane.y.evenly(plane.y_nodes, MESH)
    return Plane(plane.x, plane.y, x, y), plane.table(table).on(x, y)


def surface(
    plane: Plane,
    z: Measure,
    table: Floats,
    mark: tuple[str, float, float, float] | None = None,
    is_change: bool = False,
) -> Figure:
    """`mark` is a point's name and place. A change is coloured by its sign."""
    scale = theme.CHANGE_SCALE if is_change else theme.VALUE_SCALE
    plane, table = _evenly(plane, table)
    traces = [
        plane.trace("surface", z.label, table, z.hover("z"))
        | {
            "colorscale": theme.colour_scale(scale),
            "showscale": False,
            "contours": {"z": {"show": True, "color": theme.NEUTRAL, "width": 1}},
        }
        | ({"cmid": 0} if is_change else {})
    ]
    if mark is not None:
        name, *place = mark
        traces.append(
            {
                "type": "scatter3d",
                "name": name,
                **{axis: [value] for axis, value in zip("xyz", place, strict=True)},
                "mode": "markers",
                "marker": {"size": 8, "color": theme.TODAY},
                "showlegend": True,
                "hovertemplate": hover_text(
                    name, z.hover("z"), plane.x.hover("x"), plane.y.hover("y")
                ),
            }
        )
    scene: dict[str, Any] = {
        "xaxis": plane.x.axis(),
        "yaxis": plane.y.axis(),
        "zaxis": z.axis(),
        # From higher up, as a loss slopes away from the eye and would be seen edge on.
        "camera": CAMERA | ({"eye": {"x": -1.1, "y": -1.3, "z": 1.8}} if is_change else {}),
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": 0.8},
    }
    for name, ends in [("xaxis", table[[0, -1]]), ("yaxis", table.T[[0, -1]])]:
        near, far = np.nansum(ends, axis=1)
        if near > 1.5 * far > 0 and not is_change:  # a high near edge would hide the rest
            scene[name]["range"].reverse()
    layout = {"scene": scene, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "legend": {"y": 0.93}}
    return Figure(traces, layout, plane.x, plane.y, z)


def surface_and_map(
    plane: Plane,
    z: Measure,
    tables: Sequence[Floats],
    here: tuple[str, float, float],
    bands: Bands | None = None,
    marks: Sequence[Trace] = (),
    height: float | None = None,
) -> tuple[Figure, Figure]:
    """The first of `tables` as a surface and as a map; or its change, if a baseline's differs.

    `height` is the figure at the point `here`, if it is known better than the table gives it.
    """
    table, (name, x, y) = tables[0], here
    before = None if np.array_equal(table, tables[-1], equal_nan=True) else tables[-1]
    known = table[~np.isnan(table)]
    low = known.min() if known.size else 0.0
    bands = bands or Bands.between(low, low + colour_reach(known - low), theme.VALUE_SCALE)
    flat = map_or_change(plane, z, table, before, bands, [*marks, point(name, (x, y))])
    if before is not None:
        table, z = table - before, z.change()
    if height is None or before is not None:
        height = plane.table(table).at(x, y)
    mark = None if np.isnan(x + y + height) else (name, x, y, height)
    return surface(plane, z, table, mark, before is not None), flat
