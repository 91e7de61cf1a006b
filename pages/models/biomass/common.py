"""The names, colours and axes that this page's views share."""

from core.models.biomass.equilibria import critical_fraction
from core.models.biomass.parameters import MONEY, STOCK, BiomassParams
from core.models.biomass.solver import USUAL
from pages.charts import theme
from pages.charts.figure import Measure
from pages.frame.page import Scene

BiomassScene = Scene[BiomassParams]
NAMES = {
    "own": "Your harvest",
    "constant": "Best constant share",
    "cycle": "Best cycle",
    "feedback": "Best rule",
}
COLOURS = {
    "own": theme.ORANGE,
    "constant": theme.GREEN,
    "cycle": theme.PINK,
    "feedback": theme.BLUE,
}


def amount(params: BiomassParams, label: str, top: float | None = None) -> Measure:
    """A stock or a catch; `top` is in units of the unfished stock."""
    limits = None if top is None else (0.0, top * params.capacity)
    return Measure(label, params.unit_names()[STOCK], ",.3~r", limits)


def stock_label(params: BiomassParams) -> str:
    return "Opening stock" if params.year_start else "Stock"


def worth(params: BiomassParams) -> Measure:
    return Measure("Value", params.unit_names()[MONEY], ",.3~r")


def largest_drawn(params: BiomassParams) -> float:
    """In units of the unfished stock. A boom-and-bust stock spends its life well above that."""
    top = 4.0 if params.biology().peak > 5 and params.growth.startswith("ricker") else USUAL
    return next(size for size in (top, 4.0, 10.0) if size >= params.share)


def margins(scene: BiomassScene) -> str:
    """How far the harvest is from the largest share, and the stock from its tipping point."""
    params, own = scene.params, scene.params.held_fractions
    critical = critical_fraction(params.biology())
    words = f"Even a healthy stock cannot bear more than {critical:.1%} a year"
    if critical == 1:
        words = (
            "By this growth curve a very small stock doubles in a year, and so outlasts any share. "
            "Do not count on that"
        )
    elif len(own) == 1:
        side = "under" if own[0] <= critical else "over"
        words += f"; your harvest is {100 * abs(critical - own[0]):.1f} points {side} that"
    if threshold := scene.report.summary["threshold"]:
        side, gap = "above" if params.stock >= threshold else "below", params.stock / threshold - 1
        words += f". Today's stock is {abs(gap):.0%} {side} the tipping point of your harvest"
    return f"{words}."
