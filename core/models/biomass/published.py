"""Published results beside ours.

The slides of Yakubu, Li, Conrad and Zeeman give formulas, and their fitted values only in figures
that we lack. So each formula is evaluated here, and set beside what our general methods find
without it. Reed's escapement rule does the same for the feedback solver.
"""

import math
from dataclasses import dataclass, replace

from scipy import optimize

from core.evidence import Check, Evidence, erratum, substitute
from core.jobs import Job, Work
from core.models.biomass import equilibria
from core.models.biomass.parameters import BiomassParams

M, FRACTION = 0.15, 0.1277  # slides 11 and 35
# Our fits of g(s) = alpha / (1 + beta s) and alpha s / (1 + beta s^2) to Pacific halibut.
BH, BH_ALLEE = (0.748, 0.003733), (0.007824, 5.656e-5)
TOLERANCES = "0.5% throughout. “Published” is the source's formula, evaluated at our own fits."


def _check(quantity: str, formula: float, computed: float, unit: str, source: str) -> Check:
    published = float(f"{formula:.5g}")
    return Check(
        quantity=quantity,
        published=published,
        computed=float(computed),
        tolerance=0.005 * published,
        unit=unit,
        source=source,
    )


def _last_to_survive(params: BiomassParams) -> float:
    """The largest constant fraction that has a threshold at all, by bisection."""

    def survives(fraction: float) -> float:
        return -1.0 if equilibria.threshold(params.biology(), (fraction,)) is None else 1.0

    return float(optimize.bisect(survives, 0.0, 0.99, xtol=1e-6))


def _settled(params: BiomassParams) -> float:
    return float(params.capacity * equilibria.long_run(params.biology(), [[FRACTION]], 1.0)[0, 0])


def _smooth_checks(work: Work) -> list[Check]:
    alpha, beta = BH
    params = BiomassParams(growth="bh", peak_recruitment=alpha, capacity=(alpha / M - 1) / beta)
    kept = 1 - FRACTION
    steady = (kept * (1 - M + alpha) - 1) / (beta * kept * (1 - kept * (1 - M)))
    # One more fish left gives 1 + discount fish next year.
    reed = (math.sqrt(alpha / (params.discount + M)) - 1) / beta
    checks = [
        _check("Beverton-Holt: steady stock", steady, _settled(params), "million lb", "Slide 11")
    ]
    for volatility, part in work.split([0.0, 0.5]):
        problem = replace(params, cost_share=0, volatility=volatility).feedback()
        left = params.capacity * (1 - problem.decide(part.get(problem), 1.0)[0])
        name = f"Beverton-Holt, no costs: best escapement at volatility {volatility:g}"
        checks.append(_check(name, reed, left, "million lb", "Reed's rule"))
    return checks


def _fold_checks() -> list[Check]:
    alpha, beta = BH_ALLEE

    def roots(fraction: float) -> tuple[float, float]:
        w = alpha * (1 - fraction) / (1 - (1 - fraction) * (1 - M))
        gap, scale = math.sqrt(w**2 - 4 * beta), 2 * beta * (1 - fraction)
        return (w - gap) / scale, (w + gap) / scale

    peak = alpha / (2 * math.sqrt(beta))
    params = BiomassParams(growth="bh_allee", peak_recruitment=peak, capacity=roots(0)[1])
    low, high = roots(FRACTION)
    tipping = params.capacity * (equilibria.threshold(params.biology(), (FRACTION,)) or 0.0)
    name, fold = "Beverton-Holt with a tipping point", 1 - 1 / (1 - M + peak)
    return [
        _check(f"{name}: threshold", low, tipping, "million lb", "Slide 15"),
        _check(f"{name}: steady stock", high, _settled(params), "million lb", "Slide 15"),
        _check(f"{name}: share at the fold", fold, _last_to_survive(params), "", "Slides 15 to 17"),
    ]


@dataclass(frozen=True)
class Published(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        return Evidence((*_smooth_checks(work), *_fold_checks()), tolerances=TOLERANCES)


DEPARTURES = (
    erratum(
        "In our copy of the slides, the condition for collapse (slide 10) lacks a factor, and the "
        "equilibria (slide 15) their square roots. We derive both."
    ),
    erratum(
        "Natural mortality is a continuous rate in one formula and a yearly share in the "
        "dynamics. We use the share."
    ),
    erratum(
        "Slide 40's test for extinction fails under an Allee effect, where it would condemn every "
        "stock. We simulate the risk instead."
    ),
    erratum("Slide 32 divides a sum over 33 years by 32. We divide by the number of transitions."),
    substitute(
        "Our copy lacks the fitted values. The halibut and cod presets are our own fits to later "
        "data, and their costs are illustrative."
    ),
)
