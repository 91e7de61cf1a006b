"""The herd and its hunt, and the usual steady state in closed form.

Stages run calves, yearlings, cows, bulls. Price and discount rate may be arrays.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats

STAGES = ("calves", "yearlings", "cows", "bulls")
CALF_SURVIVAL, YEARLING_SURVIVAL, SURVIVAL = 0.90, 0.95, 0.95
MEAT = (65.0, 135.0, 150.0, 170.0)  # kg
MATURING = CALF_SURVIVAL * YEARLING_SURVIVAL / 2  # adults of each sex, for each calf left alone


class ClosedForm(NamedTuple):
    holds: Any  # whether the closed form is a steady optimum here
    herd: Floats  # [stage, ...]
    bag: Floats
    prices: Floats  # of a yearling, a cow and a bull
    code_price: Any  # of the code of conduct, for each cow that is shot


@dataclass(frozen=True, kw_only=True)
class MooseModel:
    discount: Any
    price: Any
    selectivity: float
    theta: float
    manager: str
    code_of_conduct: bool
    migration: float
    trophy: float
    trophy_market: float
    calving_rate: float
    capacity: float
    mating: float  # a × K, so that a new capacity scales the whole herd
    browsing: tuple[float, ...]
    traffic: tuple[float, ...]

    @property
    def factor(self) -> Any:
        return 1 / (1 + self.discount)

    @property
    def costs(self) -> Floats:
        """What the manager bears for each animal that is left after the hunt."""
        if self.manager == "society":
            return np.add(self.browsing, self.traffic)
        return (1 - self.migration) * np.array(self.browsing)

    def most_calves(self, cows: Any) -> Any:
        """If every cow finds a bull."""
        return self.calving_rate * cows / (1 + (cows / self.capacity) ** self.theta)

    def calves(self, cows: Any, bulls: Any) -> Any:
        meetings = self.mating * bulls / self.capacity
        return self.most_calves(cows) * meetings / (1 + meetings)

    def premium(self, bulls_shot: Any) -> Any:
        return -self.trophy * self.trophy_market * np.expm1(-bulls_shot / self.trophy_market)

    def net(self, herd: Any, bag: Any) -> Any:
        """A year's net benefit, from both by stage."""
        stages = zip(MEAT, self.costs, herd, bag, strict=True)
        gains = (self.price * kg * shot - cost * (there - shot) for kg, cost, there, shot in stages)
        return sum(gains) + self.premium(bag[3])

    def _adults(self, by_cows: Any, by_bulls: Any) -> tuple[Any, Any]:
        """The larger herd at which calving has these two slopes; NaN if there is none."""
        r, b, a, mated = self.calving_rate, self.theta, self.mating / self.capacity, 1.0
        for _ in range(200):
            # The slope by cows is a quadratic in the crowding (cows / K)^θ.
            t, before = by_cows / mated, mated
            linear = 2 * t + r * (b - 1)
            crowding = 2 * (r - t) / (linear + np.sqrt(linear**2 + 4 * t * (r - t)))
            cows = self.capacity * crowding ** (1 / b)
            mated = 1 - np.sqrt(by_bulls / (a * self.most_calves(cows)))
            if not np.any(np.abs(mated - before) > 1e-14):
                break
        return np.where(np.abs(mated - before) < 1e-12, cows, np.nan), mated / (a * (1 - mated))

    @np.errstate(all="ignore")
    def closed_form(self) -> ClosedForm:
        """Some cows and some bulls are shot, no yearlings, and calves only as the code asks."""
        rho, s, q, costs = self.factor, SURVIVAL, MATURING, self.costs
        gc, gy, gf, gm = (self.price * kg + cost for kg, cost in zip(MEAT, costs, strict=True))
        spared = -costs[1] + YEARLING_SURVIVAL / s * (gf + gm) / 2
        regret = rho * CALF_SURVIVAL * spared - gc  # from shooting a calf
        code_price = self.code_of_conduct * regret / (1 + rho * q / s)
        yearling = spared - code_price * YEARLING_SURVIVAL / (2 * s)
        calf = -costs[0] + rho * CALF_SURVIVAL * yearling
        cow, bull = (gf - code_price) / (rho * s), gm / (rho * s)
        by_cows, by_bulls = cow - (self.price * MEAT[2] - code_price), bull - self.price * MEAT[3]
        cows, bulls = self._adults(by_cows / calf, by_bulls / calf)
        calves = self.calves(cows, bulls)
        cows_shot = (q * calves - (1 - s) * cows) / (s + q * self.code_of_conduct)
        calves_shot = self.code_of_conduct * cows_shot
        bulls_shot = (q * (calves - calves_shot) - (1 - s) * bulls) / s
        herd = np.array([calves, CALF_SURVIVAL * (calves - calves_shot), cows, bulls])
        bag = np.array([calves_shot, 0 * calves, cows_shot, bulls_shot])
        holds = (regret > 0) & (gy <= yearling + costs[1]) & (calf > 0) & (by_cows > 0)
        holds &= ((bag >= 0) & (bag <= herd)).all(axis=0) & (self.net(herd, bag) > 0)
        holds &= self.selectivity == 1 and self.trophy == 0
        return ClosedForm(holds, herd, bag, np.array([yearling, cow, bull]), code_price)
