"""Simple policies for both stocks, each valued on the optimum's own Markov chain."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.predator_prey import kernels, plans
from core.models.predator_prey.model import PREY_COST_POWER
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.report import BY_NAME
from core.models.predator_prey.solver import Optimum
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
from core.numerics.accuracy import grid_error
from core.numerics.dissection import Factors

VALUE = replace(BY_NAME["value"], label="Value")
SCOUTING_GRID = 30
MOST_MORTALITY = 2.0  # a year


def evaluate(problem: Optimum, catch: Floats) -> Floats:
    """The value at each node of `catch` [stock, capelin, cod]."""
    rates, (nothing, profit) = problem.rates(catch), np.zeros_like(catch)
    kernels.fill_earnings(problem.system(), catch, rates, nothing, profit)
    return Factors(rates, problem.discount).solve(profit)


def _stocks(problem: Optimum) -> Floats:
    return np.array(np.meshgrid(*problem.nodes(), indexing="ij"))


def _myopic_capelin(problem: Optimum) -> float:
    margin = problem.prey_price / (problem.prey_cost * PREY_COST_POWER)
    return float(margin ** (1 / (PREY_COST_POWER - 1)))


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
            catch = _mortality(shares)[:, None, None] * _stocks(problem)
            return problem.table(evaluate(problem, catch)).at(*self.stock)

        small = replace(self.optimum, grid=min(SCOUTING_GRID, self.optimum.grid))
        shares = best_shares(lambda x: score(small, x), lattice(2, 8), within=2e-3)
        if small != self.optimum:
            shares = best_shares(
                lambda x: score(self.optimum, x), [shares], reach=0.03, within=2e-3
            )
        return Mortalities(_mortality(shares))


def _mortality(shares: Floats) -> Floats:
    """Most of the range goes to small rates, where the best ones lie."""
    return shares / (1 + (1 / MOST_MORTALITY - 1) * shares**2)


@dataclass(frozen=True)
class Worth:
    value: Floats  # [capelin, cod]


@dataclass(frozen=True)
class Constant(Job[Worth]):
    optimum: Optimum
    mortalities: tuple[float, ...]

    def run(self, work: Work) -> Worth:
        catch = np.reshape(self.mortalities, (2, 1, 1)) * _stocks(self.optimum)
        return Worth(evaluate(self.optimum, catch))


@dataclass(frozen=True)
class Myopic(Job[Worth]):
    optimum: Optimum

    def run(self, work: Work) -> Worth:
        problem, (capelin, cod) = self.optimum, _stocks(self.optimum)
        catch = np.array(
            [_myopic_capelin(problem) * (capelin > 0), plans.myopic_catch(problem, cod)]
        )
        return Worth(evaluate(problem, catch))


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
        source.get(Constant(problem, tuple(rates.tolist()))).value,
        source.get(_closed(problem)).value,
        source.get(Myopic(problem)).value,
    ]
    return [problem.table(table).at(*stock) for table in tables]


def compare(params: PredatorPreyParams, source: Source) -> RuleTable:
    plan = plans.Policy.of(params)
    problem, grids = plan.optimum, [plan, plan.coarser(), plan.coarser().coarser()]
    rates = source.get(BestMortalities(problem.coarser(), params.stock)).rates
    values = np.array([_today(grid, rates, params.stock, source) for grid in grids])
    # Doubled, as for every figure of this family.
    errors, share_errors = (
        [2 * grid_error(*column) for column in table.T.tolist()]
        for table in (values, shares_of_first(values))
    )
    cod_now = float(plans.myopic_catch(problem, np.array(params.stock[1])))
    capelin_now, show = (
        _myopic_capelin(problem) * (params.stock[0] > 0),
        BY_NAME["prey_catch"].digits,
    )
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
            f"for now, {show(capelin_now)} kt of capelin and {show(cod_now)} kt of cod a year",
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
