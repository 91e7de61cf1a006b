"""The biomass model under a harvest rule, and its reference points."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from core.arrays import Floats
from core.closed_loop import kernels
from core.closed_loop.kernel_rules import plain_rule
from core.closed_loop.kernels import CATCH, PROFIT, RATE, STOCK, KernelRule, ObservationErrors
from core.closed_loop.loop import stream
from core.closed_loop.world import (
    BLOCK,
    Points,
    Reference,
    ShareReference,
    World,
    WorldOptimum,
    blocks,
    usual_btrigger,
)
from core.jobs import Work
from core.models.biomass.equilibria import after, largest_yield
from core.models.biomass.model import (
    BH,
    BH_ALLEE,
    COLLAPSE,
    LOGISTIC,
    RICKER,
    Biology,
    Curve,
    Economy,
    msy_stock,
)
from core.models.biomass.solver import Feedback
from core.models.biomass.trials import CLIFF
from core.numerics.compiled import lean_kernel, routine
from core.numerics.grids import make_axis
from core.numerics.vector_math import exp, log

NATURE = 3  # its stream of draws
LEFT, LONGEST = 0.001, 700  # the weight and the years at which the simulation stops
LATE = 24  # years whose mean profit goes on for ever; a whole number of most cycles
SPLIT = 4  # parts of each of the solver's cells, in the optimum's table of rates
POOR = 0.7  # of the surplus recruitment at its peak
BLIM = 0.2  # of the unfished stock
SHAPES = {
    "fox": 0.0,
    "schaefer": 1.0,
    "late-peak": 2.0,
}  # the thetas of a year-start stock's worlds
CAPACITY, START, HEIGHT, PER_STOCK, TRAITS = range(5)  # of a run's stock


@routine
def _profits(e: Economy, per_unit: Floats, stock: Floats, catch: Floats, profit: Floats) -> None:
    """`model.profit`, for a block. Short loops let the processor overlap their series."""
    power = 1 / e.effort_elasticity
    for run in range(len(profit)):
        profit[run] = e.stock_elasticity * log(e.selectivity * per_unit[run] * stock[run])
    for run in range(len(profit)):
        profit[run] = power * (log(10 * per_unit[run] * catch[run]) - profit[run])
    for run in range(len(profit)):
        earned = e.price * per_unit[run] * catch[run] - 0.1 * e.cost_share * exp(profit[run])
        profit[run] = earned if catch[run] > 0 else 0.0


@routine
def _recruits(curve: Curve, traits: Floats, left: Floats, new: Floats) -> None:
    """`model.recruits`, for a block."""
    height, per_stock = traits[HEIGHT], traits[PER_STOCK]
    for run in range(len(new)):
        new[run] = left[run] * per_stock[run]
    if curve.theta != 1:
        for run in range(len(new)):
            new[run] = exp(curve.theta * log(new[run]))
    if curve.form == BH or curve.form == BH_ALLEE:
        for run in range(len(new)):
            few = left[run] * per_stock[run] if curve.form == BH_ALLEE else 1.0
            new[run] = height[run] * few / (1 + few * new[run])
    elif curve.form == LOGISTIC:
        for run in range(len(new)):
            new[run] = max(0.0, curve.mortality + height[run] * (1 - new[run]))
    else:
        for run in range(len(new)):
            few = 1.0 if curve.form == RICKER else left[run] * per_stock[run]
            new[run] = height[run] * few * exp(-new[run])


@routine
def _supplies(theta: float, r: Floats, per_unit: Floats, stock: Floats, supply: Floats) -> None:
    """`model.supply` with `year_start`, for a block, in the user's units."""
    for run in range(len(supply)):  # first the surplus, over r and the stock
        share = stock[run] * per_unit[run]
        supply[run] = 1 - share if theta == 1 else -log(share)
    if theta != 1 and theta > 1e-7:  # any nearer to Fox's, rounding would be the larger error
        for run in range(len(supply)):
            supply[run] = (1 - exp(-theta * supply[run])) / theta
    for run in range(len(supply)):
        growth = r[run] * supply[run] if stock[run] * per_unit[run] >= COLLAPSE else 0.0
        supply[run] = stock[run] * max(1 + growth, 0.0)


@lean_kernel
def _simulate(
    curve: Curve, economy: Economy, traits: Floats, max_rate: float,
    rule: KernelRule, observation: ObservationErrors, shocks: Floats, history: Floats,
) -> None:  # fmt: skip
    """Stocks and catches are in the user's units, and profit in the solvers'."""
    capacity, per_unit, left = traits[CAPACITY], history[STOCK, 0], history[PROFIT, 0]  # spare rows
    for run in range(len(left)):
        per_unit[run], history[STOCK, 1, run] = 1 / capacity[run], traits[START, run]
    for year in range(1, len(shocks) + 1):
        if kernels.advise(rule, observation, history, year):
            advice, estimate = history[kernels.ADVICE, year], history[kernels.ESTIMATE, year]
            for run in range(len(advice)):
                advice[run] *= estimate[run]
        kernels.allow(rule, observation, history, year)
        stock, catch, rate = history[STOCK, year], history[CATCH, year], history[RATE, year]
        profit, new, shock = history[PROFIT, year], history[STOCK, year + 1], shocks[year - 1]
        if curve.year_start:
            _supplies(curve.theta, traits[HEIGHT], per_unit, stock, new)
            for run in range(len(stock)):
                catch[run] = min(catch[run], new[run])
        for run in range(len(stock)):
            catch[run] = min(catch[run], max_rate * stock[run])
            rate[run] = catch[run] / max(stock[run], 1e-300)
        _profits(economy, per_unit, stock, catch, profit)
        if curve.year_start:
            for run in range(len(stock)):
                swing = shock[run] if stock[run] * per_unit[run] >= COLLAPSE else 1.0
                then = swing * (new[run] - catch[run])
                new[run] = then if then * per_unit[run] > 1e-100 else 0.0
            continue
        for run in range(len(stock)):
            left[run] = (stock[run] - catch[run]) * per_unit[run]
        _recruits(curve, traits, left, new)
        for run in range(len(stock)):
            born = shock[run] * new[run] if stock[run] * per_unit[run] >= COLLAPSE else 0.0
            share = left[run] * (1 - curve.mortality + born)
            # Chasing even a trace of fish has a cost, down to where `model.cost_scale` ends it.
            new[run] = capacity[run] * share if share > 1e-100 else 0.0


@lru_cache(64)
def _peaks(biology: Biology, e: Economy) -> list[tuple[float, float, float]]:
    """At the largest lasting catch and the largest lasting profit: that, the stock and the rate."""

    def lasting(left: Floats) -> tuple[Floats, Floats, Floats]:
        stock = np.maximum(after(biology, (0.0,), left), 1e-300)
        catch, can_last = np.maximum(stock - left, 0.0), stock >= left
        if biology.year_start:  # the stock is counted before its growth
            stock = np.maximum(left, 1e-300)
        effort = 10 * catch / (e.selectivity * stock) ** e.stock_elasticity
        profit = e.price * catch - 0.1 * e.cost_share * effort ** (1 / e.effort_elasticity)
        is_possible = can_last & (catch <= e.selectivity * stock) & (stock >= COLLAPSE)
        return np.where(is_possible, [catch, profit], -1.0), stock, catch / stock

    peaks = []
    for which in range(2):
        left = np.linspace(0, 1, 2001) ** 3
        for _ in range(3):  # a cut-off by the gear's reach would defeat a smooth search
            heights, stock, rate = lasting(left)
            top = int(heights[which].argmax())
            found = max(float(heights[which, top]), 0.0), float(stock[top]), float(rate[top])
            left = np.linspace(left[max(top - 1, 0)], left[min(top + 1, len(left) - 1)], 201)
        peaks.append(found if found[0] > 0 else (0.0, 1.0, 0.0))
    if biology.year_start:  # the assessment's own, whatever the gear can reach
        msy, fmsy = largest_yield(biology)
        peaks[0] = msy, msy_stock(biology.theta), fmsy
    return peaks


@dataclass(frozen=True, kw_only=True)
class BiomassWorld:
    problem: Feedback
    others: tuple[tuple[str, Biology], ...]  # the growth forms, by name
    capacity: float
    money: float
    today: float
    horizon: int
    max_rate: float

    @property
    def years(self) -> int:
        needed = math.ceil(-math.log(LEFT) / math.log1p(self.problem.economy.discount))
        return max(self.horizon, min(needed, LONGEST), 2 * LATE)

    @property
    def has_own_points(self) -> bool:
        return False

    @property
    def is_noisy(self) -> bool:
        return self.problem.volatility > 0

    def is_slow(self, runs: int) -> bool:
        return runs * self.years > 500_000

    def reference(self) -> Reference:
        size, problem = self.capacity, self.problem
        (msy, bmsy, fmsy), (mey, bmey, fmey) = _peaks(problem.biology, problem.economy)
        return ShareReference(
            unfished=size,
            msy=msy * size,
            bmsy=bmsy * size,
            fmsy=fmsy,
            blim=BLIM * size,
            btrigger=usual_btrigger(bmsy, BLIM) * size,
            mey=mey * self.money,
            bmey=bmey * size,
            fmey=fmey,
        )

    def fetched(self, work: Work) -> Self | None:
        return self

    def own_points(self, seed: int, runs: int) -> Points | None:
        return None

    def catch_at(self, rates: Floats, stocks: Floats) -> Floats:
        return rates * stocks

    def process_noise(self, seed: int, runs: int) -> list[Floats]:
        return self._shocks(seed, np.full(runs, self.problem.volatility))

    def _shocks(self, seed: int, volatility: Floats) -> list[Floats]:
        """For runs that each have their own `volatility`."""
        shape, shocks = (self.years, BLOCK), []
        for number, block in enumerate(blocks(len(volatility))):
            random, own = stream(seed, NATURE, number), volatility[block]
            if self.problem.biology.year_start:
                shocks.append(np.exp(own * random.standard_normal(shape)[:, : len(own)]))
            else:
                shocks.append(1 + own * random.uniform(-1, 1, shape)[:, : len(own)])
        return shocks

    def simulate(
        self, rule: KernelRule, observation: ObservationErrors, draws: Floats, history: Floats
    ) -> Floats:
        (traits, shocks), economy = self._traits_and_shocks(draws), self.problem.economy
        curve, limit = self.problem.biology.curve(), float(self.max_rate)
        _simulate(curve, economy, traits, limit, rule, observation, shocks, history)
        money = self.money * (traits[CAPACITY] / self.capacity)
        return money * (_weights(economy.discount, self.years) @ history[PROFIT, 1:-1])  # type: ignore[no-any-return]

    def _traits_and_shocks(self, draws: Floats) -> tuple[Floats, Floats]:
        """Each run's traits, and its shocks."""
        curve = self.problem.biology.curve()
        traits = [self.capacity, self.today, curve.height, curve.per_stock]
        return np.outer(traits, np.ones(draws.shape[1])), draws

    def sure(self) -> "BiomassWorld":
        """With the parameters taken as known."""
        return self

    def optimum(self, seed: int, runs: int, work: Work) -> WorldOptimum:
        """The feedback rule."""
        solution = work.get(self.problem)
        nodes, rates = solution.nodes, solution.catch / np.maximum(solution.nodes, 1e-300)
        # Halfway across a cliff is worse than either side, so each becomes a step.
        cliffs = np.flatnonzero(np.abs(np.diff(rates)) > CLIFF)
        middles = (nodes[cliffs] + nodes[cliffs + 1]) / 2
        places = np.repeat(cliffs + 1, 2)
        nodes = np.insert(nodes, places, np.c_[middles * (1 - 1e-12), middles].ravel())
        rates = np.insert(rates, places, np.c_[rates[cliffs], rates[cliffs + 1]].ravel())
        # The catch is nearly straight between nodes, but the rate is not.
        fine = np.unique(np.linspace(nodes[:-1], nodes[1:], SPLIT + 1))
        nodes, rates = fine, np.interp(fine, nodes, nodes * rates) / np.maximum(fine, 1e-300)
        rule = plain_rule(kernels.TABLE, True, make_axis(nodes * self.capacity, 32_768), rates)
        value = self.problem.decide(solution, self.today / self.capacity)[1]
        rough = self.problem.coarser()
        error = abs(value - rough.decide(work.get(rough), self.today / self.capacity)[1])
        error += self.problem.tolerance
        return WorldOptimum(rule, None, solution.converged, self.money * error, self.money * value)

    def reshaped(self, theta: float) -> Self:
        """A year-start stock of the same size and MSY, whose growth peaks elsewhere."""
        r = largest_yield(self.problem.biology)[0] * (1 + theta) / msy_stock(theta)
        return replace(self, problem=replace(self.problem, biology=Biology.of_surplus(r, theta)))

    def alternatives(self) -> dict[str, World]:
        own, others = self.problem.biology, dict(self.others)
        if own.year_start:
            shapes = {name: x for name, x in SHAPES.items() if abs(x - own.theta) > 0.02}
            others = {name: self.reshaped(x).problem.biology for name, x in shapes.items()}
        poor = replace(own, peak=own.mortality + POOR * (own.peak - own.mortality))
        forms = {"assumed": own, **others, "poor": poor}
        return {
            name: replace(self, problem=replace(self.problem, biology=biology))
            for name, biology in forms.items()
        }


@lru_cache(16)
def _weights(discount: float, years: int) -> Floats:
    """Of each year's profit. The last years stand for all later ones too."""
    weights: Floats = (1 + discount) ** -np.arange(years, dtype=float)
    weights[-LATE:] += weights[-1] / discount / LATE
    return weights
