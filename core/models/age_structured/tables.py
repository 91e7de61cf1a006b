"""The numbers behind the age-structured charts. Year 1 is the first. Infeasible means no rows."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.age_structured.kernels import MOST_FISHING
from core.models.age_structured.model import pick
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.report import BY_NAME
from core.models.age_structured.simple import BestConstant, ConstantSweep
from core.models.age_structured.summary import constant_runs, historical_runs
from core.optimal_control.constant import gear_shifts, top_drawn
from core.tables import DataFrame, stacked, tidy

# Each column's series, and the figure whose unit it has.
COLUMNS = {
    "fishing_mortality": ("f", "mean_f"),
    "catch": ("catch", "mean_catch"),
    "spawning_stock": ("spawners", "mean_spawning_stock"),
    "biomass": ("biomass", "mean_biomass"),
    "recruits": ("recruits", "mean_recruits"),
    "profit": ("profit", "value"),
}


def _unit(params: AgeStructuredParams, figure: str) -> str:
    return params.in_units(BY_NAME[figure]).unit


def _columns(params: AgeStructuredParams, series: Floats) -> dict[str, tuple[Floats, str]]:
    return {name: (pick(series, row).T, _unit(params, of)) for name, (row, of) in COLUMNS.items()}


def _if_feasible(table: DataFrame, params: AgeStructuredParams, source: Source) -> DataFrame:
    return table[:0] if source.get(params.optimum()).infeasible else table


def policy(params: AgeStructuredParams, source: Source) -> DataFrame:
    """The best path. Under noise, the mean over the futures of paths that have foresight."""
    means = source.get(params.optimum()).series.mean(axis=0)
    table = tidy(year=(np.arange(1, params.horizon + 1), ""), **_columns(params, means))
    return _if_feasible(table, params, source)


def paths(params: AgeStructuredParams, source: Source) -> DataFrame:
    ranks = (5, 50, 95) if params.is_random else (50,)
    runs = {
        "optimum": source.get(params.optimum()).series,
        "best_constant": constant_runs(params.setting(), source),
        "historical": historical_runs(params, source) if params.history() else None,
    }
    table = stacked(
        tidy(
            policy=(name, ""),
            year=(np.arange(1, params.horizon + 1)[:, None], ""),
            percentile=(ranks, ""),
            **_columns(params, np.percentile(series, ranks, axis=0)),
        )
        for name, series in runs.items()
        if series is not None
    )
    return _if_feasible(table, params, source)


def value(params: AgeStructuredParams, source: Source) -> DataFrame:
    """Of each constant fishing mortality, under each shift of the gear."""
    setting = params.setting()
    top = top_drawn(source.get(BestConstant(setting)).f, MOST_FISHING)
    found = source.get(ConstantSweep(replace(setting, selectivity=0.0), top, gear_shifts(params)))
    table = tidy(
        fishing_mortality=(found.levels[:, None], _unit(params, "mean_f")),
        selectivity=(found.shifts, "years"),
        value=(found.value, _unit(params, "value")),
        mean_catch=(found.catch, _unit(params, "mean_catch")),
        meets_floor=(found.slack >= 0, ""),
    )
    return _if_feasible(table, params, source)


def ages(params: AgeStructuredParams, source: Source) -> DataFrame:
    """On the best path. Under noise, the mean over the futures."""
    table = tidy(
        year=(np.arange(1, params.horizon + 1)[:, None], ""),
        age=(params.biology().ages.astype(int), "years"),
        biomass=(source.get(params.optimum()).biomass / 1000, params.units),
    )
    return _if_feasible(table, params, source)


TABLES = {"policy": policy, "value": value, "paths": paths, "ages": ages}
