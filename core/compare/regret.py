"""Every rule, as it stands, in worlds other than the one that it was made for."""

from dataclasses import dataclass, replace

import numpy as np

from core.compare import indicators
from core.compare.loop import Bench, Loop
from core.compare.plans import plan_for
from core.compare.rules import OPTIMUM, Rule
from core.compare.trial import doubt_of, optima
from core.grids import Floats
from core.jobs import Job, Work

SLOW_RUNS = 100  # where each run needs an optimum of its own


@dataclass(frozen=True)
class Regrets:
    """Tables are [rule, world]. Regret is the share of a world's optimum that a rule loses."""

    worlds: tuple[str, ...]
    regret: Floats  # NaN in a world whose optimum is worth nothing
    error: Floats
    risk: Floats
    runs: int
    converged: bool

    @property
    def worst(self) -> Floats:
        worst: Floats = np.fmax.reduce(self.regret, axis=1)
        return worst

    @property
    def most_robust(self) -> int | None:
        return None if np.isnan(self.worst).all() else int(np.nanargmin(self.worst))


@dataclass(frozen=True)
class WrongModel(Job[Regrets]):
    loop: Loop
    rules: tuple[Rule, ...]  # filled and nameless

    @property
    def slow(self) -> bool:
        return self.loop.runs > SLOW_RUNS or self.loop.world.is_slow(self.loop.distinct_runs)

    def run(self, work: Work) -> Regrets:
        base, ref = self.loop, self.loop.reference
        runs = min(base.runs, SLOW_RUNS) if base.world.is_slow(SLOW_RUNS) else base.runs
        worlds, columns, converged = base.world.rivals(), [], True
        for world, part in work.split(list(worlds.values())):
            loop = replace(base, world=world, runs=runs)
            bench, best = Bench(loop), world.best(loop.seed, loop.distinct_runs, part)
            top, column = optima(bench, best).get(OPTIMUM), []
            for rule in self.rules:
                ran = bench.run(plan_for(rule, ref))
                whole = None if top is None else np.resize(top.value, len(ran.value))
                share, error = indicators.worth(ran.value, whole, doubt_of(best, top))[1]
                below = indicators.is_below(ran.stock[loop.risk_from - 1 :], ref)
                column.append((1 - share, error, indicators.risk3(below)))
            columns.append(column)
            converged &= best.converged
        regret, errors, risk = np.transpose(columns)
        return Regrets(tuple(worlds), regret, errors, risk, runs, converged)
