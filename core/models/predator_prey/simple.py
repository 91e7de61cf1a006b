"""Simple policies for both stocks, each valued on the optimum's own Markov chain."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.predator_prey import kernels, plans
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.plans import myopic_capelin, myopic_catch
from core.models.predator_prey.report import BY_NAME
from core.models.predator_prey.solver import Optimum
from core.models.predator_prey.summary import SAFETY
from core.models.simple_rules import (
    CONSTANT,
    MYOPIC,
    OPTIMUM,
    Policy,
    RuleTable,
    best_shares,
    lattice,
    per_cent,
    shares_of_first,
)
from core.numerics.accuracy import grid_error, three_grids
from core.numerics.dissection import Factors

VALUE = replace(BY_NAME["value"], label="Value")
SEARCH_GRID = 30
MOST_MORTALITY = 2.0  # a year


def evaluate(problem: Optimum, catch: Floats) -> Floats:
    """The value at each node of `catch` [stock, capelin, cod]."""
    rates, (nothing, profit) = problem.rates(catch), np.zeros_like(catch)
    kernels.fill_earnings(problem.system(), catch, rates, nothing, profit)
    return Factors(rates, problem.discount).solve(profit)


@dataclass(frozen=True)
class Mortalities:
    rates: Floats  # a year, of capelin and cod


@dataclass(frozen=True)
class BestMortalities(Job[Mortalities]):
    """Found on a small grid, and refined on this one."""

    optimum: Optimum
    stock: tuple[float, float]

    def run(self, work: Work) -> Mortalities:
        def score(problem: Optimum, shares: Floats) -> float:
            work.advance(0.5)
            catch = _mortality(shares)[:, None, None] * problem.stocks()
            return problem.table(evaluate(problem, catch)).at(*self.stock)

        small = replace(self.optimum, grid=min(SEARCH_GRID, self.optimum.grid))
        shares = best_shares(lambda x: score(small, x), lattice(2, 8), within=2e-3)
        if small != self.optimum:
            shares = best_shares(
                lambda x: score(self.optimum, x), [shares], first_step=0.03, within=2e-3
            )
        return Mortalities(_mortality(shares))


def _mortality(shares: Floats) -> Floats:
    """Most of the range goes to small rates, where the best ones lie."""
    return shares / (1 + (1 / MOST_MORTALITY - 1) * shares**2)


@dataclass(frozen=True)
class RuleValue:
    value: Floats  # [capelin, cod]


@dataclass(frozen=True)
class Evaluation(Job[RuleValue]):
    optimum: Optimum
    mortalities: tuple[float, ...] = ()  # held constant; without them, the myopic catches

    def run(self, work: Work) -> RuleValue:
        problem, stocks = self.optimum, self.optimum.stocks()
        if not self.mortalities:
            return RuleValue(evaluate(problem, _myopic(problem, stocks)))
        return RuleValue(evaluate(problem, np.reshape(self.mortalities, (2, 1, 1)) * stocks))


def _myopic(problem: Optimum, stocks: Floats) -> Floats:
    return np.array([myopic_capelin(problem, stocks[0]), myopic_catch(problem, stocks[1])])


def _closed(problem: Optimum) -> Optimum:
    """Capelin that fetches nothing and feeds the cod is never caught, just as under a ban."""
    return replace(problem, prey_price=0.0)


def _today(
    plan: plans.Policy, rates: Floats, stock: tuple[float, float], source: Source
) -> list[float]:
    problem, best = plan.optimum, source.get(plan.optimum).value
    tables = [
        best,
        best - source.get(plan).loss,
        source.get(Evaluation(problem, tuple(rates.tolist()))).value,
        source.get(_closed(problem)).value,
        source.get(Evaluation(problem)).value,
    ]
    return [problem.table(table).at(*stock) for table in tables]


def compare(params: PredatorPreyParams, source: Source) -> RuleTable:
    plan = plans.Policy.of(params)
    problem = plan.optimum
    rates = source.get(BestMortalities(problem.coarser(), params.stock)).rates
    values = np.array([_today(grid, rates, params.stock, source) for grid in three_grids(plan)])
    errors, share_errors = (
        [grid_error(*column, safety=SAFETY) for column in table.T.tolist()]
        for table in (values, shares_of_first(values))
    )
    capelin, cod = map(BY_NAME["prey_catch"].digits, _myopic(problem, np.array(params.stock)))
    words = {
        OPTIMUM: ("the best two quotas at all times", ""),
        "Recovery plan": (
            f"{params.plan}, with θ = {params.theta:g}",
            "bans capelin fishing and takes θ times the best cod catch inside the plan's area, and "
            "follows the optimum elsewhere. It aims at recovery, not value: see Plans.",
        ),
        CONSTANT: (
            f"{per_cent(rates[0])} of the capelin and {per_cent(rates[1])} of the cod a year",
            "holds both fishing mortalities fixed, at the pair that is best from today's stocks.",
        ),
        "Capelin closed": (
            "cod alone is fished",
            "bans capelin fishing for ever, and takes the cod catches that are then best.",
        ),
        MYOPIC: (
            f"for now, {capelin} kt of capelin and {cod} kt of cod a year",
            "takes the catches that earn most at each moment, with no thought for either stock.",
        ),
    }
    rules = [
        Policy(
            name=name,
            setting=setting,
            meaning=meaning,
            value=float(values[0, row]),
            error=errors[row],
            share_error=share_errors[row],
            converged=source.get(_closed(problem) if row == 3 else problem).converged,
        )
        for row, (name, (setting, meaning)) in enumerate(words.items())
    ]
    return RuleTable(VALUE, rules)
