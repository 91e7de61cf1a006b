"""Where a stock can rest without noise, and the tipping point below which it cannot."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from core.arrays import Floats
from core.models.biomass.model import (
    COLLAPSE,
    Biology,
    Curve,
    msy_stock,
    next_stock,
    recruits,
    surplus,
)
from core.numerics.compiled import kernel


@kernel
def _grow(curve: Curve, fractions: Floats, stocks: Floats) -> None:
    """A year for each fraction, in place, by the growth curve alone."""
    for i in range(len(stocks)):
        for fraction in fractions:
            escapement = (1 - fraction) * stocks[i]
            if curve.year_start:
                stocks[i] = max(escapement + surplus(curve, stocks[i]), 0.0)
            else:
                stocks[i] = escapement * (1 - curve.mortality + recruits(curve, escapement))


def after(biology: Biology, fractions: tuple[float, ...], stocks: object) -> Floats:
    result = np.array(stocks, dtype=float, ndmin=1)
    _grow(biology.curve(), np.array(fractions, dtype=float), result)
    return result


def supplies(biology: Biology, stocks: Floats) -> Floats:
    """All that there is to catch from each stock this year."""
    if not biology.year_start:
        return stocks
    return np.where(stocks < COLLAPSE, stocks, after(biology, (0.0,), stocks))


def overcrowded(biology: Biology) -> float:
    """With `year_start`, the stock whose losses to crowding leave nothing of it in a year."""
    r, theta = biology.peak, biology.theta
    return math.exp(min(math.log1p(theta / r) / theta if theta else 1 / r, 100.0))


def _fastest_growth(biology: Biology) -> float:
    """With `year_start`, the surplus per unit of a stock on the brink of collapse.

    Fox's has no limit as the stock nears 0, so that is no measure of what a stock can bear.
    """
    return float(after(biology, (0.0,), COLLAPSE)[0]) / COLLAPSE - 1


def critical_fraction(biology: Biology) -> float:
    """No stock can bear a larger constant fraction."""
    if biology.year_start:
        return min(_fastest_growth(biology), 1.0)
    return 1 - 1 / (1 - biology.mortality + biology.peak)


def threshold(biology: Biology, fractions: tuple[float, ...]) -> float | None:
    """The smallest stock that holds its own over a cycle of `fractions`, if any does.

    It is 0 without an Allee effect.
    """

    def gain(stock: object) -> Floats:
        return after(biology, fractions, stock) / stock - 1  # type: ignore[operator,no-any-return]

    if biology.year_start:
        return 0.0 if (1 + _fastest_growth(biology) - np.array(fractions)).prod() > 1 else None
    if biology.curve().peak_at == 0:
        kept = (1 - np.array(fractions)) / (1 - critical_fraction(biology))
        return 0.0 if kept.prod() > 1 else None
    stocks = np.geomspace(1e-9 * biology.curve().peak_at, 1e3, 6000)
    if not (holds := gain(stocks) > 0).any():
        return None
    first = holds.argmax()
    bracket = stocks[first - 1 : first + 1]
    return float(optimize.brentq(lambda stock: gain(stock)[0], *bracket, xtol=1e-300, rtol=1e-12))


def largest_yield(biology: Biology) -> tuple[float, float]:
    """The maximum sustainable yield, and the fraction that takes it."""
    if biology.year_start:
        fraction = biology.peak / (1 + biology.theta)
        return fraction * msy_stock(biology.theta), fraction
    left = np.linspace(0, 1, 4001) ** 3
    gain = after(biology, (0.0,), left) - left
    best = gain.argmax()
    return float(gain[best]), float(gain[best] / (gain[best] + left[best]))


@dataclass(frozen=True)
class Branch:
    """Equilibria along one side of the growth curve."""

    fraction: Floats
    stock: Floats


def branches(biology: Biology) -> tuple[Branch, Branch]:
    """The upper equilibria, and the lower ones, which are tipping points (none without Allee)."""
    peak, crowded = biology.curve().peak_at, np.linspace(0, 1, 400)[1:] ** 2
    sides, rising = [], peak * (1 - crowded[:-1]) if peak else np.empty(0)
    for left in (peak + (1 - peak) * crowded, rising):
        stock = after(biology, (0.0,), left)
        fraction = 1 - left / stock
        if biology.year_start:
            stock, fraction = left, stock / left - 1
        sides.append(Branch(fraction[fraction > -1e-9].clip(0), stock[fraction > -1e-9]))
    return sides[0], sides[1]


@kernel
def _settle(curve: Curve, fractions: Floats, starts: Floats, skip: int, seen: Floats) -> None:
    for i in range(len(starts)):
        stock, period = starts[i], fractions.shape[1]
        for year in range(skip + seen.shape[1]):
            if year >= skip:
                seen[i, year - skip] = stock
            stock = next_stock(curve, stock, (1 - fractions[i, year % period]) * stock, 1.0)
            stock = stock if stock >= COLLAPSE else 0.0


def long_run(
    biology: Biology, cycles: object, starts: Floats | float, years: int = 24, skip: int = 2400
) -> Floats:
    """The stock [cycle, year] after `skip` noise-free years of each of `cycles`; 0 if collapsed."""
    fractions = np.array(cycles, dtype=float)
    seen = np.empty((len(fractions), years))
    _settle(biology.curve(), fractions, np.ones(len(fractions)) * starts, skip, seen)
    return seen
