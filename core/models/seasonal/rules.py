"""Following rules that need no solve, many at once. There is no grid, so no grid error."""

import math
from collections.abc import Callable

import numpy as np

from core.arrays import Floats
from core.models.seasonal import model
from core.models.seasonal.model import Fishery, Market

NEGLIGIBLE, LONGEST = 1e-4, 600  # a discount factor, and years
# From the season, the most that can be caught and the cost of a kilogram, to the catch.
CatchRule = Callable[[int, Floats, Floats], Floats]
# Catch times decay, over the range in which the marginal premium falls; and that premium's share.
_LANDINGS = np.linspace(2, 0, 4001)
_MARGINS = np.exp(-_LANDINGS) * (1 - _LANDINGS)


def years_needed(discount: float) -> int:
    return min(LONGEST, math.ceil(-math.log(NEGLIGIBLE) / math.log1p(discount)))


def _profit(market: Market, catch: Floats, unit_cost: Floats) -> Floats:
    return (market.floor - unit_cost + market.premium * np.exp(-market.decay * catch)) * catch


def constant(shares: Floats) -> CatchRule:
    """`shares` are indexed [season, ...]."""
    return lambda season, limit, unit_cost: shares[season] * limit


def myopic(fishery: Fishery) -> CatchRule:
    """Profit peaks where marginal revenue first falls to the cost, and may rise again later."""

    def rule(season: int, limit: Floats, unit_cost: Floats) -> Floats:
        market = fishery.second if season else fishery.first
        peak = np.interp((unit_cost - market.floor) / market.premium, _MARGINS, _LANDINGS)
        peak = np.minimum(peak / market.decay, limit)
        takes_all = _profit(market, limit, unit_cost) > _profit(market, peak, unit_cost)
        return np.where(takes_all, limit, peak)

    return rule


def yearly_profits(
    fishery: Fishery, stock: tuple[float, float], shocks: Floats, rule: CatchRule
) -> Floats:
    """[year, ..., run], each discounted to the start of its year. `shocks` are [year, run]."""
    first, second, s, a = fishery.first, fishery.second, fishery.selectivity, fishery.maturing_share
    x, y = (np.full(shocks.shape[1], fish) for fish in stock)
    profits, first_cost = [], np.array(first.cost)
    for shock in shocks:
        catch = rule(0, x * first.is_open, first_cost)
        profit = _profit(first, catch, first_cost)
        y = (model.IMMATURE_CARRY_OVER + model.BOOST_FROM_ADULTS * x) * y
        x, y = x - catch, np.minimum(model.CAP, y + model.RECRUITS_PER_ADULT * shock * x)
        kept = model.IMMATURE_GROWTH / (1 + model.CROWDING * y) - a - model.CANNIBALISM * x
        x, y = model.MATURE_CARRY_OVER * x + a * y, kept * y
        if second.is_open:
            limit = y if s == 0 else x if s == 1 else np.minimum(x / s, y / (1 - s))
            unit_cost = second.cost / np.maximum(x + y, 1e-9)
            catch = rule(1, limit, unit_cost)
            profit = profit + second.discount_factor * _profit(second, catch, unit_cost)
            x, y = np.maximum(x - s * catch, 0.0), np.maximum(y - (1 - s) * catch, 0.0)
        profits.append(profit)
    return first.discount_factor * np.array(profits)


def present_values(profits: Floats, discount: float) -> tuple[Floats, Floats]:
    """Each run's value, with its last years' mean going on for ever; and how far that may err."""
    years, factor = len(profits), 1 / (1 + discount)
    span, tail = years // 8, factor**years / (1 - factor)
    late, earlier = profits[-span:].mean(axis=0), profits[-2 * span : -span].mean(axis=0)
    values = np.tensordot(factor ** np.arange(years), profits, 1) + tail * late
    return values, 4 * tail * np.abs((late - earlier).mean(axis=-1))
