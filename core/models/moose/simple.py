"""Simple ways to hunt, beside the optimum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.moose.kernels import LEVEL
from core.models.moose.model import STAGES, MooseModel
from core.models.moose.parameters import MooseParams
from core.models.moose.report import BY_NAME
from core.models.moose.solver import turnpike_for
from core.models.moose.steady import SEARCHED, SteadyHunt
from core.models.moose.summary import MILLION, from_steady
from core.models.simple_rules import (
    CONSTANT,
    MYOPIC,
    SHARE,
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
YEARLY = replace(BY_NAME["meat"], name="net_benefit", label="Long-run net benefit")
COWS = STAGES.index("cows")
LEAST_SHOWN = SHARE.finest / 2


@dataclass(frozen=True)
class ConstantRates(Job[Trials]):
    """Shares by stage: the steady hunt's, the best, the best alike, the cows spared, and all.

    Under the code of conduct the calves' and the cows' mean what the kernels' controls do.
    """

    model: MooseModel
    start: tuple[float, ...]
    search: str

    def run(self, work: Work) -> Trials:
        model, hunt = self.model, work.get(SteadyHunt(self.model))
        turnpike, selectivity = turnpike_for(model, hunt), model.selectivity
        # With no bycatch and a level of 1, the kernel's controls are the shares themselves.
        plain = turnpike.constants._replace(bycatch=0.0)
        rule = ConstantRule(replace(turnpike, constants=plain), self.start)
        steady = hunt.controls[LEVEL] * (1 - selectivity * (1 - hunt.controls[:LEVEL]))
        within, everything = {"full": 1e-4, "quick": 3e-3}[self.search], np.ones(len(STAGES))

        def score(aims: Floats) -> float:
            work.advance(0.5)
            return rule.lower_bound(np.append(with_bycatch(aims, selectivity), 1.0))

        def sparing(aims: Floats) -> Floats:
            return np.insert(aims, COWS, 0.0)

        alike = best_shares(lambda x: score(x * everything), lattice(1, 21)) * everything
        known = [np.delete(each, COWS) for each in (steady, alike)]
        spared = sparing(
            best_shares(lambda x: score(sparing(x)), lattice(3, 5), known, within=within)
        )
        # A small herd may bear only a part of the steady hunt, or a hunt of quite another mix.
        eased = np.outer(np.linspace(0, 1, 11), steady)
        others = [lattice(4, 5) ** 2] * (self.search == "full")
        best = best_shares(score, eased, [alike], [spared, everything], *others, within=within)
        settings = [with_bycatch(x, selectivity) for x in (steady, best, alike, spared, everything)]
        return Trials.of(settings, lambda rates: rule.score(np.append(rates, 1.0)))


def _in_words(model: MooseModel, rates: Floats, names: Sequence[str] = STAGES) -> str:
    shot, parts = list(zip(rates.tolist(), names, strict=True)), []
    if model.code_of_conduct and (pairs := shot.pop(COWS)[0]) > LEAST_SHOWN:
        parts.append(f"{SHARE.digits(pairs)} cows with their calf per 100 calves")
        shot.append((shot.pop(0)[0], "other calves"))
    parts += [f"{per_cent(rate)} of {name}" for rate, name in shot if rate > LEAST_SHOWN]
    return ", ".join(parts) or "no hunt"


def _optimum(params: MooseParams, source: Source) -> Policy:
    path, hunt = source.get(params.optimum()), source.get(params.steady())
    value, error, converged = path.value, path.error, path.converged
    if value is None:
        pulses = from_steady(params, hunt, source)
        value, error = best_long_run(turnpike_for(params.model(), hunt), params.stock, pulses)
        error += SEARCHED * value * (not hunt.is_exact)
        converged = pulses is None or pulses.converged
    return optimum(value / MILLION, error / MILLION, converged and hunt.converged, "hunt")


def compare(params: MooseParams, source: Source) -> RuleTable:
    model, has_code = params.model(), params.code_of_conduct
    held = source.get(ConstantRates(model, params.stock, params.search))
    words = [_in_words(model, rates) for rates in held.settings]
    words[2] = f"{per_cent(held.settings[2, 0])} of every stage"
    words[3] = _in_words(model, held.settings[3], (*STAGES[:COWS], "cows (by mistake)", "bulls"))
    words[4] = "every animal" + " that the code allows" * has_code
    meanings = {
        "Steady rates": "shoots from today the shares that the best steady hunt takes.",
        CONSTANT: "shoots fixed shares every year, one for each stage, chosen for today's herd.",
        "Uniform hunt": "shoots one constant share of all stages, so hunters need not pick.",
        "Cows spared": "closes the hunt for adult cows, and shoots the best constant shares of "
        "the other stages.",
        MYOPIC: "shoots what earns most this year, with no thought for the herd.",
    }
    steady, best, alike, spared, myopic = (
        held.rule(row, name, words[row], meaning, MILLION)
        for row, (name, meaning) in enumerate(meanings.items())
    )
    if not source.get(params.steady()).herd.any():
        steady = absent(steady, "none, as no lasting herd pays")
    if params.selectivity == 0:
        spared = absent(spared, "impossible without selectivity")
    if has_code:
        alike = absent(alike, "ruled out by the code of conduct")
    rules = [_optimum(params, source), steady, best, alike, spared, myopic]
    if params.discount == 0:
        return RuleTable(YEARLY, rules, [Measured.UNDISCOUNTED()])
    return RuleTable(VALUE, rules)
