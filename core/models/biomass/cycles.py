"""The best constant fraction and the best repeating cycle, on the noise-free path.

Value has cliffs and several peaks. So a grid of cycles is searched, its best few peaks are
polished, and each cycle also starts from the best constant.
"""

import itertools
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.biomass.equilibria import long_run
from core.models.biomass.model import (
    RISK_YEARS,
    Biology,
    Curve,
    Economy,
    catch_of,
    cost_scale,
    next_stock,
    profit,
)
from core.numerics.compiled import inner, kernel

POINTS = {1: 401, 2: 41, 3: 13, 4: 9}  # along each fraction, by the cycle's length
PEAKS, MANY_PEAKS = 3, 6
FINEST = 2e-5  # the last step of a polish


@inner
def _worth(curve: Curve, economy: Economy, stock: float, fractions: Floats) -> float:
    total, weight, factor = 0.0, 1.0, 1 / (1 + economy.discount)
    while weight > 1e-6 and stock > 1e-9:
        start, earned, shrink = stock, 0.0, 1.0
        for fraction in fractions:
            catch = catch_of(curve, stock, fraction)
            earned += shrink * profit(economy, cost_scale(economy, stock), stock, catch)
            stock, shrink = next_stock(curve, stock, stock - catch, 1.0), shrink * factor
        if abs(stock - start) * weight < 1e-10 * start:  # from here on it only repeats
            return total + weight * earned / (1 - shrink)
        total, weight = total + weight * earned, weight * shrink
    return total


@kernel
def _value_each(curve: Curve, economy: Economy, stock: float, cycles: Floats, out: Floats) -> None:
    for i in range(len(cycles)):
        out[i] = _worth(curve, economy, stock, cycles[i])


@kernel
def _polish(
    curve: Curve, economy: Economy, stock: float, moves: Floats, step: float, best: Floats
) -> float:
    """Pattern search from `best`, in place."""
    most, trial = _worth(curve, economy, stock, best), np.empty(len(best))
    move, failures = 0, 0
    for _ in range(100 * len(moves)):
        for k in range(len(best)):
            trial[k] = min(max(best[k] + step * moves[move, k], 0.0), economy.selectivity)
        worth = _worth(curve, economy, stock, trial)
        if worth > most + 1e-12:
            most, failures = worth, 0
            for k in range(len(best)):
                best[k] = trial[k]
            continue
        move, failures = (move + 1) % len(moves), failures + 1
        if failures == len(moves):
            step, failures = step / 3, 0
            if step < FINEST:
                break
    return most


def values_of(biology: Biology, economy: Economy, stock: float, cycles: object) -> Floats:
    """The value of each of `cycles` [cycle, year]."""
    fractions = np.array(cycles, dtype=float)
    out = np.empty(len(fractions))
    _value_each(biology.curve(), economy, float(stock), fractions, out)
    return out


@dataclass(frozen=True)
class Best:
    fractions: tuple[float, ...]
    value: float
    # How far the best of a search on every other node of the grid falls from these.
    fraction_error: float
    value_error: float
    is_rough: bool  # a chaotic stock makes so many peaks that the highest may have been missed


@dataclass(frozen=True, kw_only=True)
class BestCycle(Job[Best]):
    biology: Biology
    economy: Economy
    stock: float
    period: int

    def run(self, work: Work) -> Best:
        # Crowded towards 0: just above a tipping point, only tiny fractions let the stock escape.
        axis = self.economy.selectivity * np.linspace(0, 1, POINTS[self.period]) ** 2
        cycles = np.array(list(itertools.product(axis, repeat=self.period)))
        values = values_of(self.biology, self.economy, self.stock, cycles)
        values = values.reshape((len(axis),) * self.period)
        known = []
        for length in range(1, self.period):
            if self.period % length == 0:
                shorter = work.get(replace(self, period=length)).fractions
                known.append(self._polished(shorter * (self.period // length), axis))
        found = []
        for gap, _ in work.split([2, 1]):
            starts = _peaks(values[(slice(None, None, gap),) * self.period], axis[::gap])
            found.append(max(known + [self._polished(start, axis) for start in starts]))
        (rough, fine), (value, fractions) = found, max(found)
        apart = float(np.abs(np.subtract(fine[1], rough[1])).max())
        is_rough = _is_peak(values)[values > 0.9 * value].sum() > MANY_PEAKS
        apart += 3 * FINEST * any(fractions)
        return Best(fractions, value, apart, abs(fine[0] - rough[0]), bool(is_rough))

    def _polished(self, start: object, axis: Floats) -> tuple[float, tuple[float, ...]]:
        directions = itertools.product((0.0, 1.0, -1.0), repeat=self.period)
        moves = [move for move in directions if 0 < np.abs(move).sum() < 3]
        best = np.array(start, dtype=float)
        step = float(np.interp(best.max(), axis[1:], np.diff(axis))) / 2
        value = _polish(self.biology.curve(), self.economy, self.stock, np.array(moves), step, best)
        return value, tuple(best.tolist())


@dataclass(frozen=True)
class CycleValues:
    """`value` and `collapses` (1 or 0) are indexed by the two years' fractions."""

    fractions: Floats
    value: Floats
    collapses: Floats


@dataclass(frozen=True)
class TwoYearCycles(Job[CycleValues]):
    """Every two-year cycle with fractions up to `reach`."""

    problem: BestCycle
    reach: float
    points: int

    def run(self, work: Work) -> CycleValues:
        problem, axis = self.problem, np.linspace(0, self.reach, self.points)
        cycles = np.minimum(list(itertools.product(axis, repeat=2)), problem.economy.selectivity)
        value = values_of(problem.biology, problem.economy, problem.stock, cycles)
        ends = long_run(problem.biology, cycles, problem.stock, years=RISK_YEARS + 1, skip=0)[:, -1]
        shape = (self.points, self.points)
        return CycleValues(axis, value.reshape(shape), (ends == 0).astype(float).reshape(shape))


def _is_peak(values: Floats) -> NDArray[np.bool_]:
    return np.asarray(values >= ndimage.maximum_filter(values, size=3, mode="nearest"))


def _peaks(values: Floats, axis: Floats) -> Floats:
    """The highest few local peaks, as cycles."""
    is_peak = _is_peak(values)
    places = np.argwhere(is_peak)[np.argsort(-values[is_peak], kind="stable")[:PEAKS]]
    return axis[places]
