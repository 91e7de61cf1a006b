"""A world, the manager's errors, and the draws that every rule meets."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.arrays import Floats
from core.closed_loop import kernels
from core.closed_loop.kernels import CATCH, PAST, QUOTA, RATE, STOCK, KernelRule, ObservationErrors
from core.closed_loop.rules import SURVEY_RULES, Rule
from core.closed_loop.world import BLOCK, Points, Reference, Runs, World, blocks
from core.jobs import Work

WORMS = 3  # runs that are kept whole


@dataclass(frozen=True, kw_only=True)
class Errors:
    """Perfect information by default."""

    assessment_cv: float = 0.0
    assessment_memory: float = 0.0
    assessment_bias: float = 0.0
    lag: int = 0
    index_cv: float = 0.0
    hyperstability: float = 1.0
    effort_creep: float = 0.0
    implementation_cv: float = 0.0
    overage: float = 0.0

    @property
    def is_noisy(self) -> bool:
        return bool(self.assessment_cv or self.index_cv or self.implementation_cv)

    @property
    def mislead(self) -> bool:
        """Whether a rule that reads the estimated stock meets any error."""
        noise = self.assessment_cv or self.implementation_cv
        return bool(noise or self.assessment_bias or self.lag or self.overage)


def lognormal(normal: Floats, cv: float, memory: float = 0.0) -> Floats:
    """Noise [year, run] with a mean of 1, whose logs keep `memory` of the year before."""
    spread = math.sqrt(math.log1p(cv**2))
    logs = spread * normal
    for year in range(1, len(logs) if memory else 0):
        logs[year] = memory * logs[year - 1] + math.sqrt(1 - memory**2) * logs[year]
    return np.exp(logs - spread**2 / 2)


def stream(seed: int, source: int, block: int) -> np.random.Generator:
    """One for each source and block, so that more runs, years or noises leave the rest alone."""
    # A list of seeds would be padded with zeros, and so repeat a stream of the age model's.
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(source, block)))


def assumed_catch(world: World, reference: Reference) -> float:
    """What Fmsy takes from today's stock, up to MSY."""
    return min(
        float(world.catch_at(np.array(reference.fmsy), np.array(world.today))), reference.msy
    )


@dataclass(frozen=True, kw_only=True)
class Loop:
    world: World
    errors: Errors
    reference: Reference
    last_catch: float
    risk_from: int  # the first year that counts towards a risk
    runs: int
    seed: int
    official: tuple[str, ...] = ()  # the reference points that were typed, and so hold in every run

    @property
    def distinct_runs(self) -> int:
        return self.runs if self.world.is_noisy or self.errors.is_noisy else 1

    def fetched(self, work: Work) -> Self:
        """Ready for a `Simulator`."""
        world = self.world.fetched(work)
        if world is None:
            raise ValueError("A failed assessment has no draws to compare rules on.")
        return replace(self, world=world)

    def is_own(self, point: str) -> bool:
        """Whether each run is judged against its own reference point of that name."""
        return self.world.has_own_points and point not in self.official

    def points(self) -> Points:
        """What the runs are judged against. Rules read `reference` instead."""
        shared = Points(*(getattr(self.reference, name) for name in Points._fields))
        if (own := self.world.own_points(self.seed, self.distinct_runs)) is None:
            return shared
        return own._replace(**{n: x for n, x in shared._asdict().items() if n in self.official})

    def filled(self, rule: Rule, cap: float | None) -> Rule:
        """A survey rule could not start from a year with no catch."""
        is_stuck = rule.kind in SURVEY_RULES and not self.last_catch
        start = assumed_catch(self.world, self.reference) if is_stuck else self.last_catch
        return rule.filled(self.reference, start, cap)


class Simulator:
    """Runs any number of rules on the same draws. One thread must use it at a time.

    Given `years`, it stops after so many, and the runs' values then mean nothing.
    """

    def __init__(self, loop: Loop, years: int | None = None) -> None:
        self.loop, self.blocks, self.points = loop, blocks(loop.distinct_runs), loop.points()
        self._shown, left_out = (
            (years, loop.world.years - years) if years else (loop.world.horizon, 0)
        )
        self._process_noise = [
            np.ascontiguousarray(draws[..., : draws.shape[-2] - left_out, :])
            for draws in loop.world.process_noise(loop.seed, loop.distinct_runs)
        ]
        sizes = [block.stop - block.start for block in self.blocks]
        self._histories = {size: self._history(size) for size in set(sizes)}
        self._surveys = {size: np.empty((PAST + loop.world.years, size)) for size in set(sizes)}
        self._perfect = {size: self._observation(Errors(), 0, size) for size in set(sizes)}
        self._observations = [
            self._perfect[size]
            if loop.errors == Errors()
            else self._observation(loop.errors, number, size)
            for number, size in enumerate(sizes)
        ]

    def _history(self, size: int) -> Floats:
        history = np.zeros((kernels.ROWS, self.loop.world.years + 2, size))
        history[[CATCH, QUOTA], 0] = self.loop.last_catch
        return history

    def _observation(self, e: Errors, block: int, size: int) -> ObservationErrors:
        years = PAST + self.loop.world.years
        noise = np.ones((3, years, size))
        sources = [
            (e.assessment_cv, e.assessment_memory, e.assessment_bias),
            (e.index_cv, 0.0, 0.0),
            (e.implementation_cv, 0.0, e.overage),
        ]
        for source, (cv, memory, bias) in enumerate(sources):
            if cv:
                normal = stream(self.loop.seed, source, block).standard_normal((years, BLOCK))
                noise[source] = lognormal(normal[:, :size], cv, memory)
            noise[source] *= 1 + bias
        creep = math.log1p(e.effort_creep)
        return ObservationErrors(noise, e.lag, float(e.hyperstability), creep, self._surveys[size])

    def run(self, rule: KernelRule, is_informed: bool = False) -> Runs:
        """A rule that `is_informed` meets the process noise, but none of the manager's errors."""
        world, count = self.loop.world, self.loop.distinct_runs
        series, value = np.empty((3, self._shown, count)), np.empty(count)
        years, steps = slice(1, self._shown + 1), None
        for block, observation, draws in zip(
            self.blocks, self._observations, self._process_noise, strict=True
        ):
            history = self._histories[size := block.stop - block.start]
            value[block] = world.simulate(
                rule, self._perfect[size] if is_informed else observation, draws, history
            )
            for place, row in enumerate((STOCK, CATCH, RATE)):
                series[place, :, block] = history[row, years]
            steps = history[:, years, :WORMS].copy() if steps is None else steps
        return Runs(series[0], series[1], series[2], value, steps)
