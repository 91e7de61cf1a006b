"""The figures of the best path, the best constant and history, with their errors."""

import math

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.age_structured.model import Setting, long_run, pick
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.simple import BestConstant, GivenPath
from core.models.age_structured.solver import Optimum, Solution
from core.numerics.accuracy import paired_error
from core.optimal_control.pulses import Manner, Rhythm
from core.report import Figures

MEANS = {
    "mean_f": "f",
    "mean_catch": "catch",
    "mean_spawning_stock": "spawners",
    "mean_biomass": "biomass",
    "mean_recruits": "recruits",
}
PATH_FIGURES = ("value", "fishing_cost", *MEANS, "lowest_spawning_stock", "value_sd")


def _measures(setting: Setting, series: Floats) -> dict[str, Floats]:
    """Of each run in `series`."""
    years = long_run(setting.horizon)
    return {
        "value": pick(series, "profit") @ setting.weights,
        "fishing_cost": setting.cost * pick(series, "f") @ setting.weights,
        "lowest_spawning_stock": pick(series, "spawners").min(axis=1),
    } | {name: pick(series, row)[:, years].mean(axis=1) for name, row in MEANS.items()}


def run_figures(setting: Setting, series: Floats) -> Figures:
    """Means over the futures. The errors are two standard errors."""
    measures, count = _measures(setting, series), len(series)
    values: dict[str, float | None] = {name: float(each.mean()) for name, each in measures.items()}
    errors = {name: paired_error(each) for name, each in measures.items()}
    values["value_sd"] = spread = float(measures["value"].std(ddof=1)) if count > 1 else None
    errors["value_sd"] = 2 * spread / math.sqrt(count - 2) if spread else 0.0  # of count / 2 pairs
    return Figures(values, errors, converged=True)


def optimum_figures(optimum: Optimum, source: Source) -> Figures:
    solution = source.get(optimum)
    if solution.infeasible:
        return Figures(dict.fromkeys(PATH_FIGURES), dict.fromkeys(PATH_FIGURES, 0.0), True)
    figures = run_figures(optimum.setting, solution.series)
    errors = dict(figures.errors)
    if len(solution.near_optima):
        near_optima = _measures(optimum.setting, solution.near_optima)
        errors |= {
            name: float(np.abs(each - figures[name]).max()) for name, each in near_optima.items()
        }
        errors["value"] = 0.0
    errors["value"] += solution.error
    return Figures(figures.values, errors, solution.unconverged == 0)


def manner(solution: Solution) -> Manner:
    """How the long run is fished."""
    years = long_run(solution.series.shape[-1])
    f, profit = (pick(solution.series, name) for name in ("f", "profit"))
    if f[:, years].mean() < 1e-3 or profit[:, years].mean() <= 0:
        return Manner.CLOSED
    return Rhythm.of(f, years).manner


def constant_runs(setting: Setting, source: Source) -> Floats | None:
    level = source.get(BestConstant(setting)).f
    return None if level is None else source.get(GivenPath(setting, (level,))).series


def historical_runs(params: AgeStructuredParams, source: Source) -> Floats:
    return source.get(GivenPath(params.setting(), params.history())).series


def summarise(params: AgeStructuredParams, source: Source) -> Figures:
    optimum = params.optimum()
    setting, best = optimum.setting, optimum_figures(optimum, source)
    names = ("best_constant_f", "constant_value", "constant_share", "historical_value")
    values = {**best.values, **dict.fromkeys(names)}
    errors = {**best.errors, **dict.fromkeys(names, 0.0)}
    if params.history():
        past = run_figures(setting, historical_runs(params, source))
        values["historical_value"] = past["value"]
        errors["historical_value"] = past.errors["value"]
    constant = source.get(BestConstant(setting))
    if (runs := constant_runs(setting, source)) is not None:
        kept, solution = _measures(setting, runs)["value"], source.get(optimum)
        values |= {"best_constant_f": constant.f, "constant_value": float(kept.mean())}
        errors |= {"best_constant_f": constant.error, "constant_value": paired_error(kept)}
        if value := best.values["value"]:
            ratio = values["constant_share"] = float(kept.mean()) / value
            # Both meet the same futures, so most of their sampling error cancels.
            gaps = kept - ratio * _measures(setting, solution.series)["value"]
            errors["constant_share"] = (paired_error(gaps) + ratio * solution.error) / abs(value)
    return Figures(values, errors, best.converged)
