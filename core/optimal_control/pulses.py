"""Paths of effort that come in pulses: as starts for a search, and as something to describe."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from core.arrays import Floats

CUTS = (0, 0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.6, 0.8)  # of the horizon; early years count most
SHIFTS = (-1, 1, -2, 2, -3, 3)
CLOSED = 1e-3  # an effort below this share of the largest
LASTING = 5  # steps of unbroken fishing, which are too many for a pulse
MARKED = 0.3  # a swing or a rise, as a share of the mean effort, that is worth naming
Manner = Enum("Manner", ["CLOSED", "PULSES", "WAVES", "STEADY"])
NAMES = dict(zip(Manner, ["closes", "pulses", "waves", "smooth"], strict=True))
ADVERBS = {Manner.PULSES: "in pulses", Manner.WAVES: "in waves", Manner.STEADY: "steadily"}


def pulse_trains(level: float, steps: int, periods: Iterable[int]) -> list[Floats]:
    """For each period, the same mean effort spent in one step of it."""
    return [np.where(np.arange(steps) % p == p - 1, level * p, 0.0) for p in periods]


def shifted(path: Floats) -> list[Floats]:
    """Copies of a path whose later part comes a little sooner or later.

    No gradient leads from one set of pulse dates to another.
    """
    steps = np.arange(len(path))
    return [
        np.where(steps < cut, path, path[np.clip(steps - shift, 0, len(path) - 1)])
        for cut in sorted({round(share * len(path)) for share in CUTS})
        for shift in SHIFTS
    ]


def _after_rebuilding(path: Floats, steps: slice) -> Floats:
    """Its `steps`, without a first closure that lasting fishing follows, even beyond them."""
    judged = path[steps]
    is_open = path[steps.start :] > CLOSED * judged.max()
    first = int(is_open[: len(judged)].argmax())
    return judged[first:] if is_open[first : first + LASTING].sum() == LASTING else judged


def _shape(path: Floats) -> tuple[float, float, float]:
    """`Rhythm`'s `closed`, `swing` and `rise`, for one path."""
    trends = [isotonic_regression(path, increasing=way).x for way in (True, False)]
    trend = min(trends, key=lambda fitted: np.square(path - fitted).sum())
    mean, quartiles = max(path.mean(), 1e-12), np.percentile(path - trend, (25, 75))
    fifth = -(-len(path) // 5)
    rise = np.median(path[-fifth:]) - np.median(path[:fifth])
    closed = (path <= CLOSED * path.max()).mean()
    return closed, np.ptp(quartiles) / mean, rise / mean


class Rhythm(NamedTuple):
    """A closure while the stock rebuilds is no pulse, and a steady rise or fall is no wave."""

    variability: float  # the coefficient of variation of effort
    period: float | None  # the median number of steps from one opening to the next
    closed: float  # the share of steps without fishing, once the stock has rebuilt
    swing: float  # effort's interquartile range about its trend, which a few odd years do not move
    rise: float  # from the first fifth of the steps to the last; both are shares of the mean

    @classmethod
    def of(cls, whole: Floats, steps: slice = slice(None)) -> "Rhythm":
        """Of those `steps`, as the mean over the `whole` paths [path, step]."""
        paths = whole[:, steps]
        closed = paths <= CLOSED * paths.max(axis=1, keepdims=True)
        variability = paths.std(axis=1) / np.maximum(paths.mean(axis=1), 1e-12)
        gaps = np.concatenate([np.diff(np.flatnonzero(row[:-1] & ~row[1:])) for row in closed])
        period = float(np.median(gaps)) if gaps.size else None
        shape = np.mean([_shape(_after_rebuilding(path, steps)) for path in whole], axis=0)
        return cls(float(variability.mean()), period, *shape.tolist())

    @property
    def manner(self) -> Manner:
        if self.closed > 0.15 and (self.period or self.closed > 0.6):
            return Manner.PULSES
        return Manner.WAVES if self.swing > MARKED else Manner.STEADY

    @property
    def adverb(self) -> str:
        """What follows the verb "fish"."""
        if self.manner is Manner.STEADY and abs(self.rise) > MARKED:
            return f"with smoothly {'rising' if self.rise > 0 else 'falling'} effort"
        return ADVERBS[self.manner]
