"""Bars by category, and waterfalls."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure, hover_text
from pages.charts.marks import told_apart


def bars(
    name: str, categories: Sequence[str], heights: ArrayLike, colour: str, is_baseline: bool = False
) -> Trace:
    name = f"{name}, baseline" if is_baseline else name
    pale = {"color": theme.translucent(colour, 0.25), "line": {"color": colour, "width": 1.5}}
    return {
        "type": "bar",
        "name": name,
        "meta": name,
        "x": list(categories),
        "y": np.asarray(heights, float),
        "marker": pale if is_baseline else {"color": colour},
    }


def bar_chart(traces: Sequence[Trace], x: str, y: Measure, mode: str = "group") -> Figure:
    """`x` says what the categories are."""
    words = {
        "hovertemplate": hover_text("%{x}: %{fullData.name}", y.hover("y")),
        "texttemplate": f"%{{y:{y.digits}}}",
        "textposition": "outside",
        "cliponaxis": False,
    }
    return flat_figure(
        [words | trace for trace in told_apart(traces)],
        Measure(x, ""),
        y,
        barmode=mode,
        xaxis={"type": "category"},
        yaxis=y.axis() | {"rangemode": "tozero"},
    )


def waterfall(steps: Mapping[str, float | None], y: Measure) -> Figure:
    """Each step adds to those before it. A step of None shows the sum so far."""
    total, kinds = 0.0, [("Gain", theme.GREEN), ("Cost", theme.PINK), ("Net", theme.BLUE)]
    rows: list[list[tuple[str, float, float]]] = [[], [], []]
    gains, costs, sums = rows
    for name, step in steps.items():
        if step is None:
            sums.append((name, 0.0, total))
        else:
            (gains if step >= 0 else costs).append((name, total, step))
            total += step
    traces = []
    for (kind, colour), row in zip(kinds, rows, strict=True):
        if row:
            names, bases, heights = zip(*row, strict=True)
            # Plotly's own y would be the bar's end, not its length.
            text = f"%{{customdata:{y.digits}}}"
            words = {"texttemplate": text, "hovertemplate": hover_text(f"%{{x}}: {text} {y.unit}")}
            place = {"base": list(bases), "customdata": list(heights)}
            traces.append(bars(kind, names, heights, colour) | place | words)
    figure = bar_chart(traces, "Item", y, "overlay")
    figure.layout["xaxis"] |= {
        "categoryarray": list(steps),
        "categoryorder": "array",
        "tickvals": list(steps),
        "ticktext": [name.replace(" ", "<br>") for name in steps],
        "tickfont": {"size": 11},
    }
    return figure
