"""Paths over the years: the Policy tab, and the charts that the History tab shares with it."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.age_structured.model import pick
from core.age_structured.outlook import constant_runs
from core.age_structured.parameters import AgeStructuredParams
from core.grids import Floats
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace
from pages.charts.lines import fan, level, line, line_chart
from pages.frame.page import Chart, Panel, Scene, View

MackerelScene = Scene[AgeStructuredParams]
BEST, CONSTANT, PAST = theme.BLUE, theme.GREEN, theme.ORANGE
FISHING = Measure("Fishing mortality", "per year", ".3f")
MEASURES = {
    "f": (FISHING, 1),
    "catch": (Measure("Catch", "kt"), 1000),
    "spawners": (Measure("Spawning stock", "Mt", ".2f"), 1),
}
Others = Mapping[str, tuple[Floats, str]]  # by name: runs [future, SERIES, year], and a colour


def time_axis(params: AgeStructuredParams) -> Measure:
    return Measure("Year", "1 is 1980", ".0f", (0.5, params.horizon + 0.5))


def best_name(scene: MackerelScene, params: AgeStructuredParams) -> str:
    if scene.source.get(params.optimum()).infeasible:
        return "Nearest to the floor"
    return "With foresight" if params.is_random else "Best path"


def run_traces(name: str, runs: Floats, colour: str, pinned: bool = False) -> list[Trace]:
    """`runs` are [future, year]. Pulses fall in different years, so their median is zero."""
    years = np.arange(1.0, runs.shape[1] + 1)
    *shading, _ = fan(name, years, runs, colour, pinned)
    mean = line(name, years, runs.mean(axis=0), colour, pinned)
    return [*shading, mean | {"line": mean["line"] | {"width": 1.2 if pinned else 1.8}}]


def path_figure(scene: MackerelScene, row: str, others: Others) -> Figure:
    (measure, scale), time = MEASURES[row], time_axis(scene.params)
    traces = []
    for params, pinned in scene.scenarios():
        runs = pick(scene.source.get(params.optimum()).series, row) * scale
        traces += run_traces(best_name(scene, params), runs, BEST, pinned)
    for name, (series, colour) in others.items():
        traces += run_traces(name, pick(series, row) * scale, colour)
    if row == "spawners":
        traces.append(level("Blim", (1, scene.params.horizon), scene.params.blim, theme.TODAY))
    return line_chart(traces, time, measure)


def band_words(params: AgeStructuredParams) -> str:
    words = f" Lines are means of {params.futures} futures; bands hold nine in ten."
    return words * params.is_random


def _draw(scene: MackerelScene) -> Sequence[Panel]:
    runs = constant_runs(scene.params.setting(), scene.source)
    others = {} if runs is None else {"Best constant": (runs, CONSTANT)}
    captions = {
        "f": "A rate of 0.1 takes about a tenth of the older fish in a year.",
        "catch": band_words(scene.params),
        "spawners": "At the start of each year. Blim is the floor for the last year.",
    }
    return [
        Chart(MEASURES[row][0].label, path_figure(scene, row, others), caption)
        for row, caption in captions.items()
    ]


POLICY = View("policy", "Policy", _draw)
