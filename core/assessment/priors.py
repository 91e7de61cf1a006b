"""What is believed before the data are seen.

Each is of a positive number, and is sampled as a score: its log, less `centre`, over `spread`.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.arrays import Floats
from core.assessment.model import peak_share
from core.assessment.settings import R_LIMITS, RESILIENCE, STOCK_LEVELS, AssessSettings, Ends
from core.data.observations import Observations

Z95 = 1.96
ANY_START = (0.3, 1.1)
LIGHT_START = 0.2  # of the largest catch: first catches below this mark a new fishery
MSY_SHARE = 0.75  # of the largest catch, at the medians of r and of the default K


@dataclass(frozen=True)
class LogNormal:
    median: float
    log_sd: float  # 0 fixes the value
    limits: tuple[float, float] | None = None  # beyond which it is cut off

    @classmethod
    def between(cls, ends: Ends, limits: tuple[float, float] | None = None) -> Self:
        """With 95% of it between the ends."""
        low, high = ends
        return cls(math.sqrt(low * high), math.log(high / low) / (2 * Z95), limits)

    @property
    def centre(self) -> float:
        return math.log(self.median)

    @property
    def spread(self) -> float:
        return self.log_sd

    @property
    def ends(self) -> tuple[float, float]:
        """Of its middle 95%, held within the limits."""
        factor, (least, most) = math.exp(Z95 * self.log_sd), self.limits or (0.0, math.inf)
        return max(self.median / factor, least), min(self.median * factor, most)

    def values(self, scores: Floats) -> Floats:
        return self.median * np.exp(np.clip(self.log_sd * scores, -40, 40))

    def log_density(self, scores: Floats) -> Floats:
        """Up to a constant."""
        density = -0.5 * scores**2
        if self.limits and self.log_sd:
            low, high = (math.log(end / self.median) / self.log_sd for end in self.limits)
            density[(scores < low) | (scores > high)] = -np.inf
        return density

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        scores = rng.standard_normal(size)
        inside = np.isfinite(self.log_density(scores))
        if not inside.any():
            return np.full(size, np.clip(self.median, *self.limits or ()))
        scores[~inside] = rng.choice(scores[inside], size - inside.sum())
        return self.values(scores)


@dataclass(frozen=True)
class InverseGamma:
    """Of a standard deviation whose square is inverse gamma, as published assessments have it."""

    shape: float
    scale: float

    @property
    def centre(self) -> float:
        return 0.5 * math.log(self.scale / self.shape)

    @property
    def spread(self) -> float:
        return min(0.6 / math.sqrt(self.shape), 2.0)

    @property
    def ends(self) -> tuple[float, float]:
        """Of its middle 95%, to about 1%."""
        low, high = np.quantile(self.sample(40_000, np.random.default_rng(0)), (0.025, 0.975))
        return float(low), float(high)

    def values(self, scores: Floats) -> Floats:
        return np.exp(self.centre + np.clip(self.spread * scores, -40, 40))

    def log_density(self, scores: Floats) -> Floats:
        """Up to a constant."""
        twice = 2 * np.clip(self.spread * scores, -40, 40)
        return -self.shape * (twice + np.exp(-twice))

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        return np.sqrt(self.scale / rng.gamma(self.shape, size=size))


Prior = LogNormal | InverseGamma
PROCESS, OBSERVATION = LogNormal(0.08, 0.6), LogNormal(0.15, 0.7)


@dataclass(frozen=True)
class Priors:
    r: LogNormal
    K: LogNormal
    start: LogNormal  # B/K as the first year opens, before that year's process error
    process: Prior = PROCESS  # σ
    observation: Prior = OBSERVATION  # each τ
    depletion: LogNormal | None = None  # B/K as `depletion_year` opens
    depletion_year: int | None = None


def _start(catch: tuple[float, ...], settings: AssessSettings) -> Ends:
    is_new = np.mean(catch[:3]) < LIGHT_START * max(catch)
    guess = STOCK_LEVELS["nearly-all"] if is_new else ANY_START
    return settings.start_range or STOCK_LEVELS.get(settings.start_level, guess)


def priors_for(observations: Observations, settings: AssessSettings) -> Priors:
    """The priors that the settings state, and the defaults for these catches."""
    catch, theta = observations.catch, settings.shape
    # A class is a range of Fmsy, whatever the growth form.
    of_class = tuple(end * (1 + theta) / 2 for end in RESILIENCE[settings.resilience])
    r = LogNormal.between(settings.r_range or of_class, R_LIMITS)
    fmsy = min(r.median, R_LIMITS[1]) / (1 + theta)
    capacity = LogNormal(MSY_SHARE * max(catch) / (fmsy * peak_share(theta)), 1.0)
    belief, year = settings.depletion_belief, settings.depletion_year
    if year is None:
        year = observations.first_year + len(catch) - 1

    def stated(ends: Ends, default: LogNormal) -> LogNormal:
        return LogNormal.between(ends) if ends else default

    return Priors(
        r=r,
        K=stated(settings.K_range, capacity),
        start=LogNormal.between(_start(catch, settings)),
        process=stated(settings.process_range, PROCESS),
        observation=stated(settings.observation_range, OBSERVATION),
        depletion=LogNormal.between(belief) if belief else None,
        depletion_year=year if belief else None,
    )
