"""The Policy and Selectivity tabs: which class is taken, why, and what blunt gear costs."""

from dataclasses import replace

import numpy as np

from core.models.salmon.model import SalmonModel
from core.models.salmon.parameters import SalmonParams
from core.models.salmon.tables import DISCOUNT, PRICE
from pages.charts import theme
from pages.charts.bars import bar_chart, bars
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart, vertical_line
from pages.charts.maps import point
from pages.frame.page import Chart, Panels, Scene
from pages.views.regimes import regime_chart
from pages.views.sensitivity import HERE, parameter_axis

SalmonScene = Scene[SalmonParams]
OLD, YOUNG = theme.BLUE, theme.ORANGE
COLOURS = [theme.DEPLETED, *theme.PALE_BLUES, *theme.PALE_ORANGES, theme.PALE_GREENS[1]]
TAKEN = Measure("Share taken", "%", ".1f", (-2, 102))


def draw_policy(scene: SalmonScene) -> Panels:
    model, (low, high) = scene.params.model(), PRICE.span
    tie = vertical_line("Tie", model.tie_price, (0, 100 * DISCOUNT.high), theme.INK)
    tie["showlegend"] = False  # its ink is lost on a dark page, and the caption names it
    has_tie = low <= model.tie_price <= high and model.selectivity > 0
    words = "On the dotted line, both classes fetch the same per egg." * has_tie
    ratios = [
        bars(
            "Price over fecundity",
            ["Young, age 4", "Old, age 5"],
            np.divide([each.young_price, each.price], each.fecundity),
            theme.GREEN,
            pinned,
        )
        for each, pinned in scene.scenarios()
    ]
    return [
        regime_chart(scene, SalmonModel, "discount", model.regime, COLOURS, words, [tie] * has_tie),
        Chart(
            "What a fish fetches for the eggs that it would lay",
            bar_chart(ratios, "Class", Measure("Price over fecundity", "EUR", ",.1f")),
            "A spared fish only spawns, so the class with the higher bar is taken first.",
        ),
    ]


def draw_selectivity(scene: SalmonScene) -> Panels:
    shares, x = np.linspace(0, 1, 101), parameter_axis(SalmonParams.number("selectivity"))
    revenues, fractions = [], []
    for each, pinned in scene.scenarios():
        steady = replace(each.model(), selectivity=shares).steady()
        revenues.append(line("Revenue", 100 * shares, steady.revenue, theme.GREEN, pinned))
        classes = [("Old", steady.old_fraction, OLD), ("Young", steady.young_fraction, YOUNG)]
        for name, taken, colour in classes:
            fractions.append(line(name, 100 * shares, 100 * taken, colour, pinned))
    here, revenue = 100 * scene.params.selectivity, scene.report.summary["revenue"] or 0.0
    return [
        Chart(
            "Long-run revenue against selectivity",
            line_chart(
                [*revenues, point(HERE, (here, revenue))], x, Measure("Revenue", "EUR a year")
            ),
            "Under the best steady policy. Selectivity is our own, illustrative addition.",
        ),
        Chart(
            "Shares taken against selectivity",
            line_chart([*fractions, vertical_line(HERE, here, (0, 100), theme.TODAY)], x, TAKEN),
            "The blunter the gear, the more of the other class is caught too.",
        ),
    ]
