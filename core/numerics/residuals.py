"""Tests of whether the assumptions of a fit or an assessment hold."""

import itertools
import math

import numpy as np
from scipy import special

from core.arrays import Floats

FEWEST = 8  # values in which to look for a pattern
RHO = (-0.15, 0.2)  # the usual limits of Mohn's rho for a long-lived stock


def runs_chance(residuals: Floats) -> float:
    """The exact chance that independent residuals would change sign as seldom as these."""
    signs = residuals[np.isfinite(residuals)] > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if len(signs) < FEWEST:
        return 1.0
    if not above or not below:
        return 2.0 ** (1 - len(signs))
    runs = 1 + int((signs[1:] != signs[:-1]).sum())
    ways = sum(
        math.comb(above - 1, first - 1) * math.comb(below - 1, count - first - 1)
        for count in range(2, runs + 1)
        for first in (count // 2, count - count // 2)
    )
    return ways / math.comb(len(signs), above)


def with_runs(residuals: Floats) -> list[int]:
    """The indices whose residuals come in runs, at 5% for all of them together."""
    return [i for i, row in enumerate(residuals) if runs_chance(row) < 0.05 / len(residuals)]


def conflicts(table: Floats) -> list[tuple[int, int]]:
    """Pairs of indices whose ratio drifts, by half or more and beyond chance. The worst first."""
    pairs, found = list(itertools.combinations(range(len(table)), 2)), {}
    for first, second in pairs:
        ratio = np.log(table[first]) - np.log(table[second])
        if len(years := np.flatnonzero(np.isfinite(ratio))) < 5:
            continue
        time, ratio = years - years.mean(), ratio[years] - ratio[years].mean()
        slope, spare = time @ ratio / (time @ time), len(years) - 2
        error = math.sqrt(((ratio - slope * time) ** 2).sum() / spare / (time @ time))
        chance = 2 * special.stdtr(spare, -abs(slope) / max(error, 1e-12))
        if (drift := abs(slope) * np.ptp(years)) > math.log(1.5) and chance < 0.05 / len(pairs):
            found[first, second] = drift
    return sorted(found, key=lambda pair: -found[pair])
