"""The biomass model of Yakubu, Li, Conrad and Zeeman, with K = 1 and a base price of 1.

See the stock x, catch y, leave the escapement s = x - y; then

    x' = s (1 - m + Z g(s)),   Z uniform on [1 - volatility, 1 + volatility]
    profit = price y - cost_share 0.1 ((y / 0.1) / (v x)^b)^(1 / d)

A stock that is seen below `COLLAPSE` has no recruits, so it never comes back.

With the timing `YEAR_START` the stock is that of a surplus-production assessment instead:

    x' = (x + surplus(x) - y) exp(volatility z),   z standard normal

There a stock below `COLLAPSE` has neither surplus nor shocks: x' = x - y.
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
BEFORE_CATCH, YEAR_START = "before-catch", "year-start"


class Curve(NamedTuple):
    """Recruits per unit of escapement: g(s) = height * shape(s * per_stock).

    With `year_start`, only `theta` and `height`, which is the assessment's r, play a part.
    """

    form: int
    mortality: float
    theta: float
    height: float
    per_stock: float
    peak_at: float  # the escapement at which g is largest
    year_start: bool = False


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
    peak: float  # G, the largest g; with `YEAR_START`, r, and `mortality` is 0
    theta: float
    timing: str = BEFORE_CATCH

    @classmethod
    def of_surplus(cls, r: float, theta: float) -> "Biology":
        """An assessment's stock, whose surplus is (r / theta) x (1 - x^theta)."""
        return cls(growth="logistic", mortality=0.0, peak=r, theta=theta, timing=YEAR_START)

    @property
    def year_start(self) -> bool:
        return self.timing == YEAR_START

    @lru_cache(64)  # noqa: B019 - the instances are a few numbers
    def curve(self) -> Curve:
        form, theta = FORMS.index(self.growth), float(self.theta)
        curve = Curve(form, float(self.mortality), theta, 1.0, 1.0, 0.0, self.year_start)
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


def msy_stock(theta: float) -> float:
    """Where the surplus of `YEAR_START` is largest. It is r / (1 + theta) of that stock."""
    return math.exp(-math.log1p(theta) / theta if theta else -1.0)


@inner
def surplus(curve: Curve, stock: float) -> float:
    """A year's growth less its natural deaths, with `year_start`. A theta of 0 is Fox's model."""
    if curve.theta == 1:
        return curve.height * stock * (1 - stock)
    size = math.log(max(stock, 1e-300))
    room = math.expm1(curve.theta * size) / curve.theta if curve.theta else size
    return -curve.height * stock * room


@inner
def supply(curve: Curve, stock: float) -> float:
    """All that there is to catch or to leave this year."""
    if curve.year_start and stock >= COLLAPSE:
        return max(stock + surplus(curve, stock), 0.0)
    return stock


@inner
def catch_of(curve: Curve, stock: float, fraction: float) -> float:
    """That share of the stock, or all that there is."""
    return min(fraction * stock, supply(curve, stock)) if curve.year_start else fraction * stock


@inner
def next_stock(curve: Curve, stock: float, escapement: float, shock: float) -> float:
    """`escapement` is the stock less the catch."""
    if curve.year_start:
        is_alive = stock >= COLLAPSE
        return shock * max(escapement + surplus(curve, stock), 0.0) if is_alive else escapement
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
