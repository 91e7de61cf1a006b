"""Where a stock can rest without noise, and the tipping point below which it cannot."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from core.arrays import Floats
from core.models.biomass.model import COLLAPSE, Biology, Curve, next_stock, recruits
from core.numerics.compiled import kernel


@kernel
def _grow(curve: Curve, fractions: Floats, stocks: Floats) -> None:
    """A year for each fraction, in place, by the growth curve alone."""
    for i in range(len(stocks)):
        for fraction in fractions:
            escapement = (1 - fraction) * stocks[i]
            stocks[i] = escapement * (1 - curve.mortality + recruits(curve, escapement))


def after(biology: Biology, fractions: tuple[float, ...], stocks: object) -> Floats:
    result = np.array(stocks, dtype=float, ndmin=1)
    _grow(biology.curve(), np.array(fractions, dtype=float), result)
    return result


def critical_fraction(biology: Biology) -> float:
    """No stock can bear a larger constant fraction."""
    return 1 - 1 / (1 - biology.mortality + biology.peak)


def threshold(biology: Biology, fractions: tuple[float, ...]) -> float | None:
    """The smallest stock that holds its own over a cycle of `fractions`, if any does.

    It is 0 without an Allee effect.
    """

    def gain(stock: object) -> Floats:
        return after(biology, fractions, stock) / stock - 1  # type: ignore[operator,no-any-return]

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
    left = np.linspace(0, 1, 4001) ** 3
    surplus = after(biology, (0.0,), left) - left
    best = surplus.argmax()
    return float(surplus[best]), float(surplus[best] / (surplus[best] + left[best]))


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
