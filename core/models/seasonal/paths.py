"""Following a solved policy through the years, from any stock."""

import copy
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.models.seasonal.model import Fishery, spawn
from core.models.seasonal.search import (
    NextValue,
    Recruits,
    best_catch,
    bound_slopes,
    first_decision,
    lattice_catch,
    make_recruits,
    next_value,
    second_decision,
)
from core.models.seasonal.solver import Optimum, Solution
from core.numerics.compiled import inner, kernel
from core.numerics.grids import Axis, blend, locate, make_axis

CLIFF = 100.0  # kt between neighbouring nodes' catches, beyond which the policy jumps


@dataclass(frozen=True)
class Paths:
    """Indexed [run, year, season]; `stock` opens the season and has a last axis for the group."""

    stock: Floats
    catch: Floats
    profit: Floats


@inner
def _guess(axis: Axis, catch: Floats, mature: float, immature: float) -> tuple[float, float]:
    """The interpolated catch, and how far the catches at the four nodes around it differ."""
    i, row_weight = locate(axis, mature)
    j, column_weight = locate(axis, immature)
    corners = catch[i, j], catch[i + 1, j], catch[i, j + 1], catch[i + 1, j + 1]
    return blend(catch, i, row_weight, j, column_weight), max(corners) - min(corners)


@kernel
def _choose(
    fishery: Fishery,
    is_first: bool,
    axis: Axis,
    recruits: Recruits,
    later: NextValue,
    catches: Floats,
    stocks: Floats,
    shocks: Floats,
    exact: bool,
    chosen: Floats,
) -> None:
    """For each stock, a row of `chosen`: catch, profit, value, and the two groups that are left.

    The catch is searched for afresh, as interpolating one across a cliff gives the worst of both
    sides. Unless `exact`, the search is global only beside a cliff.
    """
    market = fishery.first if is_first else fishery.second
    for run in range(len(stocks)):
        mature, immature = stocks[run, 0], stocks[run, 1]
        if is_first:
            decision = first_decision(fishery, axis, recruits, mature, immature)
        else:
            decision = second_decision(fishery, mature, immature)
        guess, spread = _guess(axis, catches, mature, immature)
        index, most = best_catch(
            market, decision, axis, recruits, later, guess, exact or spread > CLIFF
        )
        catch, profit = lattice_catch(market, decision, index)
        chosen[run, 0], chosen[run, 1] = catch, profit
        chosen[run, 2] = market.discount_factor * most
        chosen[run, 3] = max(0.0, decision.mature - decision.mature_share * catch)
        if is_first:
            chosen[run, 4] = spawn(mature, immature, shocks[run])
        else:
            chosen[run, 4] = max(0.0, decision.immature - (1 - decision.mature_share) * catch)


class Policy:
    """The optimal decision at any stock, on or off the grid."""

    def __init__(self, problem: Optimum, solution: Solution) -> None:
        self.problem, self.solution = problem, solution
        self.fishery, self.axis = problem.fishery(), make_axis(solution.nodes)
        # Copies: cached arrays are read-only, which numba would compile for a second time.
        self._catch = np.array(solution.catch)
        self._later = tuple(next_value(np.array(solution.value[1 - season])) for season in (0, 1))
        bound_slopes(self._later[0], self.axis, 1.0)
        bound_slopes(self._later[1], self.axis, self.fishery.selectivity)

    def decide(self, season: int, stocks: object) -> tuple[Floats, Floats, Floats]:
        """Catch, profit and value for each of `stocks`, if it opened `season` (0 or 1)."""
        points = np.array(stocks, dtype=float).reshape(-1, 2)
        chosen = np.empty((len(points), 5))
        _choose(
            self.fishery, season == 0, self.axis, make_recruits(self.fishery), self._later[season],
            self._catch[season], points, np.ones(len(points)), True, chosen,
        )  # fmt: skip
        return chosen[:, 0], chosen[:, 1], chosen[:, 2]

    def worth(self, season: int, stock: object) -> float:
        return float(self.decide(season, stock)[2][0])

    def year_catches(self, nodes: Floats) -> Floats:
        """[season, mature, immature]: both catches of a year that starts at each pair of nodes."""
        starts = np.stack(np.meshgrid(nodes, nodes, indexing="ij"), axis=-1)
        return self.follow(starts, 1).catch[:, 0].T.reshape(2, len(nodes), len(nodes))

    def follow(self, starts: object, years: int, shocks: Floats | None = None) -> Paths:
        """A run from each of `starts`, or for each column of `shocks` [year, run] from one start.

        Without `shocks`, recruitment is average every year.
        """
        points = np.array(starts, dtype=float).reshape(-1, 2)
        exact = shocks is None
        shocks = np.ones((years, len(points))) if shocks is None else shocks
        runs = shocks.shape[1]
        stock, chosen = np.empty((years + 1, 2, runs, 2)), np.empty((years, 2, runs, 5))
        stock[0, 0] = points
        _follow(
            self.fishery, self.axis, make_recruits(self.fishery), self._later[0], self._later[1],
            self._catch, shocks, exact, stock, chosen,
        )  # fmt: skip
        by_run = chosen.transpose(2, 0, 1, 3)
        return Paths(stock[:years].transpose(2, 0, 1, 3), by_run[..., 0], by_run[..., 1])

    def present_value(self, paths: Paths) -> Floats:
        """Each run's discounted profit."""
        first, second = self.fishery.first.discount_factor, self.fishery.second.discount_factor
        yearly = paths.profit @ [first, first * second]
        return yearly @ (first * second) ** np.arange(yearly.shape[1])

    def unfished(self, starts: object, years: int) -> Paths:
        closed = copy.copy(self)
        first, second = (market._replace(is_open=False) for market in self.fishery[:2])
        closed.fishery = self.fishery._replace(first=first, second=second)
        return closed.follow(starts, years)


@kernel
def _follow(
    fishery: Fishery,
    axis: Axis,
    recruits: Recruits,
    after_first: NextValue,
    after_second: NextValue,
    catches: Floats,
    shocks: Floats,
    exact: bool,
    stock: Floats,
    chosen: Floats,
) -> None:
    for year in range(len(chosen)):
        for season in range(2):
            _choose(
                fishery, season == 0, axis, recruits, after_second if season else after_first,
                catches[season], stock[year, season], shocks[year], exact or year == 0,
                chosen[year, season],
            )  # fmt: skip
            for run in range(stock.shape[2]):
                for group in range(2):
                    left = chosen[year, season, run, 3 + group]
                    stock[year + season, 1 - season, run, group] = left


def draw_shocks(volatility: float, seed: int, years: int, runs: int) -> Floats | None:
    """Lognormal shocks [year, run] with mean 1, in mirrored pairs; None without volatility."""
    if volatility == 0:
        return None
    half = np.random.default_rng(seed).standard_normal((years, runs // 2))
    return np.exp(volatility * np.hstack([half, -half]) - volatility**2 / 2)
