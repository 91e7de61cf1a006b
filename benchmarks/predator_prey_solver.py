"""Our predator-prey optimum against policy iteration on scipy's splu, and quantecon's DiscreteDP.

All solve one chain: the defaults on 100 x 100 nodes. Ours starts cold, and its time includes its
coarser grids but not their orderings, which are made once per process. DiscreteDP gets 11 x 21
levels of catch and its matrices ready built. It needs one discount factor, here 0.99999 a step, so
only its policy iteration is of any use.
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from benchmarks.timing import alone, measure, megabytes
from core.arrays import Floats
from core.jobs import Work
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.solver import Optimum
from tests.support.harness import machine
from tests.support.predator_prey_plain import Plain


@dataclass(frozen=True)
class Run:
    name: str
    seconds: float
    added: float  # MB, from before the first solve to the peak
    value: Floats
    allowed: float = 1e-5  # gap from ours, as a share of the largest value


def run_ours() -> Run:
    before, problem = megabytes(), Optimum.of(PredatorPreyParams(grid=100))
    Work().get(problem)  # loads the kernels, which counts as memory but not as time
    seconds, peak, solution = measure(lambda: Work().get(problem))
    assert solution.converged
    return Run("Harvest Lab", seconds, peak - before, solution.value.ravel())


def run_splu(tuned: bool) -> Run:
    before = megabytes()
    seconds, peak, (value, _) = measure(lambda: Plain().solve(tuned))
    name = "splu, symmetric ordering, coarse start" if tuned else "splu"
    return Run(name, seconds, peak - before, value)


def run_discrete() -> Run:
    from quantecon.markov import DiscreteDP

    before, plain = megabytes(), Plain()
    levels = np.meshgrid(np.linspace(0, 350, 11), np.linspace(0, 1000, 21))
    catches = [
        level.reshape(-1, 1) * (x > 0) for level, x in zip(levels, plain.stocks(), strict=True)
    ]
    rates = np.array([rate for s in (0, 1) for rate in plain.rates(s, catches[s])]).T
    states, actions, pace = len(rates), rates.shape[1], rates.sum(axis=2).max()
    chances = np.dstack([rates, pace - rates.sum(axis=2)]) / pace
    targets = np.transpose([*plain.neighbours(0), *plain.neighbours(1), np.arange(states)])
    columns, starts = np.repeat(targets, actions, axis=0).ravel(), np.arange(0, chances.size + 1, 5)
    moves = sparse.csr_matrix((chances.ravel(), columns, starts))
    moves.sum_duplicates()
    moves.eliminate_zeros()
    profit = (plain.profit(0, catches[0]) + plain.profit(1, catches[1])).T.ravel()
    pairs, total = np.divmod(np.arange(states * actions), actions), pace + plain.discount
    problem = DiscreteDP(profit / total, moves, pace / total, *pairs)
    problem.solve("pi")
    seconds, peak, result = measure(lambda: problem.solve("pi"))
    assert result.num_iter < result.max_iter
    return Run("DiscreteDP, policy iteration", seconds, peak - before, result.v, allowed=0.01)


def main() -> None:
    print(machine())
    alone(run_ours)  # compiling takes memory that a solve does not
    runs = [alone(run_ours), alone(run_splu, False), alone(run_splu, True), alone(run_discrete)]
    ours = runs[0]
    print(f"{'ms':>48}{'x ours':>8}{'MB added':>10}{'largest gap':>13}{'mean gap':>10}")
    for run in runs:
        gap = np.abs(run.value - ours.value) / ours.value.max()
        times = f"{1000 * run.seconds:8.1f}{run.seconds / ours.seconds:8.1f}"
        print(f"{run.name:40}{times}{run.added:10.0f}{gap.max():13.5%}{gap.mean():10.5%}")
        if gap.max() > run.allowed:
            sys.exit(f"{run.name} disagrees with ours.")


if __name__ == "__main__":
    main()
