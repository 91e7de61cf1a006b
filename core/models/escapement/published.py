"""The claims of the paper's abstract beside what we find. Our copy stops before its results."""

from dataclasses import dataclass, replace

import numpy as np

from core.evidence import Check, Claim, Evidence, listed, substitute
from core.jobs import Job, Work
from core.models.escapement.feedback import Feedback
from core.models.escapement.model import REGIMES, SOME_IMMATURES, ClamModel
from core.models.escapement.parameters import PAPER, EscapementParams

ABSTRACT, USUAL = f"{PAPER}, abstract", EscapementParams().model()
TOLERANCES = "The one number is an exact formula, so only numerical error is allowed for."


def _shift(model: ClamModel) -> float:
    return float(model.target() / model.golden_stock() - 1)


def _adults_only() -> Claim:
    rules = [Feedback.of(replace(USUAL, price=0.4, volatility=v)) for v in (0.0, 0.1)]
    stock, draws = EscapementParams().stock, np.random.default_rng(1).uniform(-1, 1, (200, 100))
    calm, noisy = rules[0].run(stock), rules[1].run(stock, draws)
    # A rule that earns the upper bound is optimal.
    is_best = noisy.value >= (1 - 1e-9) * rules[1].upper_bound(stock)
    return Claim(
        quantity="Fishing adults only, noise",
        published="leaves the best escapement as it is",
        computed=f"the same rule is best, and earns {calm.value:.3f} and {noisy.value:.3f}",
        holds=is_best and abs(rules[0].rule.cap - rules[1].rule.cap) < 1e-9,
        source=ABSTRACT,
    )


def _logistic() -> Check:
    model = replace(USUAL, recruitment="logistic")
    spared = model.mean_immature_escapement(model.target()) / model.steady().immature_escapement
    return Check(
        quantity="Logistic recruitment: noise of 10% multiplies the immatures left by",
        published=1 / (1 + model.volatility**2),
        computed=float(spared),
        tolerance=1e-7,
        source=f"{ABSTRACT}: 1 / (1 + variance)",
    )


def _third_derivative() -> Claim:
    """For Beverton-Holt, 2 R'' + σ R''' has the sign of b2 σ − 2."""
    models = [replace(USUAL, volatility=0.02, b1=b1) for b1 in np.linspace(0.5, 5, 19)]
    agree = [(_shift(model) > 0) == (model.b2 * model.golden_stock() > 2) for model in models]
    return Claim(
        quantity="Fishing immatures, the effect of noise",
        published="turns on the third derivative of recruitment",
        computed=f"so at {sum(agree)} of {len(agree)} productivities",
        holds=all(agree) and _shift(models[0]) < 0 < _shift(models[-1]),
        source=ABSTRACT,
    )


def _hard_clam() -> list[Claim]:
    shifts, code = [_shift(replace(USUAL, discount=d)) for d in (0.01, 0.2)], USUAL.steady().code
    aimed = "(not independent: our defaults aim at it)"
    return [
        Claim(
            quantity=f"Hard clam {aimed}",
            published="only immatures are fished",
            computed=REGIMES[code],
            holds=bool(code == SOME_IMMATURES),
            source=ABSTRACT,
        ),
        Claim(
            quantity=f"Noise at discount rates of 1% and 20% {aimed}",
            published="raises, then lowers escapement",
            computed=listed(shifts, "+.2%"),
            holds=shifts[0] > 0 > shifts[1],
            source=ABSTRACT,
        ),
    ]


@dataclass(frozen=True)
class Published(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        claims = (_adults_only(), _third_derivative(), *_hard_clam())
        return Evidence((_logistic(),), claims, TOLERANCES)


DEPARTURES = (
    substitute(
        "Our copy of the paper stops before its data, so every parameter is ours. They were "
        "chosen to show its claims about the hard clam, which are therefore no independent test."
    ),
    substitute("The form of the noise is ours: one uniform shock a year, after the catch."),
)
