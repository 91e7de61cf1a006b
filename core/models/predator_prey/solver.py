"""The Hamilton-Jacobi-Bellman equation, by policy iteration from a grid of half the size.

    discount V = max_u [ profit(u) + L(u) V ],   with L the chain's generator

>>> solution = Work().get(Optimum.of(PredatorPreyParams()))
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.predator_prey import kernels, model
from core.models.predator_prey.model import BOXES, Ecosystem
from core.numerics.dissection import Factors
from core.numerics.grids import Table2D

SMALLEST_GRID = 20


@dataclass(frozen=True)
class Solution:
    """`value` (million NOK) is indexed [capelin, cod]; `catch` (kt a year) by species first."""

    value: Floats
    catch: Floats
    converged: bool
    error_bound: float  # million NOK between `value` and the exact solution on this grid
    iterations: int


@dataclass(frozen=True, kw_only=True)
class Optimum(Job[Solution]):
    """The optimal policy at all stocks. Neither today's stocks nor a plan is part of it."""

    discount: float
    price: float
    prey_price: float
    prey_volatility: float
    predator_volatility: float
    predation: float
    box: str
    grid: int
    food_benefit: float = model.FOOD_BENEFIT
    prey_cost: float = model.PREY_COST
    demand_slope: float = model.DEMAND_SLOPE
    predator_cost: float = model.PREDATOR_COST
    tolerance: float = 0.1
    max_iterations: int = 200

    @classmethod
    def of(cls, params: Any, **changes: Any) -> Self:
        unset = [
            n for n in ("prey_volatility", "predator_volatility") if getattr(params, n) is None
        ]
        return super().of(params, **dict.fromkeys(unset, params.volatility) | changes)

    @property
    def is_noisy(self) -> bool:
        return bool(self.prey_volatility or self.predator_volatility)

    @property
    def break_even(self) -> float:
        """The cod stock below which no catch pays."""
        return self.predator_cost / self.price

    def nodes(self) -> tuple[Floats, Floats]:
        """The wide box has as many nodes as the paper's, shared out differently."""
        across = {"paper": 1.0, "wide": 1.5}[self.box]
        prey, predator = BOXES[self.box]
        return (
            np.linspace(0, prey, round(self.grid * across)),
            np.linspace(0, predator, round(self.grid / across)),
        )

    def stocks(self) -> Floats:
        """[species, capelin, cod], at each node."""
        return np.array(np.meshgrid(*self.nodes(), indexing="ij"))

    def table(self, values: Floats) -> Table2D:
        return Table2D(*self.nodes(), values)

    def coarser(self) -> "Optimum":
        return replace(self, grid=(self.grid + 1) // 2)

    def system(self) -> Ecosystem:
        settings = [float(getattr(self, name)) for name in Ecosystem._fields[:-2]]
        return Ecosystem._make([*settings, *BOXES[self.box]])

    def rates(self, catch: Floats) -> Floats:
        rates = np.empty((*catch.shape[1:], 4))
        kernels.fill_rates(self.system(), np.array(catch), rates)
        return rates

    def run(self, work: Work) -> Solution:
        x, y = self.nodes()
        if (coarse := self.coarser()).grid < SMALLEST_GRID:
            return solve(self, np.zeros((len(x), len(y))), work)
        start = coarse.table(work.part(0.0, 0.2).get(coarse).value).on(x, y)
        return solve(self, start, work.part(0.2, 1.0))


def solve(problem: Optimum, start: Floats, work: Work) -> Solution:
    """Newton's method on the equation's residual, which is policy iteration.

    Near the solution the chain barely changes, so its factors serve for as long as each step
    cuts the residual well. A step that makes it worse is taken back.
    """
    system, value = problem.system(), np.array(start)
    catch, hamiltonian = np.empty((2, *value.shape)), np.empty_like(value)
    factors, is_fresh, before, last_bound, iterations = None, True, value, math.inf, 0
    while True:
        work.advance(1 - 0.8**iterations)
        iterations += 1
        kernels.improve(system, value, catch, hamiltonian)
        residual = hamiltonian - problem.discount * value
        bound = float(np.abs(residual).max()) / problem.discount
        if bound < problem.tolerance or iterations >= problem.max_iterations:
            return Solution(value, catch, bound < problem.tolerance, bound, iterations)
        if bound > last_bound and not is_fresh:
            factors, is_fresh, value = None, True, before
            continue
        if is_fresh := factors is None or bound > last_bound / 2:
            factors = Factors(problem.rates(catch), problem.discount)
        assert factors is not None
        before, last_bound, value = value, bound, value + factors.solve(residual)
