"""A user's stock as a scenario of a model, which holds estimates and never the series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.data.records import AtAge, Series
from core.data.units import MASSES, NO_UNIT
from core.errors import InputError, conflict
from core.fitting import scenario as handover
from core.fitting.report import report
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.models.biomass.equilibria import after
from core.models.biomass.parameters import BiomassParams
from core.stocks import ages
from core.stocks.age_inputs import AgeInputs
from core.stocks.checks import observations
from core.stocks.example import simulated_example
from core.stocks.settings import AgeSettings, Estimates, Market, SeriesSettings

UNNAMED = "Your stock"
AGREE = 0.02  # how far r, K and MSY may be from agreeing, as rounded figures are
PEAKS = {"schaefer": (1.0, 1 / 4), "fox": (0.01, 1 / math.e)}  # theta, and MSY over rK


@dataclass(frozen=True)
class Onward:
    model: str
    values: Mapping[str, Any]
    for_comparison: Mapping[str, Any] = field(default_factory=dict)


def with_growth(params: BiomassParams, biomass: float) -> float:
    """A surplus-production biomass is what a catch leaves; the model's stock has grown since."""
    if params.growth != "logistic":
        return biomass
    grown = after(params.biology(), (0.0,), np.array([biomass / params.capacity]))
    return float(grown[0]) * params.capacity


def _biomass(values: dict[str, Any], market: Market, last_catch: float | None = None) -> Onward:
    values |= {name: getattr(market, name) for name in ("base_price", "currency", "cost_share")}
    values["stock_name"] = values["stock_name"] or UNNAMED
    # More digits than these would only crowd the page's boxes.
    for name in {"capacity", "msy", "stock", "peak_recruitment"} & values.keys():
        values[name] = float(f"{values[name]:.5g}")
    params = BiomassParams.parse(values)
    if market.blim is not None and market.blim >= params.capacity:
        problem = (
            f"Blim must be below the unfished stock of {params.capacity:,.0f}. Check its unit."
        )
        raise conflict(problem, "blim")
    catch = params.msy or 0.0 if last_catch is None else last_catch
    values["fractions"] = [round(min(catch / params.stock, 1.0), 4) if params.stock else 0.0]
    blim = market.blim and float(f"{with_growth(params, market.blim):.5g}")
    return Onward("biomass", values, {"blim": blim, "last_catch": last_catch})


def from_fit(series: Series, settings: SeriesSettings, source: Source) -> Onward:
    seen, fit = observations(series), settings.part(FitSettings)
    origin = "simulated" if series.name == simulated_example().name else "fitted"
    values = handover.scenario(seen, fit, source) | {
        "uncertainty": [round(min(x, 2.0), 4) for x in handover.uncertainty(seen, fit, source)],
        "units": seen.unit if seen.unit in MASSES else NO_UNIT,
        "stock_name": settings.stock_name,
        "origin": origin if report(seen, fit, source).solver["supported"] else "weak",
    }
    return _biomass(values, settings, seen.catch[-1])


def completed(typed: Estimates) -> tuple[float, float, float]:
    """r, K and MSY, from any two of them."""
    r, capacity, msy, peak = typed.r, typed.capacity, typed.msy, PEAKS[typed.growth][1]
    if r and capacity and msy and abs(peak * r * capacity / msy - 1) > AGREE:
        problem = (
            f"These do not agree: that r and K give an MSY of {peak * r * capacity:,.6g}, not "
            f"{msy:,.6g}. Empty one of the three, or try the other growth form."
        )
        raise conflict(problem, "r", "capacity", "msy")
    if capacity and msy:
        return msy / (peak * capacity), capacity, msy
    if r and capacity:
        return r, capacity, peak * r * capacity
    if r and msy:
        return r, msy / (peak * r), msy
    raise InputError({"r": "Type any two of r, K and MSY, and today's biomass."})


def from_estimates(typed: Estimates) -> Onward:
    r, capacity, msy = completed(typed)
    if typed.stock is None:
        raise InputError({"stock": "Type today's biomass."})
    if r > 5 or typed.stock > 1.5 * capacity:
        which = f"r would be {r:.3g} a year" if r > 5 else "Today's biomass is far above K"
        raise InputError({"stock": f"{which}. Check that every amount is in the same unit."})
    values = {name: getattr(typed, name) for name in ("units", "mortality", "stock_name")}
    values |= {"growth": "logistic", "theta": PEAKS[typed.growth][0], "origin": "typed"}
    values |= {"capacity": capacity, "msy": msy}
    stock = with_growth(BiomassParams.parse(values | {"stock": 0}), typed.stock)
    return _biomass(values | {"stock": stock}, typed)


def from_ages(data: AtAge, settings: AgeSettings) -> Onward:
    values = ages.scenario(data, settings.part(AgeInputs))[0]
    return Onward("age-structured", values | {"stock_name": settings.stock_name or UNNAMED})
