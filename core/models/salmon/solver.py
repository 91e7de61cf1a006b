"""The best path from a given stock, the simple rule, and the value over price and discount."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.salmon import kernels
from core.models.salmon.model import SalmonModel
from core.numerics.grids import Table2D
from core.optimal_control.constant_rules import worth
from core.optimal_control.turnpike import SHORTEST, SHOWN, Path, Turnpike, horizon

# Of the pulse trains that start a search: years between pulses, and the first pulse's year.
TRAINS = {
    "full": [(period, first) for period in (2, 3, 4, 5) for first in range(period)],
    "quick": [(4, 0), (5, 0)],
}
MAP_NODES = {"full": (15, 13), "quick": (8, 7)}  # prices, discount rates


def turnpike_for(model: SalmonModel, years: int | None = None) -> Turnpike:
    steady, bycatch, (*young, last) = model.steady(), 1.0 - model.selectivity, model.survival
    fractions = [float(steady.young_fraction), float(steady.old_fraction)]
    first, other = fractions[:: -1 if model.old_first else 1]
    constants = kernels.Constants(
        productivity=float(model.productivity),
        capacity=float(model.capacity),
        early_share=float(model.early_share),
        survival=(*young, last * (1 - model.early_share)),
        fecundity=model.fecundity,
        prices=(float(model.young_price), float(model.price)),
        bycatch=bycatch,
        old_first=bool(model.old_first),
    )
    return Turnpike(
        kernels=kernels,
        constants=constants,
        discount=float(model.discount),
        years=years or horizon(model.discount),
        stock=model.ages(steady.recruits),
        controls=np.array([first, (other - bycatch * first) / (1 - bycatch) if bycatch < 1 else 0]),
        prices=model.shadow_prices(steady),
        profit=float(steady.revenue),
        is_concave=bycatch == 0,
    )


def tries(turnpike: Turnpike, search: str) -> list[Floats]:
    years = np.arange(turnpike.years)
    trains = [] if turnpike.is_concave else TRAINS[search]
    return [
        turnpike.steady_path(),
        *(np.outer(years % gap == first, [0.9, 0.0]) for gap, first in trains),
    ]


@dataclass(frozen=True)
class Optimum(Job[Path]):
    model: SalmonModel
    start: tuple[float, ...] | None  # or else the steady stock
    search: str

    def run(self, work: Work) -> Path:
        turnpike = turnpike_for(self.model)
        start = turnpike.stock if self.start is None else self.start
        path = turnpike.best(start, tries(turnpike, self.search), work)
        # Near a tie the search hardly cares which class it takes, so put the catches in order.
        rollout = turnpike.rollout(start, SHOWN)
        kernels.fish_down(rollout, path.ledger[:, kernels.SPAWNERS].copy())
        return replace(path, ledger=rollout.ledger[:SHOWN])


@dataclass(frozen=True)
class RulePath:
    ledger: Floats
    value: float  # without discounting, the long-run revenue
    error: float


@dataclass(frozen=True)
class SimpleRule(Job[RulePath]):
    """Fish down to the best steady spawning stock every year."""

    model: SalmonModel
    start: tuple[float, ...]

    def run(self, work: Work) -> RulePath:
        turnpike = turnpike_for(self.model)
        rollout = turnpike.rollout(self.start)
        kernels.fish_down(rollout, np.full(len(rollout.ledger) - 1, self.model.steady().spawners))
        return RulePath(rollout.ledger[:SHOWN], *worth(turnpike, rollout))


@dataclass(frozen=True)
class ValueTable:
    prices: Floats
    discounts: Floats
    value: Floats
    converged: bool


@dataclass(frozen=True)
class ValueMap(Job[ValueTable]):
    """The best path's value from one start, between these ends of price and discount."""

    model: SalmonModel
    start: tuple[float, ...]
    prices: tuple[float, float]
    discounts: tuple[float, float]
    search: str

    def run(self, work: Work) -> ValueTable:
        across, up = MAP_NODES[self.search]
        prices, discounts = np.linspace(*self.prices, across), np.geomspace(*self.discounts, up)
        values, converged = np.empty((across, up)), True
        for (i, j), part in work.split(list(np.ndindex(across, up))):
            model = replace(self.model, price=prices[i], discount=discounts[j])
            turnpike = turnpike_for(model, SHORTEST)
            path = turnpike.best(self.start, tries(turnpike, "quick"), part)
            values[i, j], converged = path.value, converged and path.converged
        # The value goes as one over the discount rate; its yearly equivalent is nearly straight.
        fine = np.geomspace(*self.discounts, 60)
        yearly = Table2D(prices, discounts, values * discounts).on(prices, fine)
        return ValueTable(prices, fine, yearly / fine, converged)
