"""A stock, its market and its futures, and what a given path of fishing does to them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.models.age_structured import kernels
from core.models.age_structured.biology import Biology
from core.models.age_structured.kernels import SERIES, Fishery, Workspace
from core.optimal_control.search import FEASIBLE

FOOD_STEP, FOOD_RANGE = 0.02, 0.4


def _reflected(walk: Floats) -> Floats:
    """Folded into ± FOOD_RANGE. With symmetric steps, that is the law of a reflected walk."""
    return FOOD_RANGE - np.abs((walk + FOOD_RANGE) % (4 * FOOD_RANGE) - 2 * FOOD_RANGE)


def long_run(horizon: int) -> slice:
    """The years over which means are taken: the thesis's 18 to 90 of 100, and 15 to 35 of 40."""
    first, last = min(13 + horizon / 20, 0.375 * horizon), horizon - (20 + horizon) / 12
    return slice(round(first) - 1, round(last))


@dataclass(frozen=True, kw_only=True)
class Setting:
    """All that a path's value depends on. Money is in millions, and prices are per kg."""

    stock: Biology
    horizon: int
    discount: float
    prices: tuple[float, float]  # for any fish, and more for each kg that it weighs
    cost: float
    selectivity: float
    blim: float
    ricker: bool  # whether recruits follow the spawning stock
    food_noise: float = 0.0
    recruit_noise: float = 0.0
    seed: int = 0
    futures: int = 1

    @property
    def weights(self) -> Floats:
        """Of each year's profit. The first year is discounted too."""
        return (1 + self.discount) ** -np.arange(1.0, self.horizon + 1)

    def environment(self) -> tuple[Floats, Floats]:
        """The food index, and the recruits that fishing cannot change, each [future, year]."""
        stock, years = self.stock, self.horizon
        # Futures come in mirrored pairs, whose noise largely cancels. Each pair has a stream of its
        # own, so more futures or years leave the earlier draws as they were.
        draws = np.array(
            [
                (-1) ** i * np.random.default_rng([self.seed, i // 2]).standard_normal((years, 2))
                for i in range(self.futures)
            ]
        )
        draws[:, 0, 0] = 0.0
        food = 1 + _reflected(FOOD_STEP * self.food_noise * draws[..., 0].cumsum(axis=1))
        spread, shocks = stock.recruits_sd * self.recruit_noise, draws[..., 1]
        if self.ricker:
            recruits = np.zeros_like(food)
            recruits[:, : stock.delay] = stock.coming_recruits()[:years]
        elif stock.is_lognormal and spread:
            variance = np.log1p((spread / stock.recruits) ** 2)
            recruits = stock.recruits * np.exp(np.sqrt(variance) * shocks - variance / 2)
        else:
            recruits = np.maximum(stock.recruits + spread * shocks, 0)
        return food, recruits

    def fisheries(self) -> list[Fishery]:
        """One for each future. They share a workspace, so one thread must use them in turn."""
        stock, years, (food, recruits) = self.stock, self.horizon, self.environment()
        shared = {
            "start": np.array(stock.numbers, float),
            "mortality": np.tile(np.array(stock.mortality, float), (years, 1)),
            "selectivity": stock.selectivity(years, self.selectivity),
            "crowding": float(stock.ricker[1]),
            "delay": stock.delay,
            "plus_group": stock.plus_group,
            "discount": self.weights,
            "cost": float(self.cost),
            # A little high, so that a search that ends within its tolerance is above the floor.
            "floor": self.blim * (1 + 2 * FEASIBLE),
            "floor_unit": float(self.blim or 1),
            "in_ratios": False,
            "workspace": Workspace.of_size(years, len(stock.numbers)),
        }
        return [
            Fishery(
                weight=weight,
                spawning=weight * stock.maturity / 1000,
                worth=weight * (self.prices[0] + self.prices[1] * weight),
                recruits=newcomers,
                fertility=stock.ricker[0] * index * self.ricker * (np.arange(years) >= stock.delay),
                **shared,  # type: ignore[arg-type]
            )
            for weight, index, newcomers in zip(stock.weight(food), food, recruits, strict=True)
        ]


def follow(fishery: Fishery, paths: Floats | Sequence[Floats]) -> Floats:
    """[path, SERIES, year], for paths of fishing mortality [path, year]."""
    paths = np.array(paths, float, order="C")
    series = np.empty((len(paths), len(SERIES), paths.shape[1]))
    kernels.follow(fishery, paths, series, np.zeros(1))
    return series


def pick(series: Floats, name: str) -> Floats:
    """One of SERIES, from [..., SERIES, year]."""
    return series[..., SERIES.index(name), :]
