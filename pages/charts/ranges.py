"""Ranges side by side, a row for each thing that is compared."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure, hover_text, literal

Spread = tuple[float, float, float]  # low, middle and high
ROW, FRAME = 14, 90  # px for each range and each gap, and for the legend and the axis
LONGEST_LINE = 20  # characters of a row's name
LOG_TICKS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def ranges(name: str, spreads: Mapping[int, Spread], colour: str, symbol: str = "circle") -> Trace:
    """`spreads` are keyed by their row."""
    low, middle, high = np.reshape([*spreads.values()], (-1, 3)).T
    ends = {"array": (high - middle).tolist(), "arrayminus": (middle - low).tolist()}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": middle,
        "y": np.array([*spreads], float),
        "customdata": np.c_[low, high].tolist(),
        "marker": {"color": colour, "symbol": symbol, "size": 9},
        "error_x": ends | {"color": colour, "thickness": 2, "width": 0},
    }


def range_chart(
    rows: Sequence[str], traces: Sequence[Trace], x: Measure, mark: float, is_log: bool = False
) -> Figure:
    """With a line at `mark`. Traces that share a row are set apart. `rows` may be a user's."""
    depth = int(np.bincount(np.concatenate([each["y"] for each in traces]).astype(int)).max())
    span = f"%{{customdata[0]:{x.digits}}} to %{{customdata[1]:{x.digits}}}"
    hover = {"hovertemplate": hover_text("%{fullData.name}", x.hover("x"), span)}
    steps = (np.arange(len(traces)) - (len(traces) - 1) / 2) * (depth > 1) / (depth + 1)
    placed = [t | hover | {"y": t["y"] + step} for t, step in zip(traces, steps, strict=True)]
    names = [textwrap.wrap(row, LONGEST_LINE, max_lines=2, placeholder="…") for row in rows]
    side = {
        "tickvals": [*range(len(rows))],
        "ticktext": ["<br>".join(map(literal, lines)) for lines in names],
        "tickfont": {"size": 11},
        "range": [len(rows) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }
    scale = {"type": "log", "tickvals": LOG_TICKS} if is_log else {"rangemode": "tozero"}
    place = {"x0": mark, "x1": mark, "y0": 0, "y1": 1, "yref": "y domain", "layer": "below"}
    rule = {"type": "line", "line": {"color": theme.NEUTRAL, "width": 1.5, "dash": "dot"}} | place
    layout = {"xaxis": x.axis() | scale, "yaxis": side, "shapes": [rule], "showlegend": depth > 1}
    figure = flat_figure(placed, x, Measure("", ""), None, **layout)
    return replace(figure, least_height=FRAME + ROW * (depth + 1) * len(rows))
