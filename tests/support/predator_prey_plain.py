"""The predator-prey chain in NumPy and SciPy, from its equations. It shares no code with `core`."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse
from scipy.interpolate import RegularGridInterpolator
from scipy.sparse.linalg import splu


@dataclass(frozen=True)
class Plain:
    """Arrays are flat over the nodes, with any further axis first."""

    shape: tuple[int, int] = (100, 100)
    box: tuple[float, float] = (10000, 12000)
    discount: float = 0.05
    prices: tuple[float, float] = (1, 12.65)
    volatilities: tuple[float, float] = (0.2, 0.2)
    predation: float = 2.1e-4

    def axes(self) -> list[Any]:
        return [np.linspace(0, top, size) for top, size in zip(self.box, self.shape, strict=True)]

    def stocks(self) -> list[Any]:
        return [grid.ravel() for grid in np.meshgrid(*self.axes(), indexing="ij")]

    def _motion(self, species: int) -> tuple[Any, Any, float, Any]:
        """Growth, half the variance, the spacing, and whether a node is at the wall."""
        x, y = stocks = self.stocks()
        growth = [
            1.8e-4 * x**2 - 1.19e-8 * x**2 * x - self.predation * x * y,
            2.2e-4 * y**2 - 3.49e-11 * (y**2) ** 2 + 1.82e-5 * x * y,
        ]
        stock, wall = stocks[species], self.box[species]
        spread = (self.volatilities[species] * stock) ** 2 / 2
        return growth[species], spread, wall / (self.shape[species] - 1), stock == wall

    def profit(self, species: int, catch: Any) -> Any:
        if species == 0:
            return self.prices[0] * catch - 0.07 * catch**1.4
        return (self.prices[1] - 0.00893 * catch - 5848.1 / self.stocks()[1].clip(1e-9)) * catch

    def rates(self, species: int, catch: Any) -> tuple[Any, Any]:
        growth, spread, h, at_wall = self._motion(species)
        drift = (growth - catch) / (2 * h)
        base = np.maximum(spread / h**2, abs(drift))
        down = np.where(at_wall, np.maximum(2 * spread / h**2, -2 * drift), base - drift)
        return down, np.where(at_wall, 0, base + drift)

    def neighbours(self, species: int) -> list[Any]:
        place = np.arange(self.shape[0] * self.shape[1]).reshape(self.shape)
        along = np.arange(self.shape[species])
        return [place.take(along + step, species, mode="clip").ravel() for step in (-1, 1)]

    def gain(self, species: int, catch: Any, value: Any) -> Any:
        (down, up), (below, above) = self.rates(species, catch), self.neighbours(species)
        change = down * (value[below] - value) + up * (value[above] - value)
        return self.profit(species, catch) + change

    def best_catch(self, species: int, value: Any) -> tuple[Any, Any]:
        growth, spread, h, at_wall = self._motion(species)
        below, above = (value[nodes] for nodes in self.neighbours(species))
        slopes = np.array([above - value, (above - below) / 2 * ~at_wall, value - below]) / h
        if species == 0:
            catch = ((self.prices[0] - slopes).clip(0) / 0.098) ** 2.5
        else:
            catch = (self.prices[1] - 5848.1 / self.stocks()[1].clip(1e-9) - slopes) / 0.01786
        edges = [0 * growth, growth - 2 * spread / h, growth + 2 * spread / h, growth + np.inf]
        catch = catch.clip(edges[:3], edges[1:]).clip(0) * (self.stocks()[species] > 0)
        gain = self.gain(species, catch, value)
        return np.take_along_axis(catch, gain.argmax(0)[None], 0)[0], gain.max(0)

    def generator(self, catches: Any) -> Any:
        rates = np.array([rate for s in (0, 1) for rate in self.rates(s, catches[s])])
        nodes = np.arange(rates.shape[1])
        columns = np.concatenate([*self.neighbours(0), *self.neighbours(1), nodes])
        entries = np.append(rates, -rates.sum(0))
        return sparse.csc_matrix((entries, (np.tile(nodes, 5), columns)))

    def evaluate(self, catches: Any, **options: Any) -> Any:
        matrix = self.discount * sparse.identity(catches[0].size, format="csc")
        profit = self.profit(0, catches[0]) + self.profit(1, catches[1])
        return splu(matrix - self.generator(catches), **options).solve(profit)

    def solve(self, tuned: bool = False, tolerance: float = 0.1) -> tuple[Any, Any]:
        """Policy iteration. `tuned` starts from a coarser grid and uses a symmetric ordering."""
        value, options = np.zeros(self.shape).ravel(), {}
        if tuned:
            options = {
                "permc_spec": "MMD_AT_PLUS_A",
                "diag_pivot_thresh": 0,
                "options": {"SymmetricMode": True},
            }
        if tuned and min(self.shape) >= 40:
            coarse = replace(self, shape=(self.shape[0] // 2, self.shape[1] // 2))
            start = coarse.solve(tuned, tolerance)[0].reshape(coarse.shape)
            value = RegularGridInterpolator(coarse.axes(), start)(tuple(self.stocks()))
        while True:
            catches, gains = zip(*(self.best_catch(s, value) for s in (0, 1)), strict=True)
            if abs(sum(gains) - self.discount * value).max() < tolerance * self.discount:
                return value, np.array(catches)
            value = self.evaluate(catches, **options)
