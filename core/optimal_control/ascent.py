"""A compiled, bounded quasi-Newton ascent: L-BFGS on the free controls, projected onto their box.

SciPy's L-BFGS-B costs many times more per iteration than our models do, and holds the GIL.

A model brings two kernels. `forward(model, controls, slack)` returns the value and fills each
constraint's slack, which must not be negative. `adjoint(model, controls, prices, gradient)` then
fills the gradient of value + prices · slack. What is maximised is the augmented Lagrangian.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.numerics.compiled import lean_kernel, routine

MEMORY = 10  # steps whose curvature is remembered
WINDOW = 5  # iterations between two looks at the progress
ROUNDING = 1e-13  # of the value; a smaller gain can only be read from the gradients
Ascent = Callable[..., tuple[float, int, float]]
forward: Any = None  # these two are each model's own: see `_for_model`
adjoint: Any = None


class Box(NamedTuple):
    low: Floats
    high: Floats
    # The inverse of each control's weight in the value. Without it, discounting leaves the late
    # years almost flat and the search crawls.
    scaling: Floats
    first_step: float  # its largest move


class Lagrangian(NamedTuple):
    multipliers: Floats
    penalties: Floats
    slack: Floats
    prices: Floats  # the next estimate of the multipliers


class Tolerance(NamedTuple):
    gain: float  # stop once a window gains no more than this share of the value,
    move: float  # and moves no control by more than this many first steps
    iterations: int


class Workspace(NamedTuple):
    """The last two are [MEMORY, control]."""

    gradient: Floats
    trial: Floats
    trial_gradient: Floats
    direction: Floats
    free: Floats
    checkpoint: Floats
    curvatures: Floats
    weights: Floats
    steps: Floats
    changes: Floats  # how the gradient fell along each step

    @classmethod
    def of_size(cls, size: int) -> "Workspace":
        return cls(*np.zeros((6, size)), *np.zeros((2, MEMORY)), *np.zeros((2, MEMORY, size)))


@routine
def _augment(value: float, terms: Lagrangian) -> float:
    for c in range(len(terms.slack)):
        multiplier, penalty = terms.multipliers[c], terms.penalties[c]
        terms.prices[c] = max(0.0, multiplier - penalty * terms.slack[c])
        value -= (terms.prices[c] ** 2 - multiplier**2) / (2 * penalty)
    return value


@routine
def _direction(box: Box, x: Floats, space: Workspace, taken: int) -> None:
    """The two-loop recursion over the last of `taken` steps, in the controls that may move."""
    g, d, free = space.gradient, space.direction, space.free
    steps, changes = space.steps, space.changes
    size, kept, scale = len(x), min(taken, MEMORY), 0.0
    for i in range(size):
        held = ((x[i] <= box.low[i]) & (g[i] <= 0)) | ((x[i] >= box.high[i]) & (g[i] >= 0))
        free[i] = 0.0 if held else 1.0
        d[i] = free[i] * g[i]
    for back in range(kept):
        k = np.uint32((taken - 1 - back) % MEMORY)
        curvature = along = spread = 0.0
        for i in range(size):
            curvature += free[i] * steps[k, i] * changes[k, i]
            spread += free[i] * box.scaling[i] * changes[k, i] * changes[k, i]
            along += steps[k, i] * d[i]
        space.curvatures[k] = curvature
        if curvature > 0:
            scale = scale or curvature / spread
            weight = space.weights[k] = along / curvature
            for i in range(size):
                d[i] -= weight * free[i] * changes[k, i]
    if scale == 0:
        for i in range(size):
            scale = max(scale, abs(box.scaling[i] * d[i]))
        scale = box.first_step / max(scale, 1e-290)
    for i in range(size):
        d[i] *= scale * box.scaling[i]
    for back in range(kept - 1, -1, -1):
        k = np.uint32((taken - 1 - back) % MEMORY)
        if space.curvatures[k] > 0:
            along = 0.0
            for i in range(size):
                along += changes[k, i] * d[i]
            weight = space.weights[k] - along / space.curvatures[k]
            for i in range(size):
                d[i] += weight * free[i] * steps[k, i]


@routine
def _try(box: Box, x: Floats, space: Workspace, length: float) -> None:
    for i in range(len(x)):
        space.trial[i] = min(max(x[i] + length * space.direction[i], box.low[i]), box.high[i])


@routine
def _slope(x: Floats, trial: Floats, gradient: Floats) -> float:
    total = 0.0
    for i in range(len(x)):
        total += gradient[i] * (trial[i] - x[i])
    return total


@routine
def _take(x: Floats, space: Workspace, taken: int) -> None:
    k = np.uint32(taken % MEMORY)
    for i in range(len(x)):
        space.steps[k, i], x[i] = space.trial[i] - x[i], space.trial[i]
    for i in range(len(x)):
        space.changes[k, i] = space.gradient[i] - space.trial_gradient[i]
        space.gradient[i] = space.trial_gradient[i]


@routine
def _moved(x: Floats, checkpoint: Floats) -> float:
    most = 0.0
    for i in range(len(x)):
        most, checkpoint[i] = max(most, abs(x[i] - checkpoint[i])), x[i]
    return most


def _ascend(
    model: Any, box: Box, terms: Lagrangian, tolerance: Tolerance, x: Floats, space: Workspace
) -> tuple[float, int, float]:
    """Moves `x` uphill. Returns its value, the iterations, and the last window's gain."""
    objective = _augment(forward(model, x, terms.slack), terms)
    adjoint(model, x, terms.prices, space.gradient)
    none: Any = np.int64(0)  # a literal 0 would compile the routines a second time
    before, gain, length, taken, iteration = objective, np.inf, 1.0, none, 0
    while iteration < tolerance.iterations:
        iteration += 1
        _direction(box, x, space, taken)
        accepted, slope, end_slope, new_objective = False, 0.0, 0.0, objective
        for _ in range(20):
            _try(box, x, space, length)
            slope = _slope(x, space.trial, space.gradient)
            if not slope > 0:  # the box has cut off the uphill part of the step
                length *= 0.25
                continue
            new_objective = _augment(forward(model, space.trial, terms.slack), terms)
            rise, noise = new_objective - objective, ROUNDING * abs(objective)
            if rise >= 1e-4 * slope - noise:
                adjoint(model, space.trial, terms.prices, space.trial_gradient)
                end_slope = _slope(x, space.trial, space.trial_gradient)
                accepted = rise > noise or end_slope > -slope
                if accepted:
                    break
                rise = (slope + end_slope) / 2
            length *= min(max(0.1, slope / (2 * (slope - rise))), 0.5)
        if not accepted:
            if taken == 0:  # not even the gradient leads uphill
                gain = 0.0
                break
            taken, length = none, 1.0
            continue
        _take(x, space, taken)
        taken, objective = taken + 1, new_objective
        # Where the value curves upwards the memory has nothing to say, so lengthen the steps.
        length = min(4 * length, 1e6) if end_slope > 0.9 * slope else 1.0
        if iteration % WINDOW == 0:
            gain, before = objective - before, objective
            moved = _moved(x, space.checkpoint)
            if gain <= tolerance.gain * abs(objective) and moved <= tolerance.move * box.first_step:
                break
    value = forward(model, x, terms.slack)
    _augment(value, terms)
    return value, iteration, gain


def _follow(model: Any, controls: Floats) -> Any:
    return forward(model, controls, controls[:0])


def _for_model(function: Callable[..., Any], **kernels: Callable[..., Any]) -> Callable[..., Any]:
    """Passed as arguments, the model's kernels would keep `function` out of the cache."""
    names = globals() | kernels | {"__name__": kernels["forward"].__module__}
    return lean_kernel(FunctionType(function.__code__, names))


def ascent_kernel(forward: Callable[..., float], adjoint: Callable[..., None]) -> Ascent:
    return _for_model(_ascend, forward=forward, adjoint=adjoint)


def follow_kernel(forward: Callable[..., float]) -> Callable[[Any, Floats], float]:
    """The forward pass of a model with no constraints, for Python to call."""
    return _for_model(_follow, forward=forward)
