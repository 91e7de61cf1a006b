"""A fit's figures, and its series for charts. In the data's units, with NaN for no value."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats
from core.assessment.summary import Kobe
from core.data.indices import index_table, usable
from core.data.observations import Observations
from core.fitting import inputs, solver
from core.fitting.profile import WITHIN
from core.fitting.settings import FitSettings
from core.fitting.solver import Estimate, Peels
from core.jobs import Source
from core.report import Figures

HIGHEST_SHOWN = 4 * WITHIN


def summarise(observations: Observations, settings: FitSettings, source: Source) -> Figures:
    """Quote none of these unless `verdict.is_supported`."""
    found = solver.estimate(observations, settings, source)
    low, high = found.ranges["msy"]
    return Figures(found.figures | {"msy_low": low, "msy_high": high}, {}, found.converged)


def intervals(found: Estimate) -> list[dict[str, Any]]:
    """An end is open where a limit of the search, and not the data, puts it."""
    rows = [(name, "profile", ends, found.open_ends[name]) for name, ends in found.ranges.items()]
    for name in found.figures:
        if name != "nll" and (ends := found.interval(name)):
            rows.append((name, "bootstrap", ends, (False, False)))
    keys = ("figure", "method", "estimate", "low", "high", "low_open", "high_open")
    return [
        dict(zip(keys, (name, method, found.figures[name], *ends, *are_open), strict=True))
        for name, method, ends, are_open in rows
    ]


@dataclass(frozen=True)
class IndexFit:
    """By year. A form that takes the biomass predicts it from the year before."""

    name: str
    observed: Floats
    fitted: Floats
    residuals: Floats  # ln(observed / fitted); for those forms, observed less fitted


@dataclass(frozen=True)
class FittedSeries:
    years: Floats  # to the one after the last catch, whose catch and harvest rate are NaN
    catch: Floats
    biomass: Floats  # at the start of the year
    biomass_low: Floats  # the middle 95% of the refits
    biomass_high: Floats
    harvest_rate: Floats
    b_over_bmsy: Floats
    f_over_fmsy: Floats
    kobe: Kobe
    indices: tuple[IndexFit, ...]
    profile_msy: Floats
    profile_excess: Floats  # -log likelihood above the best; the range is where it is under WITHIN
    peels: Peels  # along `years`


def fitted_series(
    observations: Observations, settings: FitSettings, source: Source
) -> FittedSeries:
    found = solver.estimate(observations, settings, source)
    years = observations.first_year + np.arange(len(found.biomass), dtype=float)
    catch = np.append(observations.catch, np.nan)
    rates, status = catch / found.biomass, found.biomass / found.figures["bmsy"]
    pressure = rates / found.figures["fmsy"]
    if settings.takes_biomass:
        observed, paired = inputs.biomass(observations)[None], status.copy()
    else:
        observed, paired = index_table(observations), np.append(status[1:], np.nan)
    fished = np.isfinite(pressure)
    if np.isfinite(status[-1]) and fished[-2]:  # so that the track ends on the headline figures
        paired[:-1] = status[1:]
        fished &= np.isfinite(paired)
    levels, excess = found.profile[0], found.profile[1] - found.profile[1].min()
    # A far, shallow second minimum would squeeze the range itself against the axis.
    is_close = levels <= 3 * found.ranges["msy"][1]
    near = np.flatnonzero((excess <= HIGHEST_SHOWN) & is_close)
    shown = slice(near[0], near[-1] + 1)
    names = [index.name for index in usable(observations)]
    cloud = found.drawn("b_over_bmsy"), found.drawn("f_over_fmsy")
    return FittedSeries(
        years=years,
        catch=catch,
        biomass=found.biomass,
        biomass_low=found.band[0],
        biomass_high=found.band[1],
        harvest_rate=rates,
        b_over_bmsy=status,
        f_over_fmsy=pressure,
        kobe=Kobe(years[fished], paired[fished], pressure[fished], *cloud),
        indices=tuple(map(IndexFit, names, observed, found.fitted, found.residuals)),
        profile_msy=levels[shown],
        profile_excess=np.where(np.isfinite(excess), excess, np.nan)[shown],
        peels=solver.retrospective(observations, settings, source),
    )
