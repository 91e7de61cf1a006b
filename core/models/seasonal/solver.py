"""The periodic Bellman equation, by modified policy iteration from a grid of half the size.

    V1(x, y) = beta^theta       max_h [ profit1 + E V2(x', y') ]
    V2(x, y) = beta^(1 - theta) max_h [ profit2 +   V1(x', y') ]

>>> solution = Work().get(Optimum.of(SeasonalParams(discount=0.04)))
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.seasonal import kernels
from core.models.seasonal.model import (
    CAP,
    PRICE_CEILINGS,
    PRICE_FLOOR,
    Fishery,
    Market,
    shock_quadrature,
)
from core.models.seasonal.search import bound_slopes, make_recruits, next_value
from core.numerics.grids import make_axis, resample

SMALLEST_GRID = 20
SWEEPS = 40


@dataclass(frozen=True)
class Solution:
    """`value` (million NOK) and `catch` (kt) are indexed [season, mature, immature]."""

    nodes: Floats
    value: Floats
    catch: Floats
    converged: bool
    error_bound: float  # million NOK between V1 and the exact solution on this grid
    iterations: int


@dataclass(frozen=True, kw_only=True)
class Optimum(Job[Solution]):
    """The optimal policy at every stock. Today's stock is no part of it."""

    discount: float
    price: float
    selectivity: float
    theta: float
    volatility: float
    closed: str
    maturing_share: float
    price_decay: float
    cost_first: float
    cost_second: float
    grid: int
    spacing: str
    catch_step: float = 1.0
    tolerance: float = 1.0
    max_iterations: int = 400

    def nodes(self) -> Floats:
        even = np.linspace(0.0, 1.0, self.grid)
        # The usual cycle lies in the lowest sixth of each axis, where value bends most.
        return CAP * (even**2 if self.spacing == "graded" else even)

    def coarser(self) -> "Optimum":
        return replace(self, grid=(self.grid + 1) // 2)

    def _market(self, season: int, cost: float, is_open: bool) -> Market:
        # Price responds to landings per month, so a longer season absorbs more fish.
        length, usual_length = (self.theta, 1 / 3) if season == 0 else (1 - self.theta, 2 / 3)
        decay = self.price_decay * usual_length / length
        floor = self.price * PRICE_FLOOR
        premium = self.price * (PRICE_CEILINGS[season] - PRICE_FLOOR)
        catches = self.catch_step * np.arange(math.ceil(2 * CAP / self.catch_step) + 1)
        fade = np.exp(-decay * catches)
        return Market(
            floor=float(floor),
            premium=float(premium),
            decay=float(decay),
            cost=float(cost),
            discount_factor=(1 + self.discount) ** -length,
            is_open=is_open,
            step=float(self.catch_step),
            revenue=(floor + premium * fade) * catches,
            # Marginal revenue falls below the floor price, then rises back towards it.
            steepest=floor + premium * fade * np.maximum(1 - decay * catches, 0.0),
        )

    def fishery(self) -> Fishery:
        first = self._market(0, self.cost_first, is_open=self.closed != "first")
        second = self._market(1, self.cost_second, is_open=self.closed != "second")
        shocks, weights = shock_quadrature(self.volatility)
        return Fishery(
            first, second, float(self.selectivity), float(self.maturing_share), shocks, weights
        )

    def run(self, work: Work) -> Solution:
        if self.coarser().grid < SMALLEST_GRID:
            return solve(self, None, work)
        return solve(self, work.part(0.0, 0.3).get(self.coarser()), work.part(0.3, 1.0))


def solve(problem: Optimum, start: Solution | None, work: Work) -> Solution:
    """Iterate from `start`, on any grid, until a global search proves it within tolerance."""
    fishery, nodes = problem.fishery(), problem.nodes()
    axis, recruits = make_axis(nodes), make_recruits(fishery)
    value, catch = np.zeros((2, 2, problem.grid, problem.grid))
    if start is not None:
        for season in (0, 1):
            value[season] = resample(start.value[season], start.nodes, nodes)
            catch[season] = resample(start.catch[season], start.nodes, nodes)
    moves = [kernels.make_moves(problem.grid, w) for w in (fishery.shock_weights, np.ones(1))]
    later = [next_value(value[1]), next_value(value[0])]

    def improve(season: int, everywhere: bool) -> float:
        if everywhere:
            bound_slopes(later[season], axis, (1.0, fishery.selectivity)[season])
        return kernels.improve(
            fishery, season == 0, axis, recruits, later[season], everywhere,
            value[season], catch[season], moves[season],
        )  # fmt: skip

    def bellman_step(everywhere: bool) -> float:
        improve(1, everywhere)
        return improve(0, everywhere) / problem.discount  # the change times beta / (1 - beta)

    first_bound, done, iterations = math.inf, 0.0, 0
    while True:
        work.advance(done)
        iterations += 1
        last_chance = iterations >= problem.max_iterations
        bound = bellman_step(everywhere=False)
        if bound < problem.tolerance or last_chance:
            bound = bellman_step(everywhere=True)
            if bound < problem.tolerance or last_chance:
                return Solution(nodes, value, catch, bound < problem.tolerance, bound, iterations)
        _evaluate_policy(fishery, moves, value)
        # The bound falls about geometrically, so its logarithm measures the progress.
        first_bound = bound if iterations == 1 else max(first_bound, bound)
        whole = math.log(first_bound / problem.tolerance) + 1
        done = max(done, math.log(first_bound / bound) / whole)


def _evaluate_policy(fishery: Fishery, moves: list[kernels.Moves], value: Floats) -> None:
    def sweep(years: int) -> None:
        for _ in range(years):
            kernels.evaluate(moves[1], fishery.second.discount_factor, value[0], value[1])
            kernels.evaluate(moves[0], fishery.first.discount_factor, value[1], value[0])

    def next_change() -> Floats:
        before = value[0].copy()
        sweep(1)
        change: Floats = value[0] - before
        return change

    sweep(SWEEPS - 10)
    earlier, latest = next_change(), next_change()
    # By now the changes shrink by a steady ratio, so the rest of their series can be summed.
    if size := np.abs(earlier).sum():
        beta = fishery.first.discount_factor * fishery.second.discount_factor
        ratio = min(np.abs(latest).sum() / size, beta)
        value[0] += latest * (ratio / (1 - ratio))
    sweep(8)
