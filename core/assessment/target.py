"""The posterior as the sampler sees it: points go in, and weighed draws come out."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Floats
from core.assessment import kernels, particles
from core.assessment.priors import Prior, Priors
from core.data.indices import by_year, index_table, usable
from core.data.observations import Index, Observations
from core.jobs import Work

BLIND = 5  # years before the first index value, from which some paths are left unsteered
GUESSES = (-5.0, 0.2)  # of ln(B/K): the search for a path starts between these
CELLS = 250_000  # of noise in one call of a kernel, which bounds the memory and the wait for a stop


class Draws(NamedTuple):
    """A row for each."""

    points: Floats  # the scores of r, K and σ, and with indices of each τ and the level
    paths: Floats  # ln(B/K)
    etas: Floats  # ln(true catch / its record); no columns without catch error
    levels: Floats  # ln(qK), less the mean log of the index
    logs: Floats  # of an unbiased estimate of the posterior's density, up to a constant

    @classmethod
    def joined(cls, batches: Sequence[Self]) -> Self:
        return cls(*(np.concatenate(parts) for parts in zip(*batches, strict=True)))

    def scores(self) -> Floats:
        """[dimension, draw]"""
        return np.ascontiguousarray(self.points.T)


def _errors(observations: Observations, index: Index) -> Floats:
    """A missing standard error is its index's median: as 0 it would count for the most."""
    errors = by_year(observations, index.errors)
    given = np.isfinite(errors + by_year(observations, index.values))
    return np.where(given, errors, np.median(errors[given]) if given.any() else 0.0)


class Target:
    def __init__(
        self,
        observations: Observations,
        theta: float,
        priors: Priors,
        catch_cv: float,
        floor: float,
    ) -> None:
        indices, years = usable(observations), len(observations.catch)
        self.log_index = np.log(index_table(observations))
        seen, shape = np.isfinite(self.log_index), self.log_index.shape
        times = np.reshape([by_year(observations, index.times) for index in indices], shape)
        self.times = np.where(seen, np.nan_to_num(times), 0.0)
        self.offsets = np.nanmean(self.log_index, axis=1)
        errors = np.reshape([_errors(observations, index) for index in indices], shape)
        which, year = np.nonzero(seen)
        is_later = self.times[seen] > 0
        first = int(year.min(initial=years))
        self.values = kernels.Values(
            series=which.astype(np.int32),
            state=(year + is_later).astype(np.int32),
            share=np.where(is_later, self.times[seen], 1.0),
            y=self.log_index[seen] - self.offsets[which],
            variance=errors[seen] ** 2 + floor**2,
            blind=first if first >= BLIND else 0,
        )
        assumed = observations.catch[-1:] if self.times[:, -1].any() else ()
        belief, belief_year = priors.depletion, priors.depletion_year
        self.history = kernels.History(
            catch=np.array(observations.catch + assumed, dtype=float),
            recorded=years,
            theta=float(theta),
            catch_cv=float(catch_cv),
            start=priors.start.centre,
            start_variance=float(priors.start.log_sd) ** 2,
            belief_state=0 if belief_year is None else belief_year - observations.first_year,
            belief=belief.centre if belief else 0.0,
            belief_precision=belief.log_sd**-2.0 if belief else 0.0,
        )
        self.count, self.states = len(indices), len(self.history.catch) + 1
        if not 0 <= self.history.belief_state <= years:  # the kernels check no bounds
            raise ValueError("The depletion's year lies outside the catches.")
        self.priors: list[Prior] = [priors.r, priors.K, priors.process]
        self.priors += [priors.observation] * self.count
        self.dimensions = len(self.priors) + bool(self.count)
        self._cloud, kinds = particles.cloud_for(self.history), 2 if catch_cv else 1
        self._noise: tuple[int, ...] = (  # the shape of one draw's
            (self.count + kinds * self.states,) if self.count else (kinds, len(self._cloud.x))
        )
        self.forget()

    def forget(self) -> None:
        """Start the search for every path from a steady stock."""
        self._guide = np.zeros((4, self.states))
        self._guide[0] = min(self.history.start, -0.3)

    def parameters(self, scores: Floats) -> Floats:
        """[dimension, draw]: r, K, σ, each τ, and the level as it is."""
        rows = [prior.values(row) for prior, row in zip(self.priors, scores, strict=False)]
        return np.vstack([*rows, scores[len(rows) :]])

    def _log_prior(self, scores: Floats) -> Floats:
        total: Floats = -0.5 * np.square(scores[len(self.priors) :]).sum(axis=0)
        for prior, row in zip(self.priors, scores, strict=False):
            total += prior.log_density(row)
        return total

    @staticmethod
    def _terms(points: Floats) -> Floats:
        return np.column_stack([np.ones(len(points)), points[:, :3]])

    def learn(self, draws: Draws, weights: Floats) -> None:
        """Regress the path on r, K and σ, as the search's starting guess."""
        if self.count:
            terms = self._terms(draws.points)
            weighted = terms * weights[:, None]
            inverse = np.linalg.inv(np.einsum("ni,nj->ij", weighted, terms) + 1e-9 * np.eye(4))
            sums = np.einsum("ni,nt->it", weighted, draws.paths)
            self._guide = np.einsum("ij,jt->it", inverse, sums)

    def weigh(self, scores: Floats, rng: np.random.Generator, work: Work) -> Draws:
        """A draw for each point, but for those that prove impossible."""
        log_prior = self._log_prior(scores)
        allowed = np.isfinite(log_prior)
        points, log_prior = scores.T[allowed], log_prior[allowed]
        parameters = np.ascontiguousarray(self.parameters(points.T).T)
        step = max(CELLS // math.prod(self._noise), 1)
        batches = []
        for start, _ in work.split(range(0, max(len(points), 1), step)):
            rows = slice(start, start + step)
            draws = self._weighed(points[rows], parameters[rows], rng)
            draws.logs[:] += log_prior[rows]
            possible = np.isfinite(draws.logs)
            batches.append(Draws(*(column[possible] for column in draws)))
        return Draws.joined(batches)

    def _weighed(self, points: Floats, parameters: Floats, rng: np.random.Generator) -> Draws:
        size, history = len(points), self.history
        paths, levels = np.zeros((size, self.states)), np.zeros((size, self.count))
        etas, logs = np.zeros((size, self.states - 1 if history.catch_cv else 0)), np.zeros(size)
        noise = rng.standard_normal((size, *self._noise))
        if self.count:
            guesses = np.einsum("ni,it->nt", self._terms(points), self._guide)
            np.clip(guesses, *GUESSES, out=paths)
            scratch = kernels.scratch_for(history, self.values, self.count)
            kernels.weigh(
                history, self.values, parameters, noise, rng.random(size), paths, etas, levels,
                logs, scratch,
            )  # fmt: skip
        else:
            uniforms = rng.random(paths.shape)
            particles.weigh(history, parameters, noise, uniforms, paths, etas, logs, self._cloud)
        return Draws(points, paths, etas, levels, logs)
