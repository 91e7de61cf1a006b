"""Every figure of a scenario, with its error."""

from core.jobs import Source
from core.models.escapement.feedback import CATCHES
from core.models.escapement.model import ADULTS_ONLY, SOME_IMMATURES, Steady
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.solver import Bracket
from core.report import Figures

STEADY = ("immature_catch", "adult_catch", "immature_escapement", "adult_escapement", "revenue")


def _under_noise(steady: Steady, found: Bracket) -> dict[str, float | None]:
    """Noise moves a target only while immatures are spared for it."""
    calm = float(steady.adult_escapement)
    targets = {0: calm, ADULTS_ONLY: calm, SOME_IMMATURES: found.target}
    target, aims = targets.get(int(steady.code)), steady.code == SOME_IMMATURES
    return {
        "adult_target": target,
        "noise_shift": None if target is None else target - calm,
        "mean_immature_escapement": max(0.0, found.mean_immature_escapement) if aims else None,
        "adult_cap": found.cap,
        "clipped_share": found.clipped if aims or steady.code == ADULTS_ONLY else None,
    }


def summarise(params: EscapementParams, source: Source) -> Figures:
    steady, calm = params.model().steady(), source.get(params.optimum())
    found = source.get(params.best_policy())
    young, old = found.ledgers[0, 0, CATCHES].tolist()
    values = {
        **{name: float(getattr(steady, name)) for name in STEADY},
        **_under_noise(steady, found),
        "value": found.value,
        "immature_catch_now": young,
        "adult_catch_now": old,
        "rule_value": found.rule_value,
        "calm_value": calm.value,
        "upper_bound": found.upper_bound,
    }
    errors = dict.fromkeys(values, 0.0)
    errors |= {"value": found.error, "rule_value": found.rule_error, "calm_value": calm.error}
    return Figures(values, errors, calm.converged)
