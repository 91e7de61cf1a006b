"""Simple ways to fish the bed, beside the optimum."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.escapement.feedback import Feedback
from core.models.escapement.model import ClamModel
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.report import BY_NAME
from core.models.escapement.solver import EXACT, RUNS, Bracket, Stock
from core.models.simple_rules import (
    Measured,
    Policy,
    RuleTable,
    Trials,
    best_shares,
    lattice,
    optimum,
    per_cent,
)
from core.optimal_control.turnpike import horizon

VALUE = replace(BY_NAME["value"], label="Value")
TRIAL_PAIRS = {"full": 25, "quick": 5}  # of mirrored runs, on which the shares are chosen


@dataclass(frozen=True)
class ConstantShares(Job[Trials]):
    """Shares of the immatures and the adults: the best, the best of adults alone, and all."""

    model: ClamModel
    start: Stock
    search: str
    seed: int

    def run(self, work: Work) -> Trials:
        noisy, calm = Feedback.of(self.model), Feedback.of(self.model.calm())
        random, years = np.random.default_rng(self.seed), horizon(self.model.discount)
        # Scored on fresh draws, so that the choice cannot flatter itself.
        half, fresh = (
            random.uniform(-1, 1, (runs[self.search], years)) for runs in (TRIAL_PAIRS, RUNS)
        )
        trial, is_noisy = np.vstack([half, -half]), self.model.volatility > 0

        def score(shares: Floats, draws: Floats | None) -> tuple[float, float]:
            work.advance(0.5)
            feedback = calm if draws is None else noisy
            runs = feedback.run(self.start, draws, np.tile(shares, (feedback.years, 1)))
            return runs.value, runs.error * (runs.error > EXACT * runs.value)

        def best(shares: Callable[[Floats], Floats], *groups: Floats) -> Floats:
            found = best_shares(lambda x: score(shares(x), None)[0], *groups)
            if is_noisy:
                found = best_shares(lambda x: score(shares(x), trial)[0], [found], within=2e-3)
            return shares(found)

        adults = best(lambda x: np.append(0.0, x), lattice(1, 21))
        both = best(lambda x: x, lattice(2, 9), adults[None])
        both = max(adults, both, key=lambda x: score(x, trial if is_noisy else None)[0])
        return Trials.of(
            [both, adults, np.ones(2)], lambda x: score(x, fresh if is_noisy else None)
        )


def _feedback_words(model: ClamModel, found: Bracket) -> str:
    show, parts = BY_NAME["adult_target"].show, []
    if model.fishes_immatures:
        spare = f"leave enough immatures to have {show(found.target)} of adults next year"
        parts.append(spare if found.target > 0 else "take every immature")
    if found.cap is not None:
        parts.append(f"take adults above {show(found.cap)}" if found.cap else "take every adult")
    return ", and ".join(parts) or "take nothing"


def compare(params: EscapementParams, source: Source) -> RuleTable:
    model, found = params.model(), source.get(params.best_policy())
    held = source.get(ConstantShares(model, params.stock, params.search, params.seed))
    young, old = ([per_cent(share) for share in column] for column in held.settings.T)
    rules = [
        optimum(found.value, found.error, source.get(params.optimum()).converged),
        Policy(
            name="Feedback rule",
            setting=_feedback_words(model, found),
            meaning="takes the immatures, if they pay, beyond those needed to bring next year's "
            "expected adults up to a target. If adults pay, it takes those above a cap.",
            value=found.rule_value,
            error=found.rule_error,
        ),
        held.two_shares(0, f"{young[0]} of the immatures and {old[0]} of the adults"),
        held.rule(
            1,
            "Adults only",
            f"{old[1]} of them each year",
            "closes the fishery for immatures, and takes the best constant share of the adults.",
        ),
        held.myopic(2, "every immature and adult"),
    ]
    notes = [Measured.NOISY(), *[Measured.BEST_FOUND()] * bool(found.error)]
    return RuleTable(VALUE, rules, notes * (params.volatility > 0))
