"""The forward pass and its adjoint, and the feedback rule under noise.

A year's two controls are the shares of the immatures and of the adults that are taken.
"""

from typing import NamedTuple

from core.arrays import Floats
from core.models.escapement.model import NODES, WEIGHTS
from core.numerics.compiled import inner, lean_kernel, routine
from core.optimal_control.ascent import ascent_kernel, follow_kernel
from core.optimal_control.turnpike import Rollout

# Columns of the ledger.
JUVENILES, IMMATURES, ADULTS, IMMATURE_CATCH, ADULT_CATCH, REVENUE, COLUMNS = range(7)


class Constants(NamedTuple):
    a11: float
    a21: float
    a22: float
    a31: float
    a32: float
    a33: float
    b1: float
    b2: float
    price: float
    adult_price: float
    is_logistic: bool


class Rule(NamedTuple):
    """The feedback rule, and what the upper bound U is made of."""

    fishes_immatures: bool
    target: float  # m*
    cap: float
    juvenile_price: float  # the three shadow prices
    immature_price: float
    adult_price: float
    best_mean: float  # where G is reached
    factor: float
    spread: float


@inner
def _recruits(c: Constants, adults: float) -> float:
    if c.is_logistic:
        return max(0.0, c.b1 * adults * (1 - c.b2 * adults))
    return c.b1 * adults / (1 + c.b2 * adults)


@inner
def _year(c: Constants, ledger: Floats, t: int, young: float, old: float, shock: float) -> float:
    """`young` and `old` are the two catches."""
    juveniles, immatures, adults = ledger[t, 0], ledger[t, 1] - young, ledger[t, 2] - old
    ledger[t, IMMATURE_CATCH], ledger[t, ADULT_CATCH] = young, old
    ledger[t, REVENUE] = c.price * young + c.adult_price * old
    ledger[t + 1, 0] = shock * (_recruits(c, adults) + c.a11 * juveniles)
    ledger[t + 1, 1] = shock * (c.a21 * juveniles + c.a22 * immatures)
    ledger[t + 1, 2] = shock * (c.a31 * juveniles + c.a32 * immatures + c.a33 * adults)
    return ledger[t, REVENUE]


@routine
def forward(model: Rollout, controls: Floats, slack: Floats) -> float:
    ledger, years, value, weight = model.ledger, len(controls) // 2, 0.0, 1.0
    for stage in range(3):
        ledger[0, stage] = model.start[stage]
    for t in range(years):
        young, old = controls[2 * t] * ledger[t, 1], controls[2 * t + 1] * ledger[t, 2]
        value += weight * _year(model.constants, ledger, t, young, old, 1.0)
        weight *= model.factor
    for stage in range(3):
        value += weight * model.terminal[stage] * ledger[years, stage]
    return value


@routine
def adjoint(model: Rollout, controls: Floats, prices: Floats, gradient: Floats) -> None:
    c, ledger, rho, years = model.constants, model.ledger, model.factor, len(controls) // 2
    end, weight = model.terminal, rho**years
    w1, w2, w3 = end[0], end[1], end[2]  # by stage, in next year's money
    for t in range(years - 1, -1, -1):
        weight /= rho
        crowding = c.b2 * (ledger[t, 2] - ledger[t, ADULT_CATCH])
        slope = (1 - 2 * crowding) * (crowding < 1) if c.is_logistic else 1 / (1 + crowding) ** 2
        spared_young = rho * (c.a22 * w2 + c.a32 * w3)
        spared_old = rho * (c.b1 * slope * w1 + c.a33 * w3)
        young, old = c.price - spared_young, c.adult_price - spared_old  # the gain from a catch
        gradient[2 * t] = weight * young * ledger[t, 1]
        gradient[2 * t + 1] = weight * old * ledger[t, 2]
        w1 = rho * (c.a11 * w1 + c.a21 * w2 + c.a31 * w3)
        w2, w3 = spared_young + controls[2 * t] * young, spared_old + controls[2 * t + 1] * old


ascend, follow = ascent_kernel(forward, adjoint), follow_kernel(forward)


@inner
def _sparing(c: Constants, rule: Rule, adults: float) -> float:
    """What sparing these adults gains over selling them, at the shadow prices."""
    later = rule.juvenile_price * _recruits(c, adults) + c.a33 * rule.adult_price * adults
    return rule.factor * later - c.adult_price * adults


@inner
def _best_sparing(c: Constants, rule: Rule, adults: float) -> float:
    gain = _sparing(c, rule, min(adults, rule.cap))
    # Past the logistic's end more adults do no more harm, so sparing all can gain again.
    return max(gain, _sparing(c, rule, adults)) if c.is_logistic else gain


@routine
def _surplus(c: Constants, rule: Rule, mean: float) -> float:
    """E φ(z·m) − λ3·m: the worth of next year's adults, less their shadow price."""
    low, width = mean * (1 - rule.spread), 2 * mean * rule.spread
    total = (c.adult_price - rule.adult_price) * mean
    if width == 0:
        return total + _best_sparing(c, rule, mean)
    under = min(max((rule.cap - low) / width, 0.0), 1.0)
    for start, share in ((0.0, under), (under, 1 - under)):
        for node in range(len(NODES) if share > 0 else 0):
            adults = low + width * (start + share * NODES[node])
            total += share * WEIGHTS[node] * _best_sparing(c, rule, adults)
    return total


@lean_kernel
def upper_bound(
    c: Constants, rule: Rule, juveniles: float, immatures: float, adults: float
) -> float:
    young = rule.juvenile_price * juveniles + rule.immature_price * immatures
    later = _surplus(c, rule, rule.best_mean) * rule.factor / (1 - rule.factor)
    return young + c.adult_price * adults + _best_sparing(c, rule, adults) + later


@lean_kernel
def simulate(
    c: Constants, rule: Rule, lead: Floats, draws: Floats, ledgers: Floats, losses: Floats
) -> int:
    """Takes the shares `lead` [year, control], then follows the rule. Returns the clipped years.

    `draws` [run, year] lie in ±1. Each of `ledgers` holds its start. `losses` [run, year] get what
    the year's catches lose against U, in expectation: summing those is far more exact than summing
    revenues, as most of them are zero.
    """
    top, clipped = _surplus(c, rule, rule.best_mean), 0
    spare = rule.factor * (c.a22 * rule.immature_price + c.a32 * rule.adult_price) - c.price
    for run in range(draws.shape[0]):
        ledger = ledgers[min(run, len(ledgers) - 1)]  # further runs reuse the last
        for t in range(draws.shape[1]):
            immatures, adults = ledger[t, 1], min(ledger[t, 2], rule.cap)
            if t < len(lead):
                immatures, adults = (1 - lead[t, 0]) * immatures, (1 - lead[t, 1]) * ledger[t, 2]
            elif rule.fishes_immatures:
                wanted = (rule.target - c.a31 * ledger[t, 0] - c.a33 * adults) / c.a32
                immatures = min(max(wanted, 0.0), immatures)
                clipped += immatures != wanted
            else:
                clipped += adults < rule.cap
            loss = _best_sparing(c, rule, ledger[t, 2]) - _sparing(c, rule, adults)
            loss += max(spare, 0.0) * ledger[t, 1] - spare * immatures
            mean = c.a31 * ledger[t, 0] + c.a32 * immatures + c.a33 * adults
            if abs(mean - rule.best_mean) > 1e-9 * mean:
                loss += rule.factor * (top - _surplus(c, rule, mean))
            losses[run, t] = loss
            shock = 1 + rule.spread * draws[run, t]
            _year(c, ledger, t, ledger[t, 1] - immatures, ledger[t, 2] - adults, shock)
    return clipped
