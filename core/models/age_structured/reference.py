"""Reference points by age, from one recruit's life under the gear of the last year."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from core.arrays import Floats
from core.closed_loop.world import Reference, usual_btrigger
from core.models.age_structured.biology import survivors
from core.models.age_structured.kernels import MOST_FISHING
from core.models.age_structured.model import Setting

RATES = np.r_[0, np.geomspace(1e-3, MOST_FISHING, 200)]


class PerRecruit(NamedTuple):
    """In kg, and in money for a million recruits."""

    catch: Floats
    spawners: Floats
    revenue: Floats


def per_recruit(setting: Setting, f: Floats | float) -> PerRecruit:
    stock, ages = setting.stock, len(setting.stock.numbers)
    weight = stock.weight(np.ones(ages))[-1]
    fishing = np.multiply.outer(f, stock.selectivity(setting.horizon, setting.selectivity)[-1])
    z = np.maximum(fishing + stock.mortality, 1e-12)
    alive = survivors(z, stock.plus_group)
    caught = alive * fishing / z * -np.expm1(-z)
    worth = weight * (setting.prices[0] + setting.prices[1] * weight)
    return PerRecruit(caught @ weight, alive @ (weight * stock.maturity), caught @ worth)


def equilibrium(setting: Setting, f: Floats | float) -> tuple[Floats, Floats, Floats]:
    """The catch and spawning stock (Mt) and the profit, once the stock has settled."""
    one, (fertility, crowding) = per_recruit(setting, f), setting.stock.ricker
    recruits: Floats | float = setting.stock.recruits
    if setting.ricker:
        spawners = np.maximum(one.spawners / 1000, 1e-300)
        recruits = np.maximum(np.log(fertility * spawners), 0) / (crowding * spawners)
    profit = recruits * one.revenue - setting.cost * np.asarray(f)
    return recruits * one.catch / 1000, recruits * one.spawners / 1000, profit


def _peak(height: Callable[[Floats | float], Floats]) -> float | None:
    """None if it still rises at the heaviest fishing."""
    top = int(height(RATES).argmax())
    if top in (0, len(RATES) - 1):
        return None if top else 0.0
    ends = RATES[top - 1], RATES[top + 1]
    return float(minimize_scalar(lambda f: -height(f), bounds=ends, options={"xatol": 1e-9}).x)


def _falls_to(height: Callable[[Floats | float], Floats], share: float) -> float | None:
    """Where it first falls to this share of its unfished value."""
    heights = height(RATES)
    below = np.flatnonzero(heights < share * heights[0])
    if not len(below):
        return None
    return float(brentq(lambda f: height(f) - share * heights[0], *RATES[below[0] - 1 :][:2]))


@lru_cache(32)
def reference(setting: Setting) -> Reference:
    def slope(f: Floats | float) -> Floats:
        above, below = (per_recruit(setting, np.add(f, step)).catch for step in (1e-6, -1e-6))
        return above - below

    f01, fmsy = _falls_to(slope, 0.1), _peak(lambda f: equilibrium(setting, f)[0])
    rate = (f01 or MOST_FISHING) if fmsy is None else fmsy
    fmey = _peak(lambda f: equilibrium(setting, f)[2])
    fmey = MOST_FISHING if fmey is None else fmey
    (_, msy, _), (unfished, bmsy, bmey), (_, _, mey) = equilibrium(
        setting, np.array([0, rate, fmey])
    )
    blim = setting.blim or 0.2 * float(unfished)
    spawners = per_recruit(setting, np.array([0, rate])).spawners
    return Reference(
        unfished=float(unfished),
        msy=float(msy),
        bmsy=float(bmsy),
        fmsy=rate,
        blim=blim,
        btrigger=usual_btrigger(float(bmsy), blim),
        mey=float(mey),
        bmey=float(bmey),
        fmey=fmey,
        fmax=_peak(lambda f: per_recruit(setting, f).catch),
        f01=f01,
        f40=_falls_to(lambda f: per_recruit(setting, f).spawners, 0.4),
        spr_at_fmsy=float(spawners[1] / spawners[0]),
        is_proxy=fmsy is None,
    )
