"""Constant quotas, projected on whole draws: the Kobe II matrix."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.assessment.model import FLOOR, grown, peak_share
from core.assessment.posterior import LEVELS, Posterior
from core.assessment.solver import Assess
from core.errors import InputError
from core.jobs import Job, Work

MOST_QUOTAS, MOST_YEARS = 40, 100


@dataclass(frozen=True)
class Projection:
    """Chances by [quota, year]. The first year is that after the last catch, and has the quota."""

    first_year: int
    quotas: tuple[float, ...]
    healthy: Floats  # that B ≥ Bmsy as the year opens
    gentle: Floats  # that F ≤ Fmsy
    green: Floats  # that both hold
    collapsed: Floats  # that the stock has failed to supply the quota, in this year or before
    b_band: Floats  # [`LEVELS`, quota, year], of B/Bmsy


def project(
    posterior: Posterior, quotas: Sequence[float], years: int, seed: int, work: Work
) -> Projection:
    """Each draw goes on with fresh noise at its own σ, which the quotas share."""
    if not (0 < len(quotas) <= MOST_QUOTAS and all(0 <= quota < np.inf for quota in quotas)):
        raise InputError({"quotas": f"Give 1 to {MOST_QUOTAS} quotas, each of 0 or more."})
    if not 0 < years <= MOST_YEARS:
        raise InputError({"years": f"A projection takes 1 to {MOST_YEARS} years; got {years}."})
    if not posterior.has_figures:
        raise ValueError("An assessment with no figures cannot be projected.")
    theta, peak = posterior.theta, peak_share(posterior.theta)
    rng = np.random.default_rng((seed, 1))  # not the stream that made the draws
    wanted = np.array(quotas, dtype=float)[:, None] / posterior.K
    stock = np.tile(posterior.paths[:, -1], (len(quotas), 1))
    collapsed = np.zeros(stock.shape, bool)
    chances, bands = [], []
    for _ in work.split(range(years)):
        healthy, gentle = stock >= peak, wanted <= stock * posterior.r / (1 + theta)
        left = grown(stock, posterior.r, theta) - wanted
        collapsed |= left <= FLOOR
        chances.append(np.mean([healthy, gentle, healthy & gentle, collapsed], axis=2))
        bands.append(np.quantile(stock, LEVELS, axis=1) / peak)
        stock = np.maximum(left, FLOOR) * np.exp(posterior.sigma * rng.standard_normal(len(left.T)))
    healthy, gentle, green, collapsed = np.stack(chances, axis=2)
    first_year = posterior.first_year + posterior.paths.shape[1] - 1
    band = np.stack(bands, axis=2)
    return Projection(
        first_year, tuple(map(float, quotas)), healthy, gentle, green, collapsed, band
    )


@dataclass(frozen=True)
class Project(Job[Projection]):
    assess: Assess
    quotas: tuple[float, ...]
    years: int = 20

    def run(self, work: Work) -> Projection:
        posterior = work.part(0.0, 0.8).get(self.assess)
        return project(posterior, self.quotas, self.years, self.assess.seed, work.part(0.8, 1.0))
