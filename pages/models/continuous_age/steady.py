"""The Steady state and Collapse tabs: the stock under each effort, held for ever."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.models.continuous_age import model, steady
from core.models.continuous_age.parameters import ContinuousAgeParams
from pages.charts import theme
from pages.charts.figure import Figure, Measure
from pages.charts.lines import level, line, line_chart, shaded_span, vertical_line
from pages.charts.maps import point
from pages.frame.page import Chart, Panels, Prose
from pages.models.continuous_age.ages import AGE
from pages.models.continuous_age.policy import (
    BEST,
    BIOMASS,
    CATCH,
    CRITICAL,
    EFFORT,
    STEADY,
    CodScene,
)

Curve = Callable[[ContinuousAgeParams, Floats], Floats]
FAR = 4  # times the capacity: a critical effort beyond this is left off the axis


def _catch(params: ContinuousAgeParams, efforts: Floats) -> Floats:
    return steady.catch(params.biology(), efforts)


def _profit(params: ContinuousAgeParams, efforts: Floats) -> Floats:
    return params.market().profit(_catch(params, efforts), efforts)


def _biomass(params: ContinuousAgeParams, efforts: Floats) -> Floats:
    return params.biology().biomass(steady.density(params.biology(), efforts))


def _against_effort(
    scene: CodScene, y: Measure, curve: Curve, limit: float | None = None
) -> Figure:
    """`limit` is the height below which the stock collapses."""
    params, summary = scene.params, scene.report.summary
    critical = 0.0 if (summary["egg_output"] or 0.0) <= 1 else summary["critical_effort"]
    in_sight = critical is not None and critical <= FAR * params.max_effort
    top = 1.15 * max(params.max_effort, (critical or 0.0) * in_sight)
    efforts = np.linspace(0, top, 161)
    traces = [
        line(y.label, efforts, curve(each, efforts), BEST, pinned) | {"showlegend": pinned}
        for each, pinned in scene.scenarios()
    ]
    heights = np.r_[traces[0]["y"], 0.0]
    span = (heights.min(), heights.max())
    traces.append(vertical_line("Capacity", params.max_effort, span, theme.NEUTRAL))
    if limit is not None:
        traces.append(level("Replacement", (0, top), limit, CRITICAL))
    if (best := summary["steady_effort"]) is not None:
        traces.append(point("Best steady", (best, curve(params, np.array([best]))[0])))
    spans = [shaded_span("Collapse", critical or 0.0, top)] * in_sight
    return line_chart(traces, replace(EFFORT, limits=(0, top)), y, spans=spans)


def _profiles(scene: CodScene) -> Figure:
    biology, best = scene.params.biology(), scene.report.summary["steady_effort"] or 0.0
    fished = [("Best steady effort", best, STEADY), ("Twice that effort", 2 * best, theme.ORANGE)]
    weights = model.weight(biology.nodes)
    traces = [
        line(name, biology.nodes, steady.density(biology, np.array([effort]))[0] * weights, colour)
        for name, effort, colour in [("Unfished", 0.0, BEST), *fished * (best > 0)]
    ]
    return line_chart(traces, AGE, Measure("Biomass", "kt per year of age"))


def draw_steady(scene: CodScene) -> Panels:
    words = "Once the stock has settled under each effort. Nothing is discounted."
    if scene.report.summary["steady_effort"] is None:
        return [Prose("**There is no steady state.** This is why:"), *draw_collapse(scene)]
    profit = Measure("Profit", "million a year")
    return [
        Chart("Steady profit", _against_effort(scene, profit, _profit), words),
        Chart(
            "Steady catch",
            _against_effort(scene, CATCH, _catch),
            "Costs put the best effort short of the largest catch." * (scene.params.cost > 0),
        ),
        Chart("Steady biomass", _against_effort(scene, BIOMASS, _biomass)),
        Chart("Steady biomass by age", _profiles(scene)),
    ]


def draw_collapse(scene: CodScene) -> Panels:
    def output(params: ContinuousAgeParams, efforts: Floats) -> Floats:
        return steady.egg_output(params.biology(), efforts)

    def growth(params: ContinuousAgeParams, efforts: Floats) -> Floats:
        return 100 * steady.growth_rate(params.biology(), efforts)

    return [
        Chart(
            "Lifetime egg output",
            _against_effort(scene, Measure("Egg output", "per recruit", ".2f"), output, 1.0),
            "Below 1, a recruit does not replace itself.",
        ),
        Chart(
            "Growth rate of a sparse stock",
            _against_effort(scene, Measure("Growth", "% a year", ".1f"), growth, 0.0),
            "The Euler-Lotka rate: how fast a depleted stock recovers under each effort.",
        ),
    ]
