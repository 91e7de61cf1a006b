"""The predator-prey model of Ni, Sandal, Kvamsdal and Poudel (their equations 3.7 and 3.10).

x is capelin and y cod (kt), u their catches (kt a year), and money is in million NOK.

    dx = (a1 x^2 - a2 x^3 - a3 x y - u_x) dt + s11 x dB_x
    dy = (b1 y^2 - b2 y^4 + b3 x y - u_y) dt + s22 y dB_y
    profit = p1 u_x - q1 u_x^1.4 + (p2 - p3 u_y - q2 / y) u_y
"""

import math
from typing import NamedTuple

from core.numerics.compiled import inner

PREY_GROWTH, PREY_CROWDING = 1.8e-4, 1.19e-8  # a1, a2
PREDATOR_GROWTH, PREDATOR_CROWDING = 2.2e-4, 3.49e-11  # b1, b2
FOOD_BENEFIT = 1.82e-5  # b3
PREY_COST, PREY_COST_POWER = 0.07, 1.4  # q1, alpha1
DEMAND_SLOPE, PREDATOR_COST = 0.00893, 5848.1  # p3, q2

RECOVERED, COLLAPSED = 4000.0, 120.0  # kt of capelin
HORIZON = 20  # the year in which recovery and collapse are judged
BOXES = {"paper": (10000.0, 12000.0), "wide": (20000.0, 8000.0)}  # the largest capelin and cod


class Ecosystem(NamedTuple):
    predation: float
    food_benefit: float
    prey_volatility: float
    predator_volatility: float
    prey_price: float
    prey_cost: float
    price: float
    demand_slope: float
    predator_cost: float
    prey_wall: float
    predator_wall: float


@inner
def prey_growth(system: Ecosystem, x: float, y: float) -> float:
    return x * (x * (PREY_GROWTH - PREY_CROWDING * x) - system.predation * y)


@inner
def predator_growth(system: Ecosystem, x: float, y: float) -> float:
    return y * (y * (PREDATOR_GROWTH - PREDATOR_CROWDING * y * y) + system.food_benefit * x)


@inner
def prey_profit(system: Ecosystem, catch: float) -> float:
    if catch <= 0:
        return 0.0
    return system.prey_price * catch - system.prey_cost * math.pow(catch, PREY_COST_POWER)


@inner
def predator_profit(system: Ecosystem, y: float, catch: float) -> float:
    if y <= 0:
        return 0.0
    return (system.price - system.demand_slope * catch - system.predator_cost / y) * catch


@inner
def prey_catch(system: Ecosystem, shadow_price: float) -> float:
    """The catch whose last kilogram earns what it is worth in the sea. At 0 this is myopic."""
    margin = max(system.prey_price - shadow_price, 0.0) / (system.prey_cost * PREY_COST_POWER)
    return margin * margin * math.sqrt(margin)  # the power is 1 / (alpha1 - 1)


@inner
def predator_catch(system: Ecosystem, y: float, shadow_price: float) -> float:
    if y <= 0:
        return 0.0
    margin = system.price - system.predator_cost / y - shadow_price
    return max(margin, 0.0) / (2 * system.demand_slope)
