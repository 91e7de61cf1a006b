"""The Policy, Catch maps and Value tabs: which stage is fished, how much, and to what gain."""

from core.arrays import Floats
from core.fields import Choice
from core.models.escapement.model import ClamModel, regime
from core.models.escapement.parameters import EscapementParams
from core.models.escapement.solver import StockTables
from core.models.escapement.tables import map_top, stock_map
from core.numerics.grids import resample
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.maps import Bands, Plane, map_or_change, point
from pages.charts.surfaces import surface_and_map
from pages.frame.page import Chart, Panels, Scene
from pages.views.regimes import regime_chart

ClamScene = Scene[EscapementParams]
JUVENILE, IMMATURE, ADULT = theme.GREEN, theme.ORANGE, theme.BLUE
COLOURS = [theme.DEPLETED, theme.PALE_BLUES[1], *theme.PALE_ORANGES]
TODAY, STOCK = "Today", ("stock.1", "stock.2")
MAPPED = Choice(
    name="policy",
    label="Policy",
    default="best",
    options={"best": "Best path, without noise", "rule": "Feedback rule, with noise"},
)


def draw_regimes(scene: ClamScene) -> Panels:
    words = {
        "discount": "Immatures are fished once they fetch more than the adults they would become.",
        "a31": "If enough skip the immature stage, every immature can be taken.",
    }
    return [regime_chart(scene, ClamModel, up, regime, COLOURS, words[up]) for up in words]


def _maps(scene: ClamScene) -> tuple[Plane, list[StockTables], str]:
    """This scenario's tables and any baseline's, and what a caption should say of them."""
    params, is_rule = scene.params, scene.options[MAPPED.name] == "rule"
    top = map_top(params)
    maps = [stock_map(each, scene.source, is_rule, top) for each, _ in scene.scenarios()]
    axes = (Measure(stage, "kt", ",.3~r", (0, top)) for stage in ("Immatures", "Adults"))
    nodes, words = maps[0].nodes, f"With today's {params.stock[0]:g} kt of juveniles."
    words += "" if is_rule else f" Interpolated between {len(nodes)} × {len(nodes)} solved points."
    words += " Warning: some did not converge." * (not all(each.converged for each in maps))
    return Plane(next(axes), next(axes), nodes, nodes), maps, words


def _tables(maps: list[StockTables], name: str) -> list[Floats]:
    return [resample(getattr(each, name), each.nodes, maps[0].nodes) for each in maps]


def draw_catches(scene: ClamScene) -> Panels:
    plane, maps, words = _maps(scene)
    bands = Bands.from_zero(plane.x_nodes[-1], theme.CATCH_SCALE, zero="none")
    charts, today = [], point(TODAY, scene.params.stock[1:])
    for stage, caption in [("immature", ""), ("adult", words)]:
        now, *pinned = _tables(maps, f"{stage}_catch")
        before = pinned[0] if pinned and (pinned[0] != now).any() else None
        z = Measure(f"Catch of {stage}s", "kt", ",.3~r")
        figure = map_or_change(plane, z, now, before, bands, [today])
        none = f"No {stage}s are taken at any of these stocks. " * (not now.any())
        charts.append(
            Chart(f"{figure.subject} this year", figure, none + caption, click_sets=STOCK)
        )
    return charts


def draw_value(scene: ClamScene) -> Panels:
    plane, maps, words = _maps(scene)
    is_rule = scene.options[MAPPED.name] == "rule"
    z = Measure("Upper bound" if is_rule else "Value without noise", "million $", ",.3~r")
    _, immatures, adults = scene.params.stock
    height = scene.report.summary["upper_bound" if is_rule else "calm_value"]
    solid, flat = surface_and_map(
        plane, z, _tables(maps, "value"), (TODAY, immatures, adults), height=height
    )
    bound = "The rule earns this bound from stocks where it is never clipped." * is_rule
    return [
        Chart(f"{solid.subject} ({z.unit})", solid, words),
        Chart(f"{flat.subject}, from above", flat, bound, click_sets=STOCK),
    ]
