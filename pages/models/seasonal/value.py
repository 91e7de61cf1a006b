"""The Value tab: what the fishery is worth at the start of each season."""

from collections.abc import Sequence

from core.models.seasonal import report
from pages.charts.figure import Measure
from pages.charts.surfaces import surface
from pages.frame.page import Chart, Panel, View
from pages.models.seasonal.stocks import TODAY, ZOOM, SeasonalScene, Stocks

WHEN = ["when the spawning season starts", "when the rest of the year starts"]


def _draw(scene: SeasonalScene) -> Sequence[Panel]:
    stocks, scale, charts = Stocks.of(scene), report.VALUE.scale, []
    policy, other = stocks.policy, stocks.other
    z = Measure("Change in value" if other else "Value", report.VALUE.page_unit, ",.3~r")
    opening = policy.follow(scene.params.stock, 1).stock[0, 0]
    for season, stock in enumerate(opening):
        table, here = stocks.on_plane(policy.solution.value[season]), policy.worth(season, stock)
        if other:
            table = table - stocks.on_plane(other.solution.value[season], other)
            here -= other.worth(season, stock)
        mark = ("After spawning" if season else TODAY, stock[0], stock[1], here * scale)
        figure = surface(stocks.plane, z, table * scale, mark, is_change=other is not None)
        caption = "" if season else "All future profit under the best policy."
        charts.append(Chart(f"{z.label} {WHEN[season]} ({z.unit})", figure, caption))
    return charts


VALUE = View("value", "Value", _draw, (ZOOM,))
