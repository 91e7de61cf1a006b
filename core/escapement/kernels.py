"""The forward pass and its adjoint, and the feedback rule under noise.

A year's two controls are the shares of the immatures and of the adults that are taken.
"""

from typing import NamedTuple

from core.compiled import inner, lean_kernel, routine
from core.control.ascent import Box, Goal, Lagrangian, Pad, ascend
from core.control.turnpike import Course
from core.escapement.model import NODES, WEIGHTS
from core.grids import Floats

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
def _year(c: Constants, book: Floats, t: int, young: float, old: float, shock: float) -> float:
    """`young` and `old` are the two catches."""
    juveniles, immatures, adults = book[t, 0], book[t, 1] - young, book[t, 2] - old
    book[t, IMMATURE_CATCH], book[t, ADULT_CATCH] = young, old
    book[t, REVENUE] = c.price * young + c.adult_price * old
    book[t + 1, 0] = shock * (_recruits(c, adults) + c.a11 * juveniles)
    book[t + 1, 1] = shock * (c.a21 * juveniles + c.a22 * immatures)
    book[t + 1, 2] = shock * (c.a31 * juveniles + c.a32 * immatures + c.a33 * adults)
    return book[t, REVENUE]


@routine
def forward(model: Course, controls: Floats, slack: Floats) -> float:
    book, years, value, weight = model.ledger, len(controls) // 2, 0.0, 1.0
    for stage in range(3):
        book[0, stage] = model.start[stage]
    for t in range(years):
        young, old = controls[2 * t] * book[t, 1], controls[2 * t + 1] * book[t, 2]
        value += weight * _year(model.constants, book, t, young, old, 1.0)
        weight *= model.factor
    for stage in range(3):
        value += weight * model.terminal[stage] * book[years, stage]
    return value


@routine
def adjoint(model: Course, controls: Floats, prices: Floats, gradient: Floats) -> None:
    c, book, rho, years = model.constants, model.ledger, model.factor, len(controls) // 2
    end, weight = model.terminal, rho**years
    w1, w2, w3 = end[0], end[1], end[2]  # by stage, in next year's money
    for t in range(years - 1, -1, -1):
        weight /= rho
        crowding = c.b2 * (book[t, 2] - book[t, ADULT_CATCH])
        slope = (1 - 2 * crowding) * (crowding < 1) if c.is_logistic else 1 / (1 + crowding) ** 2
        spared_young = rho * (c.a22 * w2 + c.a32 * w3)
        spared_old = rho * (c.b1 * slope * w1 + c.a33 * w3)
        young, old = c.price - spared_young, c.adult_price - spared_old  # the gain from a catch
        gradient[2 * t] = weight * young * book[t, 1]
        gradient[2 * t + 1] = weight * old * book[t, 2]
        w1 = rho * (c.a11 * w1 + c.a21 * w2 + c.a31 * w3)
        w2, w3 = spared_young + controls[2 * t] * young, spared_old + controls[2 * t + 1] * old


@lean_kernel
def climb(
    model: Course, box: Box, terms: Lagrangian, goal: Goal, x: Floats, pad: Pad
) -> tuple[float, int, float]:
    return ascend(forward, adjoint, model, box, terms, goal, x, pad)


@lean_kernel
def follow(model: Course, controls: Floats) -> float:
    return forward(model, controls, controls[:0])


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
    c: Constants, rule: Rule, lead: Floats, draws: Floats, books: Floats, losses: Floats
) -> int:
    """Takes the shares `lead` [year, control], then follows the rule. Returns the clipped years.

    `draws` [run, year] lie in ±1. Each of `books` holds its start. `losses` [run, year] get what
    the year's catches lose against U, in expectation: summing those is far more exact than summing
    revenues, as most of them are zero.
    """
    top, clipped = _surplus(c, rule, rule.best_mean), 0
    spare = rule.factor * (c.a22 * rule.immature_price + c.a32 * rule.adult_price) - c.price
    for run in range(draws.shape[0]):
        book = books[min(run, len(books) - 1)]  # further runs reuse the last
        for t in range(draws.shape[1]):
            immatures, adults = book[t, 1], min(book[t, 2], rule.cap)
            if t < len(lead):
                immatures, adults = (1 - lead[t, 0]) * immatures, (1 - lead[t, 1]) * book[t, 2]
            elif rule.fishes_immatures:
                wanted = (rule.target - c.a31 * book[t, 0] - c.a33 * adults) / c.a32
                immatures = min(max(wanted, 0.0), immatures)
                clipped += immatures != wanted
            else:
                clipped += adults < rule.cap
            loss = _best_sparing(c, rule, book[t, 2]) - _sparing(c, rule, adults)
            loss += max(spare, 0.0) * book[t, 1] - spare * immatures
            mean = c.a31 * book[t, 0] + c.a32 * immatures + c.a33 * adults
            if abs(mean - rule.best_mean) > 1e-9 * mean:
                loss += rule.factor * (top - _surplus(c, rule, mean))
            losses[run, t] = loss
            shock = 1 + rule.spread * draws[run, t]
            _year(c, book, t, book[t, 1] - immatures, book[t, 2] - adults, shock)
    return clipped
