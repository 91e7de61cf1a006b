"""Paths without end, for a model whose best path heads for a known steady state.

The controls are shares, a few each year. The path is optimised up to a horizon, where the stock
is priced at the steady state's shadow prices, so that the last years strip nothing. That is its
value if it has reached the steady state. If not, it is valued by what it really earns when the
steady controls follow.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.jobs import Work
from core.optimal_control.ascent import Box
from core.optimal_control.search import LEAST_ERROR, PRECISE, ROUGH, PathProblem, local_search

SHOWN = 40  # years
SHORTEST, LONGEST = 60, 200  # horizons
NEGLIGIBLE = 1e-5  # a discount factor
TAIL = 400  # years under the steady controls, after which the last profit goes on for ever
SETTLED = 0.003  # a share of the steady stock
NOTABLE_GAIN = 1e-3  # the gain over a steady state that is worth a warning
FIRST_STEP = 0.05
Stock = Sequence[float] | Floats


class Rollout(NamedTuple):
    """What a model's kernels take."""

    constants: Any
    start: Floats
    factor: float  # the discount factor
    terminal: Floats  # the worth of a unit of each stage at the horizon
    ledger: Floats  # [year + 1, column]: the stock first, and the year's profit last


@dataclass(frozen=True, kw_only=True)
class Path:
    ledger: Floats  # the first years
    controls: Floats  # [year, control], up to the horizon
    rivals: Floats  # the first year [path, column] of other paths that are worth about as much
    value: float | None  # none without discounting, when it has no end
    error: float  # an estimate of the value that the horizon and the search may have missed
    gain: float  # over the steady profit, as a share of it; of use from the steady stock only
    dies_out: bool
    converged: bool
    starts: int
    iterations: int

    def first_year_error(self, columns: int | slice) -> float:
        """How far the rivals' sum of these columns lies from this path's."""
        gaps = (self.rivals - self.ledger[0]).T[columns]
        return float(np.abs(np.atleast_2d(gaps).sum(axis=0)).max(initial=0.0))

    @property
    def solver(self) -> dict[str, float | str]:
        return {"horizon": len(self.controls), "starts": self.starts, "iterations": self.iterations}


class Appraisal(NamedTuple):
    # Whether it overtakes, and its value. Undiscounted, a lasting profit overtakes any that ends.
    rank: tuple[bool, float]
    error: float
    is_settled: bool
    first_year: Floats


def horizon(discount: float) -> int:
    years = -math.log(NEGLIGIBLE) / max(math.log1p(discount), 1e-9)
    return int(min(max(years, SHORTEST), LONGEST))


@dataclass(frozen=True, kw_only=True)
class Turnpike:
    kernels: ModuleType  # the model's `ascend`, its `follow`, which fills the ledger, and `COLUMNS`
    constants: Any
    discount: float
    years: int
    # The steady state.
    stock: Floats
    controls: Floats
    prices: Floats
    profit: float
    low: Floats | float = 0.0  # of each control
    is_concave: bool = False  # so that any optimum is the highest

    @property
    def factor(self) -> float:
        return 1 / (1 + self.discount)

    def steady_path(self) -> Floats:
        return np.tile(self.controls, (self.years, 1))

    def rollout(self, start: Stock, years: int | None = None) -> Rollout:
        ledger = np.zeros(((years or self.years + TAIL) + 1, self.kernels.COLUMNS))
        return Rollout(self.constants, np.array(start, float), self.factor, self.prices, ledger)

    def repeat(self, start: Stock, controls: Floats) -> Rollout:
        """Filled by the same controls in every year."""
        rollout = self.rollout(start)
        self.kernels.follow(rollout, np.tile(controls, self.years + TAIL))
        return rollout

    def problem(self, rollout: Rollout) -> PathProblem:
        ones = np.ones((self.years, len(self.controls)))
        scaling = ones / self.factor ** np.arange(self.years)[:, None]
        box = Box((self.low * ones).ravel(), ones.ravel(), scaling.ravel(), FIRST_STEP)
        return PathProblem(self.kernels.ascend, rollout, box)

    def earned(self, rollout: Rollout) -> float:
        """By a filled ledger: for ever, or to its last year if there is no discounting."""
        profits = rollout.ledger[:-1, -1]
        weights = self.factor ** np.arange(len(profits))
        after = weights[-1] * profits[-1] / self.discount if self.discount else 0.0
        return float(weights @ profits + after)

    def _late(self, rollout: Rollout) -> Floats:
        """Years of the ledger that are far from both the start and the horizon."""
        return rollout.ledger[self.years // 2 : 3 * self.years // 4]

    def _appraise(self, rollout: Rollout, controls: Floats, to_horizon: float) -> Appraisal:
        """Of a local optimum, whose value is `to_horizon`. Fills the ledger too."""
        self.kernels.follow(rollout, np.concatenate([controls, np.tile(self.controls, TAIL)]))
        late, left = self._late(rollout), self.factor**self.years
        onward = self.profit * (1 + 1 / self.discount if self.discount else TAIL)
        priced = to_horizon + left * (onward - float(self.prices @ self.stock))
        stocks = late[:, : len(self.stock)]
        if self.stock.any() and (np.abs(stocks - self.stock) <= SETTLED * self.stock).all():
            error = SETTLED**2 * left * abs(onward)
            return Appraisal((not self.discount, priced), error, True, rollout.ledger[0].copy())
        value, error = self.earned(rollout), 0.0
        if not self._dies_out(rollout):
            # Pulses would have gone on earning more than the steady state that follows them.
            swing = max(0.0, late[:, -1].mean() - self.profit) * left / (self.discount or 1)
            error = abs(value - priced) + swing
        error += LEAST_ERROR * abs(value) * (not self.is_concave)
        latest = max(late[:, -1].mean(), rollout.ledger[-2, -1])
        lasts = not self.discount and bool(latest > self.profit / 2 > 0)
        return Appraisal((lasts, value), error, False, rollout.ledger[0].copy())

    def _dies_out(self, rollout: Rollout) -> bool:
        """Whether some stage is gone for good, which the others cannot outlive for long."""
        most = self._late(rollout)[-10:, : len(self.stock)].max(axis=0)
        return bool((most <= 1e-3 * self.stock).any() or not self.stock.any())

    def best(self, start: Stock, tries: Sequence[Floats], work: Work) -> Path:
        """The best path from `start`, searching from each of `tries` [year, control]."""
        rollout = self.rollout(start)
        problem = self.problem(rollout)
        optima = [local_search(problem, each.ravel(), ROUGH) for each, _ in work.split(tries)]
        first, others = optima[0], []
        if len(optima) > 1:
            others = [self._appraise(rollout, each.controls, each.value) for each in optima]
            first = optima[max(range(len(others)), key=lambda place: others[place].rank)]
        top = local_search(problem, first.controls, PRECISE)
        (_, value), error, is_settled, _ = self._appraise(rollout, top.controls, top.value)
        close = [a.first_year for a in others if abs(a.rank[1] - value) <= LEAST_ERROR * abs(value)]
        span = float(np.sum(self.factor ** np.arange(self.years)))
        steady = self.profit * (1 + 1 / self.discount if self.discount else self.years + TAIL)
        return Path(
            ledger=rollout.ledger[:SHOWN].copy(),
            controls=top.controls.reshape(self.years, -1),
            rivals=np.reshape([] if is_settled else close, (-1, self.kernels.COLUMNS)),
            value=value if self.discount else None,
            error=float(error + 1e-7 * abs(value)) if self.discount else 0.0,
            gain=(value - steady) / (span * abs(self.profit)) if self.profit else 0.0,
            dies_out=self._dies_out(rollout),
            converged=bool(top.converged),
            starts=len(optima),
            iterations=top.iterations + sum(optimum.iterations for optimum in optima),
        )
