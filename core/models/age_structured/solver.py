"""The best path of fishing mortality in each future, found with that whole future known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.age_structured.kernels import SERIES
from core.models.age_structured.model import Setting, follow, pick
from core.models.age_structured.problem import FishingProblem
from core.models.age_structured.simple import PREVIEW_FUTURES, BestConstant
from core.optimal_control.search import Search, search

# Of the pulse trains from which a search starts.
PERIODS = {"full": range(3, 17), "quick": range(5, 14, 4), "single": range(0)}
AUDITED = 4  # futures that get the whole search as well, to see what a single start misses


@dataclass(frozen=True, kw_only=True)
class Solution:
    """If the floor is out of reach in any future, the series are of the paths that come nearest."""

    series: Floats  # [future, SERIES, year]
    near_optima: Floats  # [path, SERIES, year]: others that are about as good; none under noise
    biomass: Floats  # [year, age], in kt: the mean over the futures
    infeasible: int = 0  # futures in which the floor is out of reach
    unconverged: int = 0
    error: float = 0.0  # the mean value that the search may have missed
    starts: int = 0
    iterations: int = 0


@dataclass(frozen=True)
class Optimum(Job[Solution]):
    setting: Setting
    max_change: float | None
    search: str
    from_noiseless: bool = False  # whether each future also starts from the best path without noise

    @property
    def slow(self) -> bool:
        return self.setting.futures > PREVIEW_FUTURES

    def run(self, work: Work) -> Solution:
        setting, is_random = self.setting, self.setting.futures > 1
        futures = [FishingProblem(fishery, self.max_change) for fishery in setting.fisheries()]
        safest = [future.most_spawners() for future, _ in work.part(0, 0.05).split(futures)]
        paths = [path for path, _ in safest]
        if short := sum(spawners < setting.blim for _, spawners in safest):
            return replace(self._along(futures, paths), infeasible=short)
        level = work.part(0.05, 0.2).get(BestConstant(setting)).f
        # Under noise, one start in each future misses far less than the sampling error.
        depth, cases = "single" if is_random else self.search, [*zip(futures, paths, strict=True)]
        known = self._noiseless_paths(work.part(0.2, 0.2))
        found = [
            _search(*case, level, depth, part, known)
            for case, part in work.part(0.2, 0.9).split(cases)
        ]
        paths = [_better(*case, each) for case, each in zip(cases, found, strict=True)]
        solution, error = self._along(futures, paths), found[0].error
        if is_random:
            audits = [
                _search(*case, level, self.search, part, known)
                for case, part in work.part(0.9, 1).split(cases[:AUDITED])
            ]
            gains = [a.optimum.value - b.optimum.value for a, b in zip(audits, found, strict=False)]
            error = float(np.maximum(gains, 0).mean())
        else:
            others = [futures[0].path(controls) for controls in found[0].rivals]
            solution = replace(solution, near_optima=follow(futures[0].fishery, [*paths, *others]))
        return replace(
            solution,
            unconverged=sum(not each.optimum.converged for each in found),
            error=error,
            starts=sum(each.starts for each in found),
            iterations=sum(each.iterations for each in found),
        )

    def _noiseless_paths(self, work: Work) -> list[Floats]:
        if not self.from_noiseless:
            return []
        noiseless = replace(self.setting, food_noise=0.0, recruit_noise=0.0, seed=0, futures=1)
        return [*pick(work.get(Optimum(noiseless, self.max_change, self.search)).series, "f")]

    def _along(self, futures: list[FishingProblem], paths: list[Floats]) -> Solution:
        series, biomass = [], np.zeros_like(futures[0].fishery.weight)
        for future, path in zip(futures, paths, strict=True):
            series.append(follow(future.fishery, [path])[0])
            biomass += future.fishery.weight * future.fishery.workspace.numbers / len(futures)
        near_optima = np.zeros((0, len(SERIES), self.setting.horizon))
        return Solution(series=np.array(series), near_optima=near_optima, biomass=biomass)


def _search(
    future: FishingProblem,
    safe: Floats,
    level: float | None,
    depth: str,
    work: Work,
    known: Sequence[Floats] = (),
) -> Search:
    """`safe` is a path that meets the floor, and `level` the best constant."""
    paths = [np.full(len(safe), level) if level else safe, *future.trains(level, PERIODS[depth])]
    if future.max_change is not None and (depth != "single" or not level):
        # In logs a closed fishery is a plateau, so a short spell that pays is easily missed.
        free = _search(FishingProblem(future.fishery, None), safe, level, "single", Work())
        paths.append(free.optimum.controls)
    starts = [future.controls(path) for path in [*paths, *known]]
    return search(future.problem, starts, work, future.neighbours if depth == "full" else None)


def _better(future: FishingProblem, safe: Floats, found: Search) -> Floats:
    """The path found, unless the safe one is worth as much: logs cannot reach a closed fishery."""
    safe_value = pick(follow(future.fishery, [safe])[0], "profit") @ future.fishery.discount
    if found.optimum.feasible and found.optimum.value > safe_value + 1e-6:
        return future.path(found.optimum.controls)
    return safe
