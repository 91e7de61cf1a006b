"""The compiled likelihoods, and the optimiser of the surplus-production model.

That model is run on b = B / K, with catches over the largest one, so no unit reaches it:

    b' = b + r b (1 - b^theta) / theta - C / K,   and -r b ln b at theta = 0

A point is (ln r, ln K, ln b_1). If `tied`, its second entry is ln rK instead, which holds MSY.

Below Bmsy, given catches magnify any change in the stock year after year, so the good fits lie in
a curved valley that may be a billionth wide, beside the points at which the stock collapses. The
optimiser then swaps the most sensitive parameter for ln b in the most sensitive year, in which the
valley is wide, and shoots for that stock.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.models.biomass.model import BH, BH_ALLEE, RICKER
from core.numerics.compiled import lean_kernel, routine
from core.numerics.vector_math import log

LEAST_VARIANCE = 1e-10  # so that a perfect fit has a finite likelihood
# Under this share of K a fit is penalised, so that the optimiser slides along the edge beyond
# which the stock cannot bear the catches, and does not stop where it first meets it.
NEAR_COLLAPSE = 1e-3
TOLERANCE = 1e-9  # in log likelihood
SENSITIVE = 10.0  # a slope of ln b from which a parameter is swapped


class Sample(NamedTuple):
    """The index values lie end to end, one index after another."""

    catch: Floats
    year: Any  # of each value, counted from 0
    edges: Any  # where each index starts, and where the last one ends
    variance: Floats  # the square of each value's standard error
    theta: float
    is_weighted: bool  # whether any variance is above 0


class Scratch(NamedTuple):
    path: Floats  # [year, b and the slopes of ln b]
    logs: Floats  # ln b
    misses: Floats  # of each value
    weights: Floats
    # [3, curvature and downhill slope], and then the swapped year's row of `path`
    normal: Floats
    kept: Floats  # the same, at the best point so far
    system: Floats
    trial: Floats

    @classmethod
    def of(cls, sample: Sample) -> "Scratch":
        years, count = len(sample.catch) + 1, len(sample.year)
        shapes = ((years, 4), years, count, count, (4, 4), (4, 4), (3, 4), 3)
        return cls(*(np.zeros(shape) for shape in shapes))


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
def _shared_variance(sample: Sample, misses: Floats, weights: Floats) -> float:
    """The likeliest sigma squared, by scoring within a bracket.

    It fills `weights`, and takes each index's weighted mean from `misses`, which estimates its q.
    """
    edges, variance = sample.edges, sample.variance
    shared, low, high = 1e6, 0.0, 2e6
    for attempt in range(60):
        for i in range(len(weights)):
            weights[i] = 1 / (variance[i] + shared)
        excess, squares = 0.0, 0.0
        for index in range(len(edges) - 1):
            total, weight = 0.0, 0.0
            for i in range(edges[index], edges[index + 1]):
                total, weight = total + weights[i] * misses[i], weight + weights[i]
            for i in range(edges[index], edges[index + 1]):
                misses[i] -= total / weight
                excess += weights[i] * weights[i] * (misses[i] * misses[i] - variance[i])
                squares += weights[i] * weights[i]
        better = excess / squares if excess > LEAST_VARIANCE * squares else LEAST_VARIANCE
        if not sample.is_weighted:  # one step is exact
            for i in range(len(weights)):
                weights[i] = 1 / better
            return better
        if abs(better - shared) <= 1e-7 * shared or attempt == 59:
            break
        if better > shared:
            low = shared
        else:
            high = shared
        is_usable = low < better < high and (attempt < 8 or attempt % 2 == 0)
        shared = better if is_usable else (low + high) / 2
    return shared


@routine
def _swap(point: Floats, low: Floats, high: Floats, path: Floats, row: Floats) -> tuple[int, int]:
    """The parameter to swap (-1 for none) and its year. The slopes in `path` change to suit."""
    steepest, swapped, year = SENSITIVE, -1, 0
    for j in range(3):
        if low[j] < point[j] < high[j]:
            for t in range(len(path)):
                if abs(path[t, j + 1]) > steepest:
                    steepest, swapped, year = abs(path[t, j + 1]), j, t
    if swapped >= 0:
        for j in range(4):
            row[j] = path[year, j]
        for t in range(len(path)):
            follows = path[t, swapped + 1] / row[swapped + 1]
            for j in range(1, 4):
                path[t, j] -= follows * row[j]
            path[t, swapped + 1] = follows
    return swapped, year


@routine
def _misfit(sample: Sample, logs: Floats, lowest: int, scratch: Scratch) -> tuple[float, float]:
    """-log likelihood and sigma squared of `scratch.path`, with its Gauss-Newton system."""
    path, misses, weights, normal = scratch.path, scratch.misses, scratch.weights, scratch.normal
    for t in range(len(path)):
        scratch.logs[t] = path[t, 0]
    for t in range(len(path)):
        scratch.logs[t] = log(scratch.logs[t])
    for i in range(len(logs)):
        misses[i] = logs[i] - scratch.logs[sample.year[i]]
    shared = _shared_variance(sample, misses, weights)
    # The slopes are x, y and z, and e is the residual. The sums open with the penalty.
    is_low = path[lowest, 0] < NEAR_COLLAPSE
    e = is_low * (math.log(NEAR_COLLAPSE) - scratch.logs[lowest])
    x, y, z = is_low * path[lowest, 1], is_low * path[lowest, 2], is_low * path[lowest, 3]
    xx, xy, xz, yy, yz, zz = x * x, x * y, x * z, y * y, y * z, z * z
    ex, ey, ez, total = e * x, e * y, e * z, e * e
    for index in range(len(sample.edges) - 1):
        mean_x, mean_y, mean_z, weight = 0.0, 0.0, 0.0, 0.0
        for i in range(sample.edges[index], sample.edges[index + 1]):
            t, w = sample.year[i], weights[i]
            mean_x, mean_y = mean_x + w * path[t, 1], mean_y + w * path[t, 2]
            mean_z, weight = mean_z + w * path[t, 3], weight + w
        mean_x, mean_y, mean_z = mean_x / weight, mean_y / weight, mean_z / weight
        for i in range(sample.edges[index], sample.edges[index + 1]):
            t, w, e = sample.year[i], weights[i], misses[i]
            x, y, z = path[t, 1] - mean_x, path[t, 2] - mean_y, path[t, 3] - mean_z
            xx, xy, xz, ex = xx + w * x * x, xy + w * x * y, xz + w * x * z, ex + w * x * e
            yy, yz, ey = yy + w * y * y, yz + w * y * z, ey + w * y * e
            zz, ez, total = zz + w * z * z, ez + w * z * e, total + w * e * e
    normal[0, 0], normal[0, 1], normal[0, 2], normal[0, 3] = xx, xy, xz, ex
    normal[1, 0], normal[1, 1], normal[1, 2], normal[1, 3] = xy, yy, yz, ey
    normal[2, 0], normal[2, 1], normal[2, 2], normal[2, 3] = xz, yz, zz, ez
    total += len(logs) * math.log(2 * math.pi * shared)
    for i in range(len(logs) * sample.is_weighted):
        total -= log(weights[i] * shared)
    return total / 2, shared


@routine
def _solve(point: Floats, low: Floats, high: Floats, damping: float, scratch: Scratch) -> float:
    """Put a damped Gauss-Newton step in the last column of `scratch.system`; return its gain."""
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
        system[j, 3] /= system[j, j]
        gain += system[j, 3] * kept[j, 3]
    return abs(gain)


@routine
def _within(x: float, low: float, high: float) -> float:
    return low if x < low else high if x > high else x


@routine
def _move(
    sample: Sample,
    point: Floats,
    low: Floats,
    high: Floats,
    tied: float,
    swap: tuple[int, int],
    scratch: Scratch,
) -> int:
    """Take the step to `scratch.trial`, and project it. Returns what `_project` does."""
    (swapped, year), trial, path, row = swap, scratch.trial, scratch.path, scratch.kept[3]
    drift, size = 0.0, 0.0
    for j in range(3):
        size += abs(scratch.system[j, 3])
        if j != swapped:
            trial[j] = _within(point[j] + scratch.system[j, 3], low[j], high[j])
            drift += row[j + 1] * (trial[j] - point[j])
    if swapped < 0:
        return _project(sample.catch, sample.theta, trial, tied, path)
    rise, slope = _within(scratch.system[swapped, 3], -2.0, 2.0), row[swapped + 1]
    x, stride, lowest = point[swapped] + (rise - drift) / slope, 1 / slope, -1
    under, over, trial[swapped] = math.nan, math.nan, math.nan
    for _ in range(50):  # Newton's method, within a bracket once there is one
        x = _within(x, low[swapped], high[swapped])
        if x == trial[swapped]:
            break
        trial[swapped] = x
        lowest = _project(sample.catch, sample.theta, trial, tied, path)
        short = rise - math.log(path[year, 0] / row[0]) if lowest >= 0 else math.inf
        if abs(short) < (0.01 * size if size else 0.01):
            break
        if short > 0:
            under = x
        else:
            over = x
        if lowest >= 0:
            x += short / path[year, swapped + 1]
        else:
            x, stride = x + stride, 8 * stride
        if (x - under) * (x - over) >= 0:
            x = (under + over) / 2
    return lowest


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

    A point outside them is first brought in along its valley. The points are shared out evenly,
    in order, among the rows of `logs`. `scores` gets each one's -log likelihood, its sigma
    squared, and 1 if it converged.
    """
    trial, path = scratch.trial, scratch.path
    for row in range(len(points)):
        point, data = points[row], logs[row * len(logs) // len(points)]
        least, most = low[row], high[row]
        best, damping, is_outside = math.inf, 1.0, False
        scores[row, 1], scores[row, 2] = 0.0, 0.0
        for j in range(3):
            trial[j], scratch.system[j, 3] = point[j], 0.0
            is_outside = is_outside or not least[j] <= point[j] <= most[j]
        lowest = _project(sample.catch, sample.theta, trial, tied, path)
        if lowest >= 0 and is_outside:
            swap = _swap(trial, least, most, path, scratch.kept[3])
            lowest = _move(sample, point, least, most, tied, swap, scratch)
        swap = new_swap = (-1, 0)
        for step in range(steps + 1 if lowest >= 0 else 0):
            value, shared = math.inf, 0.0
            if lowest >= 0:
                new_swap = _swap(trial, least, most, path, scratch.normal[3])
                value, shared = _misfit(sample, data, lowest, scratch)
            has_gained = value < best
            if has_gained:
                best, scores[row, 1], swap = value, shared, new_swap
                damping = damping / 3 if damping > 1e-9 else damping
                for j in range(3):
                    point[j] = trial[j]
                for j in range(4):
                    for k in range(4):
                        scratch.kept[j, k] = scratch.normal[j, k]
                for t in range(len(path)):
                    paths[row, t] = path[t, 0]
            else:
                damping *= 4
            gain = _solve(point, least, most, damping, scratch)
            if gain < TOLERANCE and has_gained:  # unless it is the damping that holds it back
                damping = 1e-9
                gain = _solve(point, least, most, damping, scratch)
            if gain < TOLERANCE:
                scores[row, 2] = 1.0
            if gain < TOLERANCE or step == steps:
                break
            lowest = _move(sample, point, least, most, tied, swap, scratch)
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
