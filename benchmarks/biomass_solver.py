"""Our feedback solver against quantecon's DiscreteDP, at equal accuracy, on the halibut preset.

Both get our nodes. DiscreteDP has 15 shocks, fishes a node down to another node, and is linear
between nodes, so it needs more of them. A solver's error is its largest, in value, over five
stocks; the truth is ours on 3200 nodes, which DiscreteDP must approach. Ours starts cold and builds
its own tables; DiscreteDP's time leaves that out, and is that of its fastest method.
"""

import sys
from typing import Any

import numpy as np
from scipy import optimize, sparse
from scipy.interpolate import PchipInterpolator

from benchmarks.timing import alone, measure
from core.arrays import Floats
from core.jobs import Work
from core.models.biomass.parameters import BiomassParams
from core.models.biomass.solver import Feedback
from tests.support.harness import machine

STOCKS = np.array([100, 170, 300, 500, 820]) / 820
LADDER = [50, 60, 70, 100, 140, 200, 240, 280, 400, 560, 800, 1120, 1600]
TARGETS = [1e-3, 3e-4, 1e-4]
METHODS = [("pi", 0), ("mpi", 20), ("mpi", 50), ("mpi", 100), ("mpi", 200)]


def _problem(grid: int) -> Feedback:
    params = BiomassParams()
    return Feedback.of(params, biology=params.biology(), economy=params.economy(), grid=grid)


def run_ours(grid: int) -> tuple[float, Floats]:
    Work().get(problem := _problem(grid))
    seconds, _, solution = measure(lambda: Work().get(problem), 2)
    return seconds, np.array([problem.decide(solution, stock)[1] for stock in STOCKS])


def _build(x: Floats) -> Any:
    """From the model's equations alone."""
    from quantecon.markov import DiscreteDP

    u = x * optimize.brentq(lambda u: 0.3625 * u * np.exp(1 - u) - 0.15, 1, 50)
    points, weights = np.polynomial.legendre.leggauss(15)
    recruits = np.outer(0.3625 * u * np.exp(1 - u), 1 + 0.25 * points)
    # Rows: each escapement from a living stock, then from a collapsed one.
    after = np.vstack([x[:, None] * (0.85 + recruits * alive) for alive in (1, 0)])
    place = np.interp(after, x, np.arange(len(x)))
    cell, rows = np.minimum(place.astype(int), len(x) - 2), np.indices(after.shape)[0].ravel()
    moves = sum(
        sparse.csr_matrix(((share * weights / 2).ravel(), (rows, at.ravel())), (len(after), len(x)))
        for at, share in [(cell, 1 - (place - cell)), (cell + 1, place - cell)]
    )
    state, left = np.tril_indices(len(x))
    catch = x[state] - x[left]
    profit = catch - 0.025 * (10 * catch / np.maximum(x[state], 1e-99) ** 0.8) ** 1.25
    return DiscreteDP(profit, moves[left + len(x) * (x[state] < 0.01)], 1 / 1.05, state, left)  # type: ignore[index]


def run_peer(grid: int) -> tuple[float, Floats]:
    nodes, runs = _problem(grid).nodes(), []
    problem = _build(nodes)
    for method, sweeps in METHODS:
        settings = {"method": method, "k": sweeps, "epsilon": 2 * Feedback.tolerance}
        problem.solve(**settings)
        seconds, _, result = measure(lambda settings=settings: problem.solve(**settings), 0.4)  # type: ignore[misc]
        runs.append((seconds, PchipInterpolator(nodes, result.v)(STOCKS)))
    return min(runs, key=lambda run: run[0])


def _ladder(contender: Any) -> list[tuple[float, Floats]]:
    return [contender(grid) for grid in LADDER]


def main() -> None:
    print(machine())
    truth = run_ours(3200)[1]
    ours, peer = (
        [(seconds, np.abs(value / truth - 1).max()) for seconds, value in alone(_ladder, contender)]
        for contender in (run_ours, run_peer)
    )
    print("nodes   ours: ms     error   DiscreteDP: ms     error")
    for grid, a, b in zip(LADDER, ours, peer, strict=True):
        print(f"{grid:5}{1000 * a[0]:11.1f}{a[1]:10.4%}{1000 * b[0]:17.1f}{b[1]:10.4%}")
    if peer[-1][1] > TARGETS[0]:
        sys.exit("DiscreteDP does not approach our values.")
    for target in TARGETS:
        a, b = (next((run for run in runs if run[1] <= target), runs[-1]) for runs in (ours, peer))
        short = " (DiscreteDP falls short of it)" if b[1] > target else ""
        print(f"Within {target:.2%}: {b[0] / a[0]:.1f} times faster{short}.")


if __name__ == "__main__":
    main()
