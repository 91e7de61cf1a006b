"""From one start to a local optimum that meets the constraints, and from many to the best found."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from core.control.ascent import Box, Goal, Lagrangian, Pad
from core.grids import Floats
from core.jobs import Work

SCOUT = Goal(gain=1e-6, move=math.inf, iterations=1000)  # enough to rank the starts
# The late years weigh next to nothing in the value, but they are drawn as large as the rest.
POLISH = Goal(gain=1e-11, move=1e-3, iterations=5000)
FEASIBLE = 1e-6  # of a slack, which a model scales to about 1
CONVERGED = 1e-7  # the share of the value that the last iterations may still gain
ROUNDS = 30  # of the multipliers
SAME = 2e-5  # scouts whose values differ by a smaller share are taken to be on one summit
DOUBT = 1e-3  # the least share of the value that may be missed, where there are several summits
RIVALS = 6


@dataclass(frozen=True)
class PathProblem:
    climb: Callable[..., tuple[float, int, float]]  # a kernel that hands the model to `ascend`
    model: Any
    box: Box
    # For each constraint, about what a slack of 1 is worth.
    penalties: Floats = field(default_factory=lambda: np.zeros(0))


class Summit(NamedTuple):
    """A local optimum."""

    controls: Floats
    value: float
    iterations: int
    converged: bool
    feasible: bool
    multipliers: Floats

    @property
    def rank(self) -> tuple[bool, float]:
        return self.feasible, self.value


def climb(
    problem: PathProblem,
    start: Floats,
    goal: Goal,
    multipliers: Floats | None = None,
    rounds: int = ROUNDS,
) -> Summit:
    """The method of multipliers, round the ascent."""
    box, count = problem.box, len(problem.penalties)
    x, pad = np.minimum(np.maximum(start, box.low), box.high), Pad.of_size(len(start))
    terms = Lagrangian(np.zeros(count), problem.penalties.copy(), *np.zeros((2, count)))
    terms.multipliers[:] = 0.0 if multipliers is None else multipliers
    iterations, missed_before = 0, np.full(count, np.inf)
    for _ in range(rounds):
        value, spent, gain = problem.climb(problem.model, box, terms, goal, x, pad)
        iterations += spent
        # Zero if each constraint is met, and has a price only where it binds.
        missed = np.abs(np.minimum(terms.slack, terms.multipliers / terms.penalties))
        if not (unmet := missed > FEASIBLE).any():
            break
        terms.multipliers[:] = terms.prices
        terms.penalties[unmet & (missed > missed_before / 4)] *= 5
        missed_before = missed
    feasible = bool((terms.slack >= -FEASIBLE).all())
    converged = feasible and gain <= max(goal.gain, CONVERGED) * abs(value) + 1e-12
    return Summit(x, value, iterations, converged, feasible, terms.prices)


def best(summits: Iterable[Summit]) -> Summit:
    """The first of the highest that are feasible."""
    return max(summits, key=lambda summit: summit.rank)


class Search(NamedTuple):
    summit: Summit
    doubt: float  # an estimate of the value that the search may have missed; it is no bound
    rivals: list[Floats]  # other paths, worth no less than `doubt` below the best
    climbs: int
    iterations: int


def search(
    problem: PathProblem,
    starts: Sequence[Floats],
    work: Work,
    neighbours: Callable[[Floats], Sequence[Floats]] | None = None,
    passes: int = 4,
) -> Search:
    """The best summit from `starts`. If they disagree, its `neighbours` are climbed as well."""
    scouting = work.part(0, 0.3 if neighbours else 1)
    summits = [climb(problem, start, SCOUT) for start, _ in scouting.split(starts)]
    top = best(summits)
    spread = max(abs(top.value - summit.value) for summit in summits)
    is_rugged, first = spread > SAME * abs(top.value), top
    for _, part in work.part(0.3, 1).split(range(passes if neighbours and is_rugged else 0)):
        assert neighbours is not None
        before, tries = top, part.split(neighbours(top.controls))
        summits += [climb(problem, start, SCOUT, top.multipliers) for start, _ in tries]
        top = best(summits)
        if top.value - before.value <= SAME * abs(top.value):
            break
    polished = climb(problem, top.controls, POLISH, top.multipliers)
    summit = polished if polished.feasible or not top.feasible else top
    doubt = SAME * abs(summit.value)
    if is_rugged:
        doubt = max(DOUBT * abs(summit.value), top.value - first.value if neighbours else spread)
    close = {
        round(float(gap / (SAME * abs(top.value) or 1))): other.controls
        for other in summits
        if other.feasible and (gap := top.value - other.value) <= doubt
    }
    rivals = [close[gap] for gap in sorted(close)][:: max(1, len(close) // RIVALS)]
    spent = sum(each.iterations for each in [*summits, polished])
    return Search(summit, doubt, rivals, len(summits), spent)
