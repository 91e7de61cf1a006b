"""A stock's biology by age.

Numbers are in millions and weights in kg, so their product is in thousand tonnes (kt). Spawning
stock is in million tonnes (Mt). An own stock may count all of them in a smaller unit.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats

ByAge = tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Biology:
    """Every table starts at the age of recruitment."""

    numbers: ByAge
    weights: ByAge  # in the first year; without `growth`, in every year
    maturity: ByAge
    mortality: ByAge
    gear: tuple[tuple[int, ByAge], ...]  # each selectivity, after the years that precede it
    plus_group: bool = False  # whether survivors stay in the oldest class, at its weight
    growth: tuple[float, float] | None = None  # kg a year, and kg more per unit of extra food
    recruits: float  # a year, on average
    recruits_sd: float
    ricker: tuple[float, float]  # recruits per Mt of a sparse stock, and crowding per Mt
    first_age: int = 0
    past_spawners: tuple[float, ...] = ()  # up to the year before the first
    is_lognormal: bool = False  # random recruits; a normal cut off at 0 would raise their mean

    @property
    def ages(self) -> Floats:
        return self.first_age + np.arange(float(len(self.numbers)))

    @property
    def delay(self) -> int:
        """Next year's recruits are the young of the spawners of so many years ago."""
        return max(self.first_age - 1, 0)

    def coming_recruits(self) -> Floats:
        """By the Ricker curve, those of the `delay` years from year 2, who are already born."""
        today = float(np.multiply(self.numbers, self.weights) @ self.maturity) / 1000
        spawners = np.array([today] * self.delay + [*self.past_spawners])[len(self.past_spawners) :]
        return self.ricker[0] * spawners * np.exp(-self.ricker[1] * spawners)

    def unfished(self) -> Floats:
        """Numbers by age, with mean recruitment."""
        return self.recruits * survivors(np.array(self.mortality), self.plus_group)

    def selection_ages(self) -> list[float]:
        """Where each of the gear's curves first passes a half."""
        found = []
        for _, curve in self.gear:
            rising = (0, *curve[: int(np.argmax(np.array(curve) >= 0.5)) + 1])
            place = np.interp(0.5, rising[-2:], (len(rising) - 3, len(rising) - 2))
            found.append(self.first_age + float(place))
        return found

    def selectivity(self, years: int, shift: float) -> Floats:
        """[year, age], with the curves moved `shift` years towards older fish."""
        ages = np.arange(-1, len(self.numbers))
        table = np.zeros((years, len(self.numbers)))
        for after, curve in self.gear:
            table[after:] = np.interp(ages[1:] - shift, ages, (0, *curve))
        return table

    def weight(self, food: Floats) -> Floats:
        """[..., year, age], given the food index [..., year]."""
        table = np.tile(np.array(self.weights, float), (*food.shape, 1))
        if self.growth is not None:
            gain = self.growth[0] + self.growth[1] * (food[..., :-1] - 1)
            for age in range(1, len(self.weights)):
                table[..., 1:, age] = table[..., :-1, age - 1] + gain
        return table


def survivors(mortality: Floats, plus_group: bool) -> Floats:
    """The numbers [..., age] that one recruit a year leads to."""
    alive: Floats = np.exp(mortality - mortality.cumsum(axis=-1))
    if plus_group:
        alive[..., -1] /= -np.expm1(-mortality[..., -1])
    return alive
