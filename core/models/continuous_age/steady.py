"""The stock under an effort that is held for ever, by the same sums as the paths use."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.continuous_age.model import MOST_RECRUITS, Biology, Market, weight
from core.optimal_control.constant import best_level

HUGE_EFFORT = 1e6


def survivorship(biology: Biology, efforts: Floats) -> Floats:
    """[effort, node]"""
    hazard = (biology.natural + np.outer(efforts, biology.gear)).cumsum(axis=1)
    return np.exp(-np.pad(hazard, ((0, 0), (1, 0))))


def egg_output(biology: Biology, efforts: Floats) -> Floats:
    """Over a recruit's life. The stock persists only if this is above 1."""
    return survivorship(biology, efforts) @ biology.eggs


def growth_rate(biology: Biology, efforts: Floats) -> Floats:
    """Of a sparse stock, per year: the root of the Euler-Lotka equation."""
    births, rate = survivorship(biology, efforts) * biology.eggs, np.zeros(len(efforts))
    for _ in range(30):  # Newton's method on a convex log-sum, which cannot fail
        terms = births * np.exp(-np.outer(rate, biology.nodes))
        total = terms.sum(axis=1)
        rate += np.log(total) * total / (terms @ biology.nodes)
    return rate


def density(biology: Biology, efforts: Floats) -> Floats:
    """[effort, node]; zero where the stock cannot persist."""
    survivors = survivorship(biology, efforts)
    output = survivors @ biology.eggs
    persists = output > 1 + 1e-6
    output = np.where(persists, output, 2.0)
    # The positive root of y = 1 − exp(−y R).
    share = 1 + special.lambertw(-output * np.exp(-output)).real / output
    return (MOST_RECRUITS * share * persists)[:, None] * survivors


def catch(biology: Biology, efforts: Floats) -> Floats:
    fishing = np.outer(efforts, biology.gear)
    caught = fishing * special.exprel(-(biology.natural + fishing))
    return (caught * density(biology, efforts)[:, :-1]) @ weight(biology.middles)


def critical_effort(biology: Biology) -> float | None:
    """None if the stock dies out unfished, or if enough spawners escape any effort."""

    def surplus(effort: float) -> float:
        return float(egg_output(biology, np.array([effort]))[0] - 1)

    if surplus(0.0) <= 0 or surplus(HUGE_EFFORT) >= 0:
        return None
    return float(optimize.brentq(surplus, 0.0, HUGE_EFFORT, xtol=1e-12))


@dataclass(frozen=True)
class SteadyState:
    figures: dict[str, float | None]


@dataclass(frozen=True)
class Steady(Job[SteadyState]):
    """The effort with the highest yearly profit, and the stock's limits."""

    biology: Biology
    market: Market
    max_effort: float

    def run(self, work: Work) -> SteadyState:
        biology, unfished, critical = self.biology, np.zeros(1), critical_effort(self.biology)

        def score(efforts: Floats) -> tuple[Floats, Floats]:
            return self.market.profit(catch(biology, efforts), efforts), 0 * efforts

        effort = np.array([best_level(score, min(self.max_effort, critical or np.inf))])
        best = {
            "steady_effort": effort,
            "steady_profit": score(effort)[0],
            "steady_catch": catch(biology, effort),
            "steady_biomass": biology.biomass(density(biology, effort)),
        }
        output = float(egg_output(biology, unfished)[0])
        return SteadyState(
            {name: float(item[0]) if output > 1 else None for name, item in best.items()}
            | {
                "critical_effort": critical,
                "egg_output": output,
                "growth_rate": float(growth_rate(biology, unfished)[0]),
                "unfished_biomass": float(biology.biomass(density(biology, unfished))[0]),
            }
        )
