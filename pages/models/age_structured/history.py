"""The History and Stability tabs: the past beside the optimum, and the cost of a change limit."""

from dataclasses import replace

import numpy as np

from core.jobs import Source
from core.models.age_structured.mackerel import HISTORY
from core.models.age_structured.model import pick
from core.models.age_structured.parameters import HISTORICAL, AgeStructuredParams
from core.models.age_structured.summary import (
    constant_runs,
    historical_runs,
    optimum_figures,
    run_figures,
)
from core.numerics.accuracy import paired_error
from core.report import Figures, Quantity, share
from pages.charts.figure import Measure
from pages.charts.lines import level, line, line_chart
from pages.frame.page import Chart, Panels, Prose
from pages.models.age_structured.policy import (
    BEST,
    CONSTANT,
    PAST,
    AgeScene,
    band_words,
    best_name,
    measures,
    path_figure,
)
from pages.views.tables import figure_table

COLUMNS = ("value", "fishing_cost", "mean_f", "mean_catch", "mean_biomass", "lowest_spawning_stock")
LIMITS = (0.5, 0.25, 0.1, 0.05, 0.02)
NO_HISTORY = Prose(
    "**This tab does not apply to your own stock.** It replays the past fishing of the built-in "
    "stock. Yours starts from its own numbers at age, and its link holds no earlier years. The "
    "Model tab gives the value of fishing on as in recent years, if that rate is set."
)
LOSS = share("loss", "Value given up")


def _columns(scene: AgeScene, *names: str) -> list[Quantity]:
    """Without the labels' mention of the best path."""
    plain = {"value": "Value", "mean_catch": "Mean catch"}
    quantities = map(scene.quantity, names)
    return [replace(q, label=plain.get(q.name, q.label)) for q in quantities]


def _policies(params: AgeStructuredParams, source: Source) -> list[Figures]:
    setting = params.setting()
    constant = constant_runs(setting, source)
    return [
        run_figures(setting, historical_runs(params, source)),
        Figures({}, {}, True) if constant is None else run_figures(setting, constant),
        optimum_figures(params.optimum(), source),
    ]


def draw_history(scene: AgeScene) -> Panels:
    if (params := scene.params).is_own:
        return [NO_HISTORY]
    names = ("As fished", "Best constant", best_name(scene, params))
    tables = [
        dict(zip(names, _policies(each, scene.source), strict=True))
        for each, _ in scene.scenarios()
    ]
    note = (
        "'As fished' replays ICES's fishing mortality of 1980 to 2013 in this scenario's model, "
        f"and holds {HISTORY[-1]} after year {len(HISTORY)}."
    )
    if any(getattr(params, name) != value for name, value in HISTORICAL.items()):
        note += " For the thesis's own comparison, at that era's lower cost, choose a 1980 preset."
    columns = _columns(scene, *COLUMNS)
    others = {"As fished": (historical_runs(params, scene.source), PAST)}
    return [
        *(
            Chart(measure.label, path_figure(scene, row, others), band_words(params) * (row == "f"))
            for row, (measure, _) in measures(params).items()
        ),
        figure_table("History beside the optimum", "Policy", columns, *tables, notes=[note]),
    ]


def _limited(params: AgeStructuredParams, limits: list[float], source: Source) -> list[Figures]:
    """With no limit and with each of `limits`: the optimum's figures, and the share given up."""
    optima = [params.replace(max_change=limit).optimum() for limit in (None, *limits)]
    free, weights, rows = source.get(optima[0]), optima[0].setting.weights, []
    most = pick(free.series, "profit") @ weights
    for optimum in optima:
        figures, solution = optimum_figures(optimum, source), source.get(optimum)
        loss, error = None, 0.0
        if not (solution.infeasible or free.infeasible) and most.mean() > 0:
            kept = pick(solution.series, "profit") @ weights
            loss = 1 - float(kept.mean() / most.mean())
            error = (free.error + solution.error) * (solution is not free)
            error = (paired_error(kept - (1 - loss) * most) + error) / float(most.mean())
        values, errors = {**figures.values, "loss": loss}, {**figures.errors, "loss": error}
        rows.append(Figures(values, errors, figures.converged))
    return rows


def draw_stability(scene: AgeScene) -> Panels:
    limits = sorted({*LIMITS, scene.params.max_change or LIMITS[0]}, reverse=True)
    labels = ["No limit", *(f"{100 * limit:g}% a year" for limit in limits)]
    traces, tables = [], []
    for params, pinned in scene.scenarios():
        rows = _limited(params, limits, scene.source)
        tables.append(dict(zip(labels, rows, strict=True)))
        losses = 100 * np.array([row.values["loss"] for row in rows[1:]], float)
        curve = line("Best path within the limit", 100 * np.array(limits), losses, BEST, pinned)
        traces.append(curve | {"mode": "lines+markers"})
    constant, most = scene.report.summary["constant_value"], tables[0][labels[0]].values["value"]
    if constant is not None and most:
        traces.append(level("Best constant", (0, 50), 100 * (1 - constant / most), CONSTANT))
    x, y = Measure("Change limit", "% a year", ".3~r", (0, 52)), Measure(LOSS.label, "%", ".1f")
    columns = [*_columns(scene, "value"), LOSS, *_columns(scene, "mean_catch")]
    caption = "The share of the unlimited optimum's value that a promise of stable effort gives up."
    if scene.params.is_random:
        caption += " Every optimum here knows the future."
    notes = ["A dash stands for an infeasible limit, or a fishery that earns nothing."]
    notes *= any(row.values["loss"] is None for row in tables[0].values())
    return [
        Chart("The cost of stability", line_chart(traces, x, y), caption),
        figure_table("Each limit", "Limit on change", columns, *tables, notes=notes),
    ]
