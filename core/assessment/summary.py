"""An assessment's figures, and its series for charts. In the data's units; NaN is no value."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.assessment.posterior import MEDIAN, Posterior
from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.data.indices import index_table
from core.data.observations import Observations
from core.errors import InputError
from core.jobs import Source
from core.numerics.accuracy import chance_error
from core.report import Figures

FIGURES = (
    "msy", "biomass", "b_over_bmsy", "f_over_fmsy", "r", "K", "bmsy", "fmsy", "process_error",
)  # fmt: skip
ENDS = {"": 0.5, "_low": 0.025, "_high": 0.975}
QUARTERS = ("green", "yellow", "orange", "red")  # in the order of overfished + 2 × overfishing
CHANCES = ("chance_below_bmsy", "chance_above_fmsy", *(f"chance_{each}" for each in QUARTERS))
NAMES = (*(name + end for name in FIGURES for end in ENDS), *CHANCES)
DRAWN = 1000  # of the draws, for a chart


def chances(found: Posterior) -> dict[str, float]:
    """Of the stock after the last catch, and of the fishing that took that catch."""
    each = found.figures()
    is_low, is_heavy = each["b_over_bmsy"] < 1, each["f_over_fmsy"] > 1
    quarters = np.bincount(is_low + 2 * is_heavy, minlength=4) / len(is_low)
    return dict(zip(CHANCES, map(float, (is_low.mean(), is_heavy.mean(), *quarters)), strict=True))


def values_of(found: Posterior) -> dict[str, float | None]:
    """All of `NAMES`. Each is None if the assessment failed or was refused."""
    if not found.has_figures:
        return dict.fromkeys(NAMES)
    values = {name + end: found.quantile(name, p) for name in FIGURES for end, p in ENDS.items()}
    return {**values, **chances(found)}


def _errors(found: Posterior) -> dict[str, float]:
    """Two standard errors. A quantile's is how far it moves within the error of its level."""
    levels, each = np.array([*ENDS.values()]), found.figures()
    errors: dict[str, float] = {}
    doubt = 2 * np.sqrt(levels * (1 - levels) / found.effective_draws)
    for name in FIGURES:
        low, high = np.quantile(each[name], [levels - doubt, levels + doubt])
        errors |= {name + end: float(x) for end, x in zip(ENDS, (high - low) / 2, strict=True)}
    return errors | {name: chance_error(p, found.worth) for name, p in chances(found).items()}


def summarise(observations: Observations, settings: AssessSettings, source: Source) -> Figures:
    found = source.get(assessment(observations, settings))
    return Figures(values_of(found), _errors(found) if found.has_figures else {}, found.has_figures)


def trusted(observations: Observations, settings: AssessSettings, source: Source) -> Posterior:
    """Raises `InputError` if the assessment has no figures."""
    found = source.get(assessment(observations, settings))
    if not found.has_figures:
        problem = "This assessment has no figures, and so no such table. Its checks say why."
        raise InputError({"table": problem})
    return found


class Band(NamedTuple):
    """By year: the median, and the middle 95%."""

    low: Floats
    median: Floats
    high: Floats


@dataclass(frozen=True)
class IndexFit:
    """By year. The band is of the fitted line, so it leaves out the index's own scatter."""

    name: str
    observed: Floats
    fitted: Floats
    residuals: Floats  # ln(observed / fitted)
    low: Floats
    high: Floats


@dataclass(frozen=True)
class Kobe:
    """Each year's fishing, with the biomass at its end (at its start, if that is the data)."""

    years: Floats
    b_over_bmsy: Floats
    f_over_fmsy: Floats
    cloud_b: Floats  # the headline figures of draws, or of refits
    cloud_f: Floats


@dataclass(frozen=True)
class AssessedSeries:
    years: Floats  # to the one after the last catch, whose catch and fishing are NaN
    catch: Floats
    biomass: Band  # at the start of the year
    harvest_rate: Band  # of the recorded catch
    b_over_bmsy: Band
    f_over_fmsy: Band
    kobe: Kobe
    quarters: dict[str, float]  # the chance of each of `QUARTERS`
    indices: tuple[IndexFit, ...]


def _index_fits(observations: Observations, found: Posterior) -> tuple[IndexFit, ...]:
    biomass, fits = np.log(found.paths[:DRAWN] * found.K[:DRAWN, None]), []
    for row, observed in enumerate(index_table(observations)):
        logs, fitted = biomass + found.log_q[:DRAWN, row, None], found.log_fitted[row]
        low, high = np.exp(fitted + np.quantile(logs - logs.mean(axis=0), (0.025, 0.975), axis=0))
        name, misses = found.indices[row], found.residuals[row]
        fits.append(IndexFit(name, observed, np.exp(fitted), misses, low, high))
    return tuple(fits)


def series(observations: Observations, settings: AssessSettings, source: Source) -> AssessedSeries:
    """Raises `InputError` if the assessment has no figures."""
    found = trusted(observations, settings, source)
    catch = np.append(observations.catch, np.nan)
    years = observations.first_year + np.arange(len(catch), dtype=float)
    pressures = np.pad(found.f_band, ((0, 0), (0, 1)), constant_values=np.nan)
    biomass, status, pressure = (
        Band(*band[[0, MEDIAN, -1]]) for band in (found.biomass_band, found.b_band, pressures)
    )
    each, odds = found.figures(), chances(found)
    cloud = each["b_over_bmsy"][:DRAWN], each["f_over_fmsy"][:DRAWN]
    return AssessedSeries(
        years=years,
        catch=catch,
        biomass=biomass,
        harvest_rate=Band(*(catch / level for level in biomass[::-1])),
        b_over_bmsy=status,
        f_over_fmsy=pressure,
        kobe=Kobe(years[:-1], status.median[1:], pressure.median[:-1], *cloud),
        quarters={name: odds[f"chance_{name}"] for name in QUARTERS},
        indices=_index_fits(observations, found),
    )
