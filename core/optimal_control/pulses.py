"""Paths of effort that come in pulses: as starts for a search, and as something to describe."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np

from core.arrays import Floats

CUTS = (0, 0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.6, 0.8)  # of the horizon; early years count most
SHIFTS = (-1, 1, -2, 2, -3, 3)
CLOSED = 1e-3  # an effort below this share of the largest
Manner = Enum("Manner", ["CLOSED", "PULSES", "WAVES", "STEADY"])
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


class Rhythm(NamedTuple):
    closed: float  # the share of steps without fishing
    variability: float  # the coefficient of variation of effort
    swing: float  # its interquartile range over its mean, which a few odd years do not move
    period: float | None  # the median number of steps from one opening to the next

    @classmethod
    def of(cls, paths: Floats) -> "Rhythm":
        """The mean over `paths` [path, step]."""
        closed = paths <= CLOSED * paths.max(axis=1, keepdims=True)
        mean, (low, high) = np.maximum(paths.mean(axis=1), 1e-12), np.percentile(paths, (25, 75), 1)
        variability, swing = paths.std(axis=1) / mean, (high - low) / mean
        gaps = np.concatenate([np.diff(np.flatnonzero(row[:-1] & ~row[1:])) for row in closed])
        period = float(np.median(gaps)) if gaps.size else None
        return cls(float(closed.mean()), float(variability.mean()), float(swing.mean()), period)

    @property
    def manner(self) -> Manner:
        """One long closure, while a stock rebuilds, is no pulse."""
        if self.closed > 0.15 and (self.period or self.closed > 0.6):
            return Manner.PULSES
        return Manner.WAVES if self.swing > 0.3 else Manner.STEADY
