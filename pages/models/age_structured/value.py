"""The Value tab: what a constant fishing mortality earns, by its level and the gear."""

from dataclasses import replace

import numpy as np

from core.fields import Choice
from core.models.age_structured.kernels import MOST_FISHING
from core.models.age_structured.simple import ConstantSweep
from core.optimal_control.constant import gear_shifts, top_drawn
from pages.charts.figure import Measure
from pages.charts.lines import level, line, line_chart
from pages.charts.maps import point
from pages.frame.page import Chart, Panels
from pages.models.age_structured.policy import BEST, CONSTANT, FISHING, AgeScene, best_name
from pages.views.cohorts import constant_panels

GEARS = Choice(
    name="gears",
    label="Which gear",
    default="any",
    options={"any": "At every selectivity", "this": "With this gear"},
)


def _curves(scene: AgeScene, top: float) -> Panels:
    summary, charts = scene.report.summary, []
    harder = "" if scene.params.is_own else " Fishing harder lands more, but at a loss."
    for name, column, caption in [
        ("value", "value", "The gap to the dotted line is the cost of never varying."),
        ("mean_catch", "catch", f"The long-run mean.{harder}"),
    ]:
        quantity, traces = scene.quantity(name), []
        for params, pinned in scene.scenarios():
            sweep = scene.source.get(ConstantSweep(params.setting(), top, (params.selectivity,)))
            heights = getattr(sweep, column)[:, 0] * quantity.scale
            traces.append(line("Constant", sweep.levels, heights, CONSTANT, pinned))
        if (best := summary["best_constant_f"]) is not None:
            height = np.interp(best, traces[0]["x"], traces[0]["y"])
            traces.append(point("Best constant", (best, height)))
        if (optimum := summary[name]) is not None:
            label = best_name(scene, scene.params)
            traces.append(level(label, (0, top), optimum * quantity.scale, BEST))
        y = Measure(column.capitalize(), quantity.page_unit, ",.3~r")
        figure = line_chart(traces, replace(FISHING, limits=(0, top)), y)
        charts.append(Chart(f"{y.label} of a constant fishing mortality", figure, caption))
    return charts


def draw(scene: AgeScene) -> Panels:
    best = scene.report.summary["best_constant_f"]
    top, shifts = top_drawn(best, MOST_FISHING), gear_shifts(scene.params)
    if scene.options["gears"] == "this":
        return _curves(scene, top)
    maps = [
        scene.source.get(ConstantSweep(replace(params.setting(), selectivity=0.0), top, shifts))
        for params, _ in scene.scenarios()
    ]
    params, words = scene.params, "A constant needs no foresight."
    origin = round(params.biology().selection_ages()[0], 1)
    place = (best, params.selectivity)
    return constant_panels(maps, FISHING, scene.quantity("value"), place, origin, words)
