"""A user's stock as a scenario of a model, which holds estimates and never the series."""

import math
from typing import Any, NamedTuple

import numpy as np

from core.data.observations import Observations
from core.data.records import AtAge
from core.data.units import MASSES, NO_UNIT
from core.errors import InputError, conflict
from core.fitting.scenario import scenario, uncertainty
from core.fitting.settings import FitSettings
from core.fitting.verdict import is_supported
from core.jobs import Source
from core.models.biomass.equilibria import after
from core.models.biomass.parameters import BiomassParams
from core.stocks import ages
from core.stocks.age_inputs import AgeInputs
from core.stocks.settings import AgeSettings, Estimates, Market, SeriesSettings

UNNAMED = "Your stock"
RECENT = 3  # years within which an index must end, to stand for today's level
AGREE = 0.02  # how far r, K and MSY may be from agreeing, as rounded figures are


class GrowthForm(NamedTuple):
    theta: float
    msy: float  # over rK
    bmsy: float  # over K


GROWTH_FORMS = {
    "schaefer": GrowthForm(1.0, 1 / 4, 1 / 2),
    "fox": GrowthForm(0.01, 1 / math.e, 1 / math.e),
}
Values = dict[str, Any]


def with_growth(params: BiomassParams, biomass: float) -> float:
    """A surplus-production biomass is what a catch leaves; the model's stock has grown since."""
    if params.growth != "logistic":
        return biomass
    grown = after(params.biology(), (0.0,), np.array([biomass / params.capacity]))
    return float(grown[0]) * params.capacity


def _biomass(values: Values, market: Market, last_catch: float | None = None) -> Values:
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
    return values | {"blim": blim, "last_catch": last_catch}


def lowest_index(seen: Observations) -> float | None:
    """The lowest value over the latest, of the longest index that is still kept up."""
    start = max(len(seen.catch) - RECENT, 0)
    kept_up = [[*filter(None, each.values)] for each in seen.indices if any(each.values[start:])]
    values = max(kept_up, key=len, default=None)
    return float(f"{min(values) / values[-1]:.3g}") if values else None


def from_fit(seen: Observations, settings: SeriesSettings, origin: str, source: Source) -> Values:
    fit = settings.part(FitSettings)
    values = scenario(seen, fit, source) | {
        "uncertainty": [round(min(x, 2.0), 4) for x in uncertainty(seen, fit, source)],
        "units": seen.unit if seen.unit in MASSES else NO_UNIT,
        "stock_name": settings.stock_name,
        "origin": origin if is_supported(seen, fit, source) else "weak",
    }
    return _biomass(values, settings, seen.catch[-1]) | {"lowest_index": lowest_index(seen)}


def completed(typed: Estimates) -> tuple[float, float, float]:
    """r, K and MSY, from any two of them."""
    r, capacity, msy, peak = typed.r, typed.capacity, typed.msy, GROWTH_FORMS[typed.growth].msy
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


def from_estimates(typed: Estimates) -> Values:
    r, capacity, msy = completed(typed)
    if typed.stock is None:
        raise InputError({"stock": "Type today's biomass."})
    if r > 5 or typed.stock > 1.5 * capacity:
        which = f"r would be {r:.3g} a year" if r > 5 else "Today's biomass is far above K"
        raise InputError({"stock": f"{which}. Check that every amount is in the same unit."})
    values = {name: getattr(typed, name) for name in ("units", "mortality", "stock_name")}
    values |= {"growth": "logistic", "theta": GROWTH_FORMS[typed.growth].theta, "origin": "typed"}
    values |= {"capacity": capacity, "msy": msy}
    stock = with_growth(BiomassParams.parse(values | {"stock": 0}), typed.stock)
    return _biomass(values | {"stock": stock}, typed)


def from_ages(data: AtAge, settings: AgeSettings) -> Values:
    values = ages.model_values(data, settings.part(AgeInputs))[0]
    return values | {"stock_name": settings.stock_name or UNNAMED}
