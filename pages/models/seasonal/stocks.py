"""The plane of mature and immature stock, which all of this page's maps share."""

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.seasonal.model import CAP
from core.models.seasonal.parameters import SEASONS, SeasonalParams
from core.models.seasonal.paths import Policy
from core.models.seasonal.summary import SETTLED, YEARS, policy_for
from core.numerics.grids import resample
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.maps import Plane, point, trail
from pages.frame.page import Scene

SeasonalScene = Scene[SeasonalParams]
SEASON_NAMES = list(SEASONS.values())
SEASON_COLOURS = [theme.BLUE, theme.ORANGE]
STOCK = ("stock.0", "stock.1")
TODAY = "Today"
NEAR = 1500.0
ZOOM = Choice(
    name="zoom",
    label="Range of stocks",
    default="all",
    options={"all": "All stocks", "near": f"Up to {NEAR:.0f} kt"},
)


def stock_axes(top: float = CAP) -> tuple[Measure, Measure]:
    limits = (0.0, top)
    return Measure("Mature", "kt", limits=limits), Measure("Immature", "kt", limits=limits)


class Stocks:
    """A scene's policies, and the stocks that its zoom takes in."""

    def __init__(self, scene: SeasonalScene) -> None:
        self.scene, self.policy = scene, policy_for(scene.params, scene.source)
        # The baseline's, even if only its stock differs.
        self.pinned = policy_for(scene.baseline, scene.source) if scene.baseline else None
        self.top = NEAR if scene.options["zoom"] == "near" else CAP
        nodes = self.policy.solution.nodes
        nodes = nodes[: np.searchsorted(nodes, self.top) + 1]
        self.plane = Plane(*stock_axes(self.top), nodes, nodes)

    @property
    def other(self) -> Policy | None:
        """The baseline's policy, if it is another one."""
        return self.pinned if self.pinned and self.pinned.problem != self.policy.problem else None

    def on_plane(self, table: Floats, policy: Policy | None = None) -> Floats:
        """A table on the nodes of `policy`, which is this scenario's unless given."""
        return resample(table, (policy or self.policy).solution.nodes, self.plane.x_nodes)

    def marks(self, season: int) -> list[Trace]:
        """Today's stock, its path and its long run, each as it opens `season`."""
        path = self.policy.follow(self.scene.params.stock, YEARS).stock[0, :, season]
        marks = [
            trail("Year by year", self._until_settled(path[:SETTLED])),
            point("Long run", path[SETTLED:].mean(axis=0), "star", "white"),
            point("After spawning" if season else TODAY, path[0]),
        ]
        if season:
            marks[:2] = [mark | {"showlegend": False} for mark in marks[:2]]  # as on the first map
            marks.insert(0, point(TODAY, self.scene.params.stock, "circle-open"))
        if self.pinned and self.scene.baseline:
            old = self.pinned.follow(self.scene.baseline.stock, SETTLED).stock[0, :, season]
            marks.insert(0, trail("Baseline", old, theme.NEUTRAL, dashed=True))
        return marks

    def _until_settled(self, path: Floats) -> Floats:
        """Without the years that pile up under the star, which would halve the drawing speed."""
        away = np.abs(path - path[-1]).max(axis=1) > self.top / 200
        return path[: np.flatnonzero(away).max(initial=0) + 2]
