"""The numbers behind the continuous-age page's charts. A step's figures stand at its middle."""

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.continuous_age.model import weight
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.solver import ConstantSweep
from core.numerics.grids import Table2D
from core.optimal_control.constant import gear_shifts, top_drawn
from core.tables import DataFrame, tidy

YEAR = "years from now"


def series(params: ContinuousAgeParams, source: Source) -> tuple[Floats, Floats, Floats, Floats]:
    """Effort, catch, price and biomass on the best path."""
    path = source.get(params.optimum())
    ends = params.biology().biomass(path.density)
    return path.effort, path.catch, params.market().price_at(path.catch), (ends[1:] + ends[:-1]) / 2


def biomass_by_age(params: ContinuousAgeParams, source: Source) -> Table2D:
    density, ages = source.get(params.optimum()).density, params.biology().nodes
    return Table2D(np.linspace(0, params.horizon, len(density)), ages, density * weight(ages))


def policy(params: ContinuousAgeParams, source: Source) -> DataFrame:
    effort = source.get(params.optimum()).effort
    return tidy(year=(params.setting().times, YEAR), effort=(effort, "per year"))


def value(params: ContinuousAgeParams, source: Source) -> DataFrame:
    """Of each constant effort, under each shift of the gear."""
    top = top_drawn(source.get(params.optimum()).constant_effort, params.max_effort)
    found = source.get(ConstantSweep(params.optimum(), top, gear_shifts(params)))
    return tidy(
        effort=(found.levels[:, None], "per year"),
        selectivity=(found.shifts, "years"),
        value=(found.value, "million"),
        mean_catch=(found.catch, "kt a year"),
    )


def paths(params: ContinuousAgeParams, source: Source) -> DataFrame:
    effort, catch, price, biomass = series(params, source)
    return tidy(
        year=(params.setting().times, YEAR),
        effort=(effort, "per year"),
        catch=(catch, "kt a year"),
        price=(price, "per kg"),
        biomass=(biomass, "kt"),
    )


def ages(params: ContinuousAgeParams, source: Source) -> DataFrame:
    times, nodes, biomass = biomass_by_age(params, source)
    return tidy(
        year=(times[:, None], YEAR), age=(nodes, "years"), biomass=(biomass, "kt per year of age")
    )


TABLES = {"policy": policy, "value": value, "paths": paths, "ages": ages}
