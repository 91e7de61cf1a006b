"""Estimates of a figure's numerical and sampling error."""

import math
from typing import Any, TypeVar

import numpy as np

from core.arrays import Floats

ROUNDING = 1e-9  # a share of a value
FAN = (5, 50, 95)  # the percentiles that stand for many runs
Chance = TypeVar("Chance", float, Floats)
Problem = TypeVar("Problem", bound=Any)  # anything with a `coarser()`


def three_grids(problem: Problem) -> tuple[Problem, Problem, Problem]:
    return problem, problem.coarser(), problem.coarser().coarser()


def grid_error(
    fine: float, half: float, quarter: float, *, order: int = 1, safety: float = 1, floor: float = 0
) -> float:
    """A figure's error, from its values on grids a half and a quarter the size.

    Two grids can agree by chance, hence the third. The error shrinks as the spacing to the power
    `order`; the estimate is multiplied by `safety`, and is never under `floor`.
    """
    return max(safety * max(abs(fine - half), abs(half - quarter) / 2**order), floor)


def sampling_error(sample: Floats) -> float:
    """Two standard errors of the mean."""
    return 2 * float(sample.std()) / math.sqrt(len(sample))


def chance_error(share: Chance, runs: int) -> Chance:
    """Two standard errors of a chance, from the `share` of `runs` in which the event happened.

    The variance is that with two more runs of each outcome (Agresti and Coull's adjustment), and
    the error at least 3 / `runs`: the 95% bound on an event that was never seen.
    A single run stands for a world without noise, and has none.
    """
    adjusted = (share * runs + 2) / (runs + 4)
    error: Floats = np.maximum(2 * np.sqrt(adjusted * (1 - adjusted) / runs), 3 / runs) * (runs > 1)
    return error if isinstance(share, np.ndarray) else float(error)


def paired_error(sample: Floats) -> float:
    """Two standard errors of the mean of a sample that may be independent only pair by pair."""
    pairs, odd = divmod(len(sample), 2)
    if pairs < 2:
        return 0.0
    sums = sample[: 2 * pairs].reshape(-1, 2).sum(axis=1)
    return 2 * float(np.sqrt(pairs * sums.var(ddof=1) + odd * sample.var())) / len(sample)
