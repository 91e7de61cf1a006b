"""The price of safety: the best rule under a rising penalty for each year below Blim."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.closed_loop import indicators
from core.closed_loop.loop import Loop, Simulator
from core.closed_loop.trial import optimum_error
from core.closed_loop.world import WorldOptimum
from core.jobs import Job, Work
from core.models.biomass.closed_loop import BiomassWorld
from core.models.biomass.drawn import DrawnWorld

PENALTIES = (0.0, *np.geomspace(0.003, 300, 16).tolist())  # in years of revenue at MSY


@dataclass(frozen=True)
class Frontier:
    """From the safest point to the richest. No other penalty's rule beats one on both counts."""

    risk: Floats
    share: Floats
    share_error: Floats
    converged: bool


def _cautious(simulator: Simulator, penalty: float, work: Work) -> WorldOptimum:
    """The optimum under a penalty, with its runs."""
    loop, world = simulator.loop, simulator.loop.world
    if isinstance(world, DrawnWorld):
        return world.cautious(loop.seed, loop.runs, penalty, simulator.points.blim, work)
    assert isinstance(world, BiomassWorld)
    floor = loop.reference.blim / world.capacity if penalty else 0.0  # or the usual solve serves
    penalised = world.problem.economy._replace(floor=floor, penalty=penalty)
    cautious = replace(world.sure(), problem=replace(world.problem, economy=penalised))
    best = cautious.optimum(loop.seed, loop.runs, work)
    assert best.rule is not None
    return best._replace(runs=simulator.run(best.rule, is_informed=True))


@dataclass(frozen=True)
class SafetyFrontier(Job[Frontier]):
    """With perfect information, on the draws that the rules meet."""

    loop: Loop

    @property
    def slow(self) -> bool:
        world = self.loop.world
        return world.has_own_points or world.is_slow(self.loop.distinct_runs)

    def run(self, work: Work) -> Frontier:
        loop = self.loop.fetched(work.part(0, 0))
        world, ref = loop.world, loop.reference
        assert isinstance(world, BiomassWorld)
        simulator, price = Simulator(loop), world.problem.economy.price
        points, converged, free, error = [], True, None, 0.0
        for weight, part in work.split(PENALTIES[::2] if world.has_own_points else PENALTIES):
            best = _cautious(simulator, weight * price * ref.msy / world.capacity, part)
            runs = best.runs
            assert runs is not None
            if free is None:
                top = world.optimum(loop.seed, loop.runs, part)
                free, error = (top.runs or runs).value, optimum_error(top, runs)
            converged &= best.converged
            below = indicators.is_below(runs.stock[loop.risk_from - 1 :], simulator.points)
            risk = indicators.risk3(below)
            points.append((risk, *indicators.worth(runs.value, free, error)[1]))
            if risk == 0:
                break
        kept: list[tuple[float, ...]] = []
        for point in sorted(points, key=lambda point: (point[0], -point[1])):
            kept += [point] if not kept or point[1] > kept[-1][1] else []
        risks, shares, errors = np.transpose(kept)
        return Frontier(risks, shares, errors, converged)
