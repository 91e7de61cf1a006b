"""The best feedback rule, by modified policy iteration from a grid of a quarter the size.

    V(x) = max_y [ profit(x, y) + E V(x') / (1 + discount) ]

>>> solution = Work().get(BiomassParams().feedback())
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.biomass import kernels
from core.models.biomass.equilibria import after, overcrowded, supplies
from core.models.biomass.lognormal import Spread, no_spread, spread_over
from core.models.biomass.model import COLLAPSE, Biology, Economy, escapement_for

LARGEST_START = 10.0  # times K
USUAL = 1.5  # times K; most nodes lie below this
SMALLEST_GRID = 50
BENDING = 15  # iterations after which the curves' bends stay fixed, which assures convergence
_EVEN = np.linspace(0, 1, 200)


@dataclass(frozen=True)
class Solution:
    nodes: Floats
    catch: Floats
    tables: Floats  # see `kernels`
    bends: Floats
    converged: bool
    error_bound: float
    iterations: int

    @property
    def value(self) -> Floats:
        value: Floats = self.tables[kernels.VALUE]
        return value


@dataclass(frozen=True, kw_only=True)
class Feedback(Job[Solution]):
    """The best catch at every stock. Today's stock, K and the base price are no part of it."""

    biology: Biology
    economy: Economy
    volatility: float
    grid: int
    tolerance: float = 1e-6
    max_iterations: int = 500

    def coarser(self) -> "Feedback":
        return replace(self, grid=(self.grid + 1) // 2)

    def largest_stock(self) -> float:
        """No run of good years takes a stock that starts below this above it."""
        if self.biology.year_start:
            return self._largest_likely_stock()
        curve, best_shock = self.biology.curve(), 1 + self.volatility
        left = escapement_for(curve, curve.mortality / best_shock, falling=True) * _EVEN**3
        survivors = (1 - curve.mortality) * left
        largest = survivors + best_shock * (after(self.biology, (0.0,), left) - survivors)
        return max(LARGEST_START, 1.05 * float(largest.max()))

    def _largest_likely_stock(self) -> float:
        """A lognormal shock has no bound, but past `overcrowded` every stock is worth nothing."""
        end = overcrowded(self.biology)
        grown = after(self.biology, (0.0,), min(end, LARGEST_START) * _EVEN).max()
        largest = max(LARGEST_START, 1.05 * float(grown))
        return max(largest, min(1.05 * end, largest * math.exp(10 * self.volatility)))

    def nodes(self) -> Floats:
        """Crowded towards 0 and around the tipping point, where value is steepest."""
        curve, top = self.biology.curve(), self.largest_stock()
        fine = [USUAL * _EVEN**2, USUAL * (top / USUAL) ** _EVEN]
        tipping = escapement_for(curve, curve.mortality, falling=False) if curve.peak_at else 0.0
        # Value jumps where a stock counts as collapsed, so there is a node on either side.
        fixed = [COLLAPSE * (1 - 1e-9), COLLAPSE]
        if self.economy.penalty and 0 < self.economy.floor < top:  # and where it is penalised
            fixed += [self.economy.floor * (1 - 1e-9), self.economy.floor]
        if tipping > COLLAPSE:
            fixed.append(tipping)
            fine.append(tipping * (1 + 1e-3 * np.sinh(14 * _EVEN - 7)))
        x = np.unique(np.concatenate(fine))
        shares = [
            (4, np.sqrt(np.minimum(x, USUAL))),
            (1, np.log1p(np.log(np.maximum(x / USUAL, 1)))),
        ]
        if tipping > COLLAPSE:
            shares.append((2, np.arcsinh(1e3 * (x / tipping - 1)).clip(-4, 7)))
        way = sum(weight * (part - part[0]) / np.ptp(part) for weight, part in shares)
        nodes = np.interp(np.linspace(0, np.max(way), self.grid - len(fixed)), way, x)
        return np.unique(np.append(nodes, fixed))

    def run(self, work: Work) -> Solution:
        nodes, coarse = self.nodes(), self.coarser().coarser()
        if coarse.grid < SMALLEST_GRID:
            return _solve(self, nodes, np.zeros_like(nodes), work)
        start = work.part(0.0, 0.1).get(coarse)
        return _solve(self, nodes, np.interp(nodes, start.nodes, start.value), work.part(0.1, 1.0))

    def decide(self, solution: Solution, stock: float) -> tuple[float, float]:
        """The best catch and the value at any stock."""
        nodes, tables, bends = map(np.array, (solution.nodes, solution.tables, solution.bends))
        return kernels.decide(
            self.biology.curve(), self.economy, nodes, tables, bends, float(stock)
        )


def _shocks(problem: Feedback, nodes: Floats) -> tuple[kernels.Moves, Spread]:
    curve, volatility = problem.biology.curve(), float(problem.volatility)
    size = 0 if curve.year_start else len(nodes)
    moves = kernels.Moves(np.zeros((size, 3), np.int32), np.zeros((size, 8)))
    if curve.year_start:
        return moves, spread_over(nodes, volatility)
    kernels.fill_moves(curve, volatility, nodes, moves)
    return moves, no_spread()


def _choices(problem: Feedback, nodes: Floats) -> kernels.Choices:
    whole = supplies(problem.biology, nodes)
    start = np.append(0, np.cumsum(nodes.searchsorted(whole, "right"))).astype(np.int32)
    choices = kernels.Choices(whole, start, np.empty(start[-1]))
    kernels.fill_profits(problem.economy, nodes, choices)
    return choices


def _solve(problem: Feedback, nodes: Floats, start: Floats, work: Work) -> Solution:
    size, economy = len(nodes), problem.economy
    shocks, choices = _shocks(problem, nodes), _choices(problem, nodes)
    tables, bends = np.zeros((2, 4, size))
    rule = kernels.Rule(np.empty(size), np.empty(size), np.empty(size, np.int32), np.empty(size))
    tables[kernels.VALUE], years, iterations = start, round(3 / economy.discount), 0
    while True:
        work.advance(1 - 0.8**iterations)
        iterations += 1
        rebend = iterations <= BENDING
        change = kernels.improve(economy, nodes, *shocks, choices, tables, bends, rebend, rule)
        bound = change / economy.discount
        if (converged := bound < problem.tolerance) or iterations >= problem.max_iterations:
            return Solution(nodes, rule.catch, tables, bends, converged, bound, iterations)
        kernels.evaluate(economy.discount, nodes, *shocks, tables, bends, rebend, rule, years)
