"""The mackerel and cod optimisers against CasADi with IPOPT, and their growth with the horizon."""

import argparse
import math
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from typing import Any

import casadi
import numpy as np

from benchmarks.ipopt import PeerModel, race
from benchmarks.timing import alone, measure
from core.models.age_structured.parameters import HISTORICAL, AgeStructuredParams
from core.models.age_structured.problem import FishingProblem
from core.models.continuous_age.model import printed_start
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.optimal_control.ascent import Tolerance
from core.optimal_control.pulses import pulse_trains
from core.optimal_control.search import PathProblem, local_search
from tests.support.harness import machine

HORIZONS = (25, 50, 100, 200, 400, 800)


def _mackerel_peer(future: FishingProblem) -> PeerModel:
    fishery = future.fishery

    def step(t: int, x: Any, f: Any) -> tuple[Any, Any, list[Any]]:
        """Numbers and money in billions."""
        fishing = f * fishery.selectivity[t]
        z = fishery.mortality[t] + fishing
        alive, spawners = casadi.exp(-z), 1000 * casadi.dot(fishery.spawning[t], x)
        revenue = casadi.dot(fishery.worth[t], x * fishing / z * (1 - alive))
        ricker = fishery.fertility[t] * spawners * casadi.exp(-fishery.crowding * spawners)
        after = casadi.vertcat((fishery.recruits[t] + ricker) / 1000, (x * alive)[:-1])
        floor = [spawners - fishery.floor] if t == len(fishery.discount) - 1 else []
        return after, revenue - fishery.cost / 1000 * f, floor

    return PeerModel(
        start=fishery.start / 1000,
        weights=fishery.discount,
        most=10,
        money=1000,
        step=step,
        max_change=future.max_change,
    )


def race_mackerel(title: str, changes: dict[str, Any], periods: range) -> None:
    params = AgeStructuredParams.parse(changes)
    future = FishingProblem(params.setting().fisheries()[0], params.max_change)
    paths = [np.full(params.horizon, 0.06), *future.trains(0.06, periods)]
    starts = [future.controls(path) for path in paths]
    # Looser than for cod, as the two sides may end on different optima.
    within = 1e-4
    race(title, future.problem, starts, _mackerel_peer(future), [*map(future.path, starts)], within)


def race_cod(title: str, changes: dict[str, Any], periods: range) -> None:
    setting = ContinuousAgeParams.parse(changes).setting()
    fishery = setting.fishery(printed_start(setting.biology.nodes))

    def step(n: int, older: Any, effort: Any) -> tuple[Any, Any, list[Any]]:
        """Densities and money in thousands. The state leaves out age 0, which follows from it."""
        eggs = casadi.dot(fishery.fertility[1:], older)
        u = casadi.vertcat(20 * (1 - casadi.exp(-eggs / 20)), older[:-1])
        z = fishery.natural[n] + effort * fishery.gear
        alive = casadi.exp(-z)
        catch = 1000 * effort * casadi.dot(fishery.gear * fishery.weight, u * (1 - alive) / z)
        profit = (fishery.intercept - fishery.slope * catch) * catch - fishery.cost * effort
        return u * alive, profit / 1000, []

    peer = PeerModel(
        start=fishery.start[1:] / 1000, weights=fishery.discount, most=0.5, money=1000, step=step
    )
    steps = len(fishery.discount)
    paths = [np.minimum(p, 0.5) for p in [np.full(steps, 0.1), *pulse_trains(0.1, steps, periods)]]
    race(title, setting.problem(fishery), paths, peer, paths, 2e-4 if changes else 1e-5)


def _mackerel(horizon: int) -> PathProblem:
    setting = replace(AgeStructuredParams(discount=0).setting(), horizon=horizon)
    return FishingProblem(setting.fisheries()[0], None).problem


def _cod(horizon: int) -> PathProblem:
    setting = replace(ContinuousAgeParams(discount=0, demand_slope=0).setting(), horizon=horizon)
    return setting.problem(setting.fishery(printed_start(setting.biology.nodes)))


def _growth(name: str, build: Callable[[int], PathProblem], horizon: int) -> str:
    def solve() -> int:
        start = np.full(len(problem.box.low), 0.06)
        return local_search(problem, start, Tolerance(0.0, math.inf, 60), rounds=1).iterations

    tracemalloc.start()
    problem = build(horizon)
    solve()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    seconds, _, iterations = measure(solve, 0.5)
    return f"{name:10}{horizon:6}{1e6 * seconds / iterations:16.1f}{peak / 1024:8.0f}"


def growth() -> None:
    print("\nmodel      years  µs an iteration      kB")
    for name, build in [("mackerel", _mackerel), ("cod", _cod)]:
        _growth(name, build, 20)  # loads the kernels
        print("\n".join(_growth(name, build, horizon) for horizon in HORIZONS), flush=True)


CASES: dict[str, tuple[Any, ...]] = {
    "mackerel": (race_mackerel, "Mackerel", {}, range(3, 17)),
    "ricker": (race_mackerel, "Mackerel, scenario DC", {"scenario": "DC"}, range(3, 17)),
    "limit": (race_mackerel, "Mackerel, 25% limit", {"max_change": 0.25}, range(5, 14, 4)),
    "history": (race_mackerel, "1980 to 2013", {"scenario": "DC", **HISTORICAL}, range(5, 14, 4)),
    "cod": (race_cod, "Smooth cod", {}, range(2, 6)),
    "pulses": (race_cod, "Cod at a constant price", {"demand_slope": 0}, range(2, 6)),
    "growth": (growth,),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    print(machine(), "CasADi", version("casadi"), flush=True)
    for case in parser.parse_args().cases:
        alone(*CASES[case])
