"""The Value and Spawners tabs: both over price and discount rate."""

import numpy as np

from core.arrays import Floats
from core.models.salmon.tables import DISCOUNT, DISCOUNTS, PRICE, PRICES, spawner_map, value_map
from core.numerics.grids import Table2D
from pages.charts.figure import Measure
from pages.charts.maps import Plane
from pages.charts.surfaces import surface_and_map
from pages.frame.page import Chart, Panel, Panels
from pages.models.salmon.policy import SalmonScene
from pages.views.sensitivity import HERE, parameter_axis


def _panels(
    scene: SalmonScene,
    nodes: tuple[Floats, Floats],
    z: Measure,
    tables: list[Floats],
    height: float | None,
    words: str,
) -> list[Panel]:
    plane = Plane(parameter_axis(PRICE), parameter_axis(DISCOUNT), nodes[0], 100 * nodes[1])
    is_on_map = scene.params.discount >= nodes[1][0]
    here = (HERE, scene.params.price, 100 * scene.params.discount if is_on_map else np.nan)
    solid, flat = surface_and_map(plane, z, tables, here, height=height)
    return [
        Chart(f"{solid.subject} ({z.unit})", solid, words),
        Chart(f"{flat.subject}, from above", flat, click_sets=("price", "discount")),
    ]


def draw_value(scene: SalmonScene) -> Panels:
    maps = [value_map(each, scene.source) for each, _ in scene.scenarios()]
    nodes = maps[0].prices, maps[0].discounts
    tables = [Table2D(each.prices, each.discounts, each.value).on(*nodes) / 1e6 for each in maps]
    value = scene.report.summary["value"]
    words = "The best path from today's stock, interpolated between solved points."
    words += " Warning: some did not converge." * (not all(each.converged for each in maps))
    z = Measure("Value", "million EUR", ",.3~r")
    return _panels(scene, nodes, z, tables, value and value / 1e6, words)


def draw_spawners(scene: SalmonScene) -> Panels:
    tables = [spawner_map(each) for each, _ in scene.scenarios()]
    words = "On a flat step one class is wholly taken, and neither axis matters."
    z, height = Measure("Spawning stock", "fish"), scene.report.summary["spawning_stock"]
    return _panels(scene, (PRICES, DISCOUNTS), z, tables, height, words)
