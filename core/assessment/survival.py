"""Whether the stocks that the priors allow could have borne the catches."""

import numpy as np

from core.assessment.model import FLOOR, grown
from core.assessment.priors import Priors

STOCKS = 2000
RULED_OUT = 0.025  # with a smaller share, the priors are at odds with the catches


def survival(catch: tuple[float, ...], theta: float, priors: Priors, catch_cv: float) -> float:
    """The share that could, by plain simulation. Its draws are the same for any priors."""
    rng = np.random.default_rng(0)
    capacity, stock, sigma, r = (
        prior.sample(STOCKS, rng) for prior in (priors.K, priors.start, priors.process, priors.r)
    )
    alive = np.ones(STOCKS, bool)
    for recorded in catch:
        stock *= np.exp(sigma * rng.standard_normal(STOCKS))
        error = np.exp(catch_cv * rng.standard_normal(STOCKS)) if catch_cv else 1.0
        stock = grown(stock, r, theta) - recorded * error / capacity
        alive &= stock > FLOOR
        stock = np.where(alive, stock, 1.0)
    return float(alive.mean())
