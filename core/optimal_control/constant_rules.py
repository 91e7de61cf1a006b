"""Rules held for ever in a model that has a `Turnpike`: their value, or their long-run profit."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.numerics.accuracy import ROUNDING
from core.optimal_control.turnpike import Path, Rollout, Stock, Turnpike

DRIFTS = 4  # still to come, of the last one: enough even if the gap closes only as 1 / time


def with_bycatch(aims: Floats, selectivity: float) -> Floats:
    """The shares that are taken: none is less than 1 − `selectivity` times another."""
    taken: Floats = np.maximum(aims, (1 - selectivity) * aims.max())
    return taken


def worth(turnpike: Turnpike, rollout: Rollout) -> tuple[float, float]:
    """Of a filled ledger, with its error: the value or, without discounting, the last profits."""
    profits = rollout.ledger[:-1, -1]
    earlier, late = profits[-2 * (len(profits) // 4) :].reshape(2, -1).mean(axis=1)
    value, error = late, DRIFTS * abs(late - earlier)
    if turnpike.discount:
        value = turnpike.earned(rollout)
        drift = error + abs(profits[-1] - late)
        error = drift * turnpike.factor ** len(profits) / turnpike.discount
    if max(abs(value), error) <= ROUNDING * np.abs(profits).max() and not turnpike.discount:
        return 0.0, 0.0  # the stock is gone
    return float(value), float(error * (error > ROUNDING * abs(value)))


@dataclass(frozen=True)
class ConstantRule:
    """Scores a year's controls, repeated from `start`."""

    turnpike: Turnpike
    start: Stock

    def score(self, controls: Floats) -> tuple[float, float]:
        return worth(self.turnpike, self.turnpike.repeat(self.start, controls))

    def lower_bound(self, controls: Floats) -> float:
        """What to maximise, or a search would favour a slow collapse that is not yet over."""
        value, error = self.score(controls)
        return value - error


def best_long_run(
    turnpike: Turnpike, start: Stock, from_steady: Path | None
) -> tuple[float, float]:
    """The optimum's mean yearly profit without discounting, and its error.

    `from_steady` is the best path from the steady stock, which pulses if that earns more.
    """
    unfished = turnpike.repeat(start, turnpike.low * np.ones_like(turnpike.controls)).ledger[-1]
    if (unfished[: len(turnpike.stock)] <= 1e-3 * turnpike.stock).any() or turnpike.profit <= 0:
        return 0.0, 0.0  # today's stock is lost even if it is left alone, or none is worth keeping
    if from_steady is None or from_steady.gain <= ROUNDING:
        return turnpike.profit, 0.0
    # The gain includes the path's two ends. A tapered mean leaves them out, and so shows how much.
    rollout = turnpike.rollout(turnpike.stock, turnpike.years)
    turnpike.kernels.follow(rollout, from_steady.controls.ravel())
    middle = np.average(rollout.ledger[:-1, -1], weights=np.hanning(turnpike.years) ** 2)
    profit = turnpike.profit * (1 + from_steady.gain)
    return profit, 2 * abs(float(middle) - profit)
