"""What a rule makes of a forecast by age. A rate is the mean F, and a stock is the spawners.

Where fishing comes before spawning, the stock that a rule reads depends on the F that it gives,
so the two are solved together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.advice.forecast import MOST_F, Outlook, Year, rising_root
from core.advice.working import Working
from core.closed_loop.kernel_rules import kernel_rule, outputs
from core.closed_loop.rules import SURVEY_RULES, Rule
from core.closed_loop.world import Reference
from core.errors import InputError

KINDS = (
    "constant-catch", "constant-fraction", "hockey-stick", "hockey-stick-catch", "ices-msy",
    "drawn",
)  # fmt: skip


class Points(NamedTuple):
    """The official ones. A forecast can estimate none."""

    fmsy: float | None
    btrigger: float | None
    blim: float | None


def _joint(now: Year, rate: Callable[[float], float], most: float) -> float:
    """The F that `rate`, which is at most `most`, gives for the spawners that this F leaves."""
    f = rising_root(lambda f: f - rate(now.spawners(f)), most)
    return most if f is None else f


def by_ices(outlook: Outlook, fmsy: float, points: Points) -> Working:
    """F = Fmsy min(1, SSB/Btrigger), or less if that would leave the next year's SSB under Blim."""
    now, trigger, blim = outlook.now, points.btrigger, points.blim
    f = _joint(now, lambda ssb: fmsy * min(1.0, ssb / trigger) if trigger else fmsy, fmsy)
    steps = {"biomass": now.spawners(f), "factor": f / fmsy if fmsy else 1.0, "rate": f}
    if blim and outlook.spawners_after(f) < blim:
        f = steps["rate_for_blim"] = outlook.f_for_spawners(blim) or 0.0
    return Working(None, steps, now.catch(f))


def _check(rule: Rule, points: Points, previous: float | None) -> None:
    if rule.kind not in KINDS:
        why = {
            **dict.fromkeys(SURVEY_RULES, "it has no index"),
            "constant-escapement": "its stock is the spawners, and its catch is not",
            "periodic-closure": "it advises for one year",
        }.get(rule.kind, "it has no unfished stock")
        problem = f"A forecast by age cannot follow {rule.kind}: {why}."
        raise InputError({"rule": f"{problem} Choose from ices, {', '.join(KINDS)}."})
    follows = {
        "rate": ("official_fmsy", points.fmsy),
        "low": ("blim", points.blim),
        "high": ("official_btrigger", points.btrigger),
    }
    wanted = [
        f"{name} (or {follows[name][0]})"
        for name, value in rule.settings.items()
        if value is None and name in follows and follows[name][1] is None
    ]
    is_capped = rule.rise is not None or rule.fall is not None
    needs = {
        "catch": rule.kind == "hockey-stick-catch" and rule.catch is None,
        "points": rule.kind == "drawn" and not rule.points,
        "blim": rule.kind == "ices-msy" and points.blim is None,
        "official_btrigger": rule.lift and points.btrigger is None,
        "previous_quota": previous is None and (is_capped or rule.settings == {"catch": None}),
    }
    if wanted := wanted + [name for name in needs if needs[name]]:
        problem = f"The tables do not give all that this {rule.kind} rule needs. Give"
        raise InputError({"rule": f"{problem} {' and '.join(wanted)}."})


def by_rule(now: Year, rule: Rule, points: Points, quota: float | None) -> Working:
    """`quota` is the previous one."""
    _check(rule, points, quota)
    previous = quota or 0.0
    fmsy, btrigger, blim = (each or 0.0 for each in points)
    # None of `KINDS` reads the points that are left at 0.
    reference = Reference(
        fmsy=fmsy, blim=blim, btrigger=btrigger, unfished=0, msy=0, bmsy=0, mey=0, bmey=0, fmey=0
    )
    rule = rule.filled(reference, previous, None)
    shape = kernel_rule(rule, reference)

    def level(spawners: float) -> float:
        found = outputs(shape, np.array([spawners]))
        assert found is not None
        return float(found[0])

    if shape.is_rate:
        f = _joint(now, level, min(float(shape.levels.max()), MOST_F))
        catch = now.catch(f)
    else:
        f = rising_root(lambda f: now.catch(f) - level(now.spawners(f))) or 0.0
        catch = level(now.spawners(f))
    steps = {"biomass": now.spawners(f), "rate": f}
    is_lifted = (rule.lift and steps["biomass"] < btrigger) or not previous
    return Working(rule, steps, catch).capped(previous, is_lifted)
