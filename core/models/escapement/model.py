"""The clam bed: its best steady state, and the targets of its feedback rule, in closed form.

Any number may be an array: the formulas broadcast.
"""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from core.arrays import Floats
from core.models.regimes import Codes
from core.report import Regime

REGIMES = (  # public names, which lessons and programs compare: never reword them
    "depletion",
    "adults only",
    "some immatures, no adults",
    "all immatures, no adults",
    "all immatures, some adults",
)
ADULTS_ONLY, SOME_IMMATURES = 1, 2
# On 0 to 1. Means over the shock are split at the cap, so that each part is smooth.
NODES, WEIGHTS = (np.array(np.polynomial.legendre.leggauss(12)) + np.c_[[1, 0]]) / 2


def regime(code: int) -> Regime:
    return Regime(code, REGIMES[code])


class Steady(NamedTuple):
    code: Any  # a place in `REGIMES`
    stock: tuple[Any, Any, Any]  # juveniles, immatures and adults, before fishing
    immature_escapement: Any
    adult_escapement: Any
    immature_catch: Any
    adult_catch: Any
    revenue: Any


class Prices(NamedTuple):
    """The shadow prices λ1, λ2 and λ3."""

    juvenile: Any
    immature: Any
    adult: Any


@dataclass(frozen=True, kw_only=True)
class ClamModel:
    discount: Any
    price: Any  # of immatures
    adult_price: Any
    volatility: Any
    recruitment: str
    a11: Any
    a21: Any
    a22: Any
    a31: Any
    a32: Any
    a33: Any
    b1: Any
    b2: Any
    is_costly: ClassVar[bool] = False

    @property
    def factor(self) -> Any:
        return 1 / (1 + self.discount)

    @property
    def is_logistic(self) -> bool:
        return self.recruitment == "logistic"

    @property
    def spread(self) -> Any:
        """The shock is uniform on 1 ± this."""
        return np.sqrt(3) * self.volatility

    @property
    def maturing(self) -> Any:
        """The discounted adult biomass that a spared unit of immatures becomes, k."""
        return self.factor * self.a32 / (1 - self.factor * self.a22)

    @property
    def break_even(self) -> Any:
        """The price of immatures above which they are fished."""
        return self.maturing * self.adult_price

    @property
    def fishes_immatures(self) -> Any:
        return self.price > (1 + 1e-9) * self.break_even

    def calm(self) -> "ClamModel":
        return replace(self, volatility=0.0)

    def recruits(self, adults: Any) -> Any:
        if self.is_logistic:
            return np.maximum(0.0, self.b1 * adults * (1 - self.b2 * adults))
        return self.b1 * adults / (1 + self.b2 * adults)

    def slope(self, adults: Any) -> Any:
        """Of recruitment. The logistic's goes on falling, so that a target has one root."""
        if self.is_logistic:
            return self.b1 * (1 - 2 * self.b2 * adults)
        return self.b1 / (1 + self.b2 * adults) ** 2

    def _at_slope(self, slope: Any) -> Any:
        """Zero if recruitment is never so steep, and infinite if it is never so flat."""
        if self.is_logistic:
            adults = np.where(slope > -self.b1, (1 - slope / self.b1) / 2, np.inf)
        else:
            adults = np.where(slope > 0, np.sqrt(self.b1 / np.maximum(slope, 1e-300)) - 1, np.inf)
        return np.maximum(0.0, adults / self.b2)

    def _sustained(self, maturing: Any) -> Any:
        """The adults that last unfished, if a unit of juveniles yields `maturing` of them."""
        surplus = self.b1 * maturing / ((1 - self.a11) * (1 - self.a33))
        crowding = 1 - 1 / np.maximum(surplus, 1.0) if self.is_logistic else surplus - 1
        return np.maximum(0.0, crowding / self.b2)

    def unfished(self) -> tuple[Any, Any, Any]:
        adults = self._sustained(self.a31 + self.a32 * self.a21 / (1 - self.a22))
        juveniles = self.recruits(adults) / (1 - self.a11)
        return juveniles, self.a21 * juveniles / (1 - self.a22), adults

    def _prices(self, immature: Any, adult: Any) -> Prices:
        grown = self.a21 * immature + self.a31 * adult
        return Prices(self.factor * grown / (1 - self.factor * self.a11), immature, adult)

    def _worth_sparing(self, prices: Prices, offer: Any) -> Any:
        """The adults at which one more that is spared is worth just `offer`."""
        return self._at_slope((offer / self.factor - self.a33 * prices.adult) / prices.juvenile)

    def golden_stock(self) -> Any:
        """The adult escapement σ*, which ignores prices."""
        return self._worth_sparing(self._prices(self.maturing, 1.0), 1.0)

    def steady(self) -> Steady:
        golden, alone = self.golden_stock(), self._sustained(self.a31)
        most = self._worth_sparing(self._prices(self.price, self.adult_price), self.adult_price)
        code = np.where(self.fishes_immatures, 2 + (alone > golden) + 1 * (alone > most), 1)
        adults = np.choose(code - 1, [golden, golden, alone, most])
        juveniles = self.recruits(adults) / (1 - self.a11)
        needed = ((1 - self.a33) * adults - self.a31 * juveniles) / self.a32
        spared = np.choose(code - 1, [self.a21 * juveniles / (1 - self.a22), needed, 0.0, 0.0])
        immatures = self.a21 * juveniles + self.a22 * spared
        young_catch = np.where(code == ADULTS_ONLY, 0.0, immatures - spared)
        old_catch = np.where(code % 3 == 1, self.a32 * (spared - needed), 0.0)
        revenue = self.price * young_catch + self.adult_price * old_catch
        stock = (juveniles, immatures, adults + old_catch)
        return Steady(code * (adults > 0), stock, spared, adults, young_catch, old_catch, revenue)

    def regimes(self, **points: Any) -> Codes:
        return replace(self, **points).steady().code

    def shadow_prices(self) -> Prices:
        rho, fishes = self.factor, self.fishes_immatures
        g = rho**2 * self.slope(self.steady().adult_escapement)
        through = g * self.a21 / ((1 - rho * self.a11) * (1 - rho * self.a33) - g * self.a31)
        adult = np.maximum(self.adult_price, fishes * through * self.price)
        return self._prices(np.where(fishes, self.price, self.break_even), adult)

    def cap(self, prices: Prices) -> Any:
        """Adults above this are taken."""
        return self._worth_sparing(prices, self.adult_price)

    def _under_cap(self, mean: Any, cap: Any) -> tuple[Floats, Floats]:
        """Shocks [node, ...] that leave `mean` adults below `cap`, and their chances."""
        low, width = 1 - self.spread, 2 * self.spread + 1e-13
        chance = np.clip((cap / np.maximum(mean, 1e-100) - low) / width, 0, 1)
        return low + np.multiply.outer(NODES, chance * width), np.multiply.outer(WEIGHTS, chance)

    def best_mean(self, prices: Prices) -> Any:
        """The expected adult stock at which one more unit is worth just its shadow price."""
        cap, kept = self.cap(prices), self.factor * self.a33 * prices.adult - self.adult_price
        high = self._worth_sparing(prices, prices.adult) / (1 - self.spread)
        low = 0 * high
        for _ in range(48):
            mean = (low + high) / 2
            shocks, chances = self._under_cap(mean, cap)
            gain = self.factor * prices.juvenile * self.slope(shocks * mean) + kept
            is_short = (chances * shocks * gain).sum(axis=0) > prices.adult - self.adult_price
            low, high = np.where(is_short, mean, low), np.where(is_short, high, mean)
        return high

    def target(self) -> Any:
        """The expected adults m* that immatures are spared for, when immatures are fished."""
        target = self.best_mean(self._prices(self.price, self.price / self.maturing))
        return np.where(self.volatility > 0, target, self.golden_stock())

    def adult_targets(self) -> tuple[Any, Any]:
        """Without noise and with it. The second is NaN where all immatures are taken."""
        code, calm = (steady := self.steady()).code, steady.adult_escapement
        unmoved = np.where(code > SOME_IMMATURES, np.nan, calm)
        return calm, np.where(code == SOME_IMMATURES, self.target(), unmoved)

    def mean_immature_escapement(self, target: Any) -> Any:
        """Under the rule, while some immatures are fished and the rule is never clipped."""
        cap = self.cap(self.shadow_prices())
        shocks, chances = self._under_cap(target, cap)
        adults = np.concatenate([shocks * target, np.minimum(cap, 2 * target)[None]])
        chances = np.concatenate([chances, 1 - chances.sum(axis=0, keepdims=True)])
        others = self.a33 * adults + self.a31 * self.recruits(adults) / (1 - self.a11)
        return (target - (chances * others).sum(axis=0)) / self.a32
