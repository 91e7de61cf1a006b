"""Stock status: the Kobe plot, and its four zones year by year."""

from core.arrays import Floats
from core.compare.summary import Row, Summary
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.kobe import STOCK_STATUS, ZONES, kobe_chart
from pages.charts.lines import line, line_chart
from pages.charts.maps import point, trail
from pages.charts.scatter import Marker, marker_trace
from pages.compare.common import CompareScene, chosen, colour, found_in, named, symbol
from pages.compare.over_time import LEGEND_BESIDE, MEDIAN, YEAR, years_of
from pages.frame.page import Chart, Panels, Prose

FISHING = Measure("Fishing", "over Fmsy", ".2f")
POINTS = {"bmsy": "Bmsy", "fmsy": "Fmsy"}
HATCHING = ("", "/", ".", "x")  # of the zones


def _status(found: Summary, row: Row) -> Floats:
    """[(stock, fishing), rank, year], over their MSY levels."""
    return found.scores.status[row.place, :2]


def _last_year(found: Summary, row: Row) -> Trace:
    status = _status(found, row)[..., -1]
    marker = Marker(row.title, status[0, MEDIAN], status[1, MEDIAN], colour(row), symbol(row))
    trace: Trace = marker_trace(marker, STOCK_STATUS, FISHING) | {"showlegend": True}
    trace["marker"]["line"] = {"color": theme.INK, "width": 1}
    for axis, (low, _, middle, _, high) in zip("xy", status.tolist(), strict=True):
        ends = {"array": [high - middle], "arrayminus": [middle - low]}
        trace[f"error_{axis}"] = ends | {"color": colour(row), "thickness": 1, "width": 0}
    return trace


def _by_year(found: Summary, row: Row) -> Chart:
    traces = [
        line(name, years_of(row), 100 * shares, paint)
        | {"stackgroup": "zones", "fillcolor": paint, "line": {"width": 0, "color": paint}}
        | {
            "fillpattern": {
                "shape": shape,
                "bgcolor": paint,
                "fgcolor": theme.SLATE,
                "solidity": 0.15,
            }
        }
        for (name, paint), shape, shares in zip(
            ZONES.items(), HATCHING, found.scores.zones[row.place], strict=True
        )
    ]
    figure = line_chart(traces, YEAR, Measure("Runs", "%", ".0f", (0, 100)))
    caption = "Overfished is a stock below Bmsy; overfishing is a rate above Fmsy."
    return Chart(f"Status in each year under {row.title}", figure, caption)


def draw(scene: CompareScene) -> Panels:
    found = found_in(scene)
    if not (found.loop.reference.bmsy and found.loop.reference.fmsy):
        return [
            Prose("This stock has no lasting yield, so there is no Bmsy or Fmsy to judge it by.")
        ]
    row = chosen(scene, found)
    path = _status(found, row)[:, MEDIAN].T
    marks = [
        named(trail(f"Median path of {row.title}", path, theme.INK)) | {"showlegend": False},
        point("Year 1", path[0], "circle-dot", "white"),
        *(_last_year(found, each) for each in found.rules),
    ]
    figure = kobe_chart(marks, FISHING)
    figure.layout.update(LEGEND_BESIDE)
    caption = (
        f"Each rule in year {len(path)}, with bars for nine runs in ten. The black line is the "
        f"median path of {row.title}."
    )
    own = [label for name, label in POINTS.items() if found.loop.is_own(name)]
    caption += f" Each run is set against its own {' and '.join(own)}." * bool(own)
    return [Chart("Kobe plot", figure, caption), _by_year(found, row)]
