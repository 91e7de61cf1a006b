"""Simulated Schaefer stocks whose truth is known, and how often an assessment's ranges hold it.

Nothing here uses the product's own model or priors.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats
from core.assessment.posterior import Posterior
from core.assessment.settings import AssessSettings
from core.data.observations import Index, Observations

FIGURES = ("msy", "b_over_bmsy", "f_over_fmsy")
# Harvest rates at the corners of a 30-year history, where Fmsy is 0.2.
HISTORIES = {
    "two-way": ((0, 12, 16, 20, 29), (0.04, 0.36, 0.36, 0.1, 0.1)),
    "one-way": ((0, 29), (0.02, 0.32)),
}
R, K, SCATTER = 0.4, 1000.0, 0.15
BELIEF_FACTOR = 1.7  # from the middle of a stated depletion to either end


class Known(NamedTuple):
    observations: Observations
    settings: AssessSettings
    truth: tuple[float, ...]  # of `FIGURES`


def _path(
    r: float, start: float, shocks: Floats, removal: Callable[[int, float], float]
) -> Floats | None:
    """B/K, or None if the stock runs out. `removal` gives a year's catch over K."""
    path = [start * math.exp(shocks[0])]
    for year, shock in enumerate(shocks[1:]):
        stock = path[-1]
        left = stock + r * stock * (1 - stock) - removal(year, stock)
        if left <= 0.001:
            return None
        path.append(left * math.exp(shock))
    return np.array(path)


def _by_rate(history: str, shocks: Floats) -> tuple[Floats, Floats] | None:
    """B/K and the catches. A history repeats every 30 years."""
    rates = np.interp(np.arange(len(shocks) - 1) % 30, *HISTORIES[history])
    path = _path(R, 1.0, shocks, lambda year, stock: rates[year] * stock)
    return None if path is None else (path, K * rates * path[:-1])


def _known(
    r: float, capacity: float, path: Floats, catch: Floats, noise: Floats, settings: AssessSettings
) -> Known:
    """`noise` is that of the indices' logs, [index, year]."""
    rows = path[:-1] * np.exp(noise)
    indices = tuple(Index(f"Survey {n + 1}", tuple(row.tolist())) for n, row in enumerate(rows))
    truth = r * capacity / 4, 2 * path[-1], catch[-1] / (capacity * path[-2]) / (r / 2)
    return Known(Observations(1700, tuple(catch.tolist()), indices), settings, truth)


def fixed(
    rng: np.random.Generator, history: str, sigma: float, settings: AssessSettings,
    years: int = 30, indices: int = 1,
) -> Known:  # fmt: skip
    """r = 0.4 and K = 1000, fished at a history's harvest rates."""
    while not (found := _by_rate(history, np.append(0, rng.normal(0, sigma, years)))):
        pass
    return _known(R, K, *found, rng.normal(0, SCATTER, (indices, years)), settings)


def from_priors(rng: np.random.Generator, history: str, sigma: float, indices: int = 1) -> Known:
    """A stock from the stated priors that has borne a history's catches, which are set beforehand.

    σ's prior has its default width. With no index, the stated depletion errs as its range implies.
    """

    def within(low: float, high: float) -> float:
        return math.sqrt(low * high) * (high / low) ** (rng.normal() / 3.92)

    settings = AssessSettings(
        resilience="medium",
        start_level="nearly-all",
        K_range=(400, 2500),
        process_range=(sigma / 3.24, sigma * 3.24),
        seed=int(rng.integers(1_000_000)),
    )
    calm = _by_rate(history, np.zeros(31))
    assert calm
    catch = calm[1]

    def over(capacity: float) -> Callable[[int, float], float]:
        return lambda year, _: catch[year] / capacity

    while True:
        r, capacity = within(0.2, 0.8), within(*settings.K_range)
        shocks = rng.normal(0, within(*settings.process_range), 31)
        if (path := _path(r, within(0.8, 1.1), shocks, over(capacity))) is None:
            continue
        if not indices:
            said = within(path[-2] / BELIEF_FACTOR, path[-2] * BELIEF_FACTOR)
            if not 0.005 * BELIEF_FACTOR < said < 1.5 / BELIEF_FACTOR:  # beyond what can be typed
                continue
            settings = settings.replace(
                depletion_range=(said / BELIEF_FACTOR, said * BELIEF_FACTOR)
            )
        noise = rng.normal(0, SCATTER * math.exp(0.7 * rng.normal()), (indices, 30))
        return _known(r, capacity, path, catch, noise, settings)


def held(posterior: Posterior, truth: tuple[float, ...]) -> Flags:
    """[95% and 50%, figure]: whether each range holds the truth. With no figures, none does."""
    if not posterior.has_figures:
        return np.zeros((2, len(FIGURES)), bool)
    return np.array([
        [
            posterior.quantile(name, low) <= value <= posterior.quantile(name, high)
            for name, value in zip(FIGURES, truth, strict=True)
        ]
        for low, high in ((0.025, 0.975), (0.25, 0.75))
    ])  # fmt: skip
