"""With catches alone: for each draw of the parameters, a small particle filter.

Its estimate of the likelihood is unbiased, and it keeps one path in proportion to its weight.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.assessment.kernels import History, room
from core.assessment.model import FLOOR
from core.numerics import vector_math
from core.numerics.compiled import lean_kernel, routine

FEW, SOME = 8, 16  # particles
NEAR = 20  # years before the belief, in which a path must find its way there


class Cloud(NamedTuple):
    """The particles of all states in one row, and then the one that is kept."""

    edges: Integers  # state t has those from edges[t] to edges[t + 1]
    x: Floats
    parents: Integers
    inherited: Floats  # the parent's x
    weights: Floats


def cloud_for(history: History) -> Cloud:
    """Far from the belief a path need only survive, so half the work goes to the years near it."""
    sizes = np.full(len(history.catch) + 1, FEW)
    if history.belief_precision:
        near = slice(max(history.belief_state - NEAR, 0), history.belief_state + 1)
        sizes[near] = max(SOME, FEW * (len(sizes) // NEAR - 1))
    edges = np.cumsum([0, *sizes, 1], dtype=np.int32)
    x, inherited, weights = np.zeros((3, edges[-1]))
    return Cloud(edges, x, np.zeros(edges[-1], np.int32), inherited, weights)


@routine
def _grow(
    history: History, r: float, catch: float, errors: Floats, before: Floats, means: Floats,
    weights: Floats,
) -> None:  # fmt: skip
    cv, theta = history.catch_cv, history.theta
    for m in range(len(means)):
        stock = vector_math.exp(before[m])
        taken = catch * (vector_math.exp(cv * errors[m]) if cv else 1.0)
        left = stock * (1.0 + r * room(before[m], stock, theta)) - taken
        means[m], weights[m] = vector_math.log(left), 1.0 if left > FLOOR else 0.0


@routine
def _disturb(
    belief: float, precision: float, variance: float, noise: Floats, x: Floats, weights: Floats
) -> float:
    """Add the process error to x, given any belief about it. Returns the total weight."""
    keep, total = 1.0 / (1.0 + variance * precision), 0.0
    if precision:
        for m in range(len(x)):
            miss = belief - x[m]
            weights[m] *= math.sqrt(keep) * math.exp(-0.5 * keep * precision * miss * miss)
            x[m] += (1.0 - keep) * miss
    spread = math.sqrt(variance * keep)
    for m in range(len(x)):
        x[m] += spread * noise[m]
        total += weights[m]
    return total


@routine
def _hand_on(cloud: Cloud, t: int, total: float, uniform: float) -> None:
    """Give the next state's particles their parents, by systematic resampling."""
    parent, first, end = cloud.edges[t], cloud.edges[t + 1], cloud.edges[t + 2]
    reached, step = cloud.weights[parent], total / (end - first)
    for child in range(first, end):
        while reached <= (child - first + uniform) * step and parent < first - 1:
            parent += 1
            reached += cloud.weights[parent]
        cloud.parents[child], cloud.inherited[child] = parent, cloud.x[parent]


@lean_kernel
def weigh(
    history: History, parameters: Floats, noise: Floats, uniforms: Floats, paths: Floats,
    etas: Floats, logs: Floats, cloud: Cloud,
) -> None:  # fmt: skip
    """Fill in each draw's path and catch errors, and the log of its likelihood's estimate.

    `noise` is [draw, kind, particle]. The first kind is process error, and any second catch error.
    """
    for n in range(len(logs)):
        r, capacity, variance = parameters[n, 0], parameters[n, 1], parameters[n, 2] ** 2
        errors = noise[n, -1]
        for t in range(paths.shape[1]):
            first, end = cloud.edges[t], cloud.edges[t + 1]
            x, weights = cloud.x[first:end], cloud.weights[first:end]
            if t:
                catch, before = history.catch[t - 1] / capacity, cloud.inherited[first:end]
                _grow(history, r, catch, errors[first:end], before, x, weights)
            else:
                for m in range(len(x)):
                    x[m], weights[m] = history.start, 1.0
            precision = history.belief_precision if t == history.belief_state else 0.0
            v = variance if t else variance + history.start_variance
            total = _disturb(history.belief, precision, v, noise[n, 0, first:end], x, weights)
            if not total > 1e-300:
                logs[n] = -math.inf
                break
            if total < len(x):
                logs[n] += math.log(total / len(x))
            _hand_on(cloud, t, total, uniforms[n, t])
        else:
            kept = len(cloud.x) - 1
            for t in range(paths.shape[1] - 1, -1, -1):
                kept = cloud.parents[kept]
                paths[n, t] = cloud.x[kept]
                if history.catch_cv and t:
                    etas[n, t - 1] = history.catch_cv * errors[kept]
