"""Against plain simulation from the priors, which a tiny case with loose data allows."""

from dataclasses import replace

import numpy as np
import pytest

from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.data.observations import Index, Observations
from core.jobs import Work

STOCKS = 250_000
CATCH = (5.0, 10.0, 5.0, 10.0, 5.0, 40.0, 2.0, 35.0)
GAP = (None,) * 5
SURVEY = Index("survey", (*GAP, 0.7, 0.6, 0.45, 0.5), times=(*GAP, 0.8, None, 0.5, 0.6))
RATE = Index(
    "catch rate", (9.0, None, 8.0, None, None, None, 4.0), (0.3, None, 0.1, None, None, None, 0.2),
    times=(0.3, None, 0.0, None, None, None, 1.0),
)  # fmt: skip
SETTINGS = AssessSettings(
    r_range=(0.2, 0.8),
    K_range=(50, 200),
    start_range=(0.6, 1.0),
    process_range=(0.08, 0.3),
    observation_range=(0.08, 0.3),
    effective_draws=6000,
)
BELIEF = {"depletion_range": (0.2, 0.5)}
CASES = {
    "times of year, after five years with no index": ((SURVEY,), {}),
    "no times": ((replace(SURVEY, times=None),), {"growth": "fox"}),
    "two indices, errors and a belief": (
        (SURVEY, RATE),
        BELIEF | {"growth": "pella-tomlinson", "catch_cv": 0.3, "se_floor": 0.1},
    ),
    "catches alone": ((), BELIEF | {"depletion_year": 2008}),
    "catches alone, with error": (
        (),
        BELIEF | {"depletion_year": 2006, "catch_cv": 0.3, "growth": "fox"},
    ),
}


def plain(indices, settings):
    """Logs of each simulated stock's figures, and its weight. ln q is integrated out exactly."""
    rng, theta, years = np.random.default_rng(0), settings.shape, len(CATCH)

    def within(low, high):
        return np.exp(rng.normal(np.log(low * high) / 2, np.log(high / low) / 3.92, STOCKS))

    r, capacity = within(*settings.r_range), within(*settings.K_range)
    sigma, log_weight = within(*settings.process_range), np.zeros(STOCKS)
    biomass = [capacity * within(*settings.start_range) * rng.lognormal(0, sigma)]
    catches = [catch * rng.lognormal(0, settings.catch_cv, STOCKS) for catch in (*CATCH, CATCH[-1])]
    for year, catch in enumerate(catches):
        b, share = biomass[-1], biomass[-1] / capacity
        left = b + r * b * ((1 - share**theta) / theta if theta else -np.log(share)) - catch
        if year < years:
            log_weight[left <= 0.001 * capacity] = -np.inf
        least = 0.001 * capacity if year < years else 0.05 * b
        biomass.append(np.maximum(left, least) * rng.lognormal(0, sigma))
    logs = np.log(biomass)
    figures = {"r": np.log(r), "K": np.log(capacity), "sigma": np.log(sigma)}
    figures |= {f"biomass {year}": logs[year] for year in (0, 5, 6, years)}
    figures["last catch"] = np.log(catches[years - 1])
    if ends := settings.depletion_range:
        stated = logs[(settings.depletion_year or 2007) - 2000] - figures["K"]
        log_weight -= ((stated - np.log(ends).mean()) / np.ptp(np.log(ends)) * 3.92) ** 2 / 2
    for j, index in enumerate(indices):
        tau, misses, precisions = within(*settings.observation_range), [], []
        for year, value in enumerate(index.values):
            if value:
                time = (index.times and index.times[year]) or 0.0
                error = index.errors[year] if index.errors else 0.0
                misses.append(np.log(value) - (1 - time) * logs[year] - time * logs[year + 1])
                precisions.append(1 / (error**2 + settings.se_floor**2 + tau**2))
        total = np.sum(precisions, axis=0)
        best = np.average(misses, axis=0, weights=precisions)
        log_weight += np.sum(np.log(precisions) - precisions * (misses - best) ** 2, axis=0) / 2
        log_weight -= np.log(total) / 2
        figures |= {f"tau {j}": np.log(tau), f"q {j}": rng.normal(best, total**-0.5)}
        figures[f"residual {j}"] = misses[-1] - best
    weights = np.exp(log_weight - log_weight.max())
    return figures, weights / weights.sum()


@pytest.mark.parametrize("case", CASES)
def test_whole_draws_agree_with_plain_simulation(case):
    indices, changes = CASES[case]
    settings = SETTINGS.replace(**changes)
    found = assessment(Observations(2000, CATCH, indices), settings).run(Work())
    theirs, weights = plain(indices, settings)
    ours = {"r": found.r, "K": found.K, "sigma": found.sigma, "last catch": found.last_catch}
    ours |= {f"biomass {year}": found.paths[:, year] * found.K for year in (0, 5, 6, 8)}
    for j, residuals in enumerate(found.residuals):
        ours |= {f"tau {j}": found.tau[:, j], f"q {j}": np.exp(found.log_q[:, j])}
        last = residuals[np.isfinite(residuals)][-1]
        assert last == pytest.approx((weights * theirs[f"residual {j}"]).sum(), abs=0.01)
    error = np.sqrt(np.square(weights).sum() + 1 / found.effective_draws + 1 / len(found.r))
    assert found.grade == "good" and error < 0.03  # in standard deviations
    for name, values in ours.items():
        mean = (weights * theirs[name]).sum()
        spread = np.sqrt((weights * (theirs[name] - mean) ** 2).sum())
        logs, tolerance = np.log(values), 3.5 * error * spread + 1e-9
        assert [logs.mean(), logs.std()] == pytest.approx([mean, spread], abs=tolerance), name
