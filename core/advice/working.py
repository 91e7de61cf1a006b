"""Why this number: from the estimate, through the rule and its cap, to the quota.

The `ices` rule is SPiCT's fractile rule, on whole draws that each have their own points:

    0 if median(B/Blim) < 1; otherwise min(1, median(B/Btrigger)) × the 35th percentile of Fmsy B

Any other rule acts on the median stock, as it does in the first year of a comparison.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.advice.draws import Draws, State
from core.advice.survey import Survey
from core.closed_loop.kernel_rules import CLOSED, kernel_rule, outputs
from core.closed_loop.rules import Rule
from core.closed_loop.world import ShareReference

FRACTILE = 0.35
RESAMPLES = 100  # which put the quota's error within about 7% of itself


@dataclass(frozen=True)
class Terms:
    """All that sets the quota, but for the state of the stock."""

    rule: Rule | None  # None is `ices`
    last_catch: float
    previous_quota: float
    survey: Survey | None  # if the rule reads one


@dataclass(frozen=True)
class Working:
    rule: Rule | None  # with every setting written in
    steps: dict[str, float]  # what the rule read and made of it, by name
    catch: float  # the rule's, before any cap
    least: float | None = None  # that the cap allows
    most: float | None = None
    is_lifted: bool = False  # the cap does not hold this year

    def capped(self, previous: float, is_lifted: bool) -> Self:
        """With its rule's cap on the change from `previous`, if it has one."""
        if not (rule := self.rule) or (rule.rise is None and rule.fall is None):
            return self
        least = None if rule.fall is None else (1 - rule.fall) * previous
        most = None if rule.rise is None else (1 + rule.rise) * previous
        return replace(self, least=least, most=most, is_lifted=is_lifted)

    @property
    def quota(self) -> float:
        if self.is_lifted:
            return self.catch
        return min(max(self.catch, self.least or 0.0), math.inf if self.most is None else self.most)


def _by_fractile(state: State) -> Working:
    over_blim = float(np.median(state.biomass / state.blim))
    over_btrigger = float(np.median(state.biomass / state.btrigger))
    fractile = float(np.quantile(state.fmsy * state.biomass, FRACTILE))
    factor = min(over_btrigger, 1.0) if over_blim >= 1 else 0.0
    steps = {"b_over_blim": over_blim, "b_over_btrigger": over_btrigger}
    return Working(None, steps | {"fractile_catch": fractile, "factor": factor}, factor * fractile)


def _on_median(rule: Rule, state: State, terms: Terms) -> Working:
    points = dict(zip(State._fields, np.median(state, axis=1).tolist(), strict=True))
    biomass, previous = points.pop("biomass"), terms.previous_quota
    # No rule reads the economic points, and so no price can reach the advice.
    reference = ShareReference(unfished=points.pop("K"), mey=0.0, bmey=0.0, fmey=0.0, **points)
    rule = rule.filled(reference, start_of(rule, terms), None)
    if terms.survey:
        steps = {"start": rule.settings["catch"], "factor": terms.survey.factor(rule)}
        catch = steps["start"] * steps["factor"]
    else:
        shape = kernel_rule(rule, reference)
        levels = outputs(shape, np.array([biomass]))
        assert levels is not None
        catch = 0.0 if rule.closed else float(levels[0]) * (biomass if shape.is_rate else 1.0)
        steps = {"rate": catch / biomass}
    is_low = rule.lift and biomass < reference.btrigger
    is_lifted = bool(is_low or rule.closed or previous <= CLOSED * reference.msy)
    return Working(rule, steps, catch).capped(previous, is_lifted)


def start_of(rule: Rule, terms: Terms) -> float:
    """What a rule starts from if it names no catch of its own."""
    return terms.last_catch if rule.kind == "index-ratio" else terms.previous_quota


def worked(state: State, terms: Terms) -> Working:
    return _by_fractile(state) if terms.rule is None else _on_median(terms.rule, state, terms)


@dataclass(frozen=True)
class Doubt:
    """What the sampling of the draws does to the quota."""

    error: float  # two standard errors
    may_close: bool  # some samples give a quota of zero, and some do not


def sampling_doubt(draws: Draws, terms: Terms, seed: int) -> Doubt:
    """By the bootstrap, which serves for any rule, with its steps and its cap."""
    rng, count = np.random.default_rng((seed, 2)), len(draws.shock)
    picks = rng.integers(count, size=(RESAMPLES, draws.found.worth))
    quotas = np.array([worked(draws.state.rows(each), terms).quota for each in picks])
    error = 2 * float((quotas - quotas[0]).std(ddof=1))  # exactly 0 if they are all alike
    return Doubt(error, bool(quotas.any() and not quotas.all()))
