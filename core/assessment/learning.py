"""What was believed, beside what was learnt.

Catches alone already narrow the priors, so what the indices add is judged against a second
assessment that has none.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.assessment.model import peak_share
from core.assessment.phrases import LABELS
from core.assessment.posterior import Posterior
from core.assessment.priors import OBSERVATION, LogNormal, Prior
from core.assessment.retrospective import side_job
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from core.assessment.summary import trusted
from core.data.observations import Observations
from core.jobs import Source

AS_WIDE, AS_NEAR = 0.75, 0.5  # of the 80% range without indices


class Spread(NamedTuple):
    """The median, and the middle 95%."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class Learnt:
    figure: str  # a key of `LABELS`
    label: str
    believed: Spread | None  # the prior; today's stock and fishing have none of their own
    with_catches: Spread | None  # the priors and the catches; None if that failed its check
    learnt: Spread
    # In logs, and over the 80% range of `with_catches`: the 80% range, and the median's move.
    width_ratio: float | None
    move: float | None
    mean_ratio: float | None  # learnt over believed
    variance_ratio: float | None  # the same, of squared coefficients of variation

    @property
    def is_mostly_prior(self) -> bool:
        if self.width_ratio is None or self.move is None:
            return False
        return self.width_ratio > AS_WIDE and abs(self.move) < AS_NEAR

    def record(self) -> dict[str, Any]:
        """Flat, as JSON and a table hold it."""
        row: dict[str, Any] = {"figure": self.figure, "label": self.label}
        for name in ("believed", "with_catches", "learnt"):
            low, median, high = getattr(self, name) or (None,) * 3
            row |= {name: median, f"{name}_low": low, f"{name}_high": high}
        ratios = ("width_ratio", "move", "mean_ratio", "variance_ratio", "is_mostly_prior")
        return row | {name: getattr(self, name) for name in ratios}


def beliefs(job: Assess) -> dict[str, Prior]:
    """By figure. MSY's follows from those of r and K."""
    r, capacity = job.priors.r, job.priors.K
    msy = r.median / (1 + job.theta) * peak_share(job.theta) * capacity.median
    stated: dict[str, Prior | None] = {
        "msy": LogNormal(msy, math.hypot(r.log_sd, capacity.log_sd)),
        "r": r,
        "K": capacity,
        "start": job.priors.start,
        "depletion": job.priors.depletion,
        "process_error": job.priors.process,
    }
    return {name: prior for name, prior in stated.items() if prior}


def _spread(found: Posterior, name: str) -> Spread:
    return Spread(*(found.quantile(name, level) for level in (0.025, 0.5, 0.975)))


def _against_catches(found: Posterior, bare: Posterior, name: str) -> tuple[float | None, ...]:
    new, old = ([each.quantile(name, p) for p in (0.1, 0.5, 0.9)] for each in (found, bare))
    if not old[2] > old[0] > 0:  # it is fixed, or it is the fishing of a year with no catch
        return None, None
    width = math.log(old[2] / old[0])
    return math.log(new[2] / new[0]) / width, math.log(new[1] / old[1]) / width


def _against_prior(draws: Floats, prior: Prior) -> tuple[float, float | None]:
    scores = np.linspace(-9, 9, 1801)
    values, weights = prior.values(scores), np.exp(prior.log_density(scores))
    mean = np.average(values, weights=weights)
    variance = np.average((values / mean - 1) ** 2, weights=weights)
    ratio = float(np.var(draws / draws.mean()) / variance) if prior.spread else None
    return float(draws.mean() / mean), ratio


def without_indices(job: Assess) -> Assess:
    """Settings that only an index uses are dropped, so that changing them does not run it again."""
    data, priors = (
        replace(job.observations, indices=()),
        replace(job.priors, observation=OBSERVATION),
    )
    return replace(side_job(job), observations=data, priors=priors, se_floor=0.0)


def learnt(observations: Observations, settings: AssessSettings, source: Source) -> list[Learnt]:
    """Raises `InputError` if the assessment has no figures."""
    job, found = assessment(observations, settings), trusted(observations, settings, source)
    bare = source.get(without_indices(job)) if found.indices else found
    priors, draws, rows = beliefs(job), found.figures(), []
    if (year := job.priors.depletion_year) is not None:
        draws["depletion"] = found.paths[:, year - found.first_year]
    labels = LABELS | {"depletion": f"the stock left in {year}"}
    for name in filter(draws.__contains__, labels):
        prior = priors.get(name)
        width, move = _against_catches(found, bare, name) if bare.has_figures else (None, None)
        means, variances = _against_prior(draws[name], prior) if prior else (None, None)
        rows.append(
            Learnt(
                figure=name,
                label=labels[name][0].upper() + labels[name][1:],
                believed=Spread(prior.ends[0], math.exp(prior.centre), prior.ends[1])
                if prior
                else None,
                with_catches=_spread(bare, name) if bare.has_figures else None,
                learnt=_spread(found, name),
                width_ratio=width,
                move=move,
                mean_ratio=means,
                variance_ratio=variances,
            )
        )
    return rows
