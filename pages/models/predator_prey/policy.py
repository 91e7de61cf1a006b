"""The Policy and Value tabs: the best catches, beside myopic ones, and their worth."""

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.predator_prey.plans import LEAST_EXCESS, excess_catch, myopic_capelin, myopic_catch
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, colour_reach, outline
from pages.charts.surfaces import surface
from pages.frame.page import Chart, Panels
from pages.models.predator_prey.stocks import BEST, PLAN, SPECIES, Case, PreyScene, Stocks

SHOW = Choice(
    name="policy",
    label="What to show",
    default="catches",
    options={"catches": "Catches", "myopic": "Super-harvest", "slice": "Cross-section"},
)
CATCH = Measure("Catch", "kt a year")
VALUE = Measure("Value", "billion NOK", ",.3~r")
MYOPIC = "Short-sighted"


def _catch_bands(table: Floats) -> Bands:
    return Bands.from_zero(max(colour_reach(table), 20), theme.CATCH_SCALE, zero="closed")


def _excess(case: Case) -> Floats:
    return excess_catch(case.problem, case.solution)


def _outlines(stocks: Stocks) -> list[Trace]:
    # Where there is no capelin to catch, there is no moratorium either.
    closed = stocks.read(lambda case: case.solution.catch[0]) == 0
    closed[0] = closed[1]
    return [
        outline(stocks.plane, "Moratorium valley", closed),
        outline(stocks.plane, "Super-harvest", stocks.read(_excess), LEAST_EXCESS, theme.ORANGE),
    ]


def _catches(stocks: Stocks) -> Panels:
    marks, (valley, excess) = stocks.marks(stocks.now.solution.catch), _outlines(stocks)
    return [
        stocks.chart(
            "Best capelin catch",
            CATCH,
            lambda case: case.solution.catch[0],
            _catch_bands,
            [valley, *marks],
            "In the valley capelin is worth more in the sea.",
        ),
        stocks.chart(
            "Best cod catch",
            CATCH,
            lambda case: case.solution.catch[1],
            _catch_bands,
            [excess, *marks],
            "Super-harvest: more cod than a short-sighted fleet would take, to spare capelin.",
        ),
    ]


def _slices(stocks: Stocks, species: int, along: int) -> Chart:
    """One species' catch as one stock varies, the other staying as it is today."""
    plane, traces = stocks.plane, []
    axis, nodes = [(plane.x, plane.x_nodes), (plane.y, plane.y_nodes)][along]
    for params, pinned in stocks.scene.scenarios():
        case, points = Case(stocks.scene, params), [np.array([fish]) for fish in params.stock]
        points[along] = nodes
        for name, outcome, colour in [("Plan", case.plan, PLAN), ("Best", case.best, BEST)]:
            catches = case.problem.table(outcome.catch[species]).on(*points).ravel()
            traces.append(line(name, nodes, catches, colour, pinned))
        myopic = (myopic_capelin, myopic_catch)[species](case.problem, points[species])
        traces.append(line(MYOPIC, nodes, myopic * np.ones_like(nodes), theme.NEUTRAL, pinned))
    other = f"{SPECIES[1 - along].lower()} at today's {stocks.scene.params.stock[1 - along]:.0f} kt"
    caption = "A short-sighted (myopic) fleet takes whatever earns the most now."
    return Chart(
        f"{SPECIES[species]} catch, with {other}", line_chart(traces, axis, CATCH), caption
    )


def _super_harvest(stocks: Stocks) -> Panels:
    def bands(table: Floats) -> Bands:
        return Bands.from_zero(max(table.max(), 1), theme.LOSS_SCALE)

    title = "Cod taken beyond the short-sighted catch"
    marks = [_outlines(stocks)[1], *stocks.marks()]
    caption = "Inside the outline, one more cod lowers the value of the whole fishery."
    if not (stocks.read(_excess) > LEAST_EXCESS).any():
        caption = "There is no super-harvest here: every cod adds to the fishery's value."
    chart = stocks.chart(title, CATCH, lambda case: _excess(case).clip(0), bands, marks, caption)
    return [chart, _slices(stocks, species=1, along=1)]


def draw_policy(scene: PreyScene) -> Panels:
    stocks = Stocks(scene)
    if scene.options["policy"] == "slice":
        return [_slices(stocks, species, along=0) for species in (0, 1)]
    return (_catches if scene.options["policy"] == "catches" else _super_harvest)(stocks)


def draw_value(scene: PreyScene) -> Panels:
    def value(case: Case) -> Floats:
        return case.solution.value / 1000

    def bands(table: Floats) -> Bands:
        return Bands.between(0, table.max(), theme.VALUE_SCALE)

    stocks = Stocks(scene)
    table, before, z = stocks.read(value), stocks.pinned(value), VALUE
    if before is not None:
        table, z = table - before, z.change()
    today = ("Today", *scene.params.stock, stocks.plane.table(table).at(*scene.params.stock))
    figure = surface(stocks.plane, z, table, today, is_change=before is not None)
    return [
        Chart(z.title, figure, "All future profit under the best policy."),
        stocks.chart("Value, from above", VALUE, value, bands, stocks.marks()),
    ]
