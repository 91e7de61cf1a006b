"""A rule's best settings under a limit on risk, found on draws that are never reported.

A grid over the settings is searched first, as the value has cliffs and several peaks. A pattern
search then halves its steps round the best point, along the diagonals too, since the best setting
often lies on a slanting edge of the limit.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.compare.indicators import is_below, risk3
from core.compare.loop import Bench, Loop
from core.compare.plans import plan_for
from core.compare.rules import Rule
from core.jobs import Job, Work

OTHER_DRAWS = 10**6  # added to the seed, which takes it past any that a user can set
MOST_RUNS, QUICK_RUNS = 500, 100
GRID = {1: 25, 2: 8, 3: 5}  # points along each axis, by the number of settings
FINEST, MOST_TRIES = 0.002, 600
CLEARLY = 1e-5  # a smaller gain is no reason to move
Score = tuple[float, float]  # how far the risk is within the limit (at most 0), and the objective


@dataclass(frozen=True)
class Tuned:
    """If no setting meets the limit, `settings` are the safest."""

    settings: dict[str, float]
    meets_limit: bool
    tries: int

    def applied(self, rule: Rule) -> Rule:
        values = {name: int(x) if name in WHOLE else x for name, x in self.settings.items()}
        return replace(rule, **values)  # type: ignore[arg-type]


WHOLE = ("period", "closed")


def _scales(loop: Loop, rule: Rule) -> dict[str, Callable[[float], float]]:
    """Each setting at a place from 0 to 1. Those with no natural end can go past 1."""
    ref, world = loop.reference, loop.world
    stock = 1.2 * max(ref.unfished, ref.bmsy, ref.blim, world.today)
    catch, rate = max(1.5 * ref.msy, 0.3 * world.today), min(world.max_rate, 1.5)
    gain = 4.0 if rule.kind == "index-slope" else 1.6
    return {
        "rate": lambda at: min(rate * at**2, world.max_rate),
        "catch": lambda at: catch * at**2,
        "escapement": lambda at: stock * at,
        "low": lambda at: stock * at * 0.7,
        "high": lambda at: stock * at,
        "period": lambda at: min(2 + round(10 * at**2), 20),
        "closed": lambda at: min(1 + round(10 * at**2), 19),
        "gain": lambda at: min(gain * at, 20.0),
    }


def _is_better(score: Score, than: Score) -> bool:
    if score[0] != than[0]:
        return score[0] > than[0]
    return score[1] > than[1] + CLEARLY * abs(than[1])


def maximise(score: Callable[[Sequence[float]], Score | None], size: int) -> tuple[float, ...]:
    """The best place from 0 up, in `size` dimensions. A score of None is no valid setting."""
    best, top = (0.0,) * size, (-np.inf, -np.inf)

    def try_all(places: Sequence[tuple[float, ...]]) -> bool:
        nonlocal best, top
        before = best
        for place in places:
            if min(place) >= 0 and (found := score(place)) and _is_better(found, top):
                best, top = place, found
        return best != before

    try_all([*itertools.product(np.linspace(0, 1, GRID[size]).tolist(), repeat=size)])
    step, moves = 0.5 / (GRID[size] - 1), np.array([*itertools.product((-1, 0, 1), repeat=size)])
    for _ in range(MOST_TRIES // len(moves)):
        if not try_all([*map(tuple, (best + step * moves).tolist())]):
            step /= 2
        if step < FINEST:
            break
    return best


@dataclass(frozen=True)
class Tuning(Job[Tuned]):
    loop: Loop
    rule: Rule  # filled and nameless
    objective: str
    risk_limit: float | None

    @classmethod
    def around(cls, loop: Loop, rule: Rule, objective: str, limit: float | None) -> "Tuning":
        fresh = replace(loop, seed=loop.seed + OTHER_DRAWS, runs=min(loop.runs, MOST_RUNS))
        blank = dict.fromkeys(rule.settings, 0)  # where a search starts from is no part of it
        return cls(fresh, replace(rule.nameless(), **blank), objective, limit)  # type: ignore[arg-type]

    @property
    def slow(self) -> bool:
        return self.loop.distinct_runs > QUICK_RUNS

    def run(self, work: Work) -> Tuned:
        loop, ref, bench = self.loop, self.loop.reference, Bench(self.loop)
        scales, names = _scales(loop, self.rule), list(self.rule.settings)
        scores: dict[Rule, Score] = {}
        # Aiming at the limit itself, half of all tuned rules would miss it on fresh draws.
        limit = 1.0 if self.risk_limit is None else self.risk_limit
        margin = min(limit, math.sqrt(limit * (1 - limit) / loop.distinct_runs))

        def rule_at(place: Sequence[float]) -> Rule:
            """With three digits, as a law would have it."""
            values = {name: scales[name](at) for name, at in zip(names, place, strict=True)}
            values = {n: x if n in WHOLE else float(f"{x:.3g}") for n, x in values.items()}
            return replace(self.rule, **values)  # type: ignore[arg-type]

        def score(place: Sequence[float]) -> Score | None:
            rule = rule_at(place)
            if (rule.low or 0) > (rule.high or 0) or (rule.closed or 0) >= (rule.period or 1):
                return None
            if rule not in scores:
                work.advance(1 - 0.99 ** len(scores))
                runs = bench.run(plan_for(rule, ref))
                risk = risk3(is_below(runs.stock[loop.risk_from - 1 :], ref))
                excess = max(0.0, risk - (limit - margin) - 1e-12)
                earned = runs.value if self.objective == "value" else runs.catch
                scores[rule] = -excess, float(earned.mean())
            return scores[rule]

        best = rule_at(maximise(score, len(names)))
        return Tuned(best.settings, -scores[best][0] <= margin, len(scores))
