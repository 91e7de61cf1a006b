"""A user's stock as a scenario of a model, which holds estimates and never the series."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from core.assessment import report as assessing
from core.assessment.settings import AssessSettings
from core.assessment.solver import Posterior, assessment
from core.data.indices import kept_up, longest, usable
from core.data.observations import Observations
from core.data.records import AtAge
from core.data.units import MASSES, NO_UNIT
from core.errors import InputError, conflict
from core.fitting.scenario import scenario, spread, uncertainty
from core.fitting.settings import FitSettings
from core.fitting.verdict import is_supported
from core.jobs import Source
from core.models.biomass.equilibria import after
from core.models.biomass.model import BEFORE_CATCH, YEAR_START
from core.models.biomass.parameters import NEARLY_FOX, BiomassParams
from core.stocks import ages
from core.stocks.age_inputs import AgeInputs
from core.stocks.settings import AgeSettings, Estimates, Market, SeriesSettings

UNNAMED = "Your stock"
USUAL_SIGMA = 0.08  # for a stock with no estimate of its own; illustrative
AGREE = 0.02  # how far r, K and MSY may be from agreeing, as rounded figures are


class GrowthForm(NamedTuple):
    theta: float
    msy: float  # over rK
    bmsy: float  # over K


GROWTH_FORMS = {
    "schaefer": GrowthForm(1.0, 1 / 4, 1 / 2),
    "fox": GrowthForm(0.0, 1 / math.e, 1 / math.e),
}
Values = dict[str, Any]


def with_growth(params: BiomassParams, biomass: float) -> float:
    """What a surplus-production biomass becomes in a year with no catch."""
    grown = after(params.biology(), (0.0,), np.array([biomass / params.capacity]))
    return float(grown[0]) * params.capacity


def _counted(values: Values, timing: str) -> Values:
    """Figures on an assessment's scale, for a model that counts the stock at that time."""
    values = values | {"growth": "logistic", "timing": timing}
    if timing == YEAR_START:
        return values
    values.pop("volatility", None)  # which is then of recruitment alone
    values["theta"] = max(values["theta"], NEARLY_FOX)
    model = BiomassParams.parse(values | {"stock": 0})
    return values | {"stock": with_growth(model, values["stock"])}


def _biomass(values: Values, market: Market, last_catch: float | None = None) -> Values:
    values |= {name: getattr(market, name) for name in ("base_price", "currency", "cost_share")}
    values["stock_name"] = values["stock_name"] or UNNAMED
    if values.get("timing") == YEAR_START:
        values.setdefault("volatility", USUAL_SIGMA)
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
    blim = market.blim
    if blim and values.get("timing") == BEFORE_CATCH:
        blim = float(f"{with_growth(params, blim):.5g}")
    return values | {"blim": blim, "last_catch": last_catch}


def lowest_index(seen: Observations) -> float | None:
    """The survey's lowest value over its latest."""
    values = [*filter(None, survey.values)] if (survey := kept_up(seen)) else []
    return float(f"{min(values) / values[-1]:.3g}") if values else None


def _of_series(
    values: Values, seen: Observations, settings: SeriesSettings, summary: Sequence[float]
) -> Values:
    values |= {
        "uncertainty": tuple(round(min(x, 2.0), 4) for x in summary),
        "units": seen.unit if seen.unit in MASSES else NO_UNIT,
        "stock_name": settings.stock_name,
    }
    return _biomass(values, settings, seen.catch[-1]) | {"lowest_index": lowest_index(seen)}


def from_fit(
    seen: Observations, settings: SeriesSettings, origin: str, timing: str, source: Source
) -> Values:
    fit = settings.part(FitSettings)
    values = scenario(seen, fit, source, timing)
    values["origin"] = origin if is_supported(seen, fit, source) else "weak"
    return _of_series(values, seen, settings, uncertainty(seen, fit, source, timing))


def _survey_error(seen: Observations, found: Posterior, floor: float) -> Values:
    """The survey's whole scatter about the stock, as a coefficient of variation."""
    used = replace(seen, indices=usable(seen))
    if (index := kept_up(used) or longest(used.indices)) is None:
        return {}
    stated = [se for se, x in zip(index.errors or (), index.values, strict=False) if se and x]
    extra = np.median(found.tau[:, found.indices.index(index.name)])
    variance = np.sum(np.square([np.median(stated or 0.0), floor, extra]))
    return {"index_cv": round(min(math.sqrt(math.expm1(min(variance, 1.0))), 1.0), 3)}


def from_assessment(
    seen: Observations, settings: SeriesSettings, origin: str, timing: str, source: Source
) -> Values:
    """Its medians. One that has no figures is refused, with its reason."""
    own = settings.part(AssessSettings)
    if not (found := source.get(assessment(seen, own))).has_figures:
        why = assessing.quick_report(seen, own, source)
        raise InputError({"assessment": " ".join([why.answer, *map(str, why.warnings)])})
    values: Values = {
        "theta": found.theta,
        "capacity": found.median("K"),
        "msy": found.median("msy"),
        "stock": found.median("biomass"),
        "volatility": float(f"{found.median('process_error'):.3g}"),
        "mortality": settings.mortality,
        "origin": origin,
    }
    try:
        BiomassParams.parse(values := _counted(values, timing))
    except InputError as error:
        problem = "This assessment is beyond what the biomass model takes. The model says: {error}"
        raise conflict(problem, "assessment", error=error) from None
    drawn = found.figures()
    summary = spread([drawn[name] for name in ("K", "r", "biomass")])
    return _of_series(values, seen, settings, summary) | _survey_error(seen, found, own.se_floor)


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


def from_estimates(typed: Estimates, timing: str) -> Values:
    r, capacity, msy = completed(typed)
    if typed.stock is None:
        raise InputError({"stock": "Type today's biomass."})
    if r > 5 or typed.stock > 1.5 * capacity:
        which = f"r would be {r:.3g} a year" if r > 5 else "Today's biomass is far above K"
        raise InputError({"stock": f"{which}. Check that every amount is in the same unit."})
    values = {name: getattr(typed, name) for name in ("units", "mortality", "stock_name")}
    values |= {"theta": GROWTH_FORMS[typed.growth].theta, "origin": "typed"}
    values |= {"capacity": capacity, "msy": msy, "stock": typed.stock}
    return _biomass(_counted(values, timing), typed)


def from_ages(data: AtAge, settings: AgeSettings) -> Values:
    values = ages.model_values(data, settings.part(AgeInputs))[0]
    return values | {"stock_name": settings.stock_name or UNNAMED}
