"""The numbers behind a fit's charts, in the data's units."""

import numpy as np

from core.data.observations import Observations
from core.data.units import mass_label
from core.fitting import solver, summary
from core.fitting.report import quantities
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.tables import DataFrame, stacked, tidy


def fitted(observations: Observations, settings: FitSettings, source: Source) -> DataFrame:
    """Biomass at the start of each year, to the one after the last catch, with its 95% band."""
    series = summary.fitted_series(observations, settings, source)
    mass = mass_label(observations.unit)
    return tidy(
        year=(series.years.astype(int), ""),
        catch=(series.catch, mass),
        biomass=(series.biomass, mass),
        biomass_low=(series.biomass_low, mass),
        biomass_high=(series.biomass_high, mass),
        harvest_rate=(series.harvest_rate, "share"),
        b_over_bmsy=(series.b_over_bmsy, ""),
        f_over_fmsy=(series.f_over_fmsy, ""),
    )


def indices(observations: Observations, settings: FitSettings, source: Source) -> DataFrame:
    """Each index is in its own unit, unless it is taken as the biomass itself."""
    series = summary.fitted_series(observations, settings, source)
    mass = mass_label(observations.unit)
    unit, residual_unit = (mass, mass) if settings.takes_biomass else ("index units", "log units")
    return stacked(
        tidy(
            index=(index.name, ""),
            year=(series.years.astype(int), ""),
            observed=(index.observed, unit),
            fitted=(index.fitted, unit),
            residual=(index.residuals, residual_unit),
        )
        for index in series.indices
    )


def intervals(observations: Observations, settings: FitSettings, source: Source) -> DataFrame:
    """95% ranges. Figures differ in their unit, so that is a column."""
    rows = summary.intervals(solver.estimate(observations, settings, source))
    units = {quantity.name: quantity.unit for quantity in quantities(observations, settings)}
    return tidy(
        **{name: ([row[name] for row in rows], "") for name in rows[0]},
        unit=([units[row["figure"]] for row in rows], ""),
    )


def profile(observations: Observations, settings: FitSettings, source: Source) -> DataFrame:
    """The best fit with MSY held at each level; NaN where no such stock bears the catches."""
    msy, nll = solver.estimate(observations, settings, source).profile
    nll = np.where(np.isfinite(nll), nll, np.nan)
    return tidy(
        msy=(msy, mass_label(observations.unit)),
        nll=(nll, ""),
        nll_above_best=(nll - np.nanmin(nll), ""),
    )


def retrospective(observations: Observations, settings: FitSettings, source: Source) -> DataFrame:
    """The fit again without its last years."""
    peels = solver.retrospective(observations, settings, source)
    mass = mass_label(observations.unit)
    table = tidy(
        years_dropped=(np.array(peels.dropped)[:, None], "years"),
        year=(observations.first_year + np.arange(peels.biomass.shape[1]), ""),
        biomass=(peels.biomass, mass),
        b_over_bmsy=(peels.b_over_bmsy, ""),
        msy=(peels.msy[:, None], mass),
    )
    return table.dropna(ignore_index=True)


TABLES = {table.__name__: table for table in (fitted, indices, intervals, profile, retrospective)}
