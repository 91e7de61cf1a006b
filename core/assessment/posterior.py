"""What an assessment gives."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from core.arrays import Floats
from core.assessment.model import peak_share

Grade = Literal["good", "rough", "failed", "refused"]
LEVELS = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
MEDIAN = LEVELS.index(0.5)
DRAWS = 4000


def _none() -> Any:
    return field(default_factory=lambda: np.zeros(0))


def figures(
    theta: float, r: Floats, capacity: Floats, sigma: Floats, paths: Floats, last_catch: Floats
) -> dict[str, Floats]:
    """Of each draw. `biomass` and `b_over_bmsy` are as the year after the last catch opens."""
    peak, fmsy = peak_share(theta), r / (1 + theta)
    first, last, after = (paths[:, year].astype(float) for year in (0, -2, -1))
    return {
        "msy": fmsy * peak * capacity,
        "K": capacity,
        "r": r,
        "bmsy": peak * capacity,
        "fmsy": fmsy,
        "biomass": after * capacity,
        "b_over_bmsy": after / peak,
        "f_over_fmsy": last_catch / (last * capacity) / fmsy,
        "process_error": sigma,
        "last_b_over_bmsy": last / peak,  # as the last catch year opens, like `f_over_fmsy`
        "start": first,  # B/K
    }


@dataclass(frozen=True)
class Posterior:
    """Years run to the one after the last catch. A failed or refused one has no figure or draw."""

    grade: Grade
    effective_draws: float
    pareto_k: float | None  # None if there were too few draws to tell
    drawn: int  # after the proposal was adapted
    theta: float
    first_year: int
    indices: tuple[str, ...]  # the names of those used, which have two values or more
    # Of the stocks that the priors allow, the share that could have borne the catches. Near 0,
    # the figures rest on the far tail of a prior, or on a long run of good years.
    survival: float
    # How far the median is from its prior's, in that prior's standard deviations, for "r", "K",
    # "start", "process_error" and any "depletion". The last is a belief about one year's B/K.
    shifts: dict[str, float] = field(default_factory=dict)
    # Weighted, at `LEVELS`: each of `figures`, and "depletion" (B/K) if there is such a belief.
    quantiles: dict[str, tuple[float, ...]] = field(default_factory=dict)
    biomass_band: Floats = _none()  # [level, year], weighted
    b_band: Floats = _none()  # B/Bmsy
    f_band: Floats = _none()  # F/Fmsy, in the catch years only
    # [index, year]: the mean of ln(q B), at the value's time of year, or else at the year's start
    log_fitted: Floats = _none()
    residuals: Floats = _none()  # ln index less that; NaN in a gap
    # `DRAWS` whole draws of equal weight, in a random order: any first few are a fair sample.
    r: Floats = _none()
    K: Floats = _none()
    sigma: Floats = _none()
    tau: Floats = _none()  # [draw, index]: the scatter beyond the stated errors and the floor
    log_q: Floats = _none()  # [draw, index]
    paths: Floats = _none()  # [draw, year]: B/K as each year opens
    last_catch: Floats = _none()  # the true one, which differs from the record under catch error

    @property
    def has_figures(self) -> bool:
        return self.grade in ("good", "rough")

    @property
    def worth(self) -> int:
        """Of the whole draws, as independent ones: resampling adds its noise to the weights'."""
        return int(1 / (1 / self.effective_draws + 1 / len(self.r)))

    @property
    def conflict(self) -> float:
        """The largest of the `shifts`. Beyond 2, a median lies outside its prior's 95% range."""
        return max(map(abs, self.shifts.values()), default=0.0)

    def quantile(self, name: str, level: float) -> float:
        return self.quantiles[name][LEVELS.index(level)]

    def median(self, name: str) -> float:
        return self.quantile(name, 0.5)

    def interval(self, name: str) -> tuple[float, float]:
        """The middle 95%."""
        return self.quantiles[name][0], self.quantiles[name][-1]

    def figures(self) -> dict[str, Floats]:
        """Of each whole draw."""
        return figures(self.theta, self.r, self.K, self.sigma, self.paths, self.last_catch)
