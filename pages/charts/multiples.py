"""Small line charts, one above the other, on the same axes."""

from collections.abc import Mapping, Sequence
from typing import Any

from pages.charts.figure import Figure, Measure, Trace, hover_text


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
