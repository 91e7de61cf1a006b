"""What the two kinds of fit have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from core.arrays import Flags, Floats
from core.jobs import Work

FIGURES = (
    "msy", "biomass", "b_over_bmsy", "f_over_fmsy", "r", "K", "bmsy", "fmsy", "stock", "depletion",
    "sigma", "nll",
)  # fmt: skip


@dataclass(frozen=True)
class Fits:
    """Some fits of one model, a row each, in the data's units."""

    points: Floats  # in the fitter's own terms
    figures: dict[str, Floats]  # all of `FIGURES`
    biomass: Floats  # [fit, year], to the year after the last catch; NaN where unknown
    valid: Flags  # true where the search converged on a stock that can live

    def figure(self, name: str) -> float:
        """Of the first fit."""
        return float(self.figures[name][0])


class Fitter(ABC):
    """One model and one set of data."""

    count: int  # of the values that are fitted
    unknowns: int  # sigma apart

    @abstractmethod
    def best(self, work: Work, more_starts: Floats | None = None) -> Fits:
        """The best fit. `more_starts` are further points to start from."""

    @abstractmethod
    def limits(self, name: str) -> tuple[float, float]:
        """The least and the most that the search allows for "msy" or "K"."""

    @abstractmethod
    def fixed(self, name: str, levels: Floats, near: Floats, work: Work) -> tuple[Floats, Floats]:
        """The best -log likelihood with "msy" or "K" held at each level, and its point.

        `near` are points to start from, the best fit first.
        """

    @abstractmethod
    def refit(self, best: Fits, samples: Floats, starts: Floats) -> Fits:
        """A fit for each row of `samples`, which says whose residual each value gets."""

    @abstractmethod
    def fitted(self, best: Fits) -> tuple[Floats, Floats]:
        """Fitted values and residuals, [index, year]."""

    @abstractmethod
    def on_bounds(self, points: Floats) -> dict[str, Flags]:
        """Which points are held by the limit of "r", "K", "depletion", "crowding" or "collapse"."""

    def bounds_met(self, point: Floats) -> tuple[str, ...]:
        return tuple(name for name, met in self.on_bounds(point[None]).items() if met[0])

    def reshuffled(self, residuals: Floats, samples: Floats) -> Floats:
        """Residuals understate the true errors, so they are widened to their size."""
        widen = np.sqrt(self.count / (self.count - self.unknowns))
        drawn: Floats = (widen * (residuals - residuals.mean()))[samples.astype(int)]
        return drawn
