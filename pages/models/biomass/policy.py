"""The Policy and Value tabs: the feedback rule, by stock and as one parameter runs."""

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.biomass.equilibria import supplies
from core.models.biomass.parameters import BiomassParams
from core.models.biomass.summary import RuleSweep, policies
from core.numerics.grids import Table2D
from core.parameters import STANDARD_SLIDERS
from pages.charts import theme
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, Plane, map_or_change, point
from pages.charts.surfaces import surface
from pages.frame.page import Chart, Panels
from pages.models.biomass.common import (
    COLOURS,
    NAMES,
    BiomassScene,
    amount,
    largest_drawn,
    stock_label,
    worth,
)
from pages.views.sensitivity import OTHER_RANGE, parameter_axis

SWEPT = [*STANDARD_SLIDERS, "cost_share", "stock_elasticity", "effort_elasticity"]
ACROSS = Choice(
    name="across",
    label="Stock against",
    default="discount",
    options={name: BiomassParams.fields()[name].label for name in SWEPT},
)


class Sweep:
    """The feedback rule's `value` or `catch` over the stock and the chosen parameter."""

    def __init__(self, scene: BiomassScene, what: str) -> None:
        params, self.name, top = scene.params, scene.options["across"], largest_drawn(scene.params)
        kind = params.in_units(params.number(self.name))
        tables, self.converged = [], True
        for scenario, _ in scene.scenarios():
            job = RuleSweep.around(scene.family.preview(scenario), self.name, top)
            swept = scene.source.get(job)
            unit = scenario.money if what == "value" else scenario.capacity
            axes = swept.stocks * scenario.capacity, swept.settings * kind.scale
            tables.append(Table2D(*axes, getattr(swept, what) * unit))
            self.converged &= swept.converged
        x, y, self.table = tables[0]
        self.plane = Plane(amount(params, stock_label(params), top), parameter_axis(kind), x, y)
        self.today = (params.stock, getattr(params, self.name) * kind.scale)
        self.lacks_baseline = not np.array_equal(tables[-1].y, y)
        before = self.table if self.lacks_baseline else tables[-1].on(x, y)
        self.before: Floats | None = None if np.allclose(before, self.table, 1e-9, 0) else before

    def caption(self) -> str:
        words = f"Solved at {len(self.plane.y_nodes)} settings, at preview accuracy."
        words += f" {OTHER_RANGE}" * self.lacks_baseline
        return words if self.converged else f"Warning: not all of these converged. {words}"


def _by_stock(scene: BiomassScene, params: BiomassParams, what: str) -> tuple[Floats, Floats]:
    """The feedback rule's `value` or `catch` at each node that is drawn, in the user's units."""
    solution = scene.source.get(params.feedback())
    top = largest_drawn(scene.params) * scene.params.capacity / params.capacity
    drawn = slice(np.searchsorted(solution.nodes, top) + 1)
    unit = params.money if what == "value" else params.capacity
    return solution.nodes[drawn] * params.capacity, getattr(solution, what)[drawn] * unit


def draw_policy(scene: BiomassScene) -> Panels:
    params, traces = scene.params, []
    for scenario, pinned in scene.scenarios():
        stocks, catches = _by_stock(scene, scenario, "catch")
        traces.append(line(NAMES["feedback"], stocks, catches, COLOURS["feedback"], pinned))
        most = scenario.capacity * supplies(scenario.biology(), stocks / scenario.capacity)
        for name, policy in policies(scenario, scene.source).items():
            if name in ("own", "constant") and isinstance(policy, tuple):
                label = NAMES[name] + (", year 1" if len(policy) > 1 else "")
                share = line(
                    label, stocks, np.minimum(policy[0] * stocks, most), COLOURS[name], pinned
                )
                traces.append(share | {"showlegend": not pinned})
    traces.append(point("Today", (params.stock, scene.report.summary["catch"] or 0.0)))
    sweep, z = Sweep(scene, "catch"), amount(params, "Catch")
    # The huge catches from an unfished stock would wash out the ordinary ones.
    top = min(sweep.table.max(), 4 * (scene.report.summary["msy"] or 0.0))
    top = max(top, params.capacity / 1000)
    bands = Bands.from_zero(top, theme.CATCH_SCALE, zero="closed")
    marks = [point("Today", sweep.today)]
    return [
        Chart(
            "This year's catch at each stock",
            line_chart(traces, sweep.plane.x, z),
            "The best rule reacts to the stock; a share does not.",
            click_sets=("stock",),
        ),
        Chart(
            "The best rule's catch" + (": change" if sweep.before is not None else ""),
            map_or_change(sweep.plane, z, sweep.table, sweep.before, bands, marks),
            sweep.caption(),
            click_sets=("stock", sweep.name),
            click_hint="Click to set both.",
        ),
    ]


def draw_value(scene: BiomassScene) -> Panels:
    sweep, z = Sweep(scene, "value"), worth(scene.params)
    table, height = sweep.table, z
    if sweep.before is not None:
        table, height = table - sweep.before, z.change()
    today = ("Today", *sweep.today, sweep.plane.table(table).at(*sweep.today))
    traces = [
        line(NAMES["feedback"], *_by_stock(scene, scenario, "value"), COLOURS["feedback"], pinned)
        for scenario, pinned in scene.scenarios()
    ]
    traces.append(point("Today", (scene.params.stock, scene.report.summary["value"] or 0.0)))
    steepest = " It climbs most steeply past a tipping point."
    steepest *= bool(scene.params.biology().curve().peak_at)
    return [
        Chart(
            height.title,
            surface(sweep.plane, height, table, today, is_change=sweep.before is not None),
            sweep.caption(),
        ),
        Chart(
            "Value at each stock",
            line_chart(traces, sweep.plane.x, z),
            f"All future profit under the best rule.{steepest}",
            click_sets=("stock",),
        ),
    ]
