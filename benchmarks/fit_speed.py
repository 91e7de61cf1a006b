"""A Schaefer fit with 500 bootstrap refits, against the same with scipy and a plain Python model.

Both refit the same resampled indices, each once, from the best fit. Ours finds that fit by its
global search; the peer is given a start near it, and runs with each of three scipy methods. Our
whole job is timed too: it adds two profile likelihoods and two more starts for each refit.
"""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

from benchmarks.timing import alone, measure
from core.arrays import Floats
from core.data.observations import Index, Observations
from core.fitting.settings import FitSettings
from core.fitting.solver import Fit, bootstrap_samples, fitter_for
from core.jobs import Work
from tests.support.harness import machine

REFITS, SEED = 500, 1
METHODS = ("lm", "Nelder-Mead", "L-BFGS-B")
CASES = {"30 years, 1 index": (30, 1), "66 years, 4 indices": (66, 4)}
SAME = 0.005  # in log likelihood


def simulated(years: int, indices: int) -> Observations:
    """Fished down and then rested, with r = 0.3 and K = 1000."""
    biomass, catch = [1000.0], []
    for rate in np.interp(np.linspace(0, 1, years), (0, 0.55, 0.7, 1), (0.02, 0.24, 0.08, 0.08)):
        b = biomass[-1]
        catch.append(float(rate * b))
        biomass.append(b + 0.3 * b * (1 - b / 1000) - catch[-1])
    noise = np.random.default_rng(0).normal(0, 0.15, (indices, years))
    seen: Floats = np.array(biomass[:-1]) * np.exp(noise)
    series = tuple(Index(str(n), tuple(row.tolist())) for n, row in enumerate(seen))
    return Observations(1950, tuple(catch), series)


def run_ours(data: Observations) -> tuple[float, Floats]:
    def bootstrap() -> Floats:
        fitter = fitter_for(data, FitSettings().model())
        best = fitter.best(Work())
        refits = fitter.refit(best, bootstrap_samples(fitter.count, REFITS, SEED), best.points)
        return np.append(best.figures["nll"], refits.figures["nll"])

    bootstrap()
    seconds, _, values = measure(bootstrap, 1)
    return seconds, values


def run_job(data: Observations) -> float:
    job = Fit(data, FitSettings().model(), REFITS, SEED)
    Work().get(job)
    return measure(lambda: Work().get(job), 1)[0]


def _residuals(point: Floats, catch: tuple[float, ...], logs: Floats) -> Floats:
    r, capacity = math.exp(min(point[0], 5)), math.exp(min(max(point[1], 0), 50))
    b, path = capacity, []
    for taken in catch:
        path.append(b)
        b = max(b + r * b * (1 - b / capacity) - taken, 1e-6)
    ratios = logs - np.log(path)
    centred: Floats = (ratios - ratios.sum(axis=1, keepdims=True) / len(path)).ravel()
    return centred


def _nll(point: Floats, *data: Any) -> float:
    misses = _residuals(point, *data)
    return len(misses) / 2 * (math.log(2 * math.pi * (misses @ misses) / len(misses)) + 1)


def _optimiser(method: str) -> Callable[..., Any]:
    if method == "lm":  # MINPACK, by scipy's thinnest wrapper
        return lambda start, *data: optimize.leastsq(_residuals, start, data)[0]
    return lambda start, *data: optimize.minimize(_nll, start, data, method=method).x


def run_peer(data: Observations, method: str) -> tuple[float, Floats]:
    logs, fit = np.log(np.array([index.values for index in data.indices])), _optimiser(method)

    def bootstrap() -> Floats:
        best = fit(np.log([0.35, 1200]), data.catch, logs)
        misses = _residuals(best, data.catch, logs)
        widened = misses * math.sqrt(logs.size / (logs.size - 2 - len(logs)))
        values = [_nll(best, data.catch, logs)]
        for samples in bootstrap_samples(logs.size, REFITS, SEED).astype(int):
            drawn = logs + (widened[samples] - misses).reshape(logs.shape)
            values.append(_nll(fit(best, data.catch, drawn), data.catch, drawn))
        return np.array(values)

    seconds, _, values = measure(bootstrap, 2)
    return seconds, values


def main() -> int:
    print(machine())
    for name, size in CASES.items():
        data = simulated(*size)
        seconds, ours = alone(run_ours, data)
        print(f"\n{name}: ours {seconds:.4f} s; our whole job {alone(run_job, data):.3f} s")
        for method in METHODS:
            theirs, values = alone(run_peer, data, method)
            same, better = (abs(values - ours) < SAME).sum(), (values < ours - SAME).sum()
            print(
                f"  {method}: {theirs:.2f} s, {theirs / seconds:.1f} times ours; "
                f"the same optimum in {same} of {len(ours)} fits, a better one in {better}"
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
