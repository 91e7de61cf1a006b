"""What the families with regimes share: their report, and the map of which regime is best."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.jobs import Job, Work
from core.messages import Message, Wording
from core.optimal_control.turnpike import Path
from core.report import Convergence, Figures, Regime, Report

Codes = NDArray[np.int64]
SIZE = 129  # points along each axis
COSTLY_SIZES = {"full": (17, SIZE), "quick": (9, 17)}  # the first grid and the last
BATCH = 20  # of costly points, between two reports of progress


class Depletion(Wording):
    UNFISHED = "This stock dies out even unfished. Raise its productivity or survival."
    OPTIMAL = "This optimum fishes the stock to extinction, as it grows more slowly than money."


def stage_report(
    names: Iterable[str],
    figures: Figures,
    path: Path,
    regime: Regime,
    answer: str,
    warnings: Iterable[Message],
    notes: Iterable[Message],
    steady: str = "exact",
) -> Report:
    state = "converged" if figures.converged else "did not converge"
    return Report(
        summary={name: figures.values[name] for name in names},
        errors=figures.errors,
        converged=figures.converged,
        solver=path.solver,
        accuracy_note=f"The steady state is {steady}; the path {state}. ± is numerical error only.",
        answer=answer,
        regime=regime,
        warnings=[*warnings] if figures.converged else [Convergence.SEARCH(), *warnings],
        notes=[*notes],
    )


class HasRegimes(Protocol):
    """A frozen dataclass, whose fields are named as the parameters are."""

    is_costly: ClassVar[bool]  # whether a point takes a search, not a formula

    def regimes(self, **points: Any) -> Codes:
        """The regime's code at each point, where these fields take these values."""


@dataclass(frozen=True)
class RegimeMap:
    x: Floats
    y: Floats
    codes: Codes  # [x, y]


@dataclass(frozen=True)
class RegimeSweep(Job[RegimeMap]):
    model: Any
    axes: tuple[tuple[str, float, float], ...]  # name, low, high
    search: str

    @classmethod
    def through(cls, params: Any, kind: type[HasRegimes], names: tuple[str, str]) -> Self:
        across = [params.number(name) for name in names]
        # Moving along an axis moves only the marker, so its value stays out of the key.
        model = replace(params.part(kind), **{each.name: each.default for each in across})
        axes = tuple((each.name, *each.span) for each in across)
        return cls(model, axes, params.search if kind.is_costly else "full")

    def run(self, work: Work) -> RegimeMap:
        first, size = COSTLY_SIZES[self.search] if self.model.is_costly else (SIZE, SIZE)
        (across, x), (up, y) = ((name, np.linspace(lo, hi, size)) for name, lo, hi in self.axes)
        codes, due = np.zeros((first, first), np.int64), np.ones((first, first), bool)
        for level, part in work.split(range(((size - 1) // (first - 1)).bit_length())):
            if level:
                codes, due = _halved(codes)
            step, points = (size - 1) // (len(codes) - 1), np.argwhere(due)
            batches = len(points) // BATCH + 1 if self.model.is_costly else 1
            for batch, _ in part.split(np.array_split(points, batches)):
                i, j = batch.T
                codes[i, j] = self.model.regimes(**{across: x[step * i], up: y[step * j]})
        return RegimeMap(x, y, codes)


def _halved(codes: Codes) -> tuple[Codes, NDArray[np.bool_]]:
    """A grid twice as fine, and its new points that lie in a cell whose corners disagree."""
    corner, size = codes[:-1, :-1], 2 * len(codes) - 1
    mixed = (corner != codes[1:, :-1]) | (corner != codes[:-1, 1:]) | (corner != codes[1:, 1:])
    due = np.zeros((size, size), bool)
    for i, j in [(0, 1), (1, 0), (1, 1), (1, 2), (2, 1)]:
        due[i : size - 2 + i : 2, j : size - 2 + j : 2] |= mixed
    return codes.repeat(2, axis=0).repeat(2, axis=1)[:-1, :-1], due
