"""The plane of capelin and cod, which all of this page's maps share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.models.predator_prey.model import BOXES
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.paths import RECORDS, noise_free
from core.models.predator_prey.plans import Outcome, Policy
from core.models.predator_prey.published import DRAWN
from core.models.predator_prey.solver import Optimum, Solution
from core.models.predator_prey.summary import has_low_volatility
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.maps import Bands, Plane, map_or_change, point, trail
from pages.frame.page import Chart, Scene

PreyScene = Scene[PredatorPreyParams]
STOCK = ("stock.0", "stock.1")
SPECIES = ("Capelin", "Cod")
BEST, PLAN = theme.BLUE, theme.ORANGE


@dataclass(frozen=True)
class Case:
    """One scenario's results. Each is solved only if a view asks for it."""

    scene: PreyScene
    params: PredatorPreyParams

    @property
    def problem(self) -> Optimum:
        return Optimum.of(self.params)

    @property
    def solution(self) -> Solution:
        return self.scene.source.get(self.problem)

    @property
    def best(self) -> Outcome:
        return self.scene.source.get(Policy.of(self.params).unplanned())

    @property
    def plan(self) -> Outcome:
        return self.scene.source.get(Policy.of(self.params))

    def path(self, catch: Floats) -> Floats:
        """The noise-free stocks from today, a year apart."""
        return noise_free(self.problem.system(), catch, self.params.stock)[0, ::RECORDS]


TableOf = Callable[[Case], Floats]  # a table on the case's own grid


class Stocks:
    """A scene's maps: the paper's part of the box, unless today's stocks lie outside it."""

    def __init__(self, scene: PreyScene) -> None:
        self.scene, self.now = scene, Case(scene, scene.params)
        self.before = Case(scene, scene.baseline) if scene.baseline else None
        axes, nodes = [], []
        for i, along in enumerate(self.now.problem.nodes()):
            top = DRAWN[i] if scene.params.stock[i] <= DRAWN[i] else BOXES[scene.params.box][i]
            axes.append(Measure(SPECIES[i], "kt", limits=(0, top)))
            nodes.append(along[: np.searchsorted(along, top) + 1])
        self.plane = Plane(axes[0], axes[1], *nodes)

    def read(self, table_of: TableOf, case: Case | None = None) -> Floats:
        case = case or self.now
        return case.problem.table(table_of(case)).on(self.plane.x_nodes, self.plane.y_nodes)

    def pinned(self, table_of: TableOf) -> Floats | None:
        """The baseline's table, if it is another one: a change of θ leaves most maps alone."""
        if self.before is None:
            return None
        table = self.read(table_of, self.before)
        return None if np.array_equal(table, self.read(table_of)) else table

    def marks(self, catch: Floats | None = None) -> list[Trace]:
        """Today's stocks, with their noise-free path under `catch`."""
        path = [] if catch is None else [trail("Without noise", self.now.path(catch))]
        return [*path, point("Today", self.scene.params.stock)]

    def chart(
        self,
        title: str,
        z: Measure,
        table_of: TableOf,
        bands: Bands | Callable[[Floats], Bands],
        marks: Sequence[Trace],
        caption: str = "",
    ) -> Chart:
        table, before = self.read(table_of), self.pinned(table_of)
        bands = bands if isinstance(bands, Bands) else bands(table)
        title += ": change" if before is not None else ""
        title += " (approximate)" if has_low_volatility(self.now.problem) else ""
        figure = map_or_change(self.plane, z, table, before, bands, marks)
        return Chart(title, figure, caption, click_sets=STOCK)
