"""The best path of effort, and the best constant effort, from a given start."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.continuous_age import kernels, steady
from core.models.continuous_age.kernels import Fishery, Ledger
from core.models.continuous_age.model import (
    MOST_RECRUITS,
    PIVOT,
    Biology,
    Market,
    printed_start,
    weight,
)
from core.optimal_control.ascent import Box
from core.optimal_control.constant import ConstantMap, best_level
from core.optimal_control.pulses import pulse_trains
from core.optimal_control.search import PathProblem, search

PERIODS = {"full": (2, 3, 4, 5, 6, 8, 10), "quick": ()}  # in steps, of the starting pulse trains
LAST_YEARS = 10  # last years, in which effort rises because what is left is worth nothing


@dataclass(frozen=True, kw_only=True)
class Setting:
    biology: Biology
    market: Market
    discount: float
    horizon: int
    max_effort: float

    @property
    def times(self) -> Floats:
        """The middle of each step."""
        return (np.arange(round(self.horizon / self.biology.step)) + 0.5) * self.biology.step

    @property
    def settled_years(self) -> tuple[float, float]:
        """Over which means are taken: 10 to 40 of 50."""
        return min(10, round(self.horizon / 5)), self.horizon - LAST_YEARS

    @property
    def settled(self) -> slice:
        return slice(*(round(year / self.biology.step) for year in self.settled_years))

    def fishery(self, start: Floats) -> Fishery:
        biology, market, steps = self.biology, self.market, len(self.times)
        return Fishery(
            start=np.array(start),
            fertility=biology.eggs,
            natural=np.tile(biology.natural, (steps, 1)),
            gear=biology.gear,
            weight=weight(biology.middles),
            most_recruits=MOST_RECRUITS,
            discount=biology.step * np.exp(-self.discount * self.times),
            intercept=market.price + PIVOT * market.demand_slope,
            slope=float(market.demand_slope),
            cost=float(market.cost),
            ledger=Ledger.of_size(steps, len(biology.gear)),
        )

    def problem(self, fishery: Fishery) -> PathProblem:
        ones = np.ones(len(fishery.discount))
        box = Box(0 * ones, self.max_effort * ones, 1 / fishery.discount, 0.05)
        return PathProblem(kernels.ascend, fishery, box)


def follow(fishery: Fishery, paths: Floats) -> tuple[Floats, Floats]:
    """The value and the catches [path, step] of paths of effort [path, step]."""
    values, catches = np.empty(len(paths)), np.empty(paths.shape)
    kernels.follow(fishery, np.array(paths, float, order="C"), values, catches)
    return values, catches


def _follow_constant(fishery: Fishery, levels: Floats) -> tuple[Floats, Floats]:
    return follow(fishery, np.outer(levels, np.ones(len(fishery.discount))))


@dataclass(frozen=True, kw_only=True)
class Solution:
    effort: Floats
    catch: Floats
    density: Floats  # [step + 1, node]
    value: float
    constant_effort: float
    constant_value: float
    converged: bool
    error: float  # the value that the search may have missed
    starts: int
    iterations: int


@dataclass(frozen=True)
class Optimum(Job[Solution]):
    setting: Setting
    start: str
    search: str

    def refined(self) -> "Optimum":
        """The same problem in steps half as long, from which the steps' error is estimated."""
        biology = replace(self.setting.biology, step=self.setting.biology.step / 2)
        return replace(self, setting=replace(self.setting, biology=biology), search="quick")

    def starting_density(self, work: Work) -> Floats:
        biology = self.setting.biology
        if self.start == "two-stage":
            return np.array(work.get(replace(self, start="printed")).density[-1])
        if self.start == "unfished":
            return np.array(steady.density(biology, np.zeros(1))[0])
        return printed_start(biology.nodes)

    def run(self, work: Work) -> Solution:
        setting, steps = self.setting, len(self.setting.times)
        fishery = setting.fishery(self.starting_density(work.part(0, 0.1)))
        level = (
            best_level(lambda x: (_follow_constant(fishery, x)[0], 0 * x), setting.max_effort)
            or 0.0
        )
        trains = pulse_trains(level or 0.02, steps, PERIODS[self.search])
        found = search(
            setting.problem(fishery), [np.full(steps, level), *trains], work.part(0.1, 1)
        )
        constant_value = float(_follow_constant(fishery, np.array([level]))[0][0])
        _, (catch,) = follow(fishery, found.optimum.controls[None])
        return Solution(
            effort=found.optimum.controls,
            catch=catch,
            density=fishery.ledger.density,
            value=found.optimum.value,
            constant_effort=level,
            constant_value=constant_value,
            converged=found.optimum.converged,
            error=found.error,
            starts=found.starts,
            iterations=found.iterations,
        )


@dataclass(frozen=True)
class PulseGain:
    share: float | None  # none if fishing does not pay
    converged: bool


@dataclass(frozen=True)
class Pulses(Job[PulseGain]):
    """At a constant price, how much more the optimum earns than a slight slope's smooth path."""

    optimum: Optimum
    slight_slope = 0.0005

    def _with(self, slope: float) -> Optimum:
        setting = self.optimum.setting
        market = replace(setting.market, demand_slope=slope)
        return replace(self.optimum, setting=replace(setting, market=market))

    def run(self, work: Work) -> PulseGain:
        flat, sloped = self._with(0.0), self._with(self.slight_slope)
        pulsed = work.part(0, 0.8).get(flat)
        # Both must open with one stock, which a first stage at each slope would not give.
        problem = sloped.setting.problem(sloped.setting.fishery(pulsed.density[0]))
        start = np.full(len(pulsed.effort), pulsed.constant_effort)
        smooth = search(problem, [start], work.part(0.8, 1)).optimum
        (value,), _ = follow(flat.setting.fishery(pulsed.density[0]), smooth.controls[None])
        share = max(0.0, float(pulsed.value / value - 1)) if value > 0 else None
        return PulseGain(share, pulsed.converged and smooth.converged)


@dataclass(frozen=True)
class ConstantSweep(Job[ConstantMap]):
    """Every constant effort up to `top`, under each of the gear's `shifts`, from one start."""

    optimum: Optimum
    top: float
    shifts: tuple[float, ...]

    def run(self, work: Work) -> ConstantMap:
        setting, levels, columns = self.optimum.setting, np.linspace(0, self.top, 31), []
        fishery = setting.fishery(self.optimum.starting_density(work))
        for shift, _ in work.split(self.shifts):
            gear = replace(setting.biology, selectivity=shift).gear
            values, catches = _follow_constant(fishery._replace(gear=gear), levels)
            columns.append([values, catches[:, setting.settled].mean(axis=1)])
        value, catch = np.stack(columns, axis=-1)
        return ConstantMap(levels, np.array(self.shifts), value, catch, np.zeros_like(value))
