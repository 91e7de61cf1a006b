"""Paths over the years: the Policy tab, and the charts that the History tab shares with it."""

from collections.abc import Mapping

import numpy as np

from core.arrays import Floats
from core.models.age_structured.mackerel import FIRST_YEAR
from core.models.age_structured.model import long_run, pick
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.summary import constant_runs
from pages.charts import theme
from pages.charts.figure import Figure, Measure, Trace
from pages.charts.lines import fan, level, line_chart, shaded_span, thin_line
from pages.frame.page import Chart, Panels, Scene

AgeScene = Scene[AgeStructuredParams]
BEST, CONSTANT, PAST = theme.BLUE, theme.GREEN, theme.ORANGE
FISHING = Measure("Fishing mortality", "per year", ".3f")
OWN_DIGITS = ",.3~r"
Others = Mapping[str, tuple[Floats, str]]  # by name: runs [future, SERIES, year], and a colour


def time_axis(params: AgeStructuredParams) -> Measure:
    first = (params.first_year or "today") if params.is_own else FIRST_YEAR
    return Measure("Year", f"1 is {first}", ".0f", (0.5, params.horizon + 0.5), is_numbered=True)


def mass_axis(params: AgeStructuredParams, label: str) -> tuple[Measure, float]:
    """For a catch or one age's biomass, with the scale from the spawning stock's unit."""
    if params.is_own:
        return Measure(label, params.units, OWN_DIGITS), 1
    return Measure(label, "kt"), 1000


def measures(params: AgeStructuredParams) -> dict[str, tuple[Measure, float]]:
    """By series: its axis, and its scale."""
    spawners = Measure("Spawning stock", params.units, OWN_DIGITS if params.is_own else ".2f")
    return {"f": (FISHING, 1), "catch": mass_axis(params, "Catch"), "spawners": (spawners, 1)}


def best_name(scene: AgeScene, params: AgeStructuredParams) -> str:
    if scene.source.get(params.optimum()).infeasible:
        return "Nearest to the floor"
    return "With foresight" if params.is_random else "Best path"


def run_traces(name: str, runs: Floats, colour: str, pinned: bool = False) -> list[Trace]:
    """`runs` are [future, year]. Pulses fall in different years, so their median is zero."""
    years = np.arange(1.0, runs.shape[1] + 1)
    *shading, _ = fan(name, years, runs, colour, pinned)
    return [*shading, thin_line(name, years, runs.mean(axis=0), colour, pinned)]


def path_figure(scene: AgeScene, row: str, others: Others) -> Figure:
    (measure, scale), time = measures(scene.params)[row], time_axis(scene.params)
    traces = []
    for params, pinned in scene.scenarios():
        runs = pick(scene.source.get(params.optimum()).series, row) * scale
        traces += run_traces(best_name(scene, params), runs, BEST, pinned)
    for name, (series, colour) in others.items():
        traces += run_traces(name, pick(series, row) * scale, colour)
    if row == "spawners":
        traces.append(level("Blim", (1, scene.params.horizon), scene.params.blim, theme.TODAY))
    horizon = scene.params.horizon
    ending = shaded_span("Last years", long_run(horizon).stop + 0.5, horizon + 0.5)
    return line_chart(traces, time, measure, spans=[ending | {"showlegend": row == "f"}])


def band_words(params: AgeStructuredParams) -> str:
    words = f" Lines are means of {params.futures} futures; bands hold nine in ten."
    return words * params.is_random


def draw(scene: AgeScene) -> Panels:
    runs = constant_runs(scene.params.setting(), scene.source)
    others = {} if runs is None else {"Best constant": (runs, CONSTANT)}
    fished = "fully selected fish" if scene.params.is_own else "older fish"
    captions = {
        "f": f"A rate of 0.1 takes about a tenth of the {fished} in a year.",
        "catch": band_words(scene.params),
        "spawners": "As each year opens. Blim is the last floor; fish left then earn nothing.",
    }
    return [
        Chart(measures(scene.params)[row][0].label, path_figure(scene, row, others), caption)
        for row, caption in captions.items()
    ]
