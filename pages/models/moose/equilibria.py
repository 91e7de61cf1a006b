"""The Value and Yield tabs: what each herd earns, if a constant hunt holds it there."""

from collections.abc import Sequence

import numpy as np

from core.models.moose.equilibria import YIELD_CAPACITY, sustained_yield
from core.models.moose.published import RATES, SPARING_PEAK, TABLE
from core.models.moose.tables import herd_nodes, net_map
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, Plane, point, trail
from pages.charts.marks import SYMBOLS
from pages.charts.surfaces import surface_and_map
from pages.frame.page import Chart, Panels
from pages.models.moose.policy import NET, MooseScene

CASES = {"All stages alike": (False, theme.BLUE), "Young spared": (True, theme.ORANGE)}


def draw_value(scene: MooseScene) -> Panels:
    params, hunt = scene.params, scene.source.get(scene.params.steady())
    nodes = herd_nodes(params, scene.source)
    axes = [Measure(stage, "animals", limits=(0, float(nodes[-1]))) for stage in ("Cows", "Bulls")]
    plane = Plane(axes[0], axes[1], nodes, nodes)
    tables = [net_map(each, nodes) for each, _ in scene.scenarios()]
    path = scene.source.get(params.optimum()).ledger[:, 1:3]
    marks = [trail("Best path", path[:25]), point("Long run", hunt.herd[2:], "star", "white")]
    bands = Bands.from_zero(np.nanmax(tables[0]), theme.VALUE_SCALE, zero="loss")
    solid, flat = surface_and_map(
        plane, NET, tables, ("Today", params.stock[1], params.stock[2]), bands, marks
    )
    words = "The best selective hunt that holds the herd there."
    if params.discount or params.selectivity < 1:
        words += " Discounting or a blunt hunt puts the long run off the peak."
    return [
        Chart(f"{solid.subject} of each lasting herd ({NET.unit})", solid, words),
        Chart(
            f"{flat.subject}, from above",
            flat,
            "No hunt can hold a herd in the blank part.",
            click_sets=("stock.1", "stock.2"),
            click_hint="Click to set today's herd.",
        ),
    ]


def _dots(name: str, x: Sequence[float], y: Sequence[float], colour: str) -> Trace:
    dots = {
        "mode": "markers",
        "marker": {"size": 8, "color": colour, "symbol": f"{SYMBOLS[colour]}-open"},
    }
    return line(name, np.array(x), np.array(y), colour) | dots


def draw_yield(scene: MooseScene) -> Panels:
    rates, by_biomass, by_rate = np.linspace(0, 0.65, 651), [], []
    for each, pinned in scene.scenarios():
        for name, (spares_young, colour) in CASES.items():
            curve = sustained_yield(each.model(), rates, spares_young)
            end = np.count_nonzero(curve.cows) + 1
            by_biomass.append(line(name, curve.biomass[:end], curve.harvest[:end], colour, pinned))
            by_rate.append(line(name, 100 * rates[:end], curve.harvest[:end], colour, pinned))
    peak, y = SPARING_PEAK, Measure("Yield", "t a year")
    for traces, xs, x in [
        (by_biomass, TABLE.biomass, peak["biomass"]),
        (by_rate, 100 * RATES, 100 * peak["rate"]),
    ]:
        traces.append(_dots("Published table", xs.tolist(), TABLE.harvest.tolist(), theme.BLUE))
        traces.append(_dots("Published peak", [x], [peak["harvest"]], theme.ORANGE))
    return [
        Chart(
            "Lasting yield against biomass",
            line_chart(by_biomass, Measure("Biomass", "t"), y),
            f"The slides' small herd: K is {YIELD_CAPACITY:.0f} cows, and every cow finds a bull.",
        ),
        Chart(
            "Lasting yield against the share shot",
            line_chart(by_rate, Measure("Share shot", "% a year", ".1f"), y),
            "Only θ and the calving rate move these curves. The circles are for their defaults.",
        ),
    ]
