"""One year of the hunt and its adjoint, and the path that they make.

A year has five controls: a share u for each stage, and a level H. A stage loses the share
H × (bycatch + (1 − bycatch) × u), so none loses less than `bycatch` times another. With perfect
selectivity H is held at 1. Under the code of conduct the cows' u counts cows shot per calf born,
and the calves' u is the share of the calves that the code leaves open.
"""

import math
from typing import NamedTuple

from core.arrays import Floats
from core.models.moose.model import CALF_SURVIVAL, MEAT, SURVIVAL, YEARLING_SURVIVAL
from core.numerics.compiled import inner, routine
from core.optimal_control.ascent import ascent_kernel, follow_kernel
from core.optimal_control.turnpike import Rollout

# Columns of the ledger. The bag takes four, by stage.
YEARLINGS, COWS, BULLS, CALVES, BAG, NET, COLUMNS = 0, 1, 2, 3, 4, 8, 9
HERD = [CALVES, YEARLINGS, COWS, BULLS]  # by stage
LEVEL, WIDTH = 4, 5  # among a year's controls
Prices = tuple[float, float, float]  # of a yearling, a cow and a bull


class Constants(NamedTuple):
    price: float
    costs: tuple[float, ...]
    trophy: float
    trophy_market: float
    calving_rate: float
    capacity: float
    theta: float
    meeting: float  # a
    bycatch: float
    has_code: bool


@inner
def _crowding(c: Constants, cows: float) -> float:
    share = cows / c.capacity
    return share * share if c.theta == 2 else share**c.theta


@inner
def calving(c: Constants, cows: float, bulls: float) -> float:
    meetings = c.meeting * bulls
    return c.calving_rate * cows * meetings / ((1 + _crowding(c, cows)) * (1 + meetings))


@inner
def calving_slopes(c: Constants, cows: float, bulls: float) -> tuple[float, float]:
    crowding, meetings = _crowding(c, cows), c.meeting * bulls
    shared = c.calving_rate / ((1 + crowding) * (1 + meetings))
    by_cows = shared * meetings * (1 - c.theta * crowding / (1 + crowding))
    return by_cows, shared * cows * c.meeting / (1 + meetings)


@inner
def rate(c: Constants, u: Floats, at: int, stage: int) -> float:
    return u[at + LEVEL] * (c.bycatch + (1 - c.bycatch) * u[at + stage])


@routine
def hunt(c: Constants, ledger: Floats, t: int, u: Floats, calves: float) -> float:
    """A year from calving on. Returns its net benefit."""
    at, yearlings, cows, bulls = WIDTH * t, ledger[t, YEARLINGS], ledger[t, COWS], ledger[t, BULLS]
    ledger[t, CALVES] = calves
    hc, hy = rate(c, u, at, 0) * calves, rate(c, u, at, 1) * yearlings
    hf, hm = rate(c, u, at, 2) * cows, rate(c, u, at, 3) * bulls
    if c.has_code:
        hf = min(u[at + 2] * calves, cows)
        hc = hf + u[at] * (calves - hf)
    ledger[t, BAG], ledger[t, BAG + 1], ledger[t, BAG + 2], ledger[t, BAG + 3] = hc, hy, hf, hm
    # From here on, those that are left. Rounding must not leave less than none.
    calves, yearlings = max(calves - hc, 0.0), max(yearlings - hy, 0.0)
    cows, bulls = max(cows - hf, 0.0), max(bulls - hm, 0.0)
    net = c.price * (MEAT[0] * hc + MEAT[1] * hy + MEAT[2] * hf + MEAT[3] * hm)
    net -= c.costs[0] * calves + c.costs[1] * yearlings + c.costs[2] * cows + c.costs[3] * bulls
    if c.trophy > 0:
        net -= c.trophy * c.trophy_market * math.expm1(-hm / c.trophy_market)
    ledger[t, NET], ledger[t + 1, YEARLINGS] = net, CALF_SURVIVAL * calves
    ledger[t + 1, COWS] = YEARLING_SURVIVAL / 2 * yearlings + SURVIVAL * cows
    ledger[t + 1, BULLS] = YEARLING_SURVIVAL / 2 * yearlings + SURVIVAL * bulls
    return net


@routine
def hunt_back(
    c: Constants, ledger: Floats, t: int, u: Floats, later: Prices, weight: float, gradient: Floats
) -> tuple[float, float, float, float]:
    """Each stage's worth after calving, from next year's discounted prices. Fills the gradient."""
    at, calves, cows, bulls = WIDTH * t, ledger[t, CALVES], ledger[t, COWS], ledger[t, BULLS]
    # The worth of an animal that is spared, and then the gain from shooting it.
    vc = CALF_SURVIVAL * later[0] - c.costs[0]
    vy = YEARLING_SURVIVAL / 2 * (later[1] + later[2]) - c.costs[1]
    vf, vm = SURVIVAL * later[1] - c.costs[2], SURVIVAL * later[2] - c.costs[3]
    gc, gy, gf = c.price * MEAT[0] - vc, c.price * MEAT[1] - vy, c.price * MEAT[2] - vf
    gm = c.price * MEAT[3] - vm
    if c.trophy > 0:
        gm += c.trophy * math.exp(-ledger[t, BAG + 3] / c.trophy_market)
    gains, by_level = (gc * calves, gy * ledger[t, YEARLINGS], gf * cows, gm * bulls), 0.0
    for stage in range(4):
        if u[at + LEVEL] == 0:  # the shares change nothing, so aim them where a hunt would pay
            u[at + stage] = 1.0 * (gains[stage] > 0)
        gradient[at + stage] = weight * u[at + LEVEL] * (1 - c.bycatch) * gains[stage]
        by_level += (c.bycatch + (1 - c.bycatch) * u[at + stage]) * gains[stage]
    gradient[at + LEVEL] = weight * by_level
    calf, cow = vc + rate(c, u, at, 0) * gc, vf + rate(c, u, at, 2) * gf
    if c.has_code:
        pair, cows_last = gf + (1 - u[at]) * gc, u[at + 2] * calves < cows
        gradient[at] = weight * gc * (calves - ledger[t, BAG + 2])
        gradient[at + 2] = weight * pair * calves * cows_last
        calf, cow = calf + pair * u[at + 2] * cows_last, vf + pair * (1 - cows_last)
    return calf, vy + rate(c, u, at, 1) * gy, cow, vm + rate(c, u, at, 3) * gm


@routine
def forward(model: Rollout, controls: Floats, slack: Floats) -> float:
    ledger, years, value, weight = model.ledger, len(controls) // WIDTH, 0.0, 1.0
    for stage in range(3):
        ledger[0, stage] = model.start[stage]
    for t in range(years):
        calves = calving(model.constants, ledger[t, COWS], ledger[t, BULLS])
        value += weight * hunt(model.constants, ledger, t, controls, calves)
        weight *= model.factor
    for stage in range(3):
        value += weight * model.terminal[stage] * ledger[years, stage]
    return value


@routine
def adjoint(model: Rollout, controls: Floats, prices: Floats, gradient: Floats) -> None:
    c, ledger, rho, years = model.constants, model.ledger, model.factor, len(controls) // WIDTH
    end, weight = model.terminal, rho**years
    yearling, cow, bull = end[0], end[1], end[2]
    for t in range(years - 1, -1, -1):
        weight /= rho
        later = (rho * yearling, rho * cow, rho * bull)
        calf, yearling, cow, bull = hunt_back(c, ledger, t, controls, later, weight, gradient)
        by_cows, by_bulls = calving_slopes(c, ledger[t, COWS], ledger[t, BULLS])
        cow, bull = cow + calf * by_cows, bull + calf * by_bulls


ascend, follow = ascent_kernel(forward, adjoint), follow_kernel(forward)
