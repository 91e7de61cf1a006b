"""The price of safety: the best rule under a rising penalty for each year below Blim."""

from dataclasses import dataclass, replace

import numpy as np

from core.biomass.closed_loop import BiomassWorld
from core.compare import indicators
from core.compare.loop import Bench, Loop
from core.compare.trial import doubt_of
from core.grids import Floats
from core.jobs import Job, Work

PENALTIES = (0.0, *np.geomspace(0.003, 300, 16).tolist())  # in years of revenue at MSY


@dataclass(frozen=True)
class Frontier:
    """From the safest point to the richest. No other penalty's rule beats one on both counts."""

    risk: Floats
    share: Floats
    share_error: Floats
    converged: bool


@dataclass(frozen=True)
class SafetyFrontier(Job[Frontier]):
    """With perfect information, on the draws that the rules meet."""

    loop: Loop

    @property
    def slow(self) -> bool:
        return self.loop.world.is_slow(self.loop.distinct_runs)

    def run(self, work: Work) -> Frontier:
        loop, world, ref = self.loop, self.loop.world, self.loop.reference
        assert isinstance(world, BiomassWorld)
        bench, economy, points, converged, free = Bench(loop), world.problem.economy, [], True, None
        doubt = 0.0
        for penalty, part in work.split(PENALTIES):
            fine = penalty * economy.price * ref.msy / world.capacity
            fined = (
                economy._replace(floor=ref.blim / world.capacity, fine=fine) if fine else economy
            )
            wary = replace(world.sure(), problem=replace(world.problem, economy=fined))
            best = wary.best(loop.seed, loop.runs, part)
            assert best.plan is not None
            runs = bench.run(best.plan, is_informed=True)
            if free is None:
                top = world.best(loop.seed, loop.runs, part)
                free, doubt = (top.runs or runs).value, doubt_of(top, runs)
            converged &= best.converged
            risk = indicators.risk3(indicators.is_below(runs.stock[loop.risk_from - 1 :], ref))
            points.append((risk, *indicators.worth(runs.value, free, doubt)[1]))
            if risk == 0:
                break
        kept: list[tuple[float, ...]] = []
        for point in sorted(points, key=lambda point: (point[0], -point[1])):
            kept += [point] if not kept or point[1] > kept[-1][1] else []
        risks, shares, errors = np.transpose(kept)
        return Frontier(risks, shares, errors, converged)
