"""The two-season fishery of Ni and Sandal: its biology and its markets.

x is mature and y immature biomass (kt) at the start of a season, and h the season's catch.

    first season    x' = x - h            y' = min(cap, (b1 + b2 x) y + b3 x eps)
                    profit = (P1(h) - k1) h
    second season   Dx = m x + a y        Dy = g1 y / (1 + g2 y) - a y - c x y
                    x' = Dx - s h         y' = Dy - (1 - s) h
                    profit = (P2(h) - k2 / (Dx + Dy)) h
    price           P(h) = price (p_min + (p_max - p_min) exp(-alpha h / tau))

The constants are the paper's equations 2.13 to 2.19. The price multiplier, the market size tau and
the shock eps are our extensions; all three are 1 at the defaults.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.numerics.compiled import inner

CAP = 4000.0  # kt; part of the model, and so the edge of the grid
IMMATURE_CARRY_OVER = 0.92  # b1
BOOST_FROM_ADULTS = 5e-5  # b2, per kt
RECRUITS_PER_ADULT = 0.2  # b3
MATURE_CARRY_OVER = 0.75  # m
CANNIBALISM = 1e-5  # c, per kt
IMMATURE_GROWTH = 1.2  # g1
CROWDING = 5e-5  # g2, per kt
PRICE_FLOOR = 10.0  # p_min, NOK/kg
PRICE_CEILINGS = (18.0, 25.0)  # p_max of each season, NOK/kg
SHOCK_NODES = 7


class Market(NamedTuple):
    """One season's demand, cost and discounting, with revenue tabulated on the catch lattice."""

    floor: float  # NOK/kg
    premium: float  # what the first kilogram fetches above the floor
    decay: float  # per kt
    cost: float  # k1 (NOK/kg) or k2 (million NOK)
    discount_factor: float
    is_open: bool
    step: float  # kt between the catches that are tried
    revenue: Floats
    steepest: Floats  # the largest marginal revenue at this catch or any higher one


class Fishery(NamedTuple):
    first: Market
    second: Market
    selectivity: float
    maturing_share: float
    shocks: Floats
    shock_weights: Floats


def shock_quadrature(volatility: float) -> tuple[Floats, Floats]:
    """Gauss-Hermite nodes and weights for the lognormal shock, rescaled to a mean of exactly 1."""
    if volatility == 0:
        return np.ones(1), np.ones(1)
    points, weights = np.polynomial.hermite_e.hermegauss(SHOCK_NODES)
    weights = weights / weights.sum()
    shocks = np.exp(volatility * points)
    return shocks / (weights @ shocks), weights


@inner
def price_at(market: Market, catch: float) -> float:
    return market.floor + market.premium * math.exp(-market.decay * catch)


@inner
def spawn(mature: float, immature: float, shock: float) -> float:
    """Immature biomass at the end of the first season. Adults spawn before they are caught."""
    survivors = (IMMATURE_CARRY_OVER + BOOST_FROM_ADULTS * mature) * immature
    return min(CAP, survivors + RECRUITS_PER_ADULT * mature * shock)


@inner
def grow(maturing_share: float, mature: float, immature: float) -> tuple[float, float]:
    """Both groups at the end of the second season, before its catch. Neither can reach the cap."""
    maturing = maturing_share * immature
    grown = IMMATURE_GROWTH * immature / (1 + CROWDING * immature)
    return MATURE_CARRY_OVER * mature + maturing, grown - maturing - CANNIBALISM * mature * immature


@inner
def second_season_limit(selectivity: float, mature: float, immature: float) -> float:
    """The catch that uses up one of the grown groups."""
    if selectivity == 0.0:
        return immature
    if selectivity == 1.0:
        return mature
    return min(mature / selectivity, immature / (1 - selectivity))
