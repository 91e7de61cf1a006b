"""The Over time tab: today's stock through the years, and the paper's four paths."""

from collections.abc import Callable

import numpy as np

from core.fields import Choice
from core.models.seasonal.model import CAP
from core.models.seasonal.paths import Paths, Policy
from core.models.seasonal.summary import RUNS, SETTLED, futures, policy_for
from pages.charts import theme
from pages.charts.figure import Measure, flat_figure, hover_text
from pages.charts.lines import fan, line_chart
from pages.charts.maps import point, trail
from pages.charts.marks import told_apart
from pages.frame.page import Chart, Panels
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
GROUPS = {"Mature": theme.GREEN, "Immature": theme.PINK}
PAPER_STARTS = [(0.0, CAP), (200.0, 0.0), (2000.0, 0.0), (CAP, CAP)]


def _from_today(scene: SeasonalScene, years: int) -> Panels:
    catches, stocks, x = [], [], np.arange(1.0, years + 1)
    for params, pinned in scene.scenarios():
        runs = futures(params, scene.source, years)
        for i, (group, colour) in enumerate(GROUPS.items()):
            catches += fan(SEASON_NAMES[i], x, runs.catch[..., i], SEASON_COLOURS[i], pinned)
            stocks += fan(group, x, runs.stock[..., 0, i], colour, pinned)
    caption = "Add volatility to see the range of what could happen."
    if scene.params.volatility:
        caption = f"Lines are medians of {RUNS} simulated futures; bands hold nine in ten."
    year = Measure("Year", "1 is this year", "d", (1, years), is_numbered=True)
    return [
        Chart(
            "Catch under the best policy",
            line_chart(catches, year, Measure("Catch", "kt")),
            caption,
        ),
        Chart("Stock at the start of each year", line_chart(stocks, year, Measure("Stock", "kt"))),
    ]


def _from_paper(scene: SeasonalScene, years: int) -> Panels:
    policies = [policy_for(params, scene.source) for params, _ in scene.scenarios()]
    x, y = stock_axes()
    hover = {"hoverinfo": None, "hovertemplate": hover_text(x.hover("x"), y.hover("y"))}
    caption = "A dot for each year, with average recruitment. Starts are mature, immature (kt)."
    caption += " Dashed: the baseline." if scene.baseline else ""

    def chart(title: str, follow: Callable[[Policy, object, int], Paths]) -> Chart:
        now, *old = (follow(each, PAPER_STARTS, 2 * SETTLED).stock[:, :, 0] for each in policies)
        traces = []
        for run, (mature, immature) in enumerate(PAPER_STARTS):
            name, colour = f"From {mature:.0f}, {immature:.0f}", theme.SERIES[run]
            traces.append(trail(name, now[run, :years], colour) | hover)
            if old:
                dashed = trail(f"{name}, baseline", old[0][run, :years], colour, dashed=True)
                traces.append(dashed | {"showlegend": False})
        ends = point("Long run", now[:, -1], "star", "white")
        return Chart(title, flat_figure([*told_apart(traces), ends], x, y), caption)

    return [
        chart("Under the best policy", Policy.follow),
        chart("With no fishing", Policy.unfished),
    ]


def draw(scene: SeasonalScene) -> Panels:
    draw = _from_today if scene.options["paths"] == "today" else _from_paper
    return draw(scene, int(scene.options["years"]))
