"""Effort that never changes: its best level, and its value over level and selectivity."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from core.arrays import Floats
from core.parameters import Params

# For each level: its value, and a slack that is negative if the level is not allowed.
Score = Callable[[Floats], tuple[Floats, Floats]]
TOPS = (0.1, 0.15, 0.2, 0.3, 0.5, 1.0, 2.0, 5.0)


def best_level(score: Score, most: float) -> float | None:
    """The best allowed level from 0 to `most`, if there is one."""
    levels = most * np.linspace(0, 1, 41) ** 3
    values, slacks = score(levels)
    if not (allowed := slacks >= 0).any():
        return None
    peak = int(np.argmax(np.where(allowed, values, -np.inf)))

    def at(level: float, which: int) -> float:
        return float(score(np.array([level]))[which][0])

    def end(side: int) -> float:
        if allowed[other := min(max(peak + side, 0), len(levels) - 1)]:
            return float(levels[other])
        edge = optimize.brentq(at, levels[peak], levels[other], args=(1,), xtol=1e-12)
        return float(edge - side * min(1e-10, abs(edge - levels[peak])))

    ends = end(-1), end(1)
    inside = optimize.minimize_scalar(lambda x: -at(x, 0), bounds=ends, options={"xatol": 1e-8}).x
    return float(max([*ends, levels[peak], inside], key=lambda level: at(level, 0)))


def gear_shifts(params: Params) -> tuple[float, ...]:
    """Every half year across the selectivity slider."""
    kind = params.number("selectivity")
    return tuple(np.arange(kind.low, kind.high + 0.1, 0.5).tolist())


def top_drawn(best: float | None, most: float) -> float:
    """A round level well past the best one. It stays put while a slider moves a little."""
    return min(next((top for top in TOPS if top >= 2.2 * (best or 0.0)), most), most)


@dataclass(frozen=True)
class ConstantMap:
    """Tables are [level, shift of the gear]."""

    levels: Floats
    shifts: Floats
    value: Floats
    catch: Floats  # the long-run mean
    slack: Floats
