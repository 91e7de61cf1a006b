"""With catches alone: for each draw of the parameters, a small particle filter.

Its estimate of the likelihood is unbiased, and it keeps one path in proportion to its weight.
"""

import math

from core.arrays import Floats, Integers
from core.assessment.kernels import History, room
from core.assessment.model import FLOOR
from core.numerics import vector_math
from core.numerics.compiled import lean_kernel, routine

PARTICLES = 16


@routine
def _resample(weights: Floats, total: float, uniform: float, parents: Integers) -> None:
    parent, reached = 0, weights[0]
    for m in range(len(parents)):
        mark = (m + uniform) / len(parents) * total
        while reached <= mark and parent < len(weights) - 1:
            parent += 1
            reached += weights[parent]
        parents[m] = parent


@lean_kernel
def weigh(
    history: History, parameters: Floats, noise: Floats, uniforms: Floats, paths: Floats,
    etas: Floats, logs: Floats, states: Floats, parents: Integers, weights: Floats, picked: Floats,
) -> None:  # fmt: skip
    """Fill in each draw's path and catch errors, and the log of its likelihood's estimate.

    `noise` is [draw, state, particle], with as many states again under catch error. `states` and
    `parents` are [state, particle], and with `weights` and `picked` are scratch.
    """
    count, size = states.shape
    cv, theta = history.catch_cv, history.theta
    for n in range(len(logs)):
        r, capacity, sigma = parameters[n, 0], parameters[n, 1], parameters[n, 2]
        logs[n], spread = 0.0, math.sqrt(history.start_variance + sigma * sigma)
        for m in range(size):
            states[0, m], weights[m] = history.start + spread * noise[n, 0, m], 1.0
        for t in range(count):
            if t:
                catch = history.catch[t - 1] / capacity
                for m in range(size):
                    x = picked[m]
                    stock = vector_math.exp(x)
                    taken = catch * (vector_math.exp(cv * noise[n, count + t, m]) if cv else 1.0)
                    left = stock * (1.0 + r * room(x, stock, theta)) - taken
                    states[t, m] = vector_math.log(left) + sigma * noise[n, t, m]
                    weights[m] = 1.0 if left > FLOOR else 0.0
            if t == history.belief_state and history.belief_precision:
                for m in range(size):
                    miss = states[t, m] - history.belief
                    weights[m] *= math.exp(-0.5 * history.belief_precision * miss * miss)
            total = 0.0
            for m in range(size):
                total += weights[m]
                parents[t, m] = m
            if not total > 1e-300:
                logs[n] = -math.inf
                break
            if total < size or t == count - 1:
                logs[n] += math.log(total / size)
                _resample(
                    weights, total, uniforms[n, t], parents[t, : 1 if t == count - 1 else size]
                )
            for m in range(size):
                picked[m] = states[t, parents[t, m]]
        else:
            m = 0
            for t in range(count - 1, -1, -1):
                m = parents[t, m]
                paths[n, t] = states[t, m]
                if cv and t:
                    etas[n, t - 1] = cv * noise[n, count + t, m]
