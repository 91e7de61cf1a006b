"""Each kind of rule as corners and limits for the kernels."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats
from core.closed_loop import kernels
from core.closed_loop.kernels import KernelRule
from core.closed_loop.rules import Rule
from core.closed_loop.world import Reference
from core.numerics.compiled import lean_kernel
from core.numerics.grids import Axis

CLOSED = 0.01  # of MSY: a smaller catch counts as a closure
NO_CAP = 1e100
INDEX_FORMS = {
    "index-ratio": kernels.INDEX_RATIO,
    "ices-rb": kernels.INDEX_RB,
    "index-slope": kernels.INDEX_SLOPE,
}


def plain_rule(form: int, is_rate: bool, axis: Axis, levels: Floats) -> KernelRule:
    """Set afresh each year, with no cap."""
    return KernelRule(form, is_rate, axis, levels, 1.0, 1, 0, 1, 0.0, NO_CAP, 0.0, np.inf, 0.0)


def _corners(rule: Rule, ref: Reference) -> list[tuple[float, float]]:
    s = rule.settings
    level = s.get("rate", s.get("catch", 0.0))
    match rule.kind:
        case "constant-escapement":
            far = 1e4 * (s["escapement"] + ref.unfished + ref.bmsy) or 1.0
            return [(s["escapement"], 0.0), (s["escapement"] + far, far)]
        case "hockey-stick" | "hockey-stick-catch":
            return [(s["low"], 0.0), (s["high"], level)]
        case "ices-msy":
            trigger = max(s["high"], ref.blim)
            jump = level * ref.blim / trigger if trigger else level
            return [(ref.blim, 0.0), (ref.blim, jump), (trigger, level)]
        case "40-10" | "40-10-catch":
            return [(0.1 * ref.unfished, 0.0), (0.4 * ref.unfished, level)]
        case "drawn":
            return [(stock, s["gain"] * rate) for stock, rate in sorted(rule.points)]
    return [(0.0, level)]


@lru_cache(4096)
def kernel_rule(rule: Rule, ref: Reference) -> KernelRule:
    """`rule` must be filled."""
    stocks, levels = np.array(_corners(rule, ref), float).T.copy()
    stocks[:-1][np.diff(stocks) == 0] *= 1 - 1e-9  # a stock right on a step is not below it
    form = INDEX_FORMS.get(rule.kind, kernels.RAMPS)
    form = kernels.CATCH_RAMP if rule.kind == "40-10-catch" else form
    axis = Axis(stocks, stocks[:0], np.zeros(0, np.int32), 0.0)  # ramps need no look-up tables
    is_capped = rule.rise is not None or rule.fall is not None
    return plain_rule(form, rule.rate is not None or rule.kind == "drawn", axis, levels)._replace(
        gain=float(rule.gain or 0.0),
        period=rule.period or 1,
        closed=rule.closed or 0,
        interval=rule.interval or 1,
        fall=0.0 if rule.fall is None else 1.0 - rule.fall,
        rise=NO_CAP if rule.rise is None else 1.0 + rule.rise,
        lift_below=float(ref.btrigger * rule.lift),
        closed_below=CLOSED * ref.msy if is_capped else np.inf,
        carry_over=float(rule.carry_over),
        lowest_index=float(ref.lowest_index),
    )


@lean_kernel
def _shape(rule: KernelRule, stocks: Floats, outputs: Floats) -> None:
    kernels.shape(rule, stocks, outputs)


def outputs(rule: KernelRule, stocks: Floats) -> Floats | None:
    """The rate or catch at each estimated stock; None for a rule that reads the survey."""
    if rule.form >= kernels.INDEX_RATIO:
        return None
    found = np.empty(len(stocks))
    _shape(rule, np.array(stocks, float), found)
    return found
