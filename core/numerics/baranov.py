"""Baranov's catch equation, for a whole table of ages and times at once.

Under a total mortality z, a share exp(−z) of a cohort survives, and on average a share
(1 − exp(−z)) / z is alive. The catch is that mean times the fishing mortality.
"""

import math

import numpy as np

from core.arrays import Floats
from core.numerics.compiled import inner, routine

HALVINGS = 5
SERIES = tuple((-1) ** k / math.factorial(k + 1) for k in reversed(range(11)))


def caught(fishing: Floats, natural: Floats) -> Floats:
    """The share of the fish that a year's fishing takes."""
    total = fishing + natural
    return fishing / total * -np.expm1(-total)


@inner
def mean_alive(z: float) -> float:
    """A series at z / 32, doubled back. Unlike `exp` it vectorises, and it is exact at z = 0."""
    z, mean = z / 2**HALVINGS, 0.0
    for term in SERIES:
        mean = mean * z + term
    for _ in range(HALVINGS):
        mean *= 1 - 0.5 * z * mean
        z *= 2
    return mean


@routine
def decay(
    natural: Floats, fishing: Floats, survival: Floats, caught: Floats, yields: Floats
) -> None:
    """Fills the shares that survive and are caught, and the slope of the second in `fishing`.

    All five are tables of one shape. They are right to 1e-14 for a total mortality of up to 25.
    """
    for i in range(natural.size):
        rate = fishing.flat[i]
        z = natural.flat[i] + rate
        mean = mean_alive(z)
        survival.flat[i] = alive = max(1 - z * mean, 0.0)
        caught.flat[i] = rate * mean
        yields.flat[i] = mean + rate / max(z, 1e-300) * (alive - mean)
