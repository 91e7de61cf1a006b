"""The law from which parameters are drawn: a mixture of Student t laws, fitted to weighted points.

Points are [dimension, draw], in the priors' scores. Products use `einsum`, which unlike BLAS starts
no thread.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.arrays import Floats
from core.assessment.weights import effective_size

FREEDOM = 7.0
PARTS = 4
SWEEPS, ROUGH_SWEEPS = 6, 2  # of expectation and maximisation
FITTED, WIDE, PRIOR = 0.9, 0.07, 0.03  # shares; the last two guard against a tail that is missed
SLICED = 1  # the dimension along which the parts start: K


@dataclass(frozen=True)
class Mixture:
    shares: Floats
    means: Floats  # [part, dimension]
    roots: Floats  # [part, dimension, dimension]: lower Cholesky factors of the scales

    @classmethod
    def like_prior(cls, dimensions: int) -> Self:
        return cls(np.ones(1), np.zeros((1, dimensions)), np.eye(dimensions)[None])

    @classmethod
    def pooled(cls, mixtures: Sequence[Self]) -> Self:
        """In equal shares."""
        return cls(
            np.concatenate([each.shares for each in mixtures]) / len(mixtures),
            np.concatenate([each.means for each in mixtures]),
            np.concatenate([each.roots for each in mixtures]),
        )

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        noise = rng.standard_normal((self.means.shape[1], size))
        noise *= np.sqrt(FREEDOM / rng.chisquare(FREEDOM, size))
        blocks = np.split(noise, np.cumsum(rng.multinomial(size, self.shares))[:-1], axis=1)
        parts = zip(self.means, self.roots, blocks, strict=True)
        return np.hstack([m[:, None] + np.einsum("ij,jn->in", root, z) for m, root, z in parts])

    def heights(self) -> Floats:
        """[part, 1]: each part's density at its mean, up to a constant."""
        volumes: Floats = np.diagonal(self.roots, 0, 1, 2).prod(axis=1)
        return (self.shares / volumes)[:, None]

    def distances(self, points: Floats) -> Floats:
        """[part, draw], squared."""
        scores = np.einsum(
            "kij,kjn->kin", np.linalg.inv(self.roots), points - self.means[..., None]
        )
        squares: Floats = np.einsum("kin,kin->kn", scores, scores)
        return squares

    def density(self, points: Floats) -> Floats:
        """Up to a constant that all mixtures of these dimensions share."""
        tails = (1 + self.distances(points) / FREEDOM) ** (-(FREEDOM + len(points)) / 2)
        density: Floats = (self.heights() * tails).sum(axis=0)
        return density


def _moments(points: Floats, masses: Floats) -> tuple[Floats, Floats, Floats]:
    """Each row of masses' total, mean and summed squares."""
    totals = masses.sum(axis=1)
    means = np.einsum("kn,in->ki", masses, points) / totals[:, None]
    spread = (points - means[..., None]) * np.sqrt(masses)[:, None]
    return totals, means, np.einsum("kin,kjn->kij", spread, spread)


def fitted(points: Floats, weights: Floats, is_rough: bool = False) -> Mixture:
    dimensions, size = len(points), effective_size(weights)
    counts = weights > 1e-3 / len(weights)
    points, weights = np.ascontiguousarray(points[:, counts]), weights[counts]
    _, centre, whole = _moments(points, weights[None])
    whole += 1e-10 * np.eye(dimensions)
    order = np.argsort(points[SLICED])
    members = np.zeros((PARTS, len(weights)))
    members[(np.cumsum(weights[order]) * PARTS).astype(int).clip(max=PARTS - 1), order] = 1
    borrowed = 3 * dimensions  # draws' worth of the parts' pooled scale, which steadies a small one
    for sweeps_left in reversed(range(ROUGH_SWEEPS if is_rough else SWEEPS)):
        shares, means, squares = _moments(points, (members + 1e-9) * weights)
        pooled = squares.sum(axis=0) + 1e-3 * whole
        scales = (size * squares + borrowed * pooled) / (size * shares + borrowed)[:, None, None]
        parts = Mixture(shares / shares.sum(), means, np.linalg.cholesky(scales))
        if sweeps_left:
            distances = parts.distances(points)
            members = parts.heights() * np.exp((distances.min(axis=0) - distances) / 2)
            members /= members.sum(axis=0)
    prior = Mixture.like_prior(dimensions)
    return Mixture(
        np.append(FITTED * parts.shares, (WIDE, PRIOR)),
        np.vstack([parts.means, centre, prior.means]),
        np.vstack([0.95 * parts.roots, 1.5 * np.linalg.cholesky(whole), prior.roots]),
    )
