"""The best catch for one stock in one season, given what the stock left behind is worth."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.models.seasonal.model import Fishery, Market, grow, price_at, second_season_limit, spawn
from core.numerics.compiled import inner, kernel
from core.numerics.grids import Axis, blend, locate


class Decision(NamedTuple):
    """A catch h leaves `mature - mature_share * h` adults and, in the second season, the rest of
    it comes off `immature`. In the first season the immature fish end where `Recruits` says."""

    is_first: bool
    mature: float
    immature: float
    mature_share: float
    unit_cost: float
    limit: float


class Recruits(NamedTuple):
    """Where the first season leaves the immature fish, for each shock. Refilled for each stock."""

    cell: Integers
    weight: Floats
    chance: Floats


class NextValue(NamedTuple):
    """The next season's value and, by cell, the least that one kt of catch takes off it there or
    in any cell to which a larger catch leads."""

    value: Floats
    least_slope: Floats


@inner
def first_decision(
    fishery: Fishery, axis: Axis, recruits: Recruits, mature: float, immature: float
) -> Decision:
    for k in range(len(fishery.shocks)):
        recruits.cell[k], recruits.weight[k] = locate(
            axis, spawn(mature, immature, fishery.shocks[k])
        )
    limit = mature if fishery.first.is_open else 0.0
    return Decision(True, mature, immature, 1.0, fishery.first.cost, limit)


@inner
def second_decision(fishery: Fishery, mature: float, immature: float) -> Decision:
    mature, immature = grow(fishery.maturing_share, mature, immature)
    # Below a gram there is nothing to catch, and the unit cost would overflow.
    if not fishery.second.is_open or mature + immature < 1e-9:
        return Decision(False, mature, immature, fishery.selectivity, 0.0, 0.0)
    limit = second_season_limit(fishery.selectivity, mature, immature)
    unit_cost = fishery.second.cost / (mature + immature)
    return Decision(False, mature, immature, fishery.selectivity, unit_cost, limit)


@inner
def lattice_catch(market: Market, decision: Decision, index: int) -> tuple[float, float]:
    """The catch at a lattice point, the last of which is the limit itself, and its profit."""
    catch = index * market.step
    if catch <= decision.limit:
        return catch, market.revenue[np.uint32(index)] - decision.unit_cost * catch
    return decision.limit, (price_at(market, decision.limit) - decision.unit_cost) * decision.limit


@inner
def worth(
    market: Market, decision: Decision, axis: Axis, recruits: Recruits, later: NextValue, index: int
) -> tuple[float, float]:
    """Profit plus the expected value of what is left, and the least that a further kt costs."""
    catch, total = lattice_catch(market, decision, index)
    row, row_weight = locate(axis, decision.mature - decision.mature_share * catch)
    if decision.is_first:
        slope = 0.0
        for k in range(len(recruits.chance)):
            column, chance = recruits.cell[k], recruits.chance[k]
            total += chance * blend(later.value, row, row_weight, column, recruits.weight[k])
            slope += chance * later.least_slope[np.uint32(row), np.uint32(column)]
        return total, slope
    column, column_weight = locate(axis, decision.immature - (1 - decision.mature_share) * catch)
    total += blend(later.value, row, row_weight, column, column_weight)
    return total, later.least_slope[np.uint32(row), np.uint32(column)]


@inner
def best_catch(
    market: Market,
    decision: Decision,
    axis: Axis,
    recruits: Recruits,
    later: NextValue,
    guess: float,
    everywhere: bool,
) -> tuple[int, float]:
    """The best lattice point near `guess`, or of all if `everywhere`, and what it is worth.

    Revenue is convex at large catches, so there can be several peaks. Taking one more kt earns at
    most the steepest marginal profit and costs at least the least slope of later value; the global
    search skips only the points that this bound rules out. A tie goes to the smaller catch.
    """
    top = math.ceil(decision.limit / market.step)
    best = top if guess >= decision.limit else int(guess / market.step + 0.5)
    most, _ = worth(market, decision, axis, recruits, later, best)
    stride, failures = -1, 0
    while failures < 2:
        index, improved = min(top, max(0, best + stride)), False
        if index != best:
            value, _ = worth(market, decision, axis, recruits, later, index)
            improved = value > most or (value == most and index < best)
        if improved:
            best, most, stride, failures = index, value, 2 * stride, 0
        elif abs(stride) > 1:
            stride = 1 if stride > 0 else -1
        else:
            stride, failures = -stride, failures + 1
    index = 0
    while everywhere and index <= top:
        value, slope = worth(market, decision, axis, recruits, later, index)
        if value > most or (value == most and index < best):
            best, most = index, value
        gain = (market.steepest[np.uint32(index)] - decision.unit_cost - slope) * market.step
        if most - value >= gain * (top - index):
            break
        index += 1 + int((most - value) / gain)
    return best, most


@kernel
def bound_slopes(later: NextValue, axis: Axis, mature_share: float) -> None:
    """Fill `later.least_slope`. Value is not assumed to be concave, nor even to rise."""
    value, least, per_kt = later.value, later.least_slope, axis.inverse_widths
    for i in range(len(least)):
        for j in range(len(least)):
            by_mature = min(value[i + 1, j] - value[i, j], value[i + 1, j + 1] - value[i, j + 1])
            by_immature = min(value[i, j + 1] - value[i, j], value[i + 1, j + 1] - value[i + 1, j])
            slope = (
                mature_share * by_mature * per_kt[i] + (1 - mature_share) * by_immature * per_kt[j]
            )
            if i > 0 and mature_share > 0:
                slope = min(slope, least[i - 1, j])
            if j > 0 and mature_share < 1:
                slope = min(slope, least[i, j - 1])
            least[i, j] = slope


def next_value(value: Floats) -> NextValue:
    return NextValue(value, np.zeros((len(value) - 1, len(value) - 1)))


def make_recruits(fishery: Fishery) -> Recruits:
    count = len(fishery.shocks)
    return Recruits(np.zeros(count, np.int32), np.zeros(count), fishery.shock_weights)
