"""The assessment again without its last years: how it was revised, and how well it forecast."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.assessment.limits import FEWEST_YEARS
from core.assessment.model import FLOOR, grown
from core.assessment.posterior import MEDIAN, Posterior
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.assessment.summary import trusted
from core.data.indices import by_year, index_table, usable, without_last
from core.data.observations import Observations
from core.jobs import Job, Source, Work

PEELS = 5


@dataclass(frozen=True)
class Peels:
    """Medians, with a row for each of `dropped`. A refit that failed its check has none."""

    dropped: tuple[int, ...]  # years; the first is 0, the assessment itself
    b_over_bmsy: Floats  # [peel, year], to the year after the last catch; NaN beyond a refit's
    f_over_fmsy: Floats
    rho_b: float | None  # Mohn's
    rho_f: float | None
    mase: float | None  # the one-year forecasts' misses over those of "as last time"; all indices
    index_mase: dict[str, float]  # of each index that has a value to forecast


def side_job(job: Assess) -> Assess:
    """A refit serves for its medians, which need fewer draws."""
    return replace(job, effective_draws=max(job.effective_draws // 2, 1000))


def _shortened(job: Assess, years: int) -> Assess:
    """With the same priors, but for a belief about a year that is dropped."""
    data, priors = without_last(job.observations, years), job.priors
    if (year := priors.depletion_year) is not None and year >= data.first_year + len(data.catch):
        priors = replace(priors, depletion=None, depletion_year=None)
    return replace(side_job(job), observations=data, priors=priors)


def _misses(
    whole: Observations, known: Observations, refit: Posterior
) -> Iterator[tuple[str, float, float]]:
    """For each index, in its first unseen year: the log misses of the forecast and of no change."""
    now, table = len(known.catch), index_table(whole)
    year = now + int(np.isfinite(table[:, -1]).any())
    stock = refit.paths[:, -1]
    path = [np.log(stock).mean()]
    for catch in (*whole.catch, whole.catch[-1])[now : now + 2]:
        stock = np.maximum(grown(stock, refit.r, refit.theta) - catch / refit.K, FLOOR)
        path.append(np.log(stock).mean())
    for index, logs in zip(usable(whole), np.log(table), strict=True):
        if index.name in refit.indices and np.isfinite(logs[year]):
            level = np.mean(refit.log_q[:, refit.indices.index(index.name)] + np.log(refit.K))
            time = year - now + np.nan_to_num(by_year(whole, index.times)[year])
            forecast = level + np.interp(time, range(len(path)), path)
            previous = logs[:year][np.isfinite(logs[:year])][-1]
            yield index.name, abs(logs[year] - forecast), abs(logs[year] - previous)


def _mase(misses: list[tuple[str, float, float]]) -> float | None:
    naive = sum(miss for _, _, miss in misses)
    return float(sum(miss for _, miss, _ in misses) / naive) if naive else None


def _rho(rows: Floats, dropped: list[int]) -> float | None:
    """The mean of each refit's figure for its last catch year over the whole one's, less 1."""
    pairs = [
        (row[-2 - years], rows[0, -2 - years]) for row, years in zip(rows, dropped, strict=True)
    ]
    ratios = [then / now for then, now in pairs[1:] if now > 0]  # a year with no catch has no F
    return float(np.mean(ratios) - 1) if ratios else None


@dataclass(frozen=True)
class Retrospective(Job[Peels]):
    whole: Assess

    @property
    def slow(self) -> bool:
        return True

    def run(self, work: Work) -> Peels:
        data, fits = self.whole.observations, {0: work.part(0, 0).get(self.whole)}
        misses: list[tuple[str, float, float]] = []
        for years, part in work.split(range(1, min(PEELS, len(data.catch) - FEWEST_YEARS) + 1)):
            job = _shortened(self.whole, years)
            if usable(job.observations) and (refit := job.run(part)).has_figures:
                fits[years] = refit
                misses += _misses(data, job.observations, refit)
        status, pressure = np.full((2, len(fits), len(data.catch) + 1), np.nan)
        for row, found in enumerate(fits.values()):
            end = found.f_band.shape[1]
            status[row, : end + 1], pressure[row, :end] = found.b_band[MEDIAN], found.f_band[MEDIAN]
        each = {name: _mase([x for x in misses if x[0] == name]) for name in fits[0].indices}
        return Peels(
            dropped=tuple(fits),
            b_over_bmsy=status,
            f_over_fmsy=pressure,
            rho_b=_rho(status, [*fits]),
            rho_f=_rho(pressure, [*fits]),
            mase=_mase(misses),
            index_mase={name: value for name, value in each.items() if value is not None},
        )


def retrospective(observations: Observations, settings: AssessSettings, source: Source) -> Peels:
    """Raises `InputError` if the assessment has no figures. Catches alone have no refits."""
    trusted(observations, settings, source)
    return source.get(Retrospective(assessment(observations, settings)))
