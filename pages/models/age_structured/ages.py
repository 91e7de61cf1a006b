"""The Ages tab: the year classes under the best path, and the biology behind them."""

import numpy as np

from core.cells import Cell
from core.fields import Choice, Cycle, plain
from core.models.age_structured.own import TABLES
from core.models.age_structured.parameters import AgeStructuredParams
from core.numerics.grids import Table2D
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.frame.page import Chart, Panels, Table
from pages.models.age_structured.policy import AgeScene, mass_axis, time_axis
from pages.views.cohorts import cohort_charts

HEADINGS = ("Numbers", "Weights", "Maturity", "Natural mortality", "Gear")  # of the TABLES
SHOW = Choice(
    name="ages",
    label="What to show",
    default="stock",
    options={"stock": "The stock over time", "inputs": "Gear, maturity and worth"},
)


def own_table(params: AgeStructuredParams) -> Table:
    kinds, ages = params.shown_fields(), [f"{age:g}" for age in params.biology().ages]
    ages[-1] += "+" * params.plus_group
    headings, columns = ["Age"], []
    for name, label in zip(TABLES, HEADINGS, strict=True):
        kind = kinds[name]
        assert isinstance(kind, Cycle)
        headings.append(f"{label} ({kind.part.unit or 'share'})")
        values = getattr(params, name)
        columns.append([Cell(plain(x, 6 if x >= 1000 else 4), value=x) for x in values])
    note = "The gear is before any shift. To change these, go back to the Your stock page."
    return Table("Your stock by age", headings, [*zip(ages, *columns, strict=True)], [note])


def _inputs(scene: AgeScene) -> Panels:
    shares, worths, now = [], [], scene.params
    for params, pinned in scene.scenarios():
        setting = params.setting()
        stock, (flat, per_kg) = setting.stock, setting.prices
        ages = stock.ages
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
    ages = now.biology().ages
    shares.append(line("Mature", ages, 100 * np.array(now.biology().maturity), theme.ORANGE))
    age = Measure("Age", "years", ".0f", (ages[0], ages[-1]))
    food = "" if now.is_own else "With usual food. "
    return [
        Chart(
            "Selectivity and maturity",
            line_chart(shares, age, Measure("Share", "%")),
            "Selectivity is the share of the full fishing mortality that an age suffers.",
        ),
        Chart(
            "Landed worth",
            line_chart(worths, age, Measure("Worth", now.currency, ",.3~r")),
            f"{food}While the lower line rises, a year class gains by being left alone.",
        ),
        *([own_table(now)] if now.is_own else []),
    ]


def draw(scene: AgeScene) -> Panels:
    if scene.options["ages"] == "inputs":
        return _inputs(scene)
    tables, (mass, scale) = [], mass_axis(scene.params, "Biomass")
    for params, _ in scene.scenarios():
        biomass = scene.source.get(params.optimum()).biomass
        years = np.arange(1.0, params.horizon + 1)
        tables.append(Table2D(years, params.biology().ages, biomass * (scale / 1000)))
    words = "The mean over the futures." if scene.params.is_random else "A pulse cuts them all."
    return cohort_charts(time_axis(scene.params), mass, tables, words)
