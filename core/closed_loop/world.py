"""What the closed loop needs from a model."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

from core.arrays import Floats
from core.closed_loop.kernels import KernelRule, ObservationErrors
from core.jobs import Work

BLOCK = 250  # runs that are simulated together
MOST_RATE = 10.0  # that a rule may have
BPA = math.exp(1.645 * 0.2)  # over Blim, for ICES's usual error of 0.2 in the log of the stock


def usual_btrigger(bmsy: float, blim: float) -> float:
    return max(0.5 * bmsy, BPA * blim)


@dataclass(frozen=True, kw_only=True)
class Reference:
    """Stocks are before fishing. A rate is the share taken, or the fishing mortality."""

    unfished: float
    msy: float
    bmsy: float
    fmsy: float
    blim: float
    btrigger: float
    mey: float  # the largest lasting profit, without discounting
    bmey: float
    fmey: float
    fmax: float | None = None
    f01: float | None = None
    f40: float | None = None
    spr_at_fmsy: float | None = None
    is_proxy: bool = False  # whether yield has no peak, so that F0.1 stands in for Fmsy
    lowest_index: float = 1.0  # the survey's lowest value so far, over its level today

    def shown(self) -> Self:
        """Without MEY if profit has no peak."""
        is_peak = self.fmey < MOST_RATE
        return self if is_peak else replace(self, mey=None, bmey=None, fmey=None)  # type: ignore[arg-type]

    def fmsy_over(self, years: float) -> float:
        """The rate that does in one year what Fmsy does in so many."""
        return min(self.fmsy * years, MOST_RATE)


class ShareReference(Reference):
    """For a model whose rates are shares, which compound where mortalities add."""

    def fmsy_over(self, years: float) -> float:
        return float(1 - (1 - self.fmsy) ** years)


class Points(NamedTuple):
    """The reference points that runs are judged against: one for all, or each run's own."""

    unfished: Floats | float
    msy: Floats | float
    bmsy: Floats | float
    fmsy: Floats | float
    blim: Floats | float


class Runs(NamedTuple):
    """The first three are [year, run], up to the horizon."""

    stock: Floats
    catch: Floats
    rate: Floats
    value: Floats  # [run]
    steps: Floats | None = None  # the history of the first few runs


class WorldOptimum(NamedTuple):
    """The optimum: a rule to follow, and its runs if they know more than a rule can.

    Both are None if there is no optimum.
    """

    rule: KernelRule | None
    runs: Runs | None
    converged: bool
    error: float = 0.0  # of its value, besides sampling
    value: float | None = None  # the solver's own, which following the rule should earn


class World(Protocol):
    """A frozen dataclass, in the user's units."""

    @property
    def horizon(self) -> int:
        """The years that are reported."""

    @property
    def years(self) -> int:
        """The years that are simulated."""

    @property
    def max_rate(self) -> float: ...

    @property
    def is_noisy(self) -> bool: ...

    @property
    def has_own_points(self) -> bool:
        """Whether each run has reference points of its own."""

    @property
    def today(self) -> float: ...

    def is_slow(self, runs: int) -> bool:
        """Whether a comparison on so many runs takes seconds."""

    def reference(self) -> Reference: ...

    def fetched(self, work: Work) -> "World | None":
        """Ready to run, with any draws that another job makes. None if that job has none."""

    def own_points(self, seed: int, runs: int) -> Points | None:
        """Each run's, if it `has_own_points`."""

    def catch_at(self, rates: Floats, stocks: Floats) -> Floats:
        """The catch that each rate takes from a stock of that size and today's make-up."""

    def process_noise(self, seed: int, runs: int) -> list[Floats]:
        """The stock's own random draws, for each block of runs. Each ends [year, run]."""

    def simulate(
        self, rule: KernelRule, observation: ObservationErrors, draws: Floats, history: Floats
    ) -> Floats:
        """Fills the history from today on, and returns each run's present value."""

    def optimum(self, seed: int, runs: int, work: Work) -> WorldOptimum: ...

    def alternatives(self) -> "dict[str, World]":
        """This world and others that might be the true one, by code."""

    def sure(self) -> "World":
        """With the parameters taken as known."""


class Range(NamedTuple):
    least: float
    most: float


def sensible(world: World) -> tuple[Range, Range]:
    """The stock levels and the catches, other than 0, that can be meant for a stock of this size.

    The ends have three digits, as tuned settings do.
    """
    ref = world.reference()
    size = max(ref.unfished, ref.bmsy, ref.msy, world.today)
    depletion = min(world.today / (0.2 * ref.unfished), 1.0) if ref.unfished else 1.0
    ends = (0.01 * ref.unfished, 2 * size, 0.01 * ref.msy * depletion, size)
    rounded = [float(f"{end:.3g}") for end in ends]
    return Range(*rounded[:2]), Range(*rounded[2:])


def blocks(runs: int) -> list[slice]:
    return [slice(first, min(first + BLOCK, runs)) for first in range(0, runs, BLOCK)]
