"""The price of safety, and any two indicators against each other."""

from dataclasses import replace

import numpy as np

from core.compare.parameters import Comparison
from core.compare.report import COLUMNS
from core.compare.summary import Row, Summary
from core.fields import Choice
from core.models.biomass.frontier import Frontier
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import line
from pages.charts.scatter import Marker, scatter_chart
from pages.compare.common import DIGITS, CompareScene, colour, column, found_in, symbol, term_labels
from pages.frame.page import Chart, Panels

AXES = {n: COLUMNS[n].label for n in ("npv", "catch", "aav", "stock", "green", "closed")}
AXES["risk3"] = "Chance of being above Blim"
LESS_IS_BETTER = ("aav", "closed")
ACROSS = Choice(name="across", label="against", default="aav", options=AXES)
UP = Choice(name="up", label="Show", default="catch", options=AXES)


def _axis(params: Comparison, name: str) -> Measure:
    quantity = column(params, name)
    limits = (0.0, 100.0) if name in ("risk3", "green", "closed") else None
    return Measure(AXES.get(name, quantity.label), quantity.page_unit, DIGITS, limits)


def _height(params: Comparison, row: Row, name: str, term: str) -> float:
    value = row.figures(term).values[name]
    if value is None:
        return np.nan
    return column(params, name).scale * (1 - value if name == "risk3" else value)


def _markers(params: Comparison, found: Summary, names: tuple[str, str], term: str) -> list[Marker]:
    places = np.array([[_height(params, row, n, term) for n in names] for row in found.rows])
    merits = places * [-1 if name in LESS_IS_BETTER else 1 for name in names]
    rules = merits[len(found.scores.optima) :]
    return [
        Marker(
            row.title,
            place[0],
            place[1],
            colour(row),
            symbol=symbol(row),
            is_faded=bool(row.rule and ((rules >= merit).all(1) & (rules > merit).any(1)).any()),
        )
        for row, place, merit in zip(found.rows, places, merits, strict=True)
        if not np.isnan(place).any()
    ]


def _price(frontier: Frontier, limit: float | None) -> str:
    within = frontier.risk <= (limit or 0.0) + 1e-12
    risk = "no risk at all" if not limit else f"a risk of {100 * limit:g}%"
    if not frontier.converged:
        return "Warning: some of its points did not converge."
    if within.all():
        return f"Safety is free here: with no penalty, the best policy already keeps to {risk}."
    if not within.any():
        return f"No policy found keeps to {risk}; the safest has {frontier.risk[0]:.1%}."
    kept = frontier.share[within].max()
    return f"Keeping to {risk} need cost at most {max(1 - kept, 0.001):.1%} of the value."


def _safety(scene: CompareScene, found: Summary) -> Chart:
    params, lines = scene.params, list[Trace]()
    has_shares = found.best.figures().values["share_of_optimum"] is not None
    names = "risk3", "share_of_optimum" if has_shares else "npv"
    caption = "Upper right is best. A rule is faded if another beats it on both counts."
    if has_shares and (frontier := params.safety_frontier(found.loop, scene.source)):
        curve = line("Frontier", 100 - 100 * frontier.risk, 100 * frontier.share, theme.NEUTRAL)
        dotted = {"color": theme.NEUTRAL, "width": 1, "dash": "dot"}  # only the points are known
        lines = [
            curve
            | {
                "mode": "lines+markers",
                "marker": {"size": 6, "symbol": "circle-open"},
                "line": dotted,
            }
        ]
        caption = (
            f"{_price(frontier, params.risk_limit)} The frontier joins the best policies under a "
            "rising penalty for a year below Blim, with the stock known exactly."
        )
        if found.loop.world.has_own_points:
            caption += " Like the optimum, they know each run's own growth and Blim."
    limit = None if params.risk_limit is None else ("Risk limit", 100 - 100 * params.risk_limit)
    x, y = (_axis(params, name) for name in names)
    x = replace(x, label=f"{x.label}, worst year")
    figure = scatter_chart(_markers(params, found, names, "all"), x, y, lines, limit)
    return Chart("The price of safety", figure, caption)


def draw(scene: CompareScene) -> Panels:
    params, found, term = scene.params, found_in(scene), scene.options["term"]
    names = scene.options["across"], scene.options["up"]
    x, y = (_axis(params, name) for name in names)
    turned = names[0] in LESS_IS_BETTER, names[1] in LESS_IS_BETTER
    figure = scatter_chart(_markers(params, found, names, term), x, y, turned=turned)
    caption = (
        f"{term_labels(params)[term]}. The axes are turned so that upper right is best. A rule is "
        "faded if another beats it on both counts."
    )
    return [_safety(scene, found), Chart(f"{y.label} against {x.label.lower()}", figure, caption)]
