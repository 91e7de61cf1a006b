"""Every figure of a family's summary, as one or two parameters run over their ranges."""

import itertools
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.fields import Number
from core.jobs import Job, Work
from core.models.catalog import family_named
from core.parameters import Params

POINTS = {1: 17, 2: 9}  # along each axis, by the number of axes


@dataclass(frozen=True)
class SweepResult:
    """`values` and `errors` are indexed [quantity, x, y], with NaN where there is no figure."""

    x: Floats
    y: Floats
    values: Floats
    errors: Floats
    unconverged: int
    refused: int  # points whose parameters cannot go together


@dataclass(frozen=True)
class Sweep(Job[SweepResult]):
    model: str
    params: Params
    names: tuple[str, ...]
    slow = True

    @classmethod
    def around(cls, model: str, params: Params, names: tuple[str, ...]) -> "Sweep":
        """The sweep through a scenario, at preview resolution."""
        params = family_named(model).preview(params)
        # Moving a swept parameter moves only the marker, so its own value stays out of the key.
        with suppress(InputError):
            params = params.replace(**{name: params.fields()[name].default for name in names})
        return cls(model, params, names)

    def run(self, work: Work) -> SweepResult:
        family = family_named(self.model)
        axes = [self.params.sweep_points(name, POINTS[len(self.names)]) for name in self.names]
        cells = list(itertools.product(*axes))
        values, errors = np.full((2, len(family.quantities), len(cells)), np.nan)
        unconverged = refused = 0
        for index, (cell, part) in enumerate(work.split(cells)):
            try:
                params = self.params.replace(**dict(zip(self.names, cell, strict=True)))
            except InputError:
                refused += 1
                continue
            figures = family.summarise(params, part.part(0.0, 0.0))
            unconverged += not figures.converged
            for row, quantity in enumerate(family.quantities):
                if (value := figures.values[quantity.name]) is not None:
                    values[row, index] = value
                    errors[row, index] = figures.errors[quantity.name]
        x, y = axes[0], axes[1] if len(axes) == 2 else np.zeros(1)
        shape = (len(family.quantities), len(x), len(y))
        return SweepResult(x, y, values.reshape(shape), errors.reshape(shape), unconverged, refused)


def sweepable(params: type[Params]) -> list[Number]:
    """The parameters that have a slider."""
    kinds = params.fields().values()
    return [kind for kind in kinds if isinstance(kind, Number) and kind.step and not kind.whole]
