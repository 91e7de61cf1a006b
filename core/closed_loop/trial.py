"""The optimum and every rule, on the same draws."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.closed_loop import indicators, kernels
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import WORMS, Loop, Simulator
from core.closed_loop.rules import OPTIMUM, OPTIMUM_WITH_ERRORS, Rule
from core.closed_loop.world import Runs, WorldOptimum
from core.jobs import Job, Work
from core.numerics.accuracy import paired_error

SERIES = ("stock", "catch", "rate")  # as the first rows of the history
STATUS = {"bmsy": "stock", "fmsy": "rate", "unfished": "stock"}  # the series over each point
UNFISHED = Rule(kind="constant-catch", catch=0.0)


@dataclass(frozen=True, kw_only=True)
class Scores:
    """The rows are the `optima`, and then the rules."""

    optima: tuple[str, ...]
    worth: Floats  # see `indicators.worth`
    by_term: Floats  # see `indicators.by_term`
    rebuilding: Floats  # years
    bands: Floats  # [row, SERIES, rank, year]
    status: Floats  # [row, STATUS, rank, year]: each run over the point that it is judged against
    unfished: Floats  # [worm]
    steps: Floats  # [row, row of the history, year, worm]; NaN for an optimum with foresight
    zones: Floats  # [row, overfished + 2 × overfishing, year]: shares of the runs
    risk: Floats  # [row, year]: the share of runs below Blim
    fastest_rebuilding: float | None  # with no fishing
    converged: bool


def optima(simulator: Simulator, best: WorldOptimum) -> dict[str, Runs]:
    if best.rule is None:
        return {} if best.runs is None else {OPTIMUM: best.runs}
    found = {OPTIMUM: best.runs or simulator.run(best.rule, is_informed=True)}
    is_misled = simulator.loop.errors.mislead or best.runs is not None
    return found | ({OPTIMUM_WITH_ERRORS: simulator.run(best.rule)} if is_misled else {})


def optimum_error(best: WorldOptimum, top: Runs | None) -> float:
    """With any gap between the solver's value and its rule's that sampling cannot explain."""
    if best.value is None or top is None:
        return best.error
    return max(best.error, abs(float(top.value.mean()) - best.value) - paired_error(top.value))


def _summary(simulator: Simulator, runs: Runs, top: Runs | None, error: float) -> dict[str, Floats]:
    loop, ref, series = simulator.loop, simulator.points, [runs.stock, runs.catch, runs.rate]
    status = [indicators.over(getattr(runs, of), getattr(ref, name)) for name, of in STATUS.items()]
    worms = np.arange(WORMS) % len(runs.value)
    low, heavy = indicators.kobe(runs, ref)
    zone, risk = low + 2 * heavy.astype(np.int8), indicators.is_below(runs.stock, ref).mean(axis=1)
    unknown = np.full((kernels.ROWS, len(zone), WORMS), np.nan)
    # An optimum that meets no noise has one run, which stands for all.
    best = None if top is None else np.resize(top.value, len(runs.value))
    return {
        "worth": indicators.worth(runs.value, best, error),
        "by_term": indicators.by_term(
            runs, ref, loop.last_catch, loop.risk_from, loop.world.max_rate
        ),
        "rebuilding": np.array(indicators.years_to_rebuild(runs.stock, ref)),
        "bands": np.array([indicators.percentiles(each) for each in series]),
        "status": np.array([indicators.percentiles(each) for each in status]),
        "steps": unknown if runs.steps is None else runs.steps[..., worms],
        "zones": np.array([(zone == code).mean(axis=1) for code in range(4)]),
        "risk": risk,
    }


@dataclass(frozen=True)
class Trial(Job[Scores]):
    loop: Loop
    rules: tuple[Rule, ...]  # filled and nameless

    @property
    def slow(self) -> bool:
        return self.loop.world.is_slow(self.loop.distinct_runs)

    def run(self, work: Work) -> Scores:
        loop, ref = self.loop.fetched(work.part(0, 0)), self.loop.reference
        best = loop.world.optimum(loop.seed, loop.distinct_runs, work.part(0, 0.8))
        simulator = Simulator(loop)
        found = optima(simulator, best)
        top = found.get(OPTIMUM)
        error = optimum_error(best, top)
        rows = [_summary(simulator, runs, top, error) for runs in found.values()]
        if top is not None:
            rows[0]["worth"][0, 1] += error
            rows[0]["worth"][1:, 1] = 0.0  # against itself it is exact
        for rule, _ in work.part(0.8, 1).split(self.rules):
            rows.append(_summary(simulator, simulator.run(kernel_rule(rule, ref)), top, error))
        points, untouched = simulator.points, simulator.run(kernel_rule(UNFISHED, ref))
        fastest = indicators.years_to_rebuild(untouched.stock, points)
        return Scores(
            optima=tuple(found),
            unfished=np.resize(points.unfished, WORMS),
            fastest_rebuilding=None if np.isnan(fastest) else fastest,
            converged=best.converged,
            **{name: np.array([row[name] for row in rows]) for name in rows[0]},
        )
