"""Our seasonal solver against quantecon's DiscreteDP, on one discrete problem.

The problem: the default parameters, an even grid with bilinear interpolation, and catches 10 kt
apart plus the upper bound. Each contender runs in a process of its own, on one core, compiled
beforehand. Ours starts cold and its time includes its coarser grids; DiscreteDP's time leaves out
building its matrices, and so does its memory.
"""

import argparse
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from benchmarks.timing import alone, measure
from core.arrays import Floats
from core.jobs import Work
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.solver import Optimum
from tests.support.harness import machine

STEP, BETA, THETA = 10.0, 0.97, 1 / 3
TOLERANCE = 1.0  # million NOK, for both


@dataclass(frozen=True)
class Run:
    name: str
    seconds: float
    megabytes: float  # the peak of the whole process, Python and its libraries included
    value: Floats
    catch: Floats


def run_ours(grid: int, spacing: str = "uniform", step: float = STEP) -> Run:
    def solve(size: int) -> Any:
        settings = {"grid": size, "spacing": spacing, "catch_step": step, "tolerance": TOLERANCE}
        return Work().get(Optimum.of(SeasonalParams(), **settings))

    solve(20)
    seconds, megabytes, solution = measure(lambda: solve(grid))
    assert solution.converged
    return Run("Harvest Lab", seconds, megabytes, solution.value, solution.catch)


def _season(grid: int, season: int) -> tuple[Any, Floats, Floats, Any]:
    """State, catch, profit and transitions of each state-action pair, from the paper alone."""
    nodes = np.linspace(0, 4000, grid)
    x, y = (axis.ravel() for axis in np.meshgrid(nodes, nodes, indexing="ij"))
    if season == 0:
        y, limit, cost = (0.92 + 5e-5 * x) * y + 0.2 * x, x, np.full_like(x, 6)
    else:
        x, y = 0.75 * x + 0.2 * y, 1.2 * y / (1 + 5e-5 * y) - 0.2 * y - 1e-5 * x * y
        limit, cost = y, 24000 / np.maximum(x + y, 1e-9)
    counts = np.ceil(limit / STEP).astype(np.int32) + 1
    state = np.repeat(np.arange(grid**2, dtype=np.int32), counts)
    action = np.arange(len(state)) - np.repeat(np.cumsum(counts) - counts, counts)
    catch = np.minimum(STEP * action, limit[state])
    profit = (10 + (8, 15)[season] * np.exp(-0.002 * catch) - cost[state]) * catch

    def cell(point: Floats) -> tuple[Any, Floats]:
        place = point.clip(0, 4000) / nodes[1]
        index = np.minimum(place.astype(np.int32), grid - 2)
        return index, place - index

    i, u = cell(x[state] - catch * (season == 0))
    j, v = cell(y[state] - catch * (season == 1))
    corners = np.array([0, 1, grid, grid + 1], np.int32) + (1 - season) * grid**2
    columns = (i * grid + j)[:, None] + corners
    weights = np.stack([(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v], axis=1)
    starts = np.arange(0, weights.size + 1, 4, dtype=np.int32)
    shape = (len(state), 2 * grid**2)
    moves = sparse.csr_matrix((weights.ravel(), columns.ravel(), starts), shape=shape)
    return state + season * grid**2, catch, profit, moves


def _build(grid: int) -> tuple[Any, Floats]:
    """DiscreteDP has one discount factor, so each season gets sqrt(beta) and V2 is rescaled."""
    from quantecon.markov import DiscreteDP

    states, catches, profits, moves = zip(*(_season(grid, s) for s in (0, 1)), strict=True)
    state = np.concatenate(states)
    action = np.arange(len(state)) - np.searchsorted(state, state)
    reward = np.concatenate([BETA**THETA * profits[0], BETA**0.5 * profits[1]])
    problem = DiscreteDP(reward, sparse.vstack(moves, format="csr"), BETA**0.5, state, action)
    return problem, np.concatenate(catches)


def run_peer(grid: int, method: str, sweeps: int) -> Run:
    # Its value is within epsilon / 2 of the exact one.
    settings = {"method": method, "epsilon": 2 * TOLERANCE, "k": sweeps, "max_iter": 100_000}
    _build(10)[0].solve(**settings)
    problem, catches = _build(grid)
    seconds, megabytes, result = measure(lambda: problem.solve(**settings))
    value = result.v.reshape(2, grid, grid)
    value[1] *= BETA ** (0.5 - THETA)
    catch = catches[problem.a_indptr[:-1] + result.sigma].reshape(2, grid, grid)
    name = f"DiscreteDP {method}" + (f", k = {sweeps}" if method == "mpi" else "")
    return Run(name, seconds, megabytes, value, catch)


def _compare(grid: int) -> None:
    alone(run_ours, 20)  # compiling takes memory that a solve does not
    ours = alone(run_ours, grid)
    methods = [("vi", 0), ("pi", 0), *(("mpi", k) for k in (20, 35, 50, 70, 100, 200))]
    peers = [alone(run_peer, grid, *method) for method in methods]
    print(f"\n{grid} x {grid}{'seconds':>28}{'peak MB':>9}{'largest gap':>13}{'same catch':>12}")
    for run in [ours, *peers]:
        gap, same = np.abs(run.value - ours.value).max(), np.isclose(run.catch, ours.catch).mean()
        print(f"{run.name:28}{run.seconds:9.3f}{run.megabytes:9.0f}{gap:13.3f}{same:12.2%}")
        if gap > 2 * TOLERANCE:
            sys.exit(f"{run.name} disagrees with ours by {gap:.1f} million NOK.")
    best = min(peers, key=lambda run: run.seconds)
    print(
        f"Against its fastest ({best.name}): {best.seconds / ours.seconds:.1f} times faster, "
        f"with {ours.megabytes / best.megabytes:.1%} of its memory."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grid", type=int, default=200)
    grid = parser.parse_args().grid
    print(machine())
    _compare(grid)
    print("\nOur seconds by grid size   this problem   the page's (graded, 1 kt)")
    for size in (100, 200, 300, 400):
        same, page = alone(run_ours, size), alone(run_ours, size, "graded", 1.0)
        print(f"{size} x {size}{same.seconds:30.3f}{page.seconds:15.3f}")


if __name__ == "__main__":
    main()
