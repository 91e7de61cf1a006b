"""Constant quotas, projected on whole draws: the Kobe II matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.assessment.model import FLOOR, grown, peak_share
from core.assessment.posterior import LEVELS, Posterior
from core.assessment.solver import Assess
from core.errors import InputError
from core.jobs import Job, Work

MOST_QUOTAS, MOST_YEARS = 40, 100


@dataclass(frozen=True)
class Projection:
    """Chances by [quota, year]. The first year follows any interim ones, and has the quota."""

    first_year: int
    quotas: tuple[float, ...]
    healthy: Floats  # that B ≥ Bmsy as the year opens
    gentle: Floats  # that F ≤ Fmsy
    green: Floats  # that both hold
    collapsed: Floats  # that the stock has failed to supply the quota, in this year or before
    b_band: Floats  # [`LEVELS`, quota, year], of B/Bmsy


def shocks(posterior: Posterior, seed: int) -> Iterator[Floats]:
    """Each year's fresh noise, as a factor for each draw at its own σ."""
    rng = np.random.default_rng((seed, 1))  # not the stream that made the draws
    while True:
        yield np.exp(posterior.sigma * rng.standard_normal(len(posterior.sigma)))


def stepped(
    posterior: Posterior, stock: Floats, catch: Floats | float, shock: Floats
) -> tuple[Floats, NDArray[np.bool_]]:
    """B/K a year on, and whether the stock failed to supply the catch."""
    left = grown(stock, posterior.r, posterior.theta) - catch / posterior.K
    return np.maximum(left, FLOOR) * shock, left <= FLOOR


def after_interim(
    posterior: Posterior, interim: Sequence[float], noise: Iterator[Floats]
) -> tuple[Floats, NDArray[np.bool_]]:
    """B/K once these catches have followed the data, and whether the stock failed to supply one."""
    stock, collapsed = posterior.paths[:, -1], np.zeros(len(posterior.K), bool)
    for catch in interim:
        stock, fails = stepped(posterior, stock, catch, next(noise))
        collapsed |= fails
    return stock, collapsed


def project(
    posterior: Posterior, quotas: Sequence[float], years: int, seed: int, work: Work,
    interim: Sequence[float] = (), fmsy: float | None = None,
) -> Projection:  # fmt: skip
    """The quotas share their noise. `fmsy`, if given, stands for each draw's own."""
    if not (0 < len(quotas) <= MOST_QUOTAS and all(0 <= quota < np.inf for quota in quotas)):
        raise InputError({"quotas": f"Give 1 to {MOST_QUOTAS} quotas, each of 0 or more."})
    if not 0 < years <= MOST_YEARS:
        raise InputError({"years": f"A projection takes 1 to {MOST_YEARS} years; got {years}."})
    if not posterior.has_figures:
        raise ValueError("An assessment with no figures cannot be projected.")
    peak, noise = peak_share(posterior.theta), shocks(posterior, seed)
    limit = posterior.r / (1 + posterior.theta) if fmsy is None else fmsy
    catches = np.array(quotas, dtype=float)[:, None]
    start, failed = after_interim(posterior, interim, noise)
    stock, collapsed = np.tile(start, catches.shape), np.tile(failed, catches.shape)
    chances, bands = [], []
    for _ in work.split(range(years)):
        healthy, gentle = stock >= peak, catches <= stock * posterior.K * limit
        bands.append(np.quantile(stock, LEVELS, axis=1) / peak)
        stock, fails = stepped(posterior, stock, catches, next(noise))
        collapsed |= fails
        chances.append(np.mean([healthy, gentle, healthy & gentle, collapsed], axis=2))
    healthy, gentle, green, collapsed = np.stack(chances, axis=2)
    first_year = posterior.first_year + posterior.paths.shape[1] - 1 + len(interim)
    band = np.stack(bands, axis=2)
    return Projection(
        first_year, tuple(map(float, quotas)), healthy, gentle, green, collapsed, band
    )


@dataclass(frozen=True)
class Project(Job[Projection]):
    assess: Assess
    quotas: tuple[float, ...]
    years: int = 20
    interim: tuple[float, ...] = ()  # the catches between the data and the first quota
    fmsy: float | None = None

    def run(self, work: Work) -> Projection:
        posterior = work.part(0.0, 0.8).get(self.assess)
        seed, rest = self.assess.seed, work.part(0.8, 1.0)
        return project(posterior, self.quotas, self.years, seed, rest, self.interim, self.fmsy)
