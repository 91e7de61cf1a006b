"""Our closed loop against the same loop in vectorised NumPy, and the time of a whole answer.

Both run the standard eight rules at their usual settings, on the same draws, which are made
beforehand, and for the same years: for biomass, those past the horizon too, as the value needs
them. Their results must agree.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.timing import alone, measure
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Loop, Simulator
from core.closed_loop.rules import STANDARD, Rule
from core.closed_loop.world import Runs
from core.compare.age_structured import AgeComparison
from core.compare.biomass import BiomassComparison
from core.compare.parameters import Comparison
from core.compare.report import report
from core.compare.summary import settle
from core.jobs import Work
from tests.support import compare_plain
from tests.support.harness import machine

RUNS, YEARS, TOLERANCE = 1000, 50, 1e-6
FIXED = tuple(replace(rule, tune=False) for rule in STANDARD)
MODELS: dict[str, Callable[..., Comparison]] = {
    "biomass": BiomassComparison,
    "age-structured": lambda **more: AgeComparison(scenario="SR", **more),
}
MANAGERS: dict[str, dict[str, Any]] = {
    "perfect information": {},
    "errors, lag and cap": {"information": "typical", "cap": 0.2},
}
ANSWERS: dict[str, tuple[Callable[[Any, Work], object], dict[str, Any]]] = {
    "Answer, with fixed rules": (report, {"rules": FIXED}),
    "  with ten times the runs": (report, {"rules": FIXED, "runs": 10 * RUNS}),
    "  and errors, at a discount of 1%": (
        report,
        {"rules": FIXED, "runs": 10 * RUNS, "information": "typical", "discount": 0.01},
    ),
    "Tuning the standard set": (settle, {}),
}


def _case(model: str, manager: str) -> tuple[Comparison, Loop, list[Rule]]:
    params = MODELS[model](runs=RUNS, horizon=YEARS, **MANAGERS[manager])
    loop = params.loop()
    return params, loop, [loop.filled(r, params.cap) for r in FIXED]


def _timed(work: Callable[[], Any]) -> tuple[float, float, Any]:
    work()  # loads the kernels
    return measure(work, 3)


def run_ours(model: str, manager: str) -> tuple[float, float, list[Runs]]:
    _, loop, rules = _case(model, manager)
    simulator = Simulator(loop)
    return _timed(lambda: [simulator.run(kernel_rule(rule, loop.reference)) for rule in rules])


def run_peer(model: str, manager: str) -> tuple[float, float, list[Runs]]:
    params, loop, rules = _case(model, manager)
    noise = compare_plain.draws(loop)
    return _timed(lambda: [compare_plain.simulate(params, loop, rule, noise) for rule in rules])


def run_answer(name: str) -> tuple[float, float]:
    step, settings = ANSWERS[name]
    return _timed(lambda: step(BiomassComparison(**settings), Work.remembering()))[:2]


def gap(ours: Runs, peer: Runs) -> float:
    """The largest difference in stock, catch or value, over that table's largest entry."""
    pairs = [(ours.stock, peer.stock), (ours.catch, peer.catch), (ours.value, peer.value)]
    return max(float(np.abs(a - b).max() / np.abs(b).max()) for a, b in pairs)


def main() -> None:
    print(machine())
    print(f"{len(FIXED)} rules, {RUNS} runs, {YEARS} years shown")
    print(f"{'':37}years  ours: ms  NumPy: ms  times faster  difference")
    for model in MODELS:
        for manager in MANAGERS:
            (ours, _, a), (peer, _, b) = (
                alone(run, model, manager) for run in (run_ours, run_peer)
            )
            years, apart = _case(model, manager)[1].world.years, max(map(gap, a, b))
            times = f"{1000 * ours:10.1f}{1000 * peer:11.1f}{peer / ours:14.1f}"
            print(f"{f'{model}, {manager}':37}{years:5}{times}{apart:12.0e}")
            if not apart <= TOLERANCE:
                sys.exit("The two loops disagree.")
    print(f"\n{'Biomass, with nothing cached':37}seconds  peak MB")
    for name in ANSWERS:
        seconds, megabytes = alone(run_answer, name)
        print(f"{name:37}{seconds:7.3f}{megabytes:9.0f}")


if __name__ == "__main__":
    main()
