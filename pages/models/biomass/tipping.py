"""The Tipping point tab: long-run stock and catch against a constant share."""

import numpy as np

from core.models.biomass import equilibria
from core.models.biomass.parameters import BiomassParams
from pages.charts import theme
from pages.charts.figure import Measure, Trace, flat_figure, hover_text
from pages.charts.lines import line
from pages.charts.maps import point
from pages.frame.page import Chart, Panels
from pages.models.biomass.common import BiomassScene, amount, margins, stock_label

POINTS = 241


def _diagram(params: BiomassParams, reach: float, pinned: bool) -> tuple[list[Trace], list[Trace]]:
    """Traces of the stock and of the mean catch."""
    biology, size = params.biology(), params.capacity
    upper, lower = equilibria.branches(biology)
    shares = np.linspace(0, reach, POINTS)
    # From just off the equilibrium, which the stock leaves if it is unstable.
    starts = 1.01 * np.interp(shares, upper.fraction[::-1], upper.stock[::-1])
    seen = size * equilibria.long_run(biology, shares[:, None], starts)
    is_steady = np.ptp(seen, axis=1) < 1e-3 * size
    stock = [
        line("Long run", 100 * shares, np.where(is_steady, seen[:, 0], np.nan), theme.BLUE, pinned)
    ]
    if not is_steady.all():
        x, y = np.broadcast_arrays(100 * shares[~is_steady, None], seen[~is_steady])
        swings = line("Boom and bust", x.ravel(), y.ravel(), theme.BLUE, pinned)
        marker = {"size": 2, "color": theme.NEUTRAL if pinned else theme.BLUE}
        stock.append(swings | {"mode": "markers", "marker": marker})
    if len(lower.stock):
        tipping = line(
            "Tipping point", 100 * lower.fraction, size * lower.stock, theme.PINK, pinned
        )
        stock.append(tipping | {"line": tipping["line"] | {"dash": "dot" if pinned else "dashdot"}})
    return stock, [line("Long run", 100 * shares, shares * seen.mean(axis=1), theme.BLUE, pinned)]


def draw(scene: BiomassScene) -> Panels:
    params = scene.params
    stocks: list[Trace] = []
    catches: list[Trace] = []
    critical, own = equilibria.critical_fraction(params.biology()), params.held_fractions
    reach = min(1.0, 1.2 * max(critical, own[0]))
    for scenario, pinned in scene.scenarios():
        stock, catch = _diagram(scenario, reach, pinned)
        stocks, catches = stocks + stock, catches + catch
    msy, fraction = equilibria.largest_yield(params.biology())
    catches.append(
        point("Maximum sustainable yield", (100 * fraction, params.capacity * msy), "star", "white")
    )
    if len(own) == 1:
        stocks.append(point("Today, at your harvest", (100 * own[0], params.stock)))
    unmarked = "" if len(own) == 1 else " A cycle has no place on this chart."
    share = Measure("Constant share taken", "%", ".1f", (0, 100 * reach))

    def chart(what: str, traces: list[Trace], caption: str) -> Chart:
        y = amount(params, what)
        hover = {"hovertemplate": hover_text(share.hover("x"), y.hover("y"))}
        traces = [trace if "hoverinfo" in trace else trace | hover for trace in traces]
        figure = flat_figure(traces, share, y, yaxis=y.axis() | {"rangemode": "tozero"})
        title = f"Long-run {what.lower()}, without noise"
        hint = "Click a line to make that share your harvest."
        return Chart(title, figure, caption, ("fractions.0",), click_hint=hint)

    return [
        chart(stock_label(params), stocks, margins(scene) + unmarked),
        chart("Catch", catches, "From a healthy stock."),
    ]
