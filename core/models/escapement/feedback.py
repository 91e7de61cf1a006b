"""The feedback rule, the upper bound on its value, and what the rule earns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Floats
from core.models.escapement import kernels
from core.models.escapement.kernels import COLUMNS, IMMATURE_CATCH, REVENUE
from core.models.escapement.model import ClamModel
from core.numerics.accuracy import sampling_error
from core.optimal_control.turnpike import horizon

KEPT = 200  # runs whose ledgers are kept
CATCHES = slice(IMMATURE_CATCH, REVENUE)
NO_LEAD = np.zeros((0, 2))


class Runs(NamedTuple):
    ledgers: Floats  # [run, year, column]
    value: float
    error: float
    clipped: float  # the share of the years in which the rule could not reach its target


def constants(model: ClamModel) -> kernels.Constants:
    numbers = [float(getattr(model, name)) for name in kernels.Constants._fields[:-1]]
    return kernels.Constants._make([*numbers, model.is_logistic])


@dataclass(frozen=True)
class Feedback:
    constants: kernels.Constants
    rule: kernels.Rule
    years: int

    @classmethod
    def of(cls, model: ClamModel) -> Self:
        prices = model.shadow_prices()
        rule = model.target(), model.cap(prices), *prices, model.best_mean(prices)
        numbers = map(float, (*rule, model.factor, model.spread))
        fishes, years = bool(model.fishes_immatures), 2 * horizon(model.discount)
        return cls(constants(model), kernels.Rule(fishes, *numbers), years)

    def upper_bound(self, stock: Sequence[float]) -> float:
        return kernels.upper_bound(self.constants, self.rule, *map(float, stock))

    def catches(self, stocks: Floats) -> Floats:
        """Of immatures and of adults, from each of `stocks` [point, stage]."""
        ledgers = np.zeros((len(stocks), 2, COLUMNS))
        draws, losses = np.zeros((2, len(stocks), 1))
        ledgers[:, 0, :3] = stocks
        kernels.simulate(self.constants, self.rule, NO_LEAD, draws, ledgers, losses)
        return ledgers[:, 0, CATCHES]

    def run(
        self, stock: Sequence[float], draws: Floats | None = None, lead: Floats = NO_LEAD
    ) -> Runs:
        """`draws` [run, year] lie in ±1; `lead` are the shares taken before the rule takes over."""
        draws = np.zeros((1, self.years)) if draws is None else draws
        (runs, years), rho = draws.shape, self.rule.factor
        ledgers, losses = np.zeros((min(runs, KEPT), years + 1, COLUMNS)), np.empty_like(draws)
        ledgers[:, 0, :3] = stock
        clipped = kernels.simulate(
            self.constants, self.rule, np.array(lead), draws, ledgers, losses
        )
        # Past the last year the losses go on at their late mean, give or take their drift.
        tail, quarter = rho**years / (1 - rho), max(years // 4, 1)
        late, earlier = losses[:, -quarter:].mean(axis=1), losses[:, -2 * quarter :].mean()
        lost = losses @ rho ** np.arange(years) + tail * late
        error = sampling_error(lost) + 4 * tail * abs(late.mean() - earlier)
        value = max(0.0, self.upper_bound(stock) - float(lost.mean()))
        return Runs(ledgers[:, :-1], value, float(error), clipped / draws.size)
