"""The Policy tab: effort, catch, price and biomass over time."""

from typing import Any

import numpy as np

from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.solver import LAST_YEARS
from core.models.continuous_age.tables import series
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import level, line_chart, shaded_span, thin_line
from pages.frame.page import Chart, Panels, Scene

CodScene = Scene[ContinuousAgeParams]
BEST, STEADY, CRITICAL = theme.BLUE, theme.GREEN, theme.PINK
EFFORT = Measure("Effort", "per year", ".3f")
CATCH, BIOMASS = Measure("Catch", "kt a year"), Measure("Biomass", "kt")
PRICE = Measure("Price", "per kg", ".2f")


def time_axis(params: ContinuousAgeParams) -> Measure:
    return Measure("Time", "years from now", ".2~f", (0, params.horizon))


def last_years(params: ContinuousAgeParams) -> dict[str, Any]:
    return shaded_span("Last years: not advice", params.horizon - LAST_YEARS, params.horizon)


def draw(scene: CodScene) -> Panels:
    params, summary = scene.params, scene.report.summary
    traces: dict[Measure, list[Trace]] = {EFFORT: [], CATCH: [], PRICE: [], BIOMASS: []}
    for each, pinned in scene.scenarios():
        for lines, heights in zip(traces.values(), series(each, scene.source), strict=True):
            lines.append(thin_line("Best path", each.setting().times, heights, BEST, pinned))
    if (catch := summary["steady_catch"]) is not None:
        price = params.market().price_at(np.array(catch))
        steady = (summary["steady_effort"], catch, float(price), summary["steady_biomass"])
        for lines, height in zip(traces.values(), steady, strict=True):
            lines.append(level("Best steady state", (0, params.horizon), height or 0.0, STEADY))
    gain = "Effort is the yearly fishing mortality of the oldest fish."
    if constant := summary["constant_value"]:
        more = (summary["value"] or 0.0) / constant - 1
        gain = f"This path earns {more:.0%} more than the best constant effort from the same start."
    captions = (
        gain,
        "Effort and catch climb at the end only because the model stops there.",
        "The price falls as landings rise." if params.demand_slope else "The price is constant.",
        "",
    )
    x, spans = time_axis(params), [last_years(params)]
    return [
        Chart(y.label, line_chart(lines, x, y, y is not PRICE, spans), caption)
        for (y, lines), caption in zip(traces.items(), captions, strict=True)
    ]
