"""The forward pass and its adjoint. Age and time share one step, so a cohort moves node to node.

    u[n+1, j+1] = u[n, j] exp(−natural[j] − gear[j] E[n])
    u[n, 0] = most (1 − exp(−Σ fertility u[n] / most))
    value = Σ discount[n] ((intercept − slope h[n]) h[n] − cost E[n])

where h[n] is the yearly rate of catch within step n, by Baranov's equation.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.numerics.baranov import decay
from core.numerics.compiled import lean_kernel, routine
from core.optimal_control.ascent import ascent_kernel


class Ledger(NamedTuple):
    """What a forward pass leaves behind. The first four are [step, cell]."""

    fishing: Floats
    survival: Floats
    caught: Floats
    yields: Floats
    density: Floats  # [step + 1, node]
    catch: Floats
    shadow: Floats  # [2, node]: the worth of one more fish, in this step and the next

    @classmethod
    def of_size(cls, steps: int, cells: int) -> "Ledger":
        density, shadow = np.zeros((steps + 1, cells + 1)), np.zeros((2, cells + 1))
        return cls._make([*np.zeros((4, steps, cells)), density, np.zeros(steps), shadow])


class Fishery(NamedTuple):
    start: Floats  # by node
    fertility: Floats  # by node, times its weight in the integral; none at age 0
    natural: Floats  # [step, cell]
    gear: Floats  # by cell
    weight: Floats  # by cell
    most_recruits: float
    discount: Floats  # times the step
    intercept: float
    slope: float
    cost: float
    ledger: Ledger


@routine
def forward(model: Fishery, effort: Floats, slack: Floats) -> float:
    fishing, survival, caught, yields, u, catch, _ = model.ledger
    steps, cells = fishing.shape
    for n in range(steps):
        rate = effort[n]
        for j in range(cells):
            fishing[n, j] = model.gear[j] * rate
    decay(model.natural, fishing, survival, caught, yields)
    value = eggs = 0.0
    for j in range(cells + 1):
        u[0, j] = model.start[j]
        eggs += model.fertility[j] * u[0, j]
    for n in range(steps + 1):
        u[n, 0] = recruits = -model.most_recruits * math.expm1(-eggs / model.most_recruits)
        if n < steps:
            # Age 0 is kept out of the loop, which then need not wait for the exponential.
            eggs = 0.0
            for j in range(1, cells):
                u[n + 1, j + 1] = older = u[n, j] * survival[n, j]
                eggs += model.fertility[j + 1] * older
            u[n + 1, 1] = older = recruits * survival[n, 0]
            eggs += model.fertility[1] * older
    for n in range(steps):
        h = 0.0
        for j in range(cells):
            h += model.weight[j] * caught[n, j] * u[n, j]
        catch[n], price = h, model.intercept - model.slope * h
        value += model.discount[n] * (price * h - model.cost * effort[n])
    return value


@routine
def adjoint(model: Fishery, effort: Floats, prices: Floats, gradient: Floats) -> None:
    _, survival, caught, yields, u, catch, shadow = model.ledger
    steps, cells = survival.shape
    for j in range(cells + 1):
        shadow[steps % 2, j] = 0.0
    for n in range(steps - 1, -1, -1):
        now, then = np.uint32(n % 2), np.uint32((n + 1) % 2)
        margin = model.discount[n] * (model.intercept - 2 * model.slope * catch[n])
        # Recruits come from the eggs of the same moment.
        recruit = margin * model.weight[0] * caught[n, 0] + shadow[then, 1] * survival[n, 0]
        egg = recruit * (1 - u[n, 0] / model.most_recruits)
        slope = -model.discount[n] * model.cost
        for j in range(cells):
            landed, spared = margin * model.weight[j], shadow[then, j + 1] * survival[n, j]
            slope += model.gear[j] * u[n, j] * (landed * yields[n, j] - spared)
            shadow[now, j] = landed * caught[n, j] + spared + egg * model.fertility[j]
        shadow[now, cells] = egg * model.fertility[cells]
        gradient[n] = slope


ascend = ascent_kernel(forward, adjoint)


@lean_kernel
def follow(model: Fishery, paths: Floats, values: Floats, catches: Floats) -> None:
    """Fills each path's value, and `catches` [path, step]. The ledger is the last path's."""
    for path in range(len(paths)):
        values[path] = forward(model, paths[path], values[:0])
        for n in range(paths.shape[1]):
            catches[path, n] = model.ledger.catch[n]
