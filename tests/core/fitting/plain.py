"""The models and a fit, written again from their equations, with nothing from `core.fitting`."""

import math

import numpy as np
from scipy import optimize

from core.data.observations import Index, Observations

RECRUITS = {
    "bh": lambda s, alpha, beta: alpha / (1 + beta * s),
    "ricker": lambda s, alpha, beta: alpha * np.exp(-beta * s),
    "bh_allee": lambda s, alpha, beta: alpha * s / (1 + beta * s * s),
    "ricker_allee": lambda s, alpha, beta: alpha * s * np.exp(-beta * s),
}
TRUE_FORMS = {  # alpha and beta
    "bh": (0.8, 0.003),
    "ricker": (0.6, 0.0011),
    "bh_allee": (0.008, 4e-5),
    "ricker_allee": (0.005, 0.0033),
}
# Fishing as a multiple of Fmsy: it rises until the stock is overfished, then lets it recover.
TWO_WAY = np.concatenate([np.linspace(0.2, 1.8, 14), np.full(4, 1.8), np.full(12, 0.5)])
ONE_WAY = np.linspace(0.1, 1.6, 25)


def surplus(b, r, capacity, theta):
    share = b / capacity
    return r * b * ((1 - share**theta) / theta if theta else -math.log(share))


def msy(r, capacity, theta):
    return r * capacity * ((1 + theta) ** (-1 - 1 / theta) if theta else 1 / math.e)


def simulate(r=0.4, capacity=1e3, theta=1.0, start=1.0, fishing=TWO_WAY):
    """Catches, and the biomass to the year after the last."""
    biomass, catch = [start * capacity], []
    for multiple in fishing:
        b = biomass[-1]
        catch.append(float(multiple * r / (1 + theta) * b))
        biomass.append(b + surplus(b, r, capacity, theta) - catch[-1])
    return tuple(catch), np.array(biomass)


def index(biomass, sigma=0.0, seed=0, q=0.01, name="survey"):
    noise = np.random.default_rng(seed).normal(size=len(biomass))
    return Index(name, tuple((q * biomass * np.exp(sigma * noise)).tolist()))


def stock(sigma=0.0, seed=0, **truth):
    catch, biomass = simulate(**truth)
    return Observations(1990, catch, (index(biomass[:-1], sigma, seed),), "t")


def counted_stock(growth, alpha, beta, mortality=0.2, noise=0.0, seed=0):
    """A stock whose biomass is seen."""
    random, biomass, catch = np.random.default_rng(seed), [900.0], []
    for fraction in 0.1 * TWO_WAY:
        catch.append(float(fraction * biomass[-1]))
        left = biomass[-1] - catch[-1]
        grown = left * (1 - mortality + RECRUITS[growth](left, alpha, beta))
        biomass.append(float(grown + noise * random.normal()))
    return Observations(1990, tuple(catch), (Index("biomass", tuple(biomass[:-1]), unit="t"),), "t")


def nll(observations, r, capacity, theta=1.0, start=1.0, sigma=None):
    """With `sigma`, the values are weighed by their standard errors."""
    biomass = [start * capacity]
    for catch in observations.catch:
        biomass.append(biomass[-1] + surplus(biomass[-1], r, capacity, theta) - catch)
        if biomass[-1] <= 0:
            return math.inf
    misses, variances = [], []
    for series in observations.indices:
        years = [t for t, value in enumerate(series.values) if value is not None]
        ratios = [math.log(series.values[t] / biomass[t]) for t in years]
        own = [1.0 if sigma is None else series.errors[t] ** 2 + sigma**2 for t in years]
        log_q = sum(x / v for x, v in zip(ratios, own, strict=True)) / sum(1 / v for v in own)
        misses += [ratio - log_q for ratio in ratios]
        variances += own
    if sigma is None:
        mean_square = sum(miss**2 for miss in misses) / len(misses)
        return len(misses) / 2 * (math.log(2 * math.pi * mean_square) + 1)
    pairs = zip(misses, variances, strict=True)
    return sum(math.log(2 * math.pi * v) + miss**2 / v for miss, v in pairs) / 2


def lowest(function, *starts):
    """The least of a function of positive numbers, and where it is."""
    options = {"xatol": 1e-7, "fatol": 1e-9, "maxiter": 3000}
    ends = [
        optimize.minimize(
            lambda logs: min(function(*np.exp(logs).tolist()), 1e9),
            np.log(start),
            method="Nelder-Mead",
            options=options,
        )
        for start in starts
    ]
    best = min(ends, key=lambda end: end.fun)
    return best.fun, np.exp(best.x)
