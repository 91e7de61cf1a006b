"""One future's search for a path of fishing mortality: its controls, its box and its starts."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Floats
from core.models.age_structured import kernels
from core.models.age_structured.kernels import MOST_FISHING, Fishery
from core.models.age_structured.model import follow, pick
from core.optimal_control.ascent import Box
from core.optimal_control.pulses import pulse_trains, shifted
from core.optimal_control.search import ROUGH, PathProblem, local_search

LEAST_FISHING = 1e-9  # in the first year, under a limit on change
USUAL_FISHING = 0.06


@dataclass(frozen=True)
class FishingProblem:
    """Under a limit on change, the controls are log ratios, for which the limit is a box."""

    fishery: Fishery
    max_change: float | None

    @cached_property
    def problem(self) -> PathProblem:
        fishery, k = self.fishery, self.max_change
        weights, years = fishery.discount, len(fishery.discount)
        money = float(fishery.start @ fishery.worth[0]) + fishery.cost + 1e-9
        if k is None:
            box = Box(np.zeros(years), np.full(years, MOST_FISHING), 1 / weights, 0.05)
            return PathProblem(kernels.ascend, fishery, box, money * weights[-1:])
        low, high = np.full(years, math.log(1 - k)), np.full(years, math.log(1 + k))
        low[0], high[0] = math.log(LEAST_FISHING), math.log(MOST_FISHING)
        box = Box(low, high, 1 / weights[::-1].cumsum()[::-1], k / 4)
        penalties = money * np.r_[weights[-1], weights / 10]
        return PathProblem(kernels.ascend, fishery._replace(in_ratios=True), box, penalties)

    def path(self, controls: Floats) -> Floats:
        if self.max_change is None:
            return controls
        return np.minimum(np.exp(controls.cumsum()), MOST_FISHING)

    def controls(self, path: Floats) -> Floats:
        """Under a limit, those of a path with the same total whose peaks fall off as it allows."""
        if self.max_change is None:
            return path
        logs, years = np.log(np.maximum(path, LEAST_FISHING)), np.arange(len(path))
        fall, rise = math.log(1 - self.max_change) * years, math.log(1 + self.max_change) * years
        after = np.maximum.accumulate(logs - fall) + fall
        before = np.maximum.accumulate((logs - rise)[::-1])[::-1] + rise
        spread = np.maximum(after, before)
        spread += math.log(np.exp(logs).sum() / np.exp(spread).sum())
        return np.diff(spread, prepend=0.0)

    def trains(self, level: float | None, periods: range) -> list[Floats]:
        trains = pulse_trains(level or USUAL_FISHING, len(self.fishery.discount), periods)
        return [np.minimum(train, MOST_FISHING) for train in trains]

    def neighbours(self, controls: Floats) -> list[Floats]:
        return [self.controls(path) for path in shifted(self.path(controls))]

    def most_spawners(self) -> tuple[Floats, float]:
        """A path that meets the floor, or else comes nearest; and its last spawning stock.

        Closing the fishery is not always that path. A crowded Ricker stock has few recruits, so
        one that is thinned at the right time overshoots its unfished size.
        """
        fishery, years = self.fishery, np.arange(len(self.fishery.discount))
        paths = [np.zeros(len(years))]
        spawners = pick(follow(fishery, paths), "spawners")[:, -1]
        if spawners[0] < fishery.floor and fishery.fertility.any():
            # With no profit, and a floor far out of reach, only the last spawning stock counts.
            floor_only = self.problem.model._replace(discount=0.0 * years, floor=10 * fishery.floor)
            penalties = np.r_[1.0, np.full(len(self.problem.penalties) - 1, 10.0)]
            box = self.problem.box._replace(scaling=np.ones(len(years)))
            problem = replace(self.problem, model=floor_only, box=box, penalties=penalties)
            for ago in (0.9, 1.4, 2.0):  # generations before the end
                year = max(0, len(years) - round(ago * len(fishery.start)))
                start = self.controls(1.0 * (years == year))
                paths.append(self.path(local_search(problem, start, ROUGH, rounds=1).controls))
            spawners = pick(follow(fishery, paths), "spawners")[:, -1]
        return paths[int(spawners.argmax())], float(spawners.max())
