"""A fit as plain arrays, for charts. All are in the data's units, with NaN for no value."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.data.observations import Observations
from core.fitting import inputs, solver
from core.fitting.profile import WITHIN
from core.fitting.settings import FitSettings
from core.fitting.solver import Peels, retrospective
from core.jobs import Source

HIGHEST_SHOWN = 4 * WITHIN


@dataclass(frozen=True)
class IndexFit:
    """Along `Summary.years`. A form that takes the biomass predicts it from the year before."""

    name: str
    observed: Floats
    fitted: Floats
    residuals: Floats  # ln(observed / fitted); for those forms, observed less fitted


@dataclass(frozen=True)
class Kobe:
    """Each year's fishing, with the biomass at its end (at its start, if that is the data)."""

    years: Floats
    b_over_bmsy: Floats
    f_over_fmsy: Floats
    cloud_b: Floats  # the refits' headline figures
    cloud_f: Floats


@dataclass(frozen=True)
class Summary:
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
    curve_biomass: Floats  # for the forms that take the biomass, what the catch leaves
    curve_production: Floats
    peels: Peels  # along `years`


def summarise(observations: Observations, settings: FitSettings, source: Source) -> Summary:
    found = solver.estimate(observations, settings, source)
    years = observations.first_year + np.arange(len(found.biomass), dtype=float)
    catch = np.append(observations.catch, np.nan)
    rates, status = catch / found.biomass, found.biomass / found.figures["bmsy"]
    pressure = rates / found.figures["fmsy"]
    if settings.takes_biomass:
        observed, paired = inputs.biomass(observations)[None], status.copy()
    else:
        observed, paired = inputs.index_table(observations), np.append(status[1:], np.nan)
    fished = np.isfinite(pressure)
    if np.isfinite(status[-1]) and fished[-2]:  # so that the track ends on the headline figures
        paired[:-1] = status[1:]
        fished &= np.isfinite(paired)
    levels, excess = found.profile[0], found.profile[1] - found.profile[1].min()
    # A far, shallow second valley would squeeze the range itself against the axis.
    is_close = levels <= 3 * found.ranges["msy"][1]
    near = np.flatnonzero((excess <= HIGHEST_SHOWN) & is_close)
    shown = slice(near[0], near[-1] + 1)
    names = [index.name for index in inputs.usable(observations)]
    cloud = found.drawn("b_over_bmsy"), found.drawn("f_over_fmsy")
    return Summary(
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
        curve_biomass=found.curve[0],
        curve_production=found.curve[1],
        peels=retrospective(observations, settings, source),
    )
