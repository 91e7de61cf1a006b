"""From one start to a local optimum that meets the constraints, and from many to the best found."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.jobs import Work
from core.optimal_control.ascent import Ascent, Box, Lagrangian, Tolerance, Workspace

ROUGH = Tolerance(gain=1e-6, move=math.inf, iterations=1000)  # enough to rank the starts
# The late years weigh next to nothing in the value, but they are drawn as large as the rest.
PRECISE = Tolerance(gain=1e-11, move=1e-3, iterations=5000)
FEASIBLE = 1e-6  # of a slack, which a model scales to about 1
CONVERGED = 1e-7  # the share of the value that the last iterations may still gain
ROUNDS = 30  # of the multipliers
SAME = 2e-5  # rough optima whose values differ by a smaller share are taken to be one
LEAST_ERROR = 1e-3  # the least share of the value that may be missed, among several optima
RIVALS = 6


@dataclass(frozen=True)
class PathProblem:
    ascend: Ascent
    model: Any
    box: Box
    # For each constraint, about what a slack of 1 is worth.
    penalties: Floats = field(default_factory=lambda: np.zeros(0))


class LocalOptimum(NamedTuple):
    controls: Floats
    value: float
    iterations: int
    converged: bool
    feasible: bool
    multipliers: Floats

    @property
    def rank(self) -> tuple[bool, float]:
        return self.feasible, self.value


def local_search(
    problem: PathProblem,
    start: Floats,
    tolerance: Tolerance,
    multipliers: Floats | None = None,
    rounds: int = ROUNDS,
) -> LocalOptimum:
    """The method of multipliers, round the ascent."""
    box, count = problem.box, len(problem.penalties)
    x, space = np.minimum(np.maximum(start, box.low), box.high), Workspace.of_size(len(start))
    terms = Lagrangian(np.zeros(count), problem.penalties.copy(), *np.zeros((2, count)))
    terms.multipliers[:] = 0.0 if multipliers is None else multipliers
    iterations, missed_before = 0, np.full(count, np.inf)
    for _ in range(rounds):
        value, spent, gain = problem.ascend(problem.model, box, terms, tolerance, x, space)
        iterations += spent
        # Zero if each constraint is met, and has a price only where it binds.
        missed = np.abs(np.minimum(terms.slack, terms.multipliers / terms.penalties))
        if not (unmet := missed > FEASIBLE).any():
            break
        terms.multipliers[:] = terms.prices
        terms.penalties[unmet & (missed > missed_before / 4)] *= 5
        missed_before = missed
    feasible = bool((terms.slack >= -FEASIBLE).all())
    converged = feasible and gain <= max(tolerance.gain, CONVERGED) * abs(value) + 1e-12
    return LocalOptimum(x, value, iterations, converged, feasible, terms.prices)


def best(optima: Iterable[LocalOptimum]) -> LocalOptimum:
    """The first of the highest that are feasible."""
    return max(optima, key=lambda optimum: optimum.rank)


class Search(NamedTuple):
    optimum: LocalOptimum
    error: float  # an estimate of the value that the search may have missed; it is no bound
    rivals: list[Floats]  # other paths, worth no less than `error` below the best
    starts: int
    iterations: int


def search(
    problem: PathProblem,
    starts: Sequence[Floats],
    work: Work,
    neighbours: Callable[[Floats], Sequence[Floats]] | None = None,
    passes: int = 4,
) -> Search:
    """The best optimum from `starts`. If they disagree, its `neighbours` are starts as well."""
    first_pass = work.part(0, 0.3 if neighbours else 1)
    optima = [local_search(problem, start, ROUGH) for start, _ in first_pass.split(starts)]
    top = best(optima)
    spread = max(abs(top.value - optimum.value) for optimum in optima)
    is_multimodal, first = spread > SAME * abs(top.value), top
    for _, part in work.part(0.3, 1).split(range(passes if neighbours and is_multimodal else 0)):
        assert neighbours is not None
        before, tries = top, part.split(neighbours(top.controls))
        optima += [local_search(problem, start, ROUGH, top.multipliers) for start, _ in tries]
        top = best(optima)
        if top.value - before.value <= SAME * abs(top.value):
            break
    refined = local_search(problem, top.controls, PRECISE, top.multipliers)
    optimum = refined if refined.feasible or not top.feasible else top
    error = SAME * abs(optimum.value)
    if is_multimodal:
        error = max(
            LEAST_ERROR * abs(optimum.value), top.value - first.value if neighbours else spread
        )
    close = {
        round(float(gap / (SAME * abs(top.value) or 1))): other.controls
        for other in optima
        if other.feasible and (gap := top.value - other.value) <= error
    }
    rivals = [close[gap] for gap in sorted(close)][:: max(1, len(close) // RIVALS)]
    spent = sum(each.iterations for each in [*optima, refined])
    return Search(optimum, error, rivals, len(optima), spent)
