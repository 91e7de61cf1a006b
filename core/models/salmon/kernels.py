"""The forward pass and its adjoint.

A year has two controls: the share u1 of the first class, and the share u2 of what its bycatch
leaves open of the other, which loses bycatch × u1 + (1 − bycatch) × u2.
"""

from typing import NamedTuple

from core.arrays import Floats
from core.numerics.compiled import inner, lean_kernel, routine
from core.optimal_control.ascent import ascent_kernel, follow_kernel
from core.optimal_control.turnpike import Rollout

# Columns of the ledger, after the five ages.
YOUNG_FRACTION, OLD_FRACTION, YOUNG_CATCH, OLD_CATCH, SPAWNERS, REVENUE, COLUMNS = range(5, 12)


class Constants(NamedTuple):
    productivity: float
    capacity: float
    early_share: float
    survival: tuple[float, ...]  # to the next age, of the fish that stay at sea
    fecundity: tuple[float, ...]
    prices: tuple[float, ...]
    bycatch: float
    old_first: bool


@inner
def _year(c: Constants, ledger: Floats, t: int, u1: float, u2: float) -> float:
    other = c.bycatch * u1 + (1 - c.bycatch) * u2
    f4, f5 = (other, u1) if c.old_first else (u1, other)
    young, old = c.early_share * ledger[t, 3], ledger[t, 4]
    spawners = c.fecundity[0] * young * (1 - f4) + c.fecundity[1] * old * (1 - f5)
    ledger[t, YOUNG_FRACTION], ledger[t, OLD_FRACTION], ledger[t, SPAWNERS] = f4, f5, spawners
    ledger[t, YOUNG_CATCH], ledger[t, OLD_CATCH] = f4 * young, f5 * old
    ledger[t, REVENUE] = c.prices[0] * f4 * young + c.prices[1] * f5 * old
    ledger[t + 1, 0] = c.productivity * spawners / (1 + spawners / c.capacity)
    for age in range(4):
        ledger[t + 1, age + 1] = c.survival[age] * ledger[t, age]
    return ledger[t, REVENUE]


@routine
def forward(model: Rollout, controls: Floats, slack: Floats) -> float:
    ledger, years, value, weight = model.ledger, len(controls) // 2, 0.0, 1.0
    for age in range(5):
        ledger[0, age] = model.start[age]
    for t in range(years):
        value += weight * _year(model.constants, ledger, t, controls[2 * t], controls[2 * t + 1])
        weight *= model.factor
    for age in range(5):
        value += weight * model.terminal[age] * ledger[years, age]
    return value


@routine
def adjoint(model: Rollout, controls: Floats, prices: Floats, gradient: Floats) -> None:
    c, ledger, rho, years = model.constants, model.ledger, model.factor, len(controls) // 2
    (g4, g5), (p4, p5), (s1, s2, s3, s4) = c.fecundity, c.prices, c.survival
    end, weight = model.terminal, rho**years
    w1, w2, w3, w4, w5 = end[0], end[1], end[2], end[3], end[4]  # by age, in next year's money
    for t in range(years - 1, -1, -1):
        weight /= rho
        egg = rho * w1 * c.productivity / (1 + ledger[t, SPAWNERS] / c.capacity) ** 2
        young, old = p4 - egg * g4, p5 - egg * g5  # the gain from catching one
        by_young = weight * young * c.early_share * ledger[t, 3]
        by_old = weight * old * ledger[t, 4]
        first, other = (by_old, by_young) if c.old_first else (by_young, by_old)
        gradient[2 * t], gradient[2 * t + 1] = first + c.bycatch * other, (1 - c.bycatch) * other
        w1, w2, w3 = rho * s1 * w2, rho * s2 * w3, rho * s3 * w4
        w4 = c.early_share * (egg * g4 + ledger[t, YOUNG_FRACTION] * young) + rho * s4 * w5
        w5 = egg * g5 + ledger[t, OLD_FRACTION] * old


ascend, follow = ascent_kernel(forward, adjoint), follow_kernel(forward)


@lean_kernel
def fish_down(model: Rollout, targets: Floats) -> None:
    """Fills the ledger, taking each year the richest catch that leaves its target of spawners."""
    c, ledger = model.constants, model.ledger
    for age in range(5):
        ledger[0, age] = model.start[age]
    for t in range(len(targets)):
        young, old = c.fecundity[0] * c.early_share * ledger[t, 3], c.fecundity[1] * ledger[t, 4]
        spare = young + old - targets[t]
        sheltered = (1 - c.bycatch) * (young if c.old_first else old)
        exposed = young + old - sheltered
        u1 = min(max(spare / exposed, 0.0), 1.0) if exposed > 0 else 1.0 * (spare > 0)
        u2 = min(max((spare - exposed) / sheltered, 0.0), 1.0) if sheltered > 0 else 0.0
        _year(c, ledger, t, u1, u2)
