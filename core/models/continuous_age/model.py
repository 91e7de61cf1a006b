"""The stock's curves by age, and the sums that stand for their integrals.

Densities are in millions per year of age and weights in kg, so biomass is in thousand tonnes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats

OLDEST = 12.0
STEP = 0.5  # years, of age and of time
MOST_RECRUITS = 20_000.0
PIVOT = 200.0  # the catch at which every demand curve pays `price`
ADULT_MORTALITY, JUVENILE_DECAY = 0.2, 0.67


def fertility(age: Floats) -> Floats:
    return 25 * np.exp(-6 / (age + 1))


def weight(age: Floats) -> Floats:
    return 90 * np.exp(-24 / (age + 1))


def printed_start(age: Floats) -> Floats:
    return 800 * np.exp(2.7 / (age + 1)) * (age + 1) ** -1.5


@dataclass(frozen=True)
class Market:
    price: float
    demand_slope: float
    cost: float

    def price_at(self, catch: Floats) -> Floats:
        return self.price + self.demand_slope * (PIVOT - catch)

    def profit(self, catch: Floats, effort: Floats) -> Floats:
        return self.price_at(catch) * catch - self.cost * effort


@dataclass(frozen=True)
class Biology:
    """Nodes lie a `step` apart in age, and a cell is the span between two."""

    juvenile_mortality: float
    selectivity: float  # years by which the gear is moved towards older fish
    step: float = STEP

    def mortality(self, age: Floats) -> Floats:
        return ADULT_MORTALITY + self.juvenile_mortality * np.exp(-JUVENILE_DECAY * age)

    def selection(self, age: Floats) -> Floats:
        return np.clip((age - self.selectivity) / OLDEST, 0, 1)

    @cached_property
    def nodes(self) -> Floats:
        return np.linspace(0, OLDEST, round(OLDEST / self.step) + 1)

    @cached_property
    def middles(self) -> Floats:
        return self.nodes[:-1] + self.step / 2

    @cached_property
    def natural(self) -> Floats:
        """The exact integral of mortality over each cell."""
        young = -np.diff(np.exp(-JUVENILE_DECAY * self.nodes)) / JUVENILE_DECAY
        return ADULT_MORTALITY * self.step + self.juvenile_mortality * young

    @cached_property
    def gear(self) -> Floats:
        """Fishing mortality over each cell, per unit of effort."""
        return self.selection(self.middles) * self.step

    @cached_property
    def widths(self) -> Floats:
        """Of the trapezoid rule."""
        return self.step * np.r_[0.5, np.ones(len(self.middles) - 1), 0.5]

    @cached_property
    def eggs(self) -> Floats:
        """For each node, per unit of density. A recruit does not spawn at its own birth."""
        return self.widths * fertility(self.nodes) * (self.nodes > 0)

    def biomass(self, density: Floats) -> Floats:
        return density @ (self.widths * weight(self.nodes))
