"""Policies that need no foresight: a constant fishing mortality, and a path given beforehand."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.age_structured.kernels import MOST_FISHING, Fishery
from core.models.age_structured.model import Setting, follow, long_run, pick
from core.numerics.accuracy import paired_error
from core.optimal_control.constant import ConstantMap, best_level

PREVIEW_FUTURES = 20


def _score(setting: Setting, fisheries: list[Fishery], levels: Floats, work: Work) -> Floats:
    """For each level: the mean value, the floor's least slack, and the mean long-run catch."""
    paths, rows = np.outer(levels, np.ones(setting.horizon)), []
    weights, years = setting.weights, long_run(setting.horizon)
    for fishery in fisheries:
        series = follow(fishery, paths)
        catch = pick(series, "catch")[:, years].mean(axis=1)
        rows.append([pick(series, "profit") @ weights, pick(series, "spawners")[:, -1], catch])
    work.advance(0.0)
    value, spawners, catch = np.swapaxes(rows, 0, 1)
    return np.array([value.mean(axis=0), spawners.min(axis=0) - setting.blim, catch.mean(axis=0)])


@dataclass(frozen=True)
class Level:
    f: float | None  # none if no constant meets the floor
    error: float = 0.0  # two standard errors


@dataclass(frozen=True)
class BestConstant(Job[Level]):
    """The best on average, of those that meet the floor in every future."""

    setting: Setting

    def run(self, work: Work) -> Level:
        fisheries = self.setting.fisheries()

        def score(levels: Floats) -> tuple[Floats, Floats]:
            value, slack, _ = _score(self.setting, fisheries, levels, work)
            return value, slack

        level = best_level(score, MOST_FISHING)
        if not level or len(fisheries) == 1:
            return Level(level)
        # The mean slope is zero at the best level; its noise, over the curvature, moves that level.
        step = level / 100
        paths = np.outer(level + step * np.array([-1, 0, 1]), np.ones(self.setting.horizon))
        low, middle, high = np.transpose(
            [pick(follow(fishery, paths), "profit") @ fishery.discount for fishery in fisheries]
        )
        curvature = abs(float(np.mean(low - 2 * middle + high))) / step**2
        error = paired_error((high - low) / (2 * step)) / max(curvature, 1e-9)
        return Level(level, min(error, level))


@dataclass(frozen=True)
class Runs:
    series: Floats  # [future, SERIES, year]


@dataclass(frozen=True)
class GivenPath(Job[Runs]):
    """The same path in every future. Its last value is held to the horizon."""

    setting: Setting
    path: tuple[float, ...]

    def run(self, work: Work) -> Runs:
        f = np.array(self.path)[np.minimum(np.arange(self.setting.horizon), len(self.path) - 1)]
        return Runs(np.concatenate([follow(fishery, [f]) for fishery in self.setting.fisheries()]))


@dataclass(frozen=True)
class ConstantSweep(Job[ConstantMap]):
    """Every constant up to `top`, under each of the gear's `shifts`."""

    setting: Setting
    top: float
    shifts: tuple[float, ...]

    @property
    def slow(self) -> bool:
        return self.setting.futures > PREVIEW_FUTURES

    def run(self, work: Work) -> ConstantMap:
        setting, levels, columns = self.setting, np.linspace(0, self.top, 31), []
        fisheries = setting.fisheries()
        for shift, part in work.split(self.shifts):
            gear = setting.stock.selectivity(setting.horizon, shift)
            regeared = [fishery._replace(selectivity=gear) for fishery in fisheries]
            columns.append(_score(setting, regeared, levels, part))
        value, slack, catch = np.stack(columns, axis=-1)
        return ConstantMap(levels, np.array(self.shifts), value, catch, slack)
