"""The job that assesses a stock."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.assessment import limits
from core.assessment.model import peak_share
from core.assessment.posterior import DRAWS, LEVELS, MEDIAN, Posterior, figures
from core.assessment.priors import Prior, Priors, priors_for
from core.assessment.sampler import Sample, sample
from core.assessment.settings import AssessSettings
from core.assessment.survival import RULED_OUT, survival
from core.assessment.target import Target
from core.assessment.weights import quantiles, resampled
from core.data.indices import usable
from core.data.observations import Index, Observations
from core.jobs import Job, Work

SECONDS_OF_WORK = 4_000_000  # such as 2,000 draws of 200 years and 8 indices


@dataclass(frozen=True)
class Assess(Job[Posterior]):
    observations: Observations
    theta: float
    priors: Priors
    catch_cv: float = 0.0
    se_floor: float = 0.0
    seed: int = 1
    effective_draws: int = 2000

    @property
    def slow(self) -> bool:
        data = self.observations
        return len(data.catch) * (len(data.indices) + 2) * self.effective_draws > SECONDS_OF_WORK

    def run(self, work: Work) -> Posterior:
        data, rng = self.observations, np.random.default_rng(self.seed)
        target = Target(data, self.theta, self.priors, self.catch_cv, self.se_floor)
        share = survival(data.catch, self.theta, self.priors, self.catch_cv)
        found = sample(target, self.effective_draws, share < RULED_OUT, rng, work.part(0.0, 0.9))
        check = Posterior(
            grade=found.grade if found else "refused",
            effective_draws=found.effective if found else 0.0,
            pareto_k=found.pareto_k if found else None,
            drawn=found.drawn if found else 0,
            theta=self.theta,
            first_year=data.first_year,
            indices=tuple(index.name for index in usable(data)),
            survival=share,
        )
        if not found or not check.has_figures:
            return check
        return _with_figures(check, self.priors, target, found, rng, work.part(0.9, 1.0))


def _shifts(priors: Priors, found: dict[str, tuple[float, ...]]) -> dict[str, float]:
    sigma = found["process_error"][MEDIAN]
    beliefs: dict[str, Prior | None] = {
        "r": priors.r,
        "K": priors.K,
        "start": replace(priors.start, log_sd=math.hypot(priors.start.log_sd, sigma)),
        "process_error": priors.process,
        "depletion": priors.depletion,
    }
    return {
        name: (math.log(found[name][MEDIAN]) - prior.centre) / prior.spread if prior.spread else 0.0
        for name, prior in beliefs.items()
        if prior
    }


def _log_fitted(target: Target, found: Sample) -> Floats:
    path = np.einsum("n,nt->t", found.weights, found.draws.paths)
    levels = np.einsum("n,nj->j", found.weights, found.draws.levels) + target.offsets
    moments = np.arange(target.times.shape[1]) + target.times
    fitted: Floats = levels[:, None] + np.interp(moments, np.arange(len(path)), path)
    return fitted


def _with_figures(
    check: Posterior, priors: Priors, target: Target, found: Sample, rng: np.random.Generator,
    work: Work,
) -> Posterior:  # fmt: skip
    draws, weights, theta = found.draws, found.weights, check.theta
    catch = target.history.catch[: target.history.recorded, None]
    parameters = target.parameters(draws.scores())
    r, capacity, sigma = parameters[:3]
    stocks = np.exp(draws.paths.T[: len(catch) + 1], order="C")  # [year, draw]
    taken = catch * np.exp(draws.etas.T[: len(catch)]) if draws.etas.size else catch
    last_catch = taken[-1] * np.ones(len(r))
    each = figures(theta, r, capacity, sigma, stocks.T, last_catch)
    if priors.depletion:
        each["depletion"] = stocks[target.history.belief_state]
    table = {name: tuple(quantiles(row, weights, LEVELS).tolist()) for name, row in each.items()}

    def band(by_year: Floats, done: float) -> Floats:
        work.advance(done)
        return np.column_stack([quantiles(row, weights, LEVELS) for row in by_year])

    rows, fitted = resampled(weights, DRAWS, rng), _log_fitted(target, found)
    return replace(
        check,
        shifts=_shifts(priors, table),
        quantiles=table,
        biomass_band=band(stocks * capacity, 0.0),
        b_band=band(stocks, 0.3) / peak_share(theta),
        f_band=band(taken / (stocks[:-1] * (capacity * each["fmsy"])), 0.6),
        log_fitted=fitted,
        residuals=target.log_index - fitted,
        r=r[rows],
        K=capacity[rows],
        sigma=sigma[rows],
        tau=parameters[3 : 3 + target.count].T[rows],
        log_q=draws.levels[rows] + target.offsets - np.log(capacity[rows, None]),
        paths=stocks.T[rows],
        last_catch=last_catch[rows],
    )


def assessment(observations: Observations, settings: AssessSettings) -> Assess:
    """The job for these settings. Data or settings past a limit are refused at once."""
    limits.check(observations, settings)
    return Assess(
        observations,
        settings.shape,
        priors_for(observations, settings),
        settings.catch_cv,
        settings.se_floor,
        settings.seed,
        settings.effective_draws,
    )


def warm_up() -> None:
    """Runs every kernel once, on a tiny problem."""
    settings = AssessSettings(depletion_level="some", effective_draws=1000)
    for indices in ((), (Index("survey", (1.0, 0.8, 0.7, 0.5, 0.5)),)):
        assessment(Observations(2000, (5.0, 9.0, 12.0, 9.0, 7.0), indices), settings).run(Work())
