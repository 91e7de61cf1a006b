"""The Ages tab: the year classes under the best path, and the biology behind them."""

from collections.abc import Sequence

import numpy as np

from core.fields import Choice
from core.grids import Table2D
from pages.age_structured.policy import MackerelScene, time_axis
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.frame.cohorts import cohort_charts
from pages.frame.page import Chart, Panel, View

SHOW = Choice(
    name="ages",
    label="What to show",
    default="stock",
    options={"stock": "The stock over time", "inputs": "Gear, maturity and worth"},
)


def _inputs(scene: MackerelScene) -> Sequence[Panel]:
    shares, worths, ages = [], [], np.arange(float(len(scene.params.stock)))
    for params, pinned in scene.scenarios():
        setting = params.setting()
        stock, (flat, per_kg) = setting.stock, setting.prices
        gear = 100 * stock.selectivity(setting.horizon, params.selectivity)
        shares.append(line("Selected", ages, gear[0], theme.BLUE, pinned))
        if (gear[0] != gear[-1]).any():
            later = f"Selected after year {stock.gear[-1][0]}"
            shares.append(line(later, ages, gear[-1], theme.PINK, pinned))
        weight = stock.weight(np.ones(len(ages)))[-1]
        worth = weight * (flat + per_kg * weight)
        alive = np.exp(-np.cumsum([0, *stock.mortality[:-1]]))
        worths += [
            line("Of a fish", ages, worth, theme.ORANGE, pinned),
            line("Of a recruit, if left to that age", ages, worth * alive, theme.GREEN, pinned),
        ]
    shares.append(line("Mature", ages, 100 * np.array(stock.maturity), theme.ORANGE))
    age = Measure("Age", "years", ".0f", (0, ages[-1]))
    return [
        Chart(
            "Selectivity and maturity",
            line_chart(shares, age, Measure("Share", "%")),
            "Selectivity is the share of the full fishing mortality that an age suffers.",
        ),
        Chart(
            "Landed worth",
            line_chart(worths, age, Measure("Worth", "NOK", ".2f")),
            "With usual food. While the lower line rises, a year class gains by being left alone.",
        ),
    ]


def _draw(scene: MackerelScene) -> Sequence[Panel]:
    if scene.options["ages"] == "inputs":
        return _inputs(scene)
    tables = []
    for params, _ in scene.scenarios():
        biomass = scene.source.get(params.optimum()).biomass
        years, ages = (np.arange(float(size)) for size in biomass.shape)
        tables.append(Table2D(years + 1, ages, biomass))
    words = "The mean over the futures." if scene.params.is_random else "A pulse cuts them all."
    return cohort_charts(time_axis(scene.params), Measure("Biomass", "kt"), tables, words)


AGES = View("ages", "Ages", _draw, (SHOW,))
