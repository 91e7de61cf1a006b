"""Recovery plans, and the chances of recovery and collapse under any policy.

Inside its area a plan bans capelin fishing and takes theta times the optimal cod catch. The chances
solve the backward equation dP/dt = L P over 20 years.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.predator_prey import kernels
from core.models.predator_prey.model import COLLAPSED, HORIZON, PREY_COST_POWER, RECOVERED
from core.models.predator_prey.solver import Optimum, Solution
from core.numerics.dissection import Factors

EVENTS = ("recovery", "collapse", "cod_low")
LEAST_EXCESS = 1e-3  # kt a year; a smaller super-harvest is rounding


@dataclass(frozen=True)
class Outcome:
    """A policy and what comes of it. Each table ends in the axes [capelin, cod]."""

    catch: Floats  # [stock, ...]
    area: Floats  # the share of each node's cell in which the plan applies
    loss: Floats  # million NOK less than the optimum
    chances: Floats  # [event, ...], in the order of `EVENTS`


@dataclass(frozen=True, kw_only=True)
class Policy(Job[Outcome]):
    """The optimum, or with a `plan` the optimum as that plan overrides it."""

    optimum: Optimum
    plan: str = ""
    theta: float = 1.0
    plan_threshold: float = 0.0
    plan_stop: float = 0.0

    @classmethod
    def of(cls, params: Any, **changes: Any) -> Self:
        policy = super().of(params, **{"optimum": Optimum.of(params)} | changes)
        return replace(policy, plan_threshold=0.0) if policy.plan == "SH" else policy

    def unplanned(self) -> "Policy":
        return Policy(optimum=self.optimum)

    def coarser(self) -> "Policy":
        return replace(self, optimum=self.optimum.coarser())

    def run(self, work: Work) -> Outcome:
        problem, best = self.optimum, work.part(0.0, 0.3).get(self.optimum)
        rates, nothing = problem.rates(best.catch), np.zeros_like(best.value)
        if not self.plan:
            return Outcome(
                best.catch, nothing, nothing, _chances(problem, rates, work.part(0.3, 1))
            )
        area = self._area(best, work.part(0.3, 0.4))
        forced = np.array([nothing, self.theta * best.catch[1]])
        forced_rates = problem.rates(forced)
        regret = _earnings(problem, best, best.catch, rates)
        regret -= _earnings(problem, best, forced, forced_rates)
        # A cell that the area's edge crosses follows the plan for that share of the time.
        rates += area[..., None] * (forced_rates - rates)
        # The loss is the discounted regret: never negative, and exactly 0 if the plan never acts.
        loss = Factors(rates, problem.discount).solve(area * regret.clip(0))
        catch = best.catch + area * (forced - best.catch)
        return Outcome(catch, area, loss, _chances(problem, rates, work.part(0.5, 1.0)))

    def _area(self, best: Solution, source: Source) -> Floats:
        x, y = self.optimum.stocks()
        area: Floats = _share_positive(x - self.plan_stop) * (x > 0) * (y > 0)
        if self.plan == "SH":
            return area * _share_positive(RECOVERED - x)
        area *= _share_positive(self.plan_threshold - source.get(self.unplanned()).chances[0])
        if self.plan == "TH":
            excess = excess_catch(self.optimum, best) - LEAST_EXCESS
            area *= _share_positive(excess) * (best.catch[1] > 0) * (excess > 0).any()
        return area


def myopic_capelin(problem: Optimum, capelin: Floats) -> Floats:
    margin = problem.prey_price / (problem.prey_cost * PREY_COST_POWER)
    return np.where(capelin > 0, margin ** (1 / (PREY_COST_POWER - 1)), 0.0)


def myopic_catch(problem: Optimum, cod: Floats) -> Floats:
    """The cod catch that earns the most now, with no thought for the stock."""
    unit_cost = problem.predator_cost / np.maximum(cod, 1e-9)
    catch: Floats = (problem.price - unit_cost).clip(0) / (2 * problem.demand_slope)
    return catch


def excess_catch(problem: Optimum, best: Solution) -> Floats:
    """The optimal cod catch less the myopic one. Where positive, this is the super-harvest."""
    excess: Floats = best.catch[1] - myopic_catch(problem, problem.nodes()[1])
    return excess


def _share_positive(field: Floats) -> Floats:
    """Of each node's cell, if `field` is linear across it. Whole cells would converge raggedly."""
    along, across = np.abs(np.gradient(field))
    share: Floats = (0.5 + field / (along + across + 1e-12)).clip(0, 1)
    return share


def _earnings(problem: Optimum, best: Solution, catch: Floats, rates: Floats) -> Floats:
    earnings = np.empty_like(best.value)
    kernels.fill_earnings(problem.system(), np.array(catch), rates, np.array(best.value), earnings)
    return earnings


def _chances(problem: Optimum, rates: Floats, work: Work) -> Floats:
    """By BDF2 with one factorisation. A finer grid takes more steps, so both errors shrink."""
    (x, y), break_even = problem.stocks(), problem.break_even
    start = np.array([*map(_share_positive, [x - RECOVERED, COLLAPSED - x, break_even - y])])
    start[1, 0], start[2, :, 0] = 1.0, 1.0  # an extinct stock is exactly 0, not a cell around it
    steps = round(2 * problem.grid**0.5)
    shift = 1.5 * steps / HORIZON
    factors = Factors(rates, shift)
    # With these factors an implicit Euler step is 2/3 as long, so three of them start BDF2.
    first = factors.solve(shift * start)
    second = factors.solve(shift * first)
    earlier, latest = (first + second) / 2, factors.solve(shift * second)
    for step in range(2, steps):
        work.advance(step / steps)
        earlier, latest = latest, factors.solve(shift / 3 * (4 * latest - earlier))
    latest = latest.clip(0, 1)  # BDF2 can overshoot at a sharp front
    latest[:2] /= np.maximum(latest[0] + latest[1], 1)
    return latest
