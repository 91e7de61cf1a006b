"""The figures of a forecast by age, with their labels and units, and its tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.advice.forecast_advice import ForecastAdvice
from core.report import Quantity, rate, share
from core.tables import DataFrame, tidy

MASS = Quantity("", "", "t", finest=0.01)
INPUT_UNITS = {
    "numbers": "thousands",
    "natural_mortality": "per year",
    "maturity": "share",
    "f_before_spawning": "share",
    "m_before_spawning": "share",
    "stock_weight": "kg",
    "selection": "per year",
    "catch_weight": "kg",
}


def _mass(name: str, label: str, headline: bool = False) -> Quantity:
    return replace(MASS, name=name, label=label, headline=headline)


def of_summary(year: int) -> list[Quantity]:
    return [
        _mass("advice", f"Advised catch in {year}", headline=True),
        rate("f", f"Mean F in {year}", headline=True),
        _mass("biomass", f"Spawning stock in {year}"),
        _mass("biomass_after", f"Spawning stock in {year + 1}", headline=True),
    ]


def of_options(year: int) -> list[Quantity]:
    return [
        _mass("catch", f"Catch {year}"),
        rate("f", f"F {year}"),
        _mass("biomass", f"SSB {year}"),
        _mass("biomass_after", f"SSB {year + 1}"),
        share("biomass_change", "Change in SSB", finest=0.01),
        share("quota_change", "Change in quota", finest=0.01),
        share("advice_change", "Change in advice", finest=0.01),
    ]


def input_rows(found: ForecastAdvice) -> list[dict[str, float | None]]:
    """By year and age. Numbers are None where they are the survivors of the year before."""
    inputs = found.inputs
    return [
        {"year": year, "age": age}
        | {n: None if math.isnan(x) else float(x) for n, x in zip(INPUT_UNITS, cells, strict=True)}
        for year in range(inputs.first_year, found.year + 2)
        for age, *cells in zip(inputs.ages, *inputs.block(year), strict=True)
    ]


def _columns(rows: Sequence[Mapping[str, Any]], units: Mapping[str, str]) -> dict[str, Any]:
    return {n: (np.array([row[n] for row in rows], float), unit) for n, unit in units.items()}


def options(found: ForecastAdvice) -> DataFrame:
    rows = [each.record() for each in found.options]
    return tidy(
        basis=([row["basis"] for row in rows], ""),
        is_advice=([not (place or found.withheld) for place in range(len(rows))], ""),
        **_columns(rows, {each.name: each.unit for each in of_options(found.year)}),
    )


def forecast_inputs(found: ForecastAdvice) -> DataFrame:
    rows = input_rows(found)
    return tidy(
        year=([row["year"] for row in rows], ""),
        age=([row["age"] for row in rows], "years"),
        **_columns(rows, INPUT_UNITS),
    )


TABLES: dict[str, Callable[[ForecastAdvice], DataFrame]] = {
    "options": options,
    "forecast_inputs": forecast_inputs,
}
