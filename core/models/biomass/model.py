"""The biomass model of Yakubu, Li, Conrad and Zeeman, with K = 1 and a base price of 1.

See the stock x, catch y, leave the escapement s = x - y; then

    x' = s (1 - m + Z g(s)),   Z uniform on [1 - volatility, 1 + volatility]
    profit = price y - cost_share 0.1 ((y / 0.1) / (v x)^b)^(1 / d)

A stock that is seen below `COLLAPSE` has no recruits, so it never comes back.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from scipy import optimize

from core.numerics.compiled import inner

COLLAPSE = 0.01
RISK_YEARS = 100  # within which a collapse counts towards the risk
FORMS = ("bh", "ricker", "bh_allee", "ricker_allee", "logistic")
BH, RICKER, BH_ALLEE, RICKER_ALLEE, LOGISTIC = range(len(FORMS))


class Curve(NamedTuple):
    """Recruits per unit of escapement: g(s) = height * shape(s * per_stock)."""

    form: int
    mortality: float
    theta: float
    height: float
    per_stock: float
    peak_at: float  # the escapement at which g is largest


class Economy(NamedTuple):
    price: float
    selectivity: float
    cost_share: float
    stock_elasticity: float
    effort_elasticity: float
    discount: float
    # Times ln(x / s): Reed's cost, which has a closed form to check against.
    search_cost: float = 0.0
    # The feedback rule pays `penalty` for each year that opens below `floor`.
    floor: float = 0.0
    penalty: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Biology:
    growth: str
    mortality: float
    peak: float  # G, the largest g
    theta: float

    @lru_cache(64)  # noqa: B019 - the instances are a few numbers
    def curve(self) -> Curve:
        form, theta = FORMS.index(self.growth), float(self.theta)
        curve = Curve(form, float(self.mortality), theta, 1.0, 1.0, 0.0)
        if form == LOGISTIC:
            return curve._replace(height=self.peak - self.mortality)
        peaks = {BH_ALLEE: theta ** (-1 / (1 + theta)), RICKER_ALLEE: theta ** (-1 / theta)}
        top = peaks.get(form, 0.0)
        curve = curve._replace(height=self.peak / _recruits(curve, top), peak_at=top)
        # Stretch the curve until recruits just replace deaths at K, on its falling side.
        unfished = escapement_for(curve, self.mortality, falling=True)
        return curve._replace(per_stock=unfished, peak_at=top / unfished)


@inner
def recruits(curve: Curve, escapement: float) -> float:
    u = escapement * curve.per_stock
    crowding = u if curve.theta == 1 else u**curve.theta
    if curve.form == BH:
        return curve.height / (1 + crowding)
    if curve.form == RICKER:
        return curve.height * math.exp(-crowding)
    if curve.form == BH_ALLEE:
        return curve.height * u / (1 + u * crowding)
    if curve.form == RICKER_ALLEE:
        return curve.height * u * math.exp(-crowding)
    return max(0.0, curve.mortality + curve.height * (1 - crowding))


_recruits = recruits.py_func  # type: ignore[attr-defined]  # for a few calls, with nothing to compile


def escapement_for(curve: Curve, level: float, falling: bool) -> float:
    """Where g passes `level`, on one side of its peak."""
    peak = math.log(curve.peak_at or 1e-200)
    ends = (peak, 60.0) if falling else (peak - 30, peak)
    return math.exp(optimize.brentq(lambda at: _recruits(curve, math.exp(at)) - level, *ends))


@inner
def next_stock(curve: Curve, stock: float, escapement: float, shock: float) -> float:
    newcomers = shock * recruits(curve, escapement) if stock >= COLLAPSE else 0.0
    return escapement * (1 - curve.mortality + newcomers)


@inner
def cost_scale(economy: Economy, stock: float) -> float:
    """The cost of a catch y from `stock` is this times y^(1 / d)."""
    within_reach = max(economy.selectivity * stock, 1e-100) ** economy.stock_elasticity
    return 0.1 * economy.cost_share * (0.1 * within_reach) ** (-1 / economy.effort_elasticity)  # type: ignore[no-any-return]


@inner
def profit(economy: Economy, scale: float, stock: float, catch: float) -> float:
    if catch <= 0:
        return 0.0
    cost = scale * catch ** (1 / economy.effort_elasticity)
    if economy.search_cost:
        cost += economy.search_cost * math.log(stock / max(stock - catch, 1e-300))
    return economy.price * catch - cost  # type: ignore[no-any-return]
