"""Simple ways to fish the river, beside the optimum."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.salmon.model import SalmonModel
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.report import BY_NAME
from core.models.salmon.solver import turnpike_for
from core.models.salmon.summary import from_steady
from core.models.simple_rules import (
    Measured,
    Policy,
    RuleTable,
    Trials,
    absent,
    best_shares,
    lattice,
    optimum,
    per_cent,
)
from core.optimal_control.constant_rules import ConstantRule, best_long_run, with_bycatch

VALUE = replace(BY_NAME["value"], label="Value")
YEARLY = replace(BY_NAME["revenue"], label="Long-run revenue")


@dataclass(frozen=True)
class ConstantShares(Job[Trials]):
    """Shares of the young and the old: the best, the best alike, the young spared, and all."""

    model: SalmonModel
    start: tuple[float, ...]

    def run(self, work: Work) -> Trials:
        turnpike, steady = turnpike_for(self.model), self.model.steady()
        # With these constants the kernel's two controls are the two shares themselves.
        plain = turnpike.constants._replace(bycatch=0.0, old_first=False)
        rule = ConstantRule(replace(turnpike, constants=plain), self.start)

        def taken(aims: Floats) -> Floats:
            return with_bycatch(aims, self.model.selectivity)

        def best_along(aim: Floats) -> Floats:
            level = best_shares(lambda x: rule.lower_bound(taken(x * aim)), lattice(1, 21))
            return taken(level * aim)

        alike, spared = best_along(np.ones(2)), best_along(np.array([0.0, 1.0]))
        known = [alike, spared, np.array([steady.young_fraction, steady.old_fraction], float)]
        work.advance(0.4)
        best = best_shares(lambda x: rule.lower_bound(taken(x)), lattice(2, 7), known)
        return Trials.of([taken(best), alike, spared, np.ones(2)], rule.score)


def _optimum(params: SalmonParams, source: Source) -> Policy:
    path = source.get(params.optimum())
    if path.value is not None:
        return optimum(path.value, path.error, path.converged)
    pulses = from_steady(params, source)
    value, error = best_long_run(turnpike_for(params.model()), params.start, pulses)
    return optimum(value, error, pulses is None or pulses.converged)


def _fish_down(params: SalmonParams, source: Source) -> Policy:
    path, target = source.get(params.simple_rule()), float(params.model().steady().spawners)
    return Policy(
        name="Fish down",
        setting=f"leave a spawning stock of {BY_NAME['spawning_stock'].show(target)}",
        meaning="takes all that returns beyond the best long-run spawning stock, and nothing if "
        "less returns. It is the simple rule of the Over time tab.",
        value=path.value,
        error=path.error,
    )


def compare(params: SalmonParams, source: Source) -> RuleTable:
    held = source.get(ConstantShares(params.model(), params.start))
    young, old = ([per_cent(share) for share in column] for column in held.settings.T)
    bycatch = f", with {young[2]} of the young as bycatch" * (params.selectivity < 1)
    rules = [
        _optimum(params, source),
        _fish_down(params, source),
        held.two_shares(0, f"{old[0]} of the old fish and {young[0]} of the young"),
        held.rule(
            1,
            "Both alike",
            f"{old[1]} of each class",
            "takes one constant share of all that returns, so anglers need not pick their fish.",
        ),
        held.rule(
            2,
            "Young spared",
            f"{old[2]} of the old fish{bycatch}",
            "closes the fishery for young fish, and takes the best constant share of the old.",
        ),
        held.myopic(3, "every fish that returns"),
    ]
    if params.selectivity == 0:
        rules[4] = absent(rules[4], "impossible without selectivity")
    if params.discount == 0:
        return RuleTable(YEARLY, rules, [Measured.UNDISCOUNTED()])
    return RuleTable(VALUE, rules)
