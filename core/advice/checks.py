"""When to give no number. A good fit is not enough."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from core.advice.case import Case
from core.advice.working import worked
from core.assessment.posterior import Posterior
from core.assessment.readings import CLASSES
from core.assessment.retrospective import side_job
from core.assessment.settings import RESILIENCE, UNKNOWN
from core.assessment.solver import assessment
from core.data.indices import index_table
from core.jobs import Source

OLDEST = 3  # years from the newest index value to the last catch year
RECENT, LARGEST_RISE = 5, 2.0  # years of catches; a factor on the largest of them
PLAUSIBLE, WIDEST = 0.1, 2.0  # of the draws of r; a factor between two classes' advice


class Code(StrEnum):
    """The JSON holds the values."""

    FAILED = "failed"
    OLD_INDEX = "old_index"
    LARGE_INCREASE = "large_increase"
    RESILIENCE_DECIDES = "resilience_decides"
    NO_FMSY = "no_fmsy"  # by age, where nothing estimates it


@dataclass(frozen=True)
class Check:
    code: Code
    is_tripped: bool
    figures: dict[str, Any] = field(default_factory=dict)


def old_index(case: Case) -> Check:
    """A belief about how much is left stands for an index value in its year."""
    data, belief = case.observations, None
    seen = np.flatnonzero(np.isfinite(index_table(data)).any(axis=0))
    newest = data.first_year + int(seen[-1]) if len(seen) else None
    if case.assess.depletion_belief:
        belief = case.last_year if (year := case.assess.depletion_year) is None else year
    is_old = all(year is None or case.last_year - year > OLDEST for year in (newest, belief))
    return Check(Code.OLD_INDEX, is_old, {"index_year": newest, "belief_year": belief})


def large_increase(catches: Sequence[float], quota: float) -> Check:
    largest = max(catches[-RECENT:])
    return Check(Code.LARGE_INCREASE, quota > LARGEST_RISE * largest, {"largest_catch": largest})


def plausible_classes(found: Posterior) -> dict[str, float]:
    """Each with its share of the draws. A class is a range of Fmsy, whatever the growth form."""
    r = found.r * 2 / (1 + found.theta)
    shares = {n: float(np.mean((RESILIENCE[n][0] <= r) & (r <= RESILIENCE[n][1]))) for n in CLASSES}
    return {name: share for name, share in shares.items() if share >= PLAUSIBLE}


def _by_class(case: Case, found: Posterior, source: Source) -> Iterator[dict[str, Any]]:
    """The runs are those of the assessment's other readings, so most are made already."""
    for name, share in plausible_classes(found).items():
        job = assessment(case.observations, case.assess.replace(resilience=name))
        other = source.get(side_job(job))
        quota = worked(case.draws(other).state, case.terms).quota if other.has_figures else None
        yield {"resilience": name, "share": share, "advice": quota}


def resilience_decides(case: Case, found: Posterior, source: Source) -> Check:
    is_unknown = case.assess.resilience == UNKNOWN and not case.assess.r_range
    classes = [*_by_class(case, found, source)] if is_unknown else []
    quotas = [each["advice"] for each in classes if each["advice"] is not None]
    differs = bool(quotas) and max(quotas) > WIDEST * min(quotas)
    return Check(Code.RESILIENCE_DECIDES, differs, {"classes": classes})


def checks(case: Case, found: Posterior, quota: float, source: Source) -> list[Check]:
    """Of an assessment that has figures."""
    return [
        Check(Code.FAILED, False),
        old_index(case),
        large_increase(case.observations.catch, quota),
        resilience_decides(case, found, source),
    ]
