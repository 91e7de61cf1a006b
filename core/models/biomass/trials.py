"""A policy followed through many noisy futures."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.biomass.curves import place
from core.models.biomass.model import (
    COLLAPSE,
    RISK_YEARS,
    Biology,
    Curve,
    Economy,
    catch_of,
    cost_scale,
    next_stock,
    profit,
)
from core.models.biomass.solver import Feedback
from core.numerics.accuracy import chance_error, sampling_error
from core.numerics.compiled import kernel

BAND = (10, 50, 90)  # percentiles
TAIL = 48  # years: a whole number of any cycle
CLIFF = 0.1  # between neighbouring nodes' fractions, beyond which the rule jumps
Policy = tuple[float, ...] | Feedback  # a cycle of fractions, or the best feedback rule


@kernel
def _simulate(
    curve: Curve,
    economy: Economy,
    nodes: Floats,
    fractions: Floats,
    shocks: Floats,
    stock: Floats,
    catch: Floats,
    earned: Floats,
) -> None:
    """`fractions` is a cycle or, if there are `nodes`, a rule. Tables are [year, run]."""
    for year in range(len(shocks)):
        for run in range(shocks.shape[1]):
            now = stock[year, run]
            if len(nodes):
                cell, weight = place(nodes, now)
                # Halfway across a cliff is worse than either side.
                if abs(fractions[cell + 1] - fractions[cell]) > CLIFF:
                    weight = 1.0 if weight > 0.5 else 0.0
                share = fractions[cell] + weight * (fractions[cell + 1] - fractions[cell])
            else:
                share = fractions[year % len(fractions)]
            catch[year, run] = taken = catch_of(curve, now, share)
            if len(earned):
                earned[year, run] = profit(economy, cost_scale(economy, now), now, taken)
            left = next_stock(curve, now, now - taken, shocks[year, run])
            stock[year + 1, run] = left if left > 1e-12 else 0.0


@dataclass(frozen=True)
class Score:
    """`stock` and `catch` are indexed [percentile of `BAND`, year]. Errors are from sampling."""

    risk: float
    risk_error: float
    value: float
    value_error: float
    stock: Floats
    catch: Floats


@dataclass(frozen=True, kw_only=True)
class Trial(Job[Score]):
    """One seed gives every policy the same shocks. The risk alone is three times quicker."""

    biology: Biology
    economy: Economy
    volatility: float
    stock: float
    policy: Policy
    seed: int
    runs: int
    risk_only: bool = False

    def run(self, work: Work) -> Score:
        factor, runs = 1 / (1 + self.economy.discount), self.runs if self.volatility else 1
        years = RISK_YEARS
        if not self.risk_only:
            years = min(max(years, math.ceil(7 / self.economy.discount)), 400 if runs > 1 else 999)
        stock, catch = np.empty((years + 1, runs)), np.empty((years, runs))
        earned, stock[0] = np.empty((0 if self.risk_only else years, runs)), self.stock
        _simulate(
            self.biology.curve(), self.economy, *self._rule(work), self._shocks(years, runs),
            stock, catch, earned,
        )  # fmt: skip
        collapsed = float((stock[1 : RISK_YEARS + 1] < COLLAPSE).any(axis=0).mean())
        risk = (collapsed, chance_error(collapsed, runs))
        if self.risk_only:
            return Score(*risk, 0.0, 0.0, np.empty(0), np.empty(0))
        # The last years' average stands for all later ones; its drift counts as error.
        earlier, last = earned[-2 * TAIL :].reshape(2, TAIL, runs).mean(axis=1) / (1 - factor)
        worth = factor ** np.arange(years) @ earned + factor**years * last
        error = sampling_error(worth) + factor**years * abs(float((last - earlier).mean()))
        bands = [np.percentile(part[:RISK_YEARS, :1000], BAND, axis=1) for part in (stock, catch)]
        return Score(*risk, float(worth.mean()), error, *bands)

    def _shocks(self, years: int, runs: int) -> Floats:
        random = np.random.default_rng(self.seed)
        if self.biology.year_start:
            return np.exp(self.volatility * random.standard_normal((years, runs)))
        return 1 + self.volatility * random.uniform(-1, 1, (years, runs))

    def _rule(self, work: Work) -> tuple[Floats, Floats]:
        if isinstance(self.policy, tuple):
            return np.empty(0), np.array(self.policy, dtype=float)
        solution = work.get(self.policy)
        return np.array(solution.nodes), solution.catch / np.maximum(solution.nodes, 1e-300)
