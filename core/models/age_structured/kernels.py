"""The forward pass and its adjoint, for any number of ages. Tables are [year, age].

    z = m + s f[t]        x[t+1, i+1] = x[t, i] exp(−z)        S[t] = Σ spawning x
    x[t+1, 0] = recruits[t] + fertility[t] S[t − delay] exp(−crowding S[t − delay])
    value = Σ discount[t] (Σ worth x (s f / z)(1 − exp(−z)) − cost f[t])

The first constraint is the floor on the last year's S. Under a limit on yearly change the controls
are log f[0] and the logs of f[t] / f[t−1], and the cap on each f is a constraint too.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.numerics.baranov import decay
from core.numerics.compiled import lean_kernel, routine
from core.optimal_control.ascent import ascent_kernel

MOST_FISHING = 10.0


class Workspace(NamedTuple):
    """What a forward pass leaves behind."""

    fishing: Floats
    numbers: Floats
    survival: Floats
    caught: Floats
    yields: Floats
    f: Floats
    spawners: Floats
    born: Floats  # the worth of one more of next year's recruits
    shadow: Floats  # [2, age]: the worth of one more fish, this year and next

    @classmethod
    def of_size(cls, years: int, ages: int) -> "Workspace":
        shadow = np.zeros((2, ages + 1))
        return cls._make([*np.zeros((5, years, ages)), *np.zeros((3, years)), shadow])


class Fishery(NamedTuple):
    start: Floats
    mortality: Floats
    selectivity: Floats
    weight: Floats
    spawning: Floats
    worth: Floats
    recruits: Floats
    fertility: Floats  # zero in the first `delay` years
    crowding: float
    delay: int
    plus_group: bool
    discount: Floats
    cost: float
    floor: float
    floor_unit: float  # of its slack
    in_ratios: bool
    workspace: Workspace


@routine
def _read_controls(model: Fishery, controls: Floats, slack: Floats) -> None:
    f, level = model.workspace.f, -math.log(MOST_FISHING)
    for t in range(len(f)):
        f[t] = controls[t]
        if model.in_ratios:
            level += controls[t]
            slack[1 + t] = -level
            f[t] = MOST_FISHING * math.exp(min(level, 0.5))


@routine
def forward(model: Fishery, controls: Floats, slack: Floats) -> float:
    fishing, x, survival, caught, yields, f, spawners, _, _ = model.workspace
    years, ages = x.shape
    _read_controls(model, controls, slack)
    for t in range(years):
        for i in range(ages):
            fishing[t, i] = model.selectivity[t, i] * f[t]
    decay(model.mortality, fishing, survival, caught, yields)
    for i in range(ages):
        x[0, i] = model.start[i]
    value = 0.0
    for t in range(years):
        revenue = stock = 0.0
        for i in range(ages):
            revenue += model.worth[t, i] * caught[t, i] * x[t, i]
            stock += model.spawning[t, i] * x[t, i]
        spawners[t] = stock
        value += model.discount[t] * (revenue - model.cost * f[t])
        if t + 1 < years:
            x[t + 1, 0] = model.recruits[t]
            if model.fertility[t]:
                parents = spawners[t - model.delay]
                x[t + 1, 0] += model.fertility[t] * parents * math.exp(-model.crowding * parents)
            for i in range(ages - 1):
                x[t + 1, i + 1] = x[t, i] * survival[t, i]
            if model.plus_group:
                x[t + 1, ages - 1] += x[t, ages - 1] * survival[t, ages - 1]
    slack[0] = (spawners[years - 1] - model.floor) / model.floor_unit
    return value


@routine
def adjoint(model: Fishery, controls: Floats, prices: Floats, gradient: Floats) -> None:
    _, x, survival, caught, yields, f, spawners, born, shadow = model.workspace
    years, ages = x.shape
    for i in range(ages + 1):
        shadow[years % 2, i] = 0.0
    for t in range(years - 1, -1, -1):
        now, then = np.uint32(t % 2), np.uint32((t + 1) % 2)
        shadow[then, ages] = shadow[then, ages - 1] if model.plus_group else 0.0
        spawner = prices[0] / model.floor_unit if t == years - 1 else 0.0
        born[t], due = shadow[then, 0], t + model.delay
        if due < years and model.fertility[due]:
            crowd = model.crowding * spawners[t]
            spawner += born[due] * model.fertility[due] * (1 - crowd) * math.exp(-crowd)
        slope = -model.discount[t] * model.cost
        for i in range(ages):
            landed = model.discount[t] * model.worth[t, i]
            spared = shadow[then, i + 1] * survival[t, i]
            slope += model.selectivity[t, i] * x[t, i] * (landed * yields[t, i] - spared)
            shadow[now, i] = landed * caught[t, i] + spared + spawner * model.spawning[t, i]
        gradient[t] = slope
    if model.in_ratios:
        later = 0.0
        for t in range(years - 1, -1, -1):
            clipped = f[t] >= MOST_FISHING * math.exp(0.5)
            later += (0.0 if clipped else gradient[t] * f[t]) - prices[1 + t]
            gradient[t] = later


ascend = ascent_kernel(forward, adjoint)


SERIES = ("f", "catch", "profit", "spawners", "biomass", "recruits")


@lean_kernel
def follow(model: Fishery, paths: Floats, series: Floats, slack: Floats) -> None:
    """Fills `series` [path, SERIES, year], and leaves the last path in the workspace."""
    _, x, _, caught, _, f, spawners, _, _ = model.workspace
    for path in range(len(paths)):
        forward(model, paths[path], slack)
        for t in range(len(f)):
            catch = revenue = biomass = 0.0
            for i in range(x.shape[1]):
                catch += model.weight[t, i] * caught[t, i] * x[t, i]
                revenue += model.worth[t, i] * caught[t, i] * x[t, i]
                biomass += model.weight[t, i] * x[t, i]
            profit = revenue - model.cost * f[t]
            row = (f[t], catch / 1000, profit, spawners[t], biomass / 1000, x[t, 0])
            for place in range(len(row)):
                series[path, place, t] = row[place]
