"""The figures for today's stock: this year, the long run, and how far the grid may move them."""

from dataclasses import dataclass

import numpy as np

from core.jobs import Source
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Paths, Policy, draw_shocks
from core.models.seasonal.solver import Optimum
from core.numerics.accuracy import grid_error, sampling_error, three_grids
from core.report import Figures

YEARS = 600  # paths close only 6% of their gap a year
SETTLED = 300  # the long run is the average from this year on
LONG_RUNS, RUNS = 48, 400  # for the long-run figures, and for the paths' percentiles


def policy_for(params: SeasonalParams, source: Source) -> Policy:
    problem = Optimum.of(params)
    return Policy(problem, source.get(problem))


def futures(params: SeasonalParams, source: Source, years: int) -> Paths:
    shocks = draw_shocks(params.volatility, params.seed, years, RUNS)
    return policy_for(params, source).follow(params.stock, years, shocks)


@dataclass(frozen=True)
class Projection:
    policy: Policy
    average_path: Paths  # with average recruitment every year
    runs: Paths  # under volatility; without it, the same single path
    figures: dict[str, float]
    run_errors: dict[str, float]  # of the long-run figures, from sampling or unfinished settling


def project(params: SeasonalParams, policy: Policy) -> Projection:
    path = policy.follow(params.stock, YEARS)
    shocks = draw_shocks(params.volatility, params.seed, YEARS, LONG_RUNS)
    runs = path if shocks is None else policy.follow(params.stock, YEARS, shocks)
    series = {
        "cycle_catch_first": runs.catch[:, SETTLED:, 0],
        "cycle_catch_second": runs.catch[:, SETTLED:, 1],
        "cycle_catch": runs.catch[:, SETTLED:].sum(axis=2),
        "cycle_mature": runs.stock[:, SETTLED:, 0, 0],
        "cycle_immature": runs.stock[:, SETTLED:, 0, 1],
    }
    figures = {
        "value": policy.worth(0, params.stock),
        "catch_first": path.catch[0, 0, 0],
        "catch_second": path.catch[0, 0, 1],
        "policy_second": policy.decide(1, params.stock)[0][0],
        **{name: values.mean() for name, values in series.items()},
    }
    errors = {}
    for name, values in series.items():
        early, late = np.array_split(values, 2, axis=1)
        sampling = sampling_error(values.mean(axis=1))
        errors[name] = float(max(sampling, abs(early.mean() - late.mean())))
    return Projection(policy, path, runs, {name: float(x) for name, x in figures.items()}, errors)


def with_errors(params: SeasonalParams, source: Source) -> tuple[Projection, Figures]:
    """Value converges about as the square of the spacing, so its change from the half grid is some
    three times its error. Catches stick to grid lines and converge raggedly, and none is known
    better than the lattice."""
    grids = [project(params, Policy(p, source.get(p))) for p in three_grids(Optimum.of(params))]
    fine, solution, errors = grids[0], grids[0].policy.solution, {}
    for name, figure in fine.figures.items():
        by_grid = [grid.figures[name] for grid in grids]
        if name == "value":
            errors[name] = grid_error(*by_grid, order=2) + solution.error_bound * bool(figure)
        else:
            floor = _floor(name, figure, fine.policy.problem) if figure > 0.01 else 0.0
            errors[name] = grid_error(*by_grid, floor=floor) + fine.run_errors.get(name, 0.0)
    return fine, Figures(fine.figures, errors, solution.converged)


def summarise(params: SeasonalParams, source: Source) -> Figures:
    return with_errors(params, source)[1]


def _floor(name: str, figure: float, problem: Optimum) -> float:
    if name in ("cycle_mature", "cycle_immature"):
        # The cycle settles on a grid line, so it is placed no better than the cell around it.
        nodes = problem.nodes()
        return float(np.interp(figure, nodes[1:], np.diff(nodes)))
    return problem.catch_step
