"""Simple paths of effort, beside the optimum."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.continuous_age.kernels import Fishery
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.report import BY_NAME
from core.models.continuous_age.solver import Optimum, Setting, follow
from core.models.continuous_age.steady import Steady
from core.models.continuous_age.summary import ERROR_PER_HALVING
from core.models.simple_rules import (
    CONSTANT,
    MYOPIC,
    OPTIMUM,
    Measured,
    Policy,
    RuleTable,
    absent,
    shares_of_first,
)
from core.optimal_control.constant import best_level

VALUE = replace(BY_NAME["value"], label="Value")
CLOSURE = 5  # years


def _best_now(setting: Setting, fishery: Fishery, density: Floats) -> float:
    """The effort that earns most within one step. Profit has a single peak."""
    biomass = fishery.weight * density[:-1]

    def loss(effort: float) -> float:
        fishing = effort * fishery.gear
        catch = biomass @ (fishing * special.exprel(-(setting.biology.natural + fishing)))
        return -float(setting.market.profit(catch, np.array(effort)))

    ends = 0.0, setting.max_effort
    inside = optimize.minimize_scalar(loss, bounds=ends, options={"xatol": 1e-8}).x
    return float(min([*ends, inside], key=loss))


def myopic_path(setting: Setting, fishery: Fishery) -> Floats:
    efforts = np.zeros(len(setting.times))
    for step in range(len(efforts)):
        follow(fishery, efforts[None])
        efforts[step] = _best_now(setting, fishery, fishery.ledger.density[step])
    return efforts


@dataclass(frozen=True)
class Efforts:
    paths: Floats  # [rule, step]
    values: Floats


@dataclass(frozen=True)
class SimplePaths(Job[Efforts]):
    """The optimum, the best constant, the steady effort, a closure first, and the myopic path."""

    optimum: Optimum

    def run(self, work: Work) -> Efforts:
        setting, best = self.optimum.setting, work.part(0, 0.8).get(self.optimum)
        fishery, always = setting.fishery(best.density[0]), np.ones(len(setting.times))
        steady = work.get(Steady(setting.biology, setting.market, setting.max_effort))
        later = 1.0 * (setting.times > CLOSURE)
        reopened = best_level(
            lambda levels: (follow(fishery, np.outer(levels, later))[0], 0 * levels),
            setting.max_effort,
        )
        paths = np.array(
            [
                best.effort,
                best.constant_effort * always,
                (steady.figures["steady_effort"] or 0.0) * always,
                (reopened or 0.0) * later,
                myopic_path(setting, fishery),
            ]
        )
        return Efforts(paths, follow(fishery, paths)[0])


def compare(params: ContinuousAgeParams, source: Source) -> RuleTable:
    optimum = params.optimum()
    solution = source.get(optimum)
    ours, finer = (source.get(SimplePaths(each)) for each in (optimum, optimum.refined()))
    values = np.array([ours.values, finer.values])
    errors, share_errors = (
        ERROR_PER_HALVING * np.ptp(table, axis=0) for table in (values, shares_of_first(values))
    )
    errors[0] += solution.error
    share_errors[1:] += solution.error / (solution.value or 1)
    first, last = (
        [BY_NAME["steady_effort"].digits(x) for x in ours.paths[:, step]] for step in (0, -1)
    )
    words = {
        OPTIMUM: ("the best effort in every half year", ""),
        CONSTANT: (
            f"an effort of {last[1]} throughout",
            "holds the one effort that is worth most from this starting stock.",
        ),
        "Steady effort": (
            f"{last[2]} throughout",
            "holds from today the effort whose yearly profit is highest in the long run.",
        ),
        "Closure first": (
            f"no fishing for {CLOSURE} years, then an effort of {last[3]}",
            "shuts the fishery, and then holds the constant effort that is best from there on.",
        ),
        MYOPIC: (
            f"an effort of {first[4]} now, and {last[4]} at the end",
            "puts in the effort that earns most in each half year, with no thought for the stock.",
        ),
    }
    rules = [
        Policy(
            name=name,
            setting=setting,
            meaning=meaning,
            value=float(ours.values[row]),
            error=float(errors[row]),
            share_error=float(share_errors[row]),
            converged=solution.converged,
        )
        for row, (name, (setting, meaning)) in enumerate(words.items())
    ]
    if source.get(params.steady()).figures["steady_effort"] is None:
        rules[2] = absent(rules[2], "none, as the stock dies out even unfished")
    return RuleTable(VALUE, rules, [Measured.FINITE(horizon=params.horizon)])
