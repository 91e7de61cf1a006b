"""A stock's biology by age, and Northeast Atlantic mackerel's.

Numbers are in millions and weights in kg, so their product is in thousand tonnes (kt). Spawning
stock is in million tonnes (Mt). An own stock may count all of them in a smaller unit.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats

ByAge = tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Stock:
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
    """The numbers by age that one recruit a year leads to."""
    alive: Floats = np.exp(mortality - mortality.cumsum())
    if plus_group:
        alive[-1] /= -np.expm1(-mortality[-1])
    return alive


# Ni, Table 1.2.
MATURITY = (0, 0.106, 0.539, 0.913, 0.998, 0.999, 0.999, *[1.0] * 6)
GEAR = {
    "observed": (
        (0, (0.03, 0.10, 0.18, 0.37, 0.64, 0.73, 0.90, *[1.0] * 6)),
        (35, (0.01, 0.04, 0.18, 0.43, 0.72, 0.82, 0.83, *[1.0] * 6)),
    ),
    "knife-edge": ((0, (0.0, *[1.0] * 12)),),
}
MORTALITY = {"constant": (0.15,) * 13, "by-age": tuple(0.32 - 0.02 * age for age in range(13))}
GROWTH, RICKER = (0.055, 0.036), (6370.0, 0.52)
RECRUITS, RECRUITS_SD = 4500.0, 2000.0

# The thesis prints none of these. They are from ICES's assessment of spring 2014: the numbers and
# catch weights of 1980 (age 0 set to zero), and the mean fishing mortality of ages 4 to 8.
FIRST_YEAR = 1980
NUMBERS = (6440, 4435, 1977, 830, 1393, 3079, 2466, 869, 335, 897, 258, 374, 721)
WEIGHTS = (0, 0.131, 0.249, 0.285, 0.345, 0.378, 0.454, 0.498, 0.520, 0.542, 0.574, 0.590, 0.580)
HISTORY = (
    0.166, 0.167, 0.167, 0.168, 0.169, 0.175, 0.183, 0.193, 0.204, 0.224, 0.250, 0.287, 0.325,
    0.360, 0.376, 0.343, 0.289, 0.260, 0.266, 0.297, 0.343, 0.394, 0.432, 0.462, 0.423, 0.311,
    0.281, 0.333, 0.287, 0.240, 0.221, 0.212, 0.190, 0.190,
)  # fmt: skip
