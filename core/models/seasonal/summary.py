"""The figures for today's stock: this year, the long run, and how far the grid may move them."""

from dataclasses import dataclass

import numpy as np

from core.jobs import Source
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Paths, Policy, draw_shocks
from core.models.seasonal.solver import Optimum
from core.numerics.accuracy import grid_error, sampling_error
from core.report import Figures

YEARS = 600  # paths close only 6% of their gap a year
SETTLED = 300  # the long run is the average from this year on
LONG_RUNS = 48


def policy_for(params: SeasonalParams, source: Source) -> Policy:
    problem = Optimum.of(params)
    return Policy(problem, source.get(problem))


@dataclass(frozen=True)
class Summary:
    policy: Policy
    average_path: Paths  # with average recruitment every year
    runs: Paths  # under volatility; without it, the same single path
    figures: dict[str, float]
    scatter: dict[str, float]  # error of the long-run figures from sampling or unfinished settling


def look_ahead(params: SeasonalParams, policy: Policy) -> Summary:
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
    scatter = {}
    for name, values in series.items():
        early, late = np.array_split(values, 2, axis=1)
        sampling = sampling_error(values.mean(axis=1))
        scatter[name] = float(max(sampling, abs(early.mean() - late.mean())))
    return Summary(policy, path, runs, {name: float(x) for name, x in figures.items()}, scatter)


def with_errors(params: SeasonalParams, source: Source) -> tuple[Summary, dict[str, float]]:
    """The outlook, and each figure's error as judged from grids a half and a quarter the size.

    Value converges about as the square of the spacing, so its change from the half grid is some
    three times its error. Catches stick to grid lines and converge raggedly, and none is known
    better than the lattice.
    """
    problem = Optimum.of(params)
    problems = [problem, problem.coarser(), problem.coarser().coarser()]
    fine, half, quarter = (look_ahead(params, Policy(p, source.get(p))) for p in problems)
    errors = {}
    for name, figure in fine.figures.items():
        coarse = half.figures[name], quarter.figures[name]
        if name == "value":
            errors[name] = max(abs(figure - coarse[0]), abs(coarse[0] - coarse[1]) / 4)
            errors[name] += fine.policy.solution.error_bound if figure else 0.0
        else:
            errors[name] = max(grid_error(figure, *coarse), _floor(name, figure, problem))
            errors[name] += fine.scatter.get(name, 0.0)
    return fine, errors


def summarise(params: SeasonalParams, source: Source) -> Figures:
    found, errors = with_errors(params, source)
    return Figures(found.figures, errors, found.policy.solution.converged)


def _floor(name: str, figure: float, problem: Optimum) -> float:
    if name in ("cycle_mature", "cycle_immature"):
        # The cycle settles on a grid line, so it is placed no better than the cell around it.
        nodes = problem.nodes()
        return float(np.interp(figure, nodes[1:], np.diff(nodes))) if figure > 0.01 else 0.0
    return problem.catch_step if figure > 0.01 else 0.0
