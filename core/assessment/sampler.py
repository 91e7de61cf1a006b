"""Adaptive importance sampling, and its check on itself."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.assessment import proposal
from core.assessment.posterior import Grade
from core.assessment.proposal import Mixture
from core.assessment.target import Draws, Target
from core.assessment.weights import effective_size, normalised, pareto_k, resampled, tempered
from core.jobs import Work

ROUNDS, BATCHES = 10, 8
FAR = 4.0  # standard deviations into a prior's tail
FEWEST = 30  # possible draws in a round, below which there is nothing to adapt to
GOOD, ROUGH, HEAVY_TAIL = 1000, 400, 0.7  # effective draws, and Pareto k


class Sample(NamedTuple):
    draws: Draws
    weights: Floats
    effective: float
    pareto_k: float | None
    drawn: int

    @property
    def has_light_tail(self) -> bool:
        return self.pareto_k is not None and self.pareto_k < HEAVY_TAIL

    @property
    def grade(self) -> Grade:
        if self.effective >= GOOD and self.has_light_tail:
            return "good"
        return "rough" if self.effective >= ROUGH else "failed"


class Adapted(NamedTuple):
    mixture: Mixture
    draws: Draws  # of the last round
    weights: Floats


def _adapted(
    target: Target, mixture: Mixture, rng: np.random.Generator, work: Work
) -> Adapted | None:
    size, untempered = 600 + 100 * target.dimensions, 0
    for number, part in work.split(range(1, ROUNDS + 1)):
        draws = target.weigh(mixture.sample(size, rng), rng, part)
        if len(draws.logs) < FEWEST:
            return None
        scores = draws.scores()
        logs = draws.logs - np.log(mixture.density(scores))
        weights, is_whole = tempered(logs, min(0.1 * size, 0.5 * len(logs)))
        untempered += is_whole
        is_last = untempered == 2 or number == ROUNDS
        mixture = proposal.fitted(scores, weights, is_rough=not is_last)
        target.learn(draws, weights)
        if is_last:
            break
    return Adapted(mixture, draws, weights)


def _proposal(
    target: Target, is_strained: bool, rng: np.random.Generator, work: Work
) -> Mixture | None:
    """Priors at odds with the catches can give way in r, in K or in σ, and each is a peak of its
    own. So the search then starts again from each of those tails, and all that it finds is pooled.
    """
    prior = Mixture.like_prior(target.dimensions)
    tails = FAR * np.eye(3, target.dimensions)[:, None] if is_strained else ()
    found: list[Adapted] = []
    for start, part in work.split([prior, *(replace(prior, means=tail) for tail in tails)]):
        target.forget()
        if adapted := _adapted(target, start, rng, part):
            found.append(adapted)
        elif start is prior:
            return None
    mixtures, draws, weights = zip(*found, strict=True)
    target.learn(Draws.joined(draws), np.concatenate(weights))
    return Mixture.pooled(mixtures)


def sample(
    target: Target, wanted: int, is_strained: bool, rng: np.random.Generator, work: Work
) -> Sample | None:
    """Weighted draws, or None if hardly any stock can bear the catches.

    While the check fails, the proposal is refitted and a batch is added. Every draw is then
    weighed against the mean of the proposals that were used.
    """
    if (first := _proposal(target, is_strained, rng, work.part(0.0, 0.4))) is None:
        return None
    mixtures, size = [first], 2 * wanted
    draws, density = target.weigh(first.sample(0, rng), rng, Work()), np.zeros(0)
    while True:
        done = len(mixtures) - 1  # most need one batch, so each has half of the progress left
        part = work.part(1 - 0.6 / 2**done, 1 - 0.3 / 2**done)
        batch = target.weigh(mixtures[-1].sample(size, rng), rng, part)
        if not done and len(batch.logs) < FEWEST:
            return None
        new = sum(mixture.density(batch.scores()) for mixture in mixtures)
        density = np.append(density + mixtures[-1].density(draws.scores()), new)
        draws = Draws.joined([draws, batch])
        logs = draws.logs - np.log(density)
        weights = normalised(logs)
        found = Sample(
            draws, weights, effective_size(weights), pareto_k(weights), size * (done + 1)
        )
        if (found.effective >= wanted and found.has_light_tail) or len(mixtures) == BATCHES:
            return found
        rows = resampled(tempered(logs, min(200, len(logs) / 2))[0], 3000, rng)
        mixtures.append(proposal.fitted(draws.points[rows].T, np.full(len(rows), 1 / len(rows))))
