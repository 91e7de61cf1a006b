"""The Kobe plot: the stock and its fishing, each over its MSY level."""

from collections.abc import Sequence
from dataclasses import replace

from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace, flat_figure

STOCK_STATUS = Measure("Stock", "over Bmsy", ".2f")
# In the order of overfished + 2 × overfishing.
ZONES = {
    "Healthy": theme.KOBE_GREEN,
    "Overfished": theme.KOBE_YELLOW,
    "Overfishing": theme.KOBE_ORANGE,
    "Both": theme.KOBE_RED,
}
ALONE = ("Healthy", "Overfished only", "Overfishing only", "Both")
FAR = 1000.0  # so that the zones last through a zoom


def kobe_chart(marks: Sequence[Trace], fishing: Measure, chances: Sequence[str] = ()) -> Figure:
    """`chances` are written in the zones, in the order of `ZONES`."""
    x, y = (
        replace(axis, limits=(0.0, max(2.0, 1.08 * max(float(max(m[name])) for m in marks))))
        for name, axis in (("x", STOCK_STATUS), ("y", fishing))
    )
    shapes, words = [], []
    for code, (name, colour) in enumerate(ZONES.items()):
        is_heavy, is_low = divmod(code, 2)
        box = {"x0": 1, "x1": 0 if is_low else FAR, "y0": 1, "y1": FAR if is_heavy else 0}
        paint = {"fillcolor": colour, "opacity": 0.75, "line": {"width": 0}, "layer": "below"}
        shapes.append({"type": "rect"} | box | paint)
        corner = {"x": 1 - is_low, "y": is_heavy, "xref": "x domain", "yref": "y domain"}
        font = {"size": 11, "color": theme.INK}
        # Beside a chance, "Overfished" would be read as the whole chance of that.
        text = f"{ALONE[code]}<br><b>{chances[code]}</b>" if chances else name
        label = {"text": text, "showarrow": False, "font": font, "align": "left"}
        words.append(
            corner | label | ({"bgcolor": theme.translucent("#ffffff", 0.7)} if chances else {})
        )
    # In grey, two of the zones are much alike.
    border = {"type": "line", "line": {"color": theme.INK, "width": 0.7}, "layer": "below"}
    shapes.append(border | {"x0": 1, "x1": 1, "y0": 0, "y1": FAR})
    shapes.append(border | {"x0": 0, "x1": FAR, "y0": 1, "y1": 1})
    figure = flat_figure(marks, x, y, shapes=shapes, annotations=words, plot_bgcolor="#ffffff")
    for axis in ("xaxis", "yaxis"):
        figure.layout[axis]["showgrid"] = False
    return figure
