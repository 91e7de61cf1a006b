"""Surplus production with observation error: Schaefer, Fox and Pella-Tomlinson."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.data.indices import index_table
from core.data.observations import Observations
from core.fitting import inputs, kernels
from core.fitting.fitter import Fits, Fitter, Flags
from core.fitting.settings import DEPLETION, Model
from core.jobs import Work

RATE = (0.001, 2.0)  # above 2, even an unfished stock never settles
CAPACITY = (0.1, 1e4)  # times the largest catch
STEPS = 300
RATES = np.log([0.001, 0.01, 0.03, 0.06, 0.1, 0.16, 0.25, 0.4, 0.6, 0.9, 1.3, 1.7, 2.0])
STARTS = np.log([0.15, 0.4, 0.7, 1.1])
MARGINS = np.geomspace(1e-11, 8, 36)  # of ln K, above the least that bears the catches


class Descent(NamedTuple):
    points: Floats
    scores: Floats  # -log likelihood, sigma squared, converged
    paths: Floats

    def best_of(self, groups: int) -> "Descent":
        """The best row of each of some equal groups."""
        values = self.scores[:, 0].reshape(groups, -1)
        rows = values.argmin(axis=1) + values.shape[1] * np.arange(groups)
        return Descent(*(part[rows] for part in self))


def peak_share(theta: float) -> float:
    """Bmsy / K"""
    return math.exp(-math.log1p(theta) / theta if theta else -1.0)


def growth(theta: float, shares: Floats) -> Floats:
    """Surplus production over rK, at these shares of K."""
    logs = np.log(np.maximum(shares, 1e-300))
    return -shares * (np.expm1(theta * logs) / theta if theta else logs)


class Surplus(Fitter):
    def __init__(self, observations: Observations, model: Model) -> None:
        table, catch = index_table(observations), np.array(observations.catch, dtype=float)
        self.series, year = np.nonzero(np.isfinite(table))
        errors = inputs.error_table(observations)[0][self.series, year] * model.weighted
        edges = np.searchsorted(self.series, np.arange(len(table) + 1))
        self.table, self.scale, self.theta = table, catch.max(), float(model.theta)
        self.sample = kernels.Sample(
            catch / self.scale,
            year.astype(np.uint32),  # unsigned indices make quicker loops
            edges.astype(np.uint32),
            errors**2,
            self.theta,
            bool(errors.any()),
        )
        self.scratch = kernels.Scratch.of(self.sample)
        self.logs = np.log(table / np.nanmax(table, axis=1, keepdims=True))[self.series, year]
        is_free = model.depletion is None
        start = DEPLETION if model.depletion is None else (model.depletion,) * 2
        self.low, self.high = np.log([RATE, CAPACITY, start]).T
        self.starts = STARTS if is_free else self.low[2:]
        self.count, self.unknowns = len(year), 2 + is_free + len(table)
        self.msy_share = peak_share(self.theta) / (1 + self.theta)  # MSY / rK

    def descend(
        self,
        points: Floats,
        steps: int = STEPS,
        logs: Floats | None = None,
        box: tuple[Floats, Floats] | None = None,
        tied: bool = False,
    ) -> Descent:
        points = points.reshape(-1, 3).copy()
        low, high, scores = np.empty((3, *points.shape))
        low[:], high[:] = box or (self.low, self.high)
        paths = np.ones((len(points), self.table.shape[1]))
        data = np.ascontiguousarray(self.logs[None] if logs is None else logs)
        kernels.descend(
            self.sample, data, points, low, high, float(tied), steps, self.scratch, scores, paths
        )
        return Descent(points, scores, paths)

    def _grid(self) -> Floats:
        return np.array([(rate, 0.0, start) for rate in RATES for start in self.starts])

    def best(self, work: Work, more_starts: Floats | None = None) -> Fits:
        # The best fit is often within a hair of collapse, so the starts are measured from there.
        grid = self._grid()
        fails, bears = (np.full(len(grid), end[1]) for end in (self.low, self.high))
        for _ in range(44):
            grid[:, 1] = (fails + bears) / 2
            lives = np.isfinite(self.descend(grid, 0).scores[:, 0])
            fails, bears = np.where(lives, fails, grid[:, 1]), np.where(lives, grid[:, 1], bears)
        scan = np.repeat(grid[:, None], len(MARGINS), axis=1)
        scan[..., 1] = np.minimum(bears[:, None] + MARGINS, self.high[1])
        starts = self.descend(scan, 0).best_of(4 * len(grid)).points  # from near it to far
        starts = starts if more_starts is None else np.vstack([starts, more_starts])
        batches = np.array_split(starts, len(self.starts))
        ends = [self.descend(batch).best_of(1).points for batch, _ in work.split(batches)]
        return self._fits(self.descend(np.vstack(ends), 20 * STEPS).best_of(1))

    def _fits(self, found: Descent) -> Fits:
        r, capacity, start = np.exp(found.points.T)
        capacity, now, peak = capacity * self.scale, found.paths[:, -1], peak_share(self.theta)
        biomass, fmsy = found.paths * capacity[:, None], r / (1 + self.theta)
        figures = {
            "msy": r * capacity * self.msy_share,
            "biomass": biomass[:, -1],
            "b_over_bmsy": now / peak,
            "f_over_fmsy": self.sample.catch[-1] * self.scale / biomass[:, -2] / fmsy,
            "r": r,
            "K": capacity,
            "bmsy": peak * capacity,
            "fmsy": fmsy,
            "stock": capacity * np.maximum(now + r * growth(self.theta, now), 0),
            "depletion": start,
            "sigma": np.sqrt(found.scores[:, 1]),
            "nll": found.scores[:, 0],
        }
        return Fits(found.points, figures, biomass, found.scores[:, 2] == 1)

    def limits(self, name: str) -> tuple[float, float]:
        per = np.array(RATE) * self.msy_share if name == "msy" else 1.0
        low, high = np.array(CAPACITY) * self.scale * per
        return low, high

    def fixed(self, name: str, levels: Floats, near: Floats, work: Work) -> tuple[Floats, Floats]:
        tied, grid = name == "msy", self._grid()
        near = near + np.outer(near[:, 0], (0, tied, 0))
        places = np.log(levels / self.scale / (self.msy_share if tied else 1))
        nll, points = np.empty(len(levels)), np.empty((len(levels), 3))
        # Outwards from the best fit, so that each level can start from its neighbour.
        last = {True: near[0], False: near[0]}
        for row, _ in work.split(np.argsort(abs(places - near[0, 1])).tolist()):
            low, high, side = self.low.copy(), self.high.copy(), bool(places[row] > near[0, 1])
            low[1] = high[1] = places[row]
            if tied:  # the bounds on K become bounds on r
                low[0], high[0] = np.clip(low[1] - np.log(CAPACITY[::-1]), low[0], high[0])
            starts = np.vstack([last[side], near, grid.clip(low, high)])
            # A few steps pick out the starts that are worth following to the end.
            early = self.descend(starts, 8, box=(low, high), tied=tied)
            leaders = early.points[np.argsort(early.scores[:, 0], kind="stable")[:4]]
            end = self.descend(leaders.clip(low, high), box=(low, high), tied=tied).best_of(1)
            nll[row], points[row] = end.scores[0, 0], end.points[0]
            if np.isfinite(nll[row]):
                last[side] = end.points[0]
        return nll, points - np.outer(points[:, 0], (0, tied, 0))

    def _residuals(self, best: Fits) -> tuple[Floats, Floats, Floats]:
        """Each value's residual and standard deviation, and each index's mean log ratio."""
        spread = np.sqrt(self.sample.variance + best.figure("sigma") ** 2)
        ratio = self.logs - np.log(best.biomass[0, self.sample.year] / best.figure("K"))
        means = np.bincount(self.series, ratio / spread**2) / np.bincount(self.series, spread**-2)
        return ratio - means[self.series], spread, means

    def resampled(self, best: Fits, samples: Floats) -> Floats:
        """Logs of index values that might have been seen instead."""
        residuals, spread, _ = self._residuals(best)
        logs: Floats = self.logs - residuals + spread * self.reshuffled(residuals / spread, samples)
        return logs

    def refit(self, best: Fits, samples: Floats, starts: Floats) -> Fits:
        points = np.tile(starts, (len(samples), 1))
        found = self.descend(points, logs=self.resampled(best, samples)).best_of(len(samples))
        return self._fits(found)

    def fitted(self, best: Fits) -> tuple[Floats, Floats]:
        heights = np.exp(self._residuals(best)[2]) * np.nanmax(self.table, axis=1)
        fitted = heights[:, None] * best.biomass / best.figure("K")
        return fitted, np.log(self.table / fitted)

    def on_bounds(self, points: Floats) -> dict[str, Flags]:
        is_met = (np.minimum(points - self.low, self.high - points) < 1e-3) & (self.low < self.high)
        collapse = self.descend(points, 0).paths.min(axis=1) < 2 * kernels.NEAR_COLLAPSE
        return dict(zip(("r", "K", "depletion"), is_met.T, strict=True)) | {"collapse": collapse}
