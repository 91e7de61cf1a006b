"""Simulated paths of the two stocks under a tabulated policy."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.predator_prey import model
from core.models.predator_prey.model import COLLAPSED, HORIZON, RECOVERED, Ecosystem
from core.models.predator_prey.plans import Policy
from core.numerics.compiled import kernel
from core.numerics.grids import blend

STEPS = 100  # a year
RECORDS = 4  # a year


@kernel
def _simulate(
    system: Ecosystem,
    catch: Floats,
    discount: float,
    random: np.random.Generator,
    stock: Floats,
    worth: Floats,
) -> None:
    """Fill `stock` [record, run, species] from its first record, and `worth` [run]."""
    last_x, last_y, dt = catch.shape[1] - 1, catch.shape[2] - 1, 1 / STEPS
    prey, predator, root = catch[0], catch[1], math.sqrt(dt)
    for record in range(1, len(stock)):
        for run in range(stock.shape[1]):
            stock[record, run, 0] = stock[record - 1, run, 0]
            stock[record, run, 1] = stock[record - 1, run, 1]
        for step in range(STEPS // RECORDS):
            weight = dt * math.exp(-discount * ((record - 1) / RECORDS + (step + 0.5) * dt))
            for run in range(stock.shape[1]):
                x, y = stock[record, run, 0], stock[record, run, 1]
                across, up = x * last_x / system.prey_wall, y * last_y / system.predator_wall
                i, j = min(int(across), last_x - 1), min(int(up), last_y - 1)
                capelin = blend(prey, i, across - i, j, up - j)
                cod = blend(predator, i, across - i, j, up - j)
                if len(worth):
                    profit = model.prey_profit(system, capelin)
                    worth[run] += weight * (profit + model.predator_profit(system, y, cod))
                dx = (model.prey_growth(system, x, y) - capelin) * dt
                dy = (model.predator_growth(system, x, y) - cod) * dt
                dx += system.prey_volatility * x * root * random.standard_normal()
                dy += system.predator_volatility * y * root * random.standard_normal()
                # Cod's crowding is stiff, so it is taken by the trapezoid rule.
                x, y = x + dx, y + dy / (1 + 2 * model.PREDATOR_CROWDING * y**3 * dt)
                stock[record, run, 0] = max(0.0, min(x, 2 * system.prey_wall - x))
                stock[record, run, 1] = max(0.0, min(y, 2 * system.predator_wall - y))


def simulate(
    system: Ecosystem,
    catch: Floats,
    starts: object,
    years: int,
    seed: int = 0,
    discount: float | None = None,
) -> tuple[Floats, Floats]:
    """A run from each of `starts`: stocks [run, record, species], and with a `discount` its value.

    The box's walls reflect, as they do in the chain. One seed gives every policy the same shocks.
    """
    points = np.reshape(np.array(starts, dtype=float), (-1, 2))
    stock = np.empty((years * RECORDS + 1, len(points), 2))
    stock[0] = points
    worth = np.zeros(0 if discount is None else len(points))
    _simulate(system, np.array(catch), discount or 0.0, np.random.default_rng(seed), stock, worth)
    return stock.transpose(1, 0, 2), worth


def noise_free(system: Ecosystem, catch: Floats, starts: object, years: int = HORIZON) -> Floats:
    without_noise = system._replace(prey_volatility=0.0, predator_volatility=0.0)
    return simulate(without_noise, catch, starts, years)[0]


@dataclass(frozen=True)
class Sample:
    stock: Floats  # [run, record, species]
    events: Floats  # [event, run]: 1 where it happened


@dataclass(frozen=True)
class Futures(Job[Sample]):
    policy: Policy
    stock: tuple[float, float]
    seed: int
    runs: int = 400

    def run(self, work: Work) -> Sample:
        problem, catch = self.policy.optimum, work.get(self.policy).catch
        runs = self.runs if problem.is_noisy else 1
        stock = simulate(problem.system(), catch, [self.stock] * runs, HORIZON, self.seed)[0]
        x, y = stock[:, -1].T
        events = [x >= RECOVERED, x < COLLAPSED, y < problem.break_even]
        return Sample(stock, np.array(events, dtype=float))
