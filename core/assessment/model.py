"""The stock that is assessed. With P = B/K at a year's start, and z standard normal:

    P' = (P + (r/θ) P (1 - P^θ) - C/K) exp(σ z)

θ = 0 is Fox's model, whose surplus is -r P ln P.
"""

import math

import numpy as np

from core.arrays import Floats

FLOOR = 0.001  # of K: a catch that would leave no more than this cannot have been taken


def peak_share(theta: float) -> float:
    """Bmsy / K"""
    return math.exp(-math.log1p(theta) / theta if theta else -1.0)


def grown(stock: Floats, r: Floats, theta: float) -> Floats:
    """B/K with a year's surplus."""
    room = (1 - stock**theta) / theta if theta else -np.log(stock)
    return stock * (1 + r * room)
