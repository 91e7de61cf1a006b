"""Simple ways to fish the two seasons, beside the optimum."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.seasonal import rules
from core.models.seasonal.closures import closure
from core.models.seasonal.parameters import SEASONS, SeasonalParams
from core.models.seasonal.paths import draw_shocks
from core.models.seasonal.report import CATCH, VALUE
from core.models.seasonal.solver import Optimum
from core.models.simple_rules import CONSTANT, MYOPIC, OPTIMUM, Policy, RuleTable, Trials, per_cent
from core.numerics.accuracy import ROUNDING, sampling_error

TRIAL_RUNS, RUNS = 16, 1000  # on which the shares are chosen, and then scored
FIRST_NODES, NODES, ROUNDS = 21, 9, 5  # of the search, whose window narrows to a quarter each round


@dataclass(frozen=True)
class SimulatedRules(Job[Trials]):
    """The best constant share of each season, and the myopic rule with its first catch."""

    problem: Optimum  # of which only the fishery and the discount rate are used
    stock: tuple[float, float]
    seed: int

    def _shocks(self, seed: int, runs: int) -> Floats:
        years = rules.years_needed(self.problem.discount)
        shocks = draw_shocks(self.problem.volatility, seed, years, runs)
        return np.ones((years, 1)) if shocks is None else shocks

    def _best_shares(self, work: Work) -> Floats:
        """By ever finer lattices, as many shares cost little more to simulate than one."""
        fishery, shocks = self.problem.fishery(), self._shocks(self.seed + 1, TRIAL_RUNS)
        is_open = np.array([[fishery.first.is_open], [fishery.second.is_open]])
        # In square roots of the shares, as the best ones are small.
        middle, reach, nodes = np.full(2, 0.5), 0.5, FIRST_NODES
        for _ in work.split(range(ROUNDS)):
            axes = (middle[:, None] + np.linspace(-reach, reach, nodes)).clip(0, 1) * is_open
            roots = np.reshape(np.meshgrid(*map(np.unique, axes)), (2, -1))
            rule = rules.constant(roots[..., None] ** 2)
            profits = rules.yearly_profits(fishery, self.stock, shocks, rule)
            values = rules.present_values(profits, self.problem.discount)[0].mean(axis=1)
            middle, reach, nodes = roots[:, values.argmax()], 2 * reach / (nodes - 1), NODES
        shares: Floats = middle**2
        return shares

    def run(self, work: Work) -> Trials:
        fishery, shocks = self.problem.fishery(), self._shocks(self.seed, RUNS)
        shares, myopic, scores = self._best_shares(work.part(0, 0.7)), rules.myopic(fishery), []
        for rule in (rules.constant(shares), myopic):
            profits = rules.yearly_profits(fishery, self.stock, shocks, rule)
            values, drift = rules.present_values(profits, self.problem.discount)
            pairs = values.reshape(min(2, len(values)), -1).mean(axis=0)  # of mirrored runs
            value, error = pairs.mean(), sampling_error(pairs) + drift
            scores.append([value, error * (error > ROUNDING * abs(value))])
        mature = np.array(self.stock[0] * fishery.first.is_open)
        opening = myopic(0, mature, np.array(fishery.first.cost))
        return Trials(np.array([shares, [opening, 0.0]]), *np.transpose(scores))


def _closure(params: SeasonalParams, law: str, source: Source) -> Policy:
    other = next(name for key, name in SEASONS.items() if key != law).lower()
    rule = Policy(
        name=f"{SEASONS[law]} closed",
        setting=f"only the {other} is fished",
        meaning=f"bans that season's fishing for ever, and takes the best catches in the {other}.",
        value=0.0,
    )
    if params.closed not in ("none", law):
        return replace(rule, setting="no fishing, as the law shuts the other season")
    figures = closure(params, law, source)
    return replace(
        rule,
        value=figures["value"],
        error=figures.errors["value"],
        share_error=0.0 if params.closed == law else figures.errors["loss_share"],
        converged=figures.converged,
    )


def compare(params: SeasonalParams, source: Source) -> RuleTable:
    best = closure(params, params.closed, source)
    # One grid stands for all, so that a preview and the full answer share this job.
    problem = Optimum.of(params, grid=0, spacing="")
    trials = source.get(SimulatedRules(problem, params.stock, params.seed))
    first, second = map(per_cent, trials.settings[0])
    optimum = Policy(
        name=OPTIMUM,
        setting="the best catch in every season"
        + " that the law allows" * (params.closed != "none"),
        value=best["value"],
        error=best.errors["value"],
        converged=best.converged,
    )
    constant = trials.rule(
        0,
        CONSTANT,
        f"{first} in the spawning season, {second} in the rest of the year",
        "takes two fixed shares every year, chosen for today's stock: one of the mature fish at "
        "spawning, and one of the fish that the gear can catch in the rest of the year.",
    )
    myopic = trials.rule(
        1,
        MYOPIC,
        f"{CATCH.show(trials.settings[1, 0])} in this spawning season",
        "takes the catch that earns most in each season, with no thought for the stock.",
    )
    closures = [_closure(params, law, source) for law in SEASONS]
    return RuleTable(replace(VALUE, label="Value"), [optimum, constant, *closures, myopic])
