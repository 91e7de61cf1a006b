"""The Closures tab: what it costs to keep a season shut by law."""

import numpy as np

from core.models.seasonal.closures import LOSS, LOSS_SHARE, closure, loss_share
from core.models.seasonal.parameters import CLOSURES, SEASONS
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.maps import Bands, change_map, contour_map, point
from pages.frame.page import Chart, Panels, Table
from pages.models.seasonal.stocks import STOCK, TODAY, SeasonalScene, Stocks
from pages.views.tables import figure_table

FIGURES = ["value", "catch_first", "catch_second", "cycle_catch"]


def _table(scene: SeasonalScene) -> Table:
    rows = [
        {label: closure(params, law, scene.source) for law, label in CLOSURES.items()}
        for params, _ in scene.scenarios()
    ]
    title = "What it costs to keep a season shut for ever, from today's stock"
    columns = [LOSS, LOSS_SHARE, *map(scene.quantity, FIGURES)]
    return figure_table(title, "Season kept shut", columns, *rows)


def draw(scene: SeasonalScene) -> Panels:
    stocks = Stocks(scene)
    plane, today = stocks.plane, [point(TODAY, scene.params.stock)]
    tables = [100 * stocks.on_plane(loss_share(scene.params, law, scene.source)) for law in SEASONS]
    if scene.baseline and stocks.other:
        for table, law in zip(tables, SEASONS, strict=True):
            table -= 100 * stocks.on_plane(
                loss_share(scene.baseline, law, scene.source), stocks.other
            )
        z, what = Measure("Change in loss", "percentage points", "+.1f"), "change in the loss"
        figures = [change_map(plane, z, t, max(1.0, np.abs(t).max()), today) for t in tables]
    else:
        z, what = Measure("Value lost", "%", ".1f"), "value lost"
        figures = [
            contour_map(plane, z, t, Bands.from_zero(max(1.0, t.max()), theme.LOSS_SCALE), today)
            for t in tables
        ]
    maps = [
        Chart(
            f"{season} shut: {what}",
            figure,
            "The other season is fished as well as it can be. Each map has its own scale.",
            click_sets=STOCK,
        )
        for season, figure in zip(SEASONS.values(), figures, strict=True)
    ]
    return [_table(scene), *maps]
