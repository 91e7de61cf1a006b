"""The compiled likelihoods, and the optimiser of the surplus-production model.

That model is run on b = B / K, with catches over the largest one, so no unit reaches it:

    b' = b + r b (1 - b^theta) / theta - C / K,   and -r b ln b at theta = 0

A point is (ln r, ln K, ln b_1). If `tied`, its second entry is ln rK instead, which holds MSY.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from core.biomass.model import BH, BH_ALLEE, RICKER
from core.compiled import lean_kernel, routine
from core.grids import Floats

LEAST_VARIANCE = 1e-10  # so that a perfect fit has a finite likelihood
# Under this share of K a fit is fined, so that the optimiser slides along the cliff beyond which
# the stock cannot bear the catches, and does not stop where it first meets it.
BRINK = 1e-3
SETTLED = 1e-9  # in log likelihood


class Sample(NamedTuple):
    """The index values lie end to end, one index after another."""

    catch: Floats
    year: Any  # of each value, counted from 0
    edges: Any  # where each index starts, and where the last one ends
    variance: Floats  # the square of each value's standard error
    theta: float


class Scratch(NamedTuple):
    path: Floats  # [year, b and the slopes of ln b]
    misses: Floats  # [value, its residual and the slopes of its fitted log]
    normal: Floats  # [3, curvature and downhill slope]
    kept: Floats
    system: Floats
    trial: Floats

    @classmethod
    def of(cls, sample: Sample) -> "Scratch":
        rows = (len(sample.catch) + 1, len(sample.year), 3, 3, 3)
        path, misses, normal, kept, system = (np.zeros((count, 4)) for count in rows)
        return cls(path, misses, normal, kept, system, np.zeros(3))


@routine
def _project(catch: Floats, theta: float, point: Floats, tied: float, path: Floats) -> int:
    """The year of the lowest stock, or -1 if the stock cannot bear the catches."""
    r, per_capacity = math.exp(point[0]), math.exp(tied * point[0] - point[1])
    b = math.exp(point[2])
    by_r, by_capacity, by_start, lowest = 0.0, 0.0, b, 0
    for t in range(len(path)):
        if not b > 1e-12:
            return -1
        path[t, 0], path[t, 1] = b, (by_r - tied * by_capacity) / b
        path[t, 2], path[t, 3] = by_capacity / b, by_start / b
        if b < path[lowest, 0]:
            lowest = t
        if t < len(catch):
            if theta == 1:
                room = 1 - b
            elif theta == 0:
                room = -math.log(b)
            else:
                room = (1 - math.exp(theta * math.log(b))) / theta
            carry, taken = 1 + r * ((1 + theta) * room - 1), catch[t] * per_capacity
            by_r, by_capacity = carry * by_r + r * b * room, carry * by_capacity + taken
            by_start *= carry
            b += r * b * room - taken
    return lowest


@routine
def _centre(edges: Any, variance: Floats, shared: float, misses: Floats, column: int) -> None:
    """Take each index's weighted mean from a column, which is what estimating its q does."""
    for index in range(len(edges) - 1):
        total, weights = 0.0, 0.0
        for i in range(edges[index], edges[index + 1]):
            weight = 1 / (variance[i] + shared)
            total += weight * misses[i, column]
            weights += weight
        for i in range(edges[index], edges[index + 1]):
            misses[i, column] -= total / weights


@routine
def _shared_variance(edges: Any, variance: Floats, misses: Floats) -> float:
    """The likeliest sigma squared, by scoring within a bracket. It leaves the residuals centred."""
    shared, low, high = 1e6, 0.0, 2e6
    for attempt in range(60):
        _centre(edges, variance, shared, misses, 0)
        excess, weights = 0.0, 0.0
        for i in range(len(variance)):
            weight = 1 / (variance[i] + shared)
            excess += weight * weight * (misses[i, 0] * misses[i, 0] - variance[i])
            weights += weight * weight
        better = excess / weights if excess > LEAST_VARIANCE * weights else LEAST_VARIANCE
        if abs(better - shared) <= 1e-7 * shared:
            break
        if better > shared:
            low = shared
        else:
            high = shared
        is_sound = low < better < high and (attempt < 8 or attempt % 2 == 0)
        shared = better if is_sound else (low + high) / 2
    return shared


@routine
def _misfit(
    sample: Sample, logs: Floats, point: Floats, tied: float, scratch: Scratch
) -> tuple[float, float]:
    """-log likelihood and sigma squared. Leaves the Gauss-Newton system in `scratch.normal`."""
    path, misses, normal = scratch.path, scratch.misses, scratch.normal
    lowest = _project(sample.catch, sample.theta, point, tied, path)
    if lowest < 0:
        return math.inf, 0.0
    for i in range(len(logs)):
        misses[i, 0] = logs[i] - math.log(path[sample.year[i], 0])
        for j in range(1, 4):
            misses[i, j] = path[sample.year[i], j]
    shared = _shared_variance(sample.edges, sample.variance, misses)
    for j in range(1, 4):
        _centre(sample.edges, sample.variance, shared, misses, j)
    is_fined = path[lowest, 0] < BRINK
    short = math.log(BRINK / path[lowest, 0]) if is_fined else 0.0
    for j in range(3):
        normal[j, 3] = short * path[lowest, j + 1]
        for k in range(3):
            normal[j, k] = path[lowest, j + 1] * path[lowest, k + 1] if is_fined else 0.0
    total, last, spread = short * short, -1.0, 0.0
    for i in range(len(logs)):
        variance = sample.variance[i] + shared
        if variance != last:
            last, spread = variance, math.log(2 * math.pi * variance)
        total += spread + misses[i, 0] * misses[i, 0] / variance
        for j in range(3):
            pull = misses[i, j + 1] / variance
            normal[j, 3] += pull * misses[i, 0]
            for k in range(3):
                normal[j, k] += pull * misses[i, k + 1]
    return total / 2, shared


@routine
def _step(point: Floats, low: Floats, high: Floats, damping: float, scratch: Scratch) -> float:
    """Put a damped Gauss-Newton step in `scratch.trial`, and return the gain that it promises."""
    kept, system = scratch.kept, scratch.system
    for j in range(3):
        is_held = point[j] <= low[j] if kept[j, 3] < 0 else point[j] >= high[j]
        is_held = is_held or low[j] == high[j]
        for k in range(4):
            system[j, k] = 0.0 if is_held else kept[j, k]
        system[j, j] += damping + 1e-14 * kept[j, j]
    for j in range(3):
        for other in range(3):
            if other != j:
                ratio = system[other, j] / system[j, j]
                for k in range(4):
                    system[other, k] -= ratio * system[j, k]
    gain = 0.0
    for j in range(3):
        move = system[j, 3] / system[j, j]
        gain += move * kept[j, 3]
        to = point[j] + move
        scratch.trial[j] = low[j] if to < low[j] else high[j] if to > high[j] else to
    return abs(gain)


@lean_kernel
def descend(
    sample: Sample,
    logs: Floats,
    points: Floats,
    low: Floats,
    high: Floats,
    tied: float,
    steps: int,
    scratch: Scratch,
    scores: Floats,
    paths: Floats,
) -> None:
    """Levenberg-Marquardt from each of `points`, in place, within its own bounds.

    The points are shared out evenly, in order, among the rows of `logs`. `scores` gets each
    one's -log likelihood, its sigma squared, and 1 if it converged.
    """
    for row in range(len(points)):
        point, data = points[row], logs[row * len(logs) // len(points)]
        best, damping = math.inf, 1.0
        scores[row, 1], scores[row, 2] = 0.0, 0.0
        for j in range(3):
            scratch.trial[j] = point[j]
        for _ in range(steps + 1):
            value, shared = _misfit(sample, data, scratch.trial, tied, scratch)
            has_gained = value < best
            if has_gained:
                best, scores[row, 1] = value, shared
                damping = damping / 3 if damping > 1e-9 else damping
                for j in range(3):
                    point[j] = scratch.trial[j]
                    for k in range(4):
                        scratch.kept[j, k] = scratch.normal[j, k]
                for t in range(paths.shape[1]):
                    paths[row, t] = scratch.path[t, 0]
            elif best == math.inf:
                break
            else:
                damping *= 4
            gain = _step(point, low[row], high[row], damping, scratch)
            if gain < SETTLED and has_gained:  # unless it is the damping that holds it back
                damping = 1e-9
                gain = _step(point, low[row], high[row], damping, scratch)
            if gain < SETTLED:
                scores[row, 2] = 1.0
                break
        scores[row, 0] = best


@lean_kernel
def squares(
    form: int, left: Floats, recruits: Floats, scales: Floats, heights: Floats, errors: Floats
) -> None:
    """The mean squared error of recruits = height * s * shape(s / scale), for escapements s.

    Each row of `recruits` has a row of `scales`. A height that is NaN becomes the best one.
    """
    for row in range(scales.shape[0]):
        for k in range(scales.shape[1]):
            own, cross, total = 0.0, 0.0, 0.0
            for i in range(len(left)):
                u = left[i] / scales[row, k]
                if form == BH:
                    shape = 1 / (1 + u)
                elif form == BH_ALLEE:
                    shape = u / (1 + u * u)
                else:
                    shape = math.exp(-u) * (1.0 if form == RICKER else u)
                term, seen = left[i] * shape, recruits[row, i]
                own, cross, total = own + term * term, cross + term * seen, total + seen * seen
            if math.isnan(heights[row, k]):
                heights[row, k] = cross / own if cross > 0 and own > 0 else 0.0
            height = heights[row, k]
            errors[row, k] = (total - height * (2 * cross - height * own)) / len(left)
