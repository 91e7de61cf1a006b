"""The Value and Ages tabs: constant effort under each gear, the year classes, and the biology."""

import numpy as np

from core.fields import Choice
from core.models.continuous_age import model
from core.models.continuous_age.solver import ConstantSweep
from core.models.continuous_age.tables import biomass_by_age
from core.optimal_control.constant import gear_shifts, top_drawn
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.frame.page import Chart, Panels
from pages.models.continuous_age.policy import EFFORT, CodScene, time_axis
from pages.views.cohorts import cohort_charts, constant_panels

AGE = Measure("Age", "years", ".1f", (0, model.OLDEST))
SHOW = Choice(
    name="ages",
    label="What to show",
    default="stock",
    options={"stock": "The stock over time", "inputs": "Mortality, gear, fertility and weight"},
)


def draw_value(scene: CodScene) -> Panels:
    params, best = scene.params, scene.report.summary["best_constant_effort"]
    top, shifts = top_drawn(best, params.max_effort), gear_shifts(params)
    maps = [
        scene.source.get(ConstantSweep(each.optimum(), top, shifts))
        for each, _ in scene.scenarios()
    ]
    place, words = (best, params.selectivity), "From this scenario's starting stock."
    return constant_panels(maps, EFFORT, scene.quantity("value"), place, model.OLDEST / 2, words)


def _inputs(scene: CodScene) -> Panels:
    ages = np.linspace(0, model.OLDEST, 121)
    curves = {
        Measure("Natural mortality", "per year", ".2f"): lambda stock: stock.mortality(ages),
        Measure("Selectivity", "%"): lambda stock: 100 * stock.selection(ages),
        Measure("Fertility", "eggs a year", ".1f"): lambda stock: model.fertility(ages),
        Measure("Weight", "kg", ".2f"): lambda stock: model.weight(ages),
    }
    captions = ("Its height at age 0 is our substitute.", "", "In units of recruits.", "")
    charts = []
    for (y, curve), caption in zip(curves.items(), captions, strict=True):
        lines = [
            line(y.label, ages, curve(params.biology()), theme.BLUE, pinned)
            for params, pinned in scene.scenarios()
        ]
        charts.append(Chart(y.label, line_chart(lines, AGE, y), caption))
    return charts


def draw_ages(scene: CodScene) -> Panels:
    if scene.options["ages"] == "inputs":
        return _inputs(scene)
    tables = [biomass_by_age(params, scene.source) for params, _ in scene.scenarios()]
    z = Measure("Biomass", "kt per year of age")
    return cohort_charts(time_axis(scene.params), z, tables, "The last years strip the stock.")
