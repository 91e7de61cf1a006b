"""The report of a family that iterates on a grid of stocks."""

from collections.abc import Iterable
from typing import Any

from core.messages import Message
from core.report import Convergence, Figures, Report


def grid_report(
    figures: Figures,
    names: Iterable[str],
    solution: Any,  # with `iterations`, and an `error_bound` in the solver's unit of money
    *,
    grid: int,
    grid_words: str,
    sampled: bool,
    money: tuple[float, str] = (1.0, "million NOK"),  # that unit, in the user's own
    answer: str,
    warnings: Iterable[Message],
    notes: Iterable[Message],
) -> Report:
    iterations, bound = solution.iterations, solution.error_bound * money[0]
    unconverged = Convergence.SOLVER(iterations=iterations, bound=bound, unit=money[1])
    state = "Converged" if figures.converged else "Not converged"
    origin = "coarser grids and sampling" if sampled else "coarser grids"
    return Report(
        summary={name: figures.values[name] for name in names},
        errors=figures.errors,
        converged=figures.converged,
        solver={"grid": grid, "iterations": iterations, "iteration_error_bound": bound},
        accuracy_note=f"{state} on {grid_words}. ± is numerical error only, from {origin}.",
        answer=answer,
        warnings=[*warnings] if figures.converged else [unconverged, *warnings],
        notes=[*notes],
    )
