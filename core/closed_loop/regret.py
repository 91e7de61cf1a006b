"""Every rule, as it stands, in worlds other than the one that it was made for."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Loop, Simulator
from core.closed_loop.rules import OPTIMUM, Rule
from core.closed_loop.trial import optima, optimum_error
from core.closed_loop.world import World
from core.jobs import Job, Work

SLOW_RUNS = 100  # where each run needs an optimum of its own


@dataclass(frozen=True)
class Regrets:
    """Tables are [rule, world]. Regret is the share of a world's optimum that a rule loses."""

    worlds: tuple[str, ...]  # their codes
    regret: Floats  # NaN in a world whose optimum is worth nothing
    error: Floats
    risk: Floats
    risk_error: Floats
    left_out: tuple[str, ...]  # the codes of worlds whose assessment failed
    runs: int
    converged: bool

    @property
    def worst(self) -> Floats:
        return np.fmax.reduce(self.regret, axis=1)

    @property
    def most_robust(self) -> int | None:
        return None if np.isnan(self.worst).all() else int(np.nanargmin(self.worst))


@dataclass(frozen=True)
class WrongModel(Job[Regrets]):
    loop: Loop
    rules: tuple[Rule, ...]  # filled and nameless
    worlds: tuple[tuple[str, World], ...] = ()  # by code; by default, the model's alternatives

    @property
    def slow(self) -> bool:
        loop = self.loop
        return bool(self.worlds) or loop.runs > SLOW_RUNS or loop.world.is_slow(loop.distinct_runs)

    def run(self, work: Work) -> Regrets:
        base, ref = self.loop, self.loop.reference
        runs = min(base.runs, SLOW_RUNS) if base.world.is_slow(SLOW_RUNS) else base.runs
        worlds, columns, converged = dict(self.worlds) or base.world.alternatives(), {}, True
        for code, part in work.split(list(worlds)):
            if (world := worlds[code].fetched(part.part(0, 0.5))) is None:
                continue
            simulator = Simulator(loop := replace(base, world=world, runs=runs))
            best = world.optimum(loop.seed, loop.distinct_runs, part.part(0.5, 1))
            top, column = optima(simulator, best).get(OPTIMUM), []
            for rule in self.rules:
                ran = simulator.run(kernel_rule(rule, ref))
                whole = None if top is None else np.resize(top.value, len(ran.value))
                share, error = indicators.worth(ran.value, whole, optimum_error(best, top))[1]
                below = indicators.is_below(ran.stock[loop.risk_from - 1 :], simulator.points)
                column.append((1 - share, error, *indicators.risks(below)[2][:2]))
            columns[code] = column
            converged &= best.converged
        regret, errors, risk, risk_errors = np.transpose([*columns.values()])
        left_out = tuple(code for code in worlds if code not in columns)
        return Regrets(tuple(columns), regret, errors, risk, risk_errors, left_out, runs, converged)
