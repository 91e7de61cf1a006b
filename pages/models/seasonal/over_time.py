"""The Over time tab: today's stock through the years, and the paper's four paths."""

from collections.abc import Sequence

import numpy as np

from core.fields import Choice
from core.models.seasonal.model import CAP
from core.models.seasonal.paths import Paths, draw_shocks
from core.models.seasonal.summary import SETTLED, policy_for
from pages.charts import theme
from pages.charts.figure import Measure, flat_figure, hover_text
from pages.charts.lines import fan, line_chart
from pages.charts.maps import point, trail
from pages.frame.page import Chart, Panel, View
from pages.models.seasonal.stocks import SEASON_COLOURS, SEASON_NAMES, SeasonalScene, stock_axes

SHOW = Choice(
    name="paths",
    label="Which paths",
    default="today",
    options={"today": "From today's stock", "paper": "From the paper's four stocks"},
)
HORIZON = Choice(
    name="years",
    label="Years to show",
    default="50",
    options={years: f"{years} years" for years in ("15", "50", str(SETTLED))},
)
RUNS = 400
GROUPS = {"Mature": theme.GREEN, "Immature": theme.PINK}
PAPER_STARTS = [(0.0, CAP), (200.0, 0.0), (2000.0, 0.0), (CAP, CAP)]


def _from_today(scene: SeasonalScene, years: int) -> Sequence[Panel]:
    catches, stocks, x = [], [], np.arange(1.0, years + 1)
    for params, pinned in scene.scenarios():
        shocks = draw_shocks(params.volatility, params.seed, years, RUNS)
        runs = policy_for(params, scene.source).follow(params.stock, years, shocks)
        for i, (group, colour) in enumerate(GROUPS.items()):
            catches += fan(SEASON_NAMES[i], x, runs.catch[..., i], SEASON_COLOURS[i], pinned)
            stocks += fan(group, x, runs.stock[..., 0, i], colour, pinned)
    caption = "Add volatility to see the range of what could happen."
    if scene.params.volatility:
        caption = f"Lines are medians of {RUNS} simulated futures; bands hold nine in ten."
    year = Measure("Year", "1 is this year", "d", (1, years))
    return [
        Chart(
            "Catch under the best policy",
            line_chart(catches, year, Measure("Catch", "kt")),
            caption,
        ),
        Chart("Stock at the start of each year", line_chart(stocks, year, Measure("Stock", "kt"))),
    ]


def _path_chart(title: str, paths: Paths, old: Paths | None, years: int, caption: str) -> Chart:
    x, y = stock_axes()
    hover = {"hoverinfo": None, "hovertemplate": hover_text(x.hover("x"), y.hover("y"))}
    traces = []
    for run, (mature, immature) in enumerate(PAPER_STARTS):
        name, colour = f"From {mature:.0f}, {immature:.0f}", theme.SERIES[run]
        traces.append(trail(name, paths.stock[run, :years, 0], colour) | hover)
        if old is not None:
            dashed = trail(f"{name}, baseline", old.stock[run, :years, 0], colour, dashed=True)
            traces.append(dashed | {"showlegend": False})
    ends = point("Long run", paths.stock[:, -1, 0], "star", "white")
    dashes = " Dashed: the baseline." if old is not None else ""
    return Chart(title, flat_figure([*traces, ends], x, y), caption + dashes)


def _from_paper(scene: SeasonalScene, years: int) -> Sequence[Panel]:
    policy = policy_for(scene.params, scene.source)
    pinned = policy_for(scene.baseline, scene.source) if scene.baseline else None
    span = (PAPER_STARTS, 2 * SETTLED)
    caption = "A dot for each year, with average recruitment. Starts are mature, immature (kt)."
    return [
        _path_chart(
            "Under the best policy",
            policy.follow(*span),
            pinned.follow(*span) if pinned else None,
            years,
            caption,
        ),
        _path_chart(
            "With no fishing",
            policy.unfished(*span),
            pinned.unfished(*span) if pinned else None,
            years,
            caption,
        ),
    ]


def _draw(scene: SeasonalScene) -> Sequence[Panel]:
    draw = _from_today if scene.options["paths"] == "today" else _from_paper
    return draw(scene, int(scene.options["years"]))


OVER_TIME = View("time", "Over time", _draw, (SHOW, HORIZON))
