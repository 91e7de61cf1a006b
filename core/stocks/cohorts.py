"""Catch equations that recover what tables by age lack. Tables are [year, age]."""

import numpy as np

from core.arrays import Floats
from core.numerics.baranov import caught

MOST_F, LEAST_PAIRS = 10.0, 10


def fishing_for(share: Floats, natural: Floats) -> Floats:
    """The fishing mortality that takes each share, by bisection; NaN if none does."""
    low, high = np.zeros_like(share), np.full_like(share, MOST_F)
    for _ in range(50):
        middle = (low + high) / 2
        is_low = caught(middle, natural) < share
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    return np.where(share < caught(np.full_like(share, MOST_F), natural), low, np.nan)


def back_calculate(catch: Floats, natural: Floats, last: Floats, plus_group: bool) -> Floats:
    """Numbers by Pope's cohort analysis, given the last year's fishing mortality by age.

    In earlier years, the oldest ages' mortality keeps that year's ratio to the three below them.
    """
    numbers, ages = np.full_like(catch, np.nan), catch.shape[1]
    numbers[-1] = catch[-1] / caught(last, natural[-1])
    known = ages - 1 - plus_group  # the ages whose survivors can be told apart a year on
    for year in range(len(catch) - 2, -1, -1):
        m, left = natural[year, :known], numbers[year + 1, 1 : known + 1]
        numbers[year, :known] = left * np.exp(m) + catch[year, :known] * np.exp(m / 2)
        ratios = ((np.log(numbers[year, :known] / left) - m) / last[:known])[-3:]
        ratios = ratios[np.isfinite(ratios) & (ratios > 1e-6)]
        oldest = last[known:] * (ratios.mean() if len(ratios) else 1.0)
        numbers[year, known:] = catch[year, known:] / caught(oldest, natural[year, known:])
    return numbers


def fit_ricker(spawners: Floats, recruits: Floats) -> tuple[float, float, int] | None:
    """The mean curve's slope and peak, and the pairs used; None if they show no clear peak."""
    used = np.isfinite(spawners * recruits) & (spawners > 0) & (recruits > 0)
    x, y = spawners[used], np.log(recruits[used] / spawners[used])
    if len(x) < LEAST_PAIRS or not x.std() > 1e-6 * x.mean():
        return None
    tilt = ((x - x.mean()) @ y) / (len(x) * x.var())
    level = y.mean() - tilt * x.mean()
    variance = ((y - level - tilt * x) ** 2).sum() / (len(x) - 2)
    if not -tilt > 2 * np.sqrt(variance / (len(x) * x.var())):
        return None
    return float(np.exp(level + variance / 2)), float(-1 / tilt), len(x)
