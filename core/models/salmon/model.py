"""The river, and its best steady state in closed form.

A spared salmon only spawns, so the class with the higher price per egg is taken first. Efficient
catches then run along two edges: that class with its bycatch, up to all of it, and then the rest
of the other. On each, the golden rule is a quadratic in the eggs left per recruit.

Any field may be an array: the formulas broadcast.
"""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from core.arrays import Floats
from core.models.regimes import Codes
from core.report import Regime

# Public names, which lessons and programs compare: never reword them.
REGIMES = (
    "depletion",
    "some old",
    "all old",
    "all old, some young",
    "some young",
    "all young",
    "all young, some old",
    "both classes alike",
    "tie: either class",
)
REGIME_WITH_BYCATCH = "{}, with bycatch"
ALIKE, TIE = 7, 8  # which `Steady.code` never is


class Steady(NamedTuple):
    code: Any  # a place in `REGIMES`
    young_fraction: Any
    old_fraction: Any
    spawners: Any  # the spawning stock B
    recruits: Any
    revenue: Any


@dataclass(frozen=True, kw_only=True)
class SalmonModel:
    discount: Any
    price: Any  # of an old fish
    young_price: Any
    selectivity: Any
    productivity: Any
    early_share: Any
    capacity: Any
    survival: tuple[float, ...]
    fecundity: tuple[float, ...]
    is_costly: ClassVar[bool] = False

    @property
    def returns(self) -> tuple[Any, Any]:
        """Young and old fish that come back, for each recruit."""
        s1, s2, s3, s4 = self.survival
        return s1 * s2 * s3 * self.early_share, s1 * s2 * s3 * (1 - self.early_share) * s4

    @property
    def tie_price(self) -> Any:
        """Of an old fish, at which both classes fetch the same per egg."""
        return self.young_price * self.fecundity[1] / self.fecundity[0]

    @property
    def is_tied(self) -> bool:
        return bool(abs(self.price - self.tie_price) <= 1e-9 * self.price)

    @property
    def old_first(self) -> Any:
        return self.price >= (1 - 1e-9) * self.tie_price

    def spawners(self, young_fraction: Any, old_fraction: Any) -> Any:
        """The spawning stock that constant fractions sustain."""
        (n4, n5), (g4, g5) = self.returns, self.fecundity
        eggs = g4 * n4 * (1 - young_fraction) + g5 * n5 * (1 - old_fraction)
        return np.maximum(0.0, self.capacity * (self.productivity * eggs - 1))

    def recruits(self, spawners: Any) -> Any:
        return self.productivity * spawners / (1 + spawners / self.capacity)

    def ages(self, recruits: float) -> Floats:
        """The fish of ages 1 to 5, when as many are recruited every year."""
        s1, s2, s3, s4 = self.survival
        return recruits * np.cumprod([1, s1, s2, s3, s4 * (1 - self.early_share)])

    def steady(self) -> Steady:
        rho, bycatch, r = 1 / (1 + self.discount), 1 - self.selectivity, self.productivity
        (n4, n5), old_first = self.returns, self.old_first
        young = (n4, rho**4 * n4, self.young_price, self.fecundity[0])
        old = (n5, rho**5 * n5, self.price, self.fecundity[1])
        # Returns, discounted returns, price and fecundity of the first class (i) and the other.
        (ni, nj), (di, dj), (pi, pj), (gi, gj) = (
            (np.where(old_first, b, a), np.where(old_first, a, b))
            for a, b in zip(young, old, strict=True)
        )
        unfished, taken = ni * gi + nj * gj, ni * gi + bycatch * nj * gj
        cost = (ni * pi + bycatch * nj * pj) / taken  # of an egg, along the first edge
        tilt = (di * (pi - cost * gi) + bycatch * dj * (pj - cost * gj)) / taken
        square = tilt**2 + 4 * r * cost * (cost * (di * gi + dj * gj) + tilt * unfished)
        on_first = np.where(square > 0, np.sqrt(np.abs(square)) - tilt, 0.0) / (2 * r * cost)
        corner, on_second = unfished - taken, np.sqrt((di * pi + dj * pj) * gj / (r * pj))
        edge = np.where(on_first > corner, 1, np.where(on_second >= corner, 2, 3))
        eggs = np.choose(edge - 1, [on_first, corner, on_second])
        persists = (r * eggs > 1) & (r * unfished > 1)
        first = np.where(persists & (edge == 1), (unfished - eggs) / taken, 1.0)
        second = np.where(persists, np.where(edge < 3, bycatch * first, 1 - eggs / (nj * gj)), 1.0)
        f4, f5 = np.where(old_first, second, first), np.where(old_first, first, second)
        spawners = self.spawners(f4, f5)
        recruits = self.recruits(spawners)
        revenue = recruits * (n4 * f4 * self.young_price + n5 * f5 * self.price)
        code = persists * (edge + np.where(old_first, 0, 3))
        return Steady(code, f4, f5, spawners, recruits, revenue)

    def regimes(self, **points: Any) -> Codes:
        return replace(self, **points).steady().code

    def regime(self, code: int) -> Regime:
        if code and self.selectivity == 0:
            return Regime(ALIKE, REGIMES[ALIKE])
        has_bycatch = self.selectivity < 1 and code % 3 > 0
        return Regime(code, (REGIME_WITH_BYCATCH if has_bycatch else "{}").format(REGIMES[code]))

    def shadow_prices(self, steady: Steady) -> Floats:
        """The worth of one more fish of each age."""
        rho, (s1, s2, s3, s4), share = 1 / (1 + self.discount), self.survival, self.early_share
        fractions = np.array([steady.young_fraction, steady.old_fraction])
        caught = fractions * (self.young_price, self.price)
        spared, returns = (1 - fractions) * self.fecundity, rho ** np.r_[4, 5] * self.returns
        slope = self.productivity / (1 + steady.spawners / self.capacity) ** 2
        young, old = caught + spared * slope * (returns @ caught) / (1 - slope * (returns @ spared))
        age_4 = share * young + rho * s4 * (1 - share) * old
        return np.r_[age_4 * np.cumprod(rho * np.array([s3, s2, s1]))[::-1], age_4, old]
