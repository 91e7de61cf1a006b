"""The coming year's catch options, and what each leaves for the year after."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.kernels import ALLOWED
from core.closed_loop.loop import Errors, Loop, Simulator
from core.closed_loop.rules import Rule
from core.jobs import Job, Work
from core.numerics.accuracy import paired_error


@dataclass(frozen=True)
class Outcomes:
    """For each option. `stock` and `risk` are the year after's, each with its error."""

    quota: Floats
    catch: Floats  # less than the quota, if the fleet cannot take that
    rate: Floats
    stock: Floats
    risk: Floats


@dataclass(frozen=True)
class CatchOptions(Job[Outcomes]):
    """Each quota is set on today's estimate and is met, so only the stock's side is uncertain."""

    loop: Loop
    rules: tuple[Rule, ...]  # filled and nameless

    def run(self, work: Work) -> Outcomes:
        loop, rows = replace(self.loop, errors=Errors()), []
        world = loop.world.sure()
        simulator, setting = Simulator(loop), Simulator(replace(loop, world=world, runs=1))
        for rule, _ in work.split(self.rules):
            today = setting.run(kernel_rule(rule, loop.reference))
            assert today.steps is not None
            quota = float(today.steps[ALLOWED, 0, 0])
            runs = simulator.run(
                kernel_rule(Rule(kind="constant-catch", catch=quota), loop.reference)
            )
            after = runs.stock[1]
            risk = indicators.risks(indicators.is_below(after[None], loop.reference))[2]
            first = quota, today.catch[0, 0], today.rate[0, 0]
            rows.append([*first, after.mean(), paired_error(after), *risk[:2]])
        table = np.array(rows)
        return Outcomes(table[:, 0], table[:, 1], table[:, 2], table[:, 3:5], table[:, 5:])
