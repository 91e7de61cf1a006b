"""The four forms that are fitted to biomass and catch, by least squares on next year's biomass.

    x' = s (1 - m + height * shape(s / scale)),   s = x - catch

A point is (height, scale), with masses over the largest biomass.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from core.arrays import Floats
from core.data.observations import Observations
from core.fitting import inputs, kernels
from core.fitting.fitter import Fits, Fitter, Flags
from core.fitting.settings import Model
from core.jobs import Work
from core.models.biomass import model as biomass_model

Shape = Callable[[Floats], Floats]
# Each form's shape, the slope of u times that shape, and the u at which the shape peaks.
SHAPES: dict[str, tuple[Shape, Shape, float]] = {
    "bh": (lambda u: 1 / (1 + u), lambda u: (1 + u) ** -2, 0.0),
    "ricker": (lambda u: np.exp(-u), lambda u: (1 - u) * np.exp(-u), 0.0),
    "bh_allee": (lambda u: u / (1 + u * u), lambda u: 2 * u / (1 + u * u) ** 2, 1.0),
    "ricker_allee": (lambda u: u * np.exp(-u), lambda u: u * (2 - u) * np.exp(-u), 1.0),
}
SCALES = np.linspace(np.log(1e-3), np.log(1e3), 139)
EXCESS = np.linspace(-10, 10, 20001)  # ln(G / m - 1)
LEAST_ERROR = 1e-12


@cache
def _reference_points(growth: str) -> dict[str, Floats]:
    """For each `EXCESS`, the logs of K, the best escapement and MSY / m, all at a scale of 1."""
    shape, slope, top = SHAPES[growth]
    height = (1 + np.exp(EXCESS)) / shape(np.array(top))

    def falls_to_one(curve: Shape) -> Floats:
        low, high = np.full(len(EXCESS), np.log(top or 1e-9)), np.full(len(EXCESS), 14.0)
        for _ in range(42):
            middle = (low + high) / 2
            is_above = height * curve(np.exp(middle)) > 1
            low, high = np.where(is_above, middle, low), np.where(is_above, high, middle)
        return low

    left = falls_to_one(slope)
    surplus = np.log(height * shape(np.exp(left)) - 1) + left
    return {"K": falls_to_one(shape), "left": left, "msy": surplus}


def _lowest(errors: Callable[[Floats], Floats], nodes: Floats, rows: int) -> Floats:
    """Where each row's error is least: the best of `nodes`, then ever finer scans around it."""
    at, width = np.tile(nodes, (rows, 1)), nodes[1] - nodes[0]
    for _ in range(12):
        best: Floats = np.take_along_axis(at, errors(at).argmin(axis=1)[:, None], axis=1)
        at = (best + width * np.linspace(-1, 1, 9)).clip(nodes[0], nodes[-1])
        width /= 4
    return best


class Form(Fitter):
    def __init__(self, observations: Observations, model: Model) -> None:
        self.growth, self.mortality = model.growth, model.mortality
        self.shape, _, top = SHAPES[model.growth]
        self.is_allee, self.tallest = top > 0, float(self.shape(np.array(top)))
        self.stock, self.catch = inputs.biomass(observations), np.array(observations.catch)
        self.years = np.flatnonzero(np.isfinite(self.stock[:-1] + self.stock[1:]))
        self.scale = float(np.nanmax(self.stock))
        self.left = (self.stock[:-1] - self.catch)[self.years] / self.scale
        self.recruits = self.stock[self.years + 1] / self.scale - (1 - self.mortality) * self.left
        self.count, self.unknowns = len(self.years), 2

    def _errors(
        self, recruits: Floats, scales: Floats, heights: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Mean squared errors and heights, which are the best ones unless they are given."""
        heights = np.full(scales.shape, np.nan) if heights is None else heights
        errors, form = np.empty(scales.shape), biomass_model.FORMS.index(self.growth)
        kernels.squares(form, self.left, recruits, scales, heights, errors)
        return errors, heights

    def _nll(self, errors: Floats) -> Floats:
        variance = np.log(2 * np.pi * np.maximum(errors, LEAST_ERROR)) + 2 * np.log(self.scale)
        nll: Floats = self.count / 2 * (variance + 1)
        return nll

    def _reference_point(self, name: str, excess: Floats) -> Floats:
        unit = self.scale * (self.mortality if name == "msy" else 1.0)
        return unit * np.exp(np.interp(excess, EXCESS, _reference_points(self.growth)[name]))

    def _fit(self, recruits: Floats) -> Fits:
        rows = len(recruits)
        scales = np.exp(_lowest(lambda at: self._errors(recruits, np.exp(at))[0], SCALES, rows))
        errors, heights = (part[:, 0] for part in self._errors(recruits, scales))
        r = heights * self.tallest - self.mortality
        lives = r > self.mortality * np.exp(EXCESS[0])
        excess = np.log(np.where(lives, r, np.nan) / self.mortality)
        capacity, left, msy = (
            scales[:, 0] * self._reference_point(name, excess) for name in ("K", "left", "msy")
        )
        seen, rates = self.stock[np.isfinite(self.stock)], self.catch / self.stock[:-1]
        bmsy, now = left + msy, np.full(rows, seen[-1])
        figures = {
            "msy": msy,
            "biomass": now,
            "b_over_bmsy": now / bmsy,
            "f_over_fmsy": rates[np.isfinite(rates)][-1] * bmsy / msy,
            "r": r,
            "K": capacity,
            "bmsy": bmsy,
            "fmsy": msy / bmsy,
            "stock": now,
            "depletion": seen[0] / capacity,
            "sigma": np.sqrt(np.maximum(errors, LEAST_ERROR)) * self.scale,
            "nll": self._nll(errors),
        }
        points = np.column_stack([heights, scales])
        return Fits(points, figures, np.tile(self.stock, (rows, 1)), lives)

    def best(self, work: Work, more_starts: Floats | None = None) -> Fits:
        work.advance(0.0)
        return self._fit(self.recruits[None])

    def limits(self, name: str) -> tuple[float, float]:
        return 1e-5 * self.scale, 1e4 * self.scale

    def fixed(self, name: str, levels: Floats, near: Floats, work: Work) -> tuple[Floats, Floats]:
        work.advance(0.0)
        recruits = np.tile(self.recruits, (len(levels), 1))

        def curves(excess: Floats) -> tuple[Floats, Floats]:
            heights = self.mortality * (1 + np.exp(excess)) / self.tallest
            return levels[:, None] / self._reference_point(name, excess), heights

        def errors(excess: Floats) -> Floats:
            return self._errors(recruits, *curves(excess))[0]

        excess = _lowest(errors, EXCESS[::50], len(levels))
        return self._nll(errors(excess)[:, 0]), np.hstack(curves(excess)[::-1])

    def _expected(self, best: Fits, left: Floats) -> Floats:
        height, scale = best.points[0]
        recruits: Floats = height * left * self.shape(left / scale)
        return recruits

    def refit(self, best: Fits, samples: Floats, starts: Floats) -> Fits:
        expected = self._expected(best, self.left)
        return self._fit(expected + self.reshuffled(self.recruits - expected, samples))

    def fitted(self, best: Fits) -> tuple[Floats, Floats]:
        fitted, left = np.full((1, len(self.stock)), np.nan), self.left * self.scale
        fitted[0, self.years + 1] = left + self.production(best, left)
        return fitted, self.stock - fitted

    def on_bounds(self, points: Floats) -> dict[str, Flags]:
        return {"crowding": abs(np.log(points[:, 1])) > SCALES[-1] - 1e-3}

    def production(self, best: Fits, left: Floats) -> Floats:
        return self._expected(best, left / self.scale) * self.scale - self.mortality * left

    def coefficients(self, best: Fits) -> tuple[float, float]:
        """Alpha and beta, as Yakubu, Li, Conrad and Zeeman write the form."""
        height, scale = best.points[0] * (1.0, self.scale)
        power = 2 if self.growth == "bh_allee" else 1
        return float(height / scale if self.is_allee else height), float(scale**-power)
