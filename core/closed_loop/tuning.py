"""A rule's best settings under a limit on risk, found on draws that are never reported.

The value has cliffs, narrow ridges and several peaks. So the whole range is searched first: on a
grid for one setting, and for more by evolution, on a few of the runs. A pattern search on all the
runs then halves its steps round the best point, along the diagonals too, since the best setting
often lies on a slanting edge of the limit. Where the best is a flat stretch, `flat` picks from it.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from core.closed_loop.flat import Settings, plainest
from core.closed_loop.indicators import is_below, risk3
from core.closed_loop.kernel_rules import CLOSED, kernel_rule
from core.closed_loop.loop import Loop, Simulator
from core.closed_loop.rule_text import LARGEST
from core.closed_loop.rules import SURVEY_RULES, Rule
from core.closed_loop.world import sensible
from core.jobs import Job, Work

OTHER_DRAWS = 10**6  # added to the seed, which takes it past any that a user can set
MOST_RUNS, QUICK_RUNS, GLOBAL_RUNS = 500, 100, 32
GRID = {1: 25, 2: 8, 3: 5}  # points along each axis, by the number of settings
SCATTER, POPULATION, GENERATIONS = 60, 8, 20  # the first two for each setting
FIRST_STEP, FINEST, FARTHEST, MOST_TRIES = 0.02, 0.001, 5.0, 600
TYPICAL_TRIES = {1: 35, 2: 500, 3: 800}
TIE = 0.001  # the weight of the mean yearly risk: less than one run's in the worst year
CLEARLY = 1e-5  # a smaller gain is no reason to move
FLAT = 1e-4  # a smaller loss is no reason to keep a setting that misleads
WHOLE = ("period", "closed")
Score = tuple[float, float]  # how far the risk is within the limit (at most 0), and the objective
Place = tuple[float, ...]  # see `_scales`
Scorer = Callable[[Place], Score]


@dataclass(frozen=True)
class Tuned:
    """If no setting meets the limit, `settings` are the safest."""

    settings: dict[str, float]
    meets_limit: bool

    def applied(self, rule: Rule) -> Rule:
        values = {name: int(x) if name in WHOLE else x for name, x in self.settings.items()}
        return replace(rule, **values)  # type: ignore[arg-type]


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
        "period": lambda at: min(2 + round(18 * at**2), 20),
        "closed": lambda at: min(1 + round(18 * at**2), 19),
        "gain": lambda at: min(gain * at, 20.0),
    }


def _bounds(loop: Loop, rule: Rule) -> dict[str, tuple[float, float]]:
    """Of the settings that Blim or the cap would override."""
    ref, last = loop.reference, loop.last_catch
    if rule.kind == "ices-msy":
        return {"high": (float(Context(3, ROUND_CEILING).create_decimal(str(ref.blim))), math.inf)}
    is_lifted = last <= CLOSED * ref.msy or (rule.lift and loop.world.today < ref.btrigger)
    if rule.kind not in SURVEY_RULES or is_lifted:
        return {}
    least = 0.0 if rule.fall is None else (1 - rule.fall) * last
    return {"catch": (least, math.inf if rule.rise is None else (1 + rule.rise) * last)}


def _rounder(loop: Loop, rule: Rule) -> Callable[[Settings], dict[str, Any]]:
    """To three digits, as a law would have it, and to amounts that suit the stock and apply."""
    (stocks, catches), bounds = sensible(loop.world), _bounds(loop, rule)
    ranges = dict.fromkeys(("escapement", "low", "high"), stocks) | {"catch": catches}

    def rounded(name: str, value: float) -> float:
        if name in ranges:
            value = 0.0 if value < ranges[name].least else min(value, ranges[name].most)
        least, most = bounds.get(name, (0.0, math.inf))
        value = min(max(value, least), most, LARGEST)
        return round(value) if name in WHOLE else float(f"{value:.3g}")

    return lambda settings: {name: rounded(name, value) for name, value in settings.items()}


def _is_better(score: Score, than: Score) -> bool:
    if score[0] != than[0]:
        return score[0] > than[0]
    return score[1] > than[1] + CLEARLY * abs(than[1])


def _best_of(score: Scorer, places: Iterable[Place]) -> Place:
    """The first of equals, so that rounding cannot decide."""
    return functools.reduce(lambda a, b: b if _is_better(score(b), score(a)) else a, places)


def global_search(score: Scorer, size: int) -> list[Place]:
    """Promising places, by differential evolution from the best of a grid and a scatter."""

    def rank(place: Place) -> list[float]:
        safety, earned = score(place)
        return [-safety, -float(f"{earned:.5g}")]

    rng, count = np.random.default_rng(0), POPULATION * size
    grid = itertools.product(np.linspace(0, 1, GRID[size]).tolist(), repeat=size)
    scatter = map(tuple, rng.random((SCATTER * size, size)).tolist())
    first = sorted([*grid, *scatter], key=rank)[:count]
    population = [*first]
    for _ in range(GENERATIONS):
        here, pull = np.array(population), rng.uniform(0.4, 1.0, (count, 1))
        leaders = np.array(sorted(population, key=rank))[rng.integers(count // 4, size=count)]
        there = here + pull * (leaders - here + rng.permutation(here) - rng.permutation(here))
        moved = map(tuple, there.clip(0, FARTHEST).tolist())
        population = [_best_of(score, pair) for pair in zip(population, moved, strict=True)]
    # The first ones are further from any cliff, which more runs may show to be nearer.
    return [*sorted(population, key=rank)[: count // 2], *first[: count // 2]]


def pattern_search(score: Scorer, starts: Iterable[Place]) -> Place:
    """From the best of `starts`."""
    best = _best_of(score, starts)
    step, moves = FIRST_STEP, np.array([*itertools.product((-1, 0, 1), repeat=len(best))])
    for _ in range(MOST_TRIES // len(moves)):
        around = (best + step * moves).clip(0, FARTHEST).tolist()
        before, best = best, _best_of(score, [best, *map(tuple, around)])
        if best == before and (step := step / 2) < FINEST:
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
        loop, ref = self.loop.fetched(work.part(0, 0)), self.loop.reference
        scales, names = _scales(loop, self.rule), list(self.rule.settings)
        rounded = _rounder(loop, self.rule)
        scores: dict[tuple[int, tuple[float, ...]], Score] = {}
        # Aiming at the limit itself, half of all tuned rules would miss it on fresh draws.
        limit = 1.0 if self.risk_limit is None else self.risk_limit
        margin = min(limit, math.sqrt(limit * (1 - limit) / loop.distinct_runs))

        def score(simulator: Simulator, settings: Settings) -> Score:
            s = rounded(settings)
            if s.get("low", 0) > s.get("high", 0) or s.get("closed", 0) >= s.get("period", 1):
                return -math.inf, 0.0
            if (key := (simulator.loop.distinct_runs, (*s.values(),))) not in scores:
                work.advance(1 - 0.05 ** (len(scores) / TYPICAL_TRIES[len(names)]))
                ran = simulator.run(kernel_rule(replace(self.rule, **s), ref))
                below = is_below(ran.stock[loop.risk_from - 1 :], simulator.points)
                excess = max(0.0, risk3(below) - (limit - margin) - 1e-12)
                if excess > margin:  # from below Blim, all can have the same worst year
                    excess += TIE * round(np.count_nonzero(below) / below.size, 3)
                earned = ran.value if self.objective == "value" else ran.catch
                scores[key] = -excess, float(earned.mean())
            return scores[key]

        def settings_at(place: Place) -> Settings:
            return {name: scales[name](at) for name, at in zip(names, place, strict=True)}

        def scorer(simulator: Simulator) -> Scorer:
            return functools.cache(lambda place: score(simulator, settings_at(place)))

        starts: list[Place] = [(at,) for at in np.linspace(0, 1, GRID[1]).tolist()]
        if len(names) > 1:
            few = Simulator(replace(loop, runs=min(loop.runs, GLOBAL_RUNS)))
            no_fishing = (0.0,) * len(names)
            starts = [no_fishing, *global_search(scorer(few), len(names))]
        whole = Simulator(loop)
        best = rounded(settings_at(pattern_search(scorer(whole), starts)))
        safety, earned = score(whole, best)

        def is_as_good(settings: Settings) -> bool:
            other = score(whole, settings)
            return other[0] >= safety and other[1] >= earned - FLAT * abs(earned)

        usual = loop.filled(Rule(kind=self.rule.kind), None).settings
        best = rounded(plainest(best, usual, is_as_good))
        return Tuned(best, -score(whole, best)[0] <= margin)
