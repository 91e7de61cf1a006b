"""The Rules tab: what each rule does at each estimated stock."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.closed_loop.kernels import ESTIMATE, QUOTA
from core.compare.parameters import Comparison
from core.compare.report import describe
from core.compare.summary import Row, Summary
from core.compare.tables import rule_curves, stock_range
from pages.charts import theme
from pages.charts.figure import Measure, Trace, flat_figure, hover_text, lower
from pages.charts.lines import line, vertical_line
from pages.charts.maps import Plane, point
from pages.compare.common import (
    DIGITS,
    EDITED,
    CompareScene,
    amount,
    chosen,
    colour,
    dashed,
    found_in,
    point_name,
    row_line,
    symbol,
)
from pages.compare.editor import CLICK
from pages.frame.page import Chart, Panels


def _lines(found: Summary, shown: Row, stocks: Floats, which: int, scale: float) -> list[Trace]:
    traces = []
    for row in sorted(found.rules, key=lambda row: row is shown):
        if curves := rule_curves(found, row, stocks):
            trace = row_line(row, stocks, scale * curves[which])
            faint = {"opacity": 0.4, "showlegend": False, "line": trace["line"] | {"width": 1.2}}
            traces.append(trace if row is shown else trace | faint)
    return traces


def _chart(traces: list[Trace], found: Summary, x: Measure, y: Measure, clickable: bool) -> Chart:
    assert x.limits and y.limits
    ref, words = found.loop.reference, hover_text("%{fullData.name}", x.hover("x"), y.hover("y"))
    hover = {"hoverinfo": "skip"} if clickable else {"hovertemplate": words}
    marks = [
        vertical_line(point_name(found, "blim", "Blim"), ref.blim, y.limits, theme.KOBE_RED),
        dashed(
            vertical_line(point_name(found, "bmsy", "Bmsy"), ref.bmsy, y.limits, theme.KOBE_GREEN)
        ),
    ]
    traces = [*marks, *(hover | trace for trace in traces)]
    if clickable:  # Plotly reports a click only on a trace
        plane = Plane(x, y, np.linspace(*x.limits, 81), np.linspace(*y.limits, 61))
        sheet = plane.trace("heatmap", "Click to put a point here", np.zeros((81, 61)))
        traces.insert(0, sheet | {"opacity": 0, "showscale": False, "meta": None})
    return Chart(
        f"{y.label} against the estimated stock",
        flat_figure(traces, x, y),
        click_sets=CLICK if clickable else (),
        click_hint="Click to add a point, or to move one that is near." * clickable,
    )


def _rate_axis(params: Comparison, found: Summary, row: Row, stocks: Floats) -> Measure:
    curves, kind = rule_curves(found, row, stocks), params.rate_field
    usual = curves[0][stocks >= min(found.loop.reference.blim, stocks[-1])].max() if curves else 0.0
    top = min(
        max(1.15 * usual, 2 * found.loop.reference.fmsy, 0.05), 1.02 * found.loop.world.max_rate
    )
    return Measure(
        params.labels.rate, kind.page_unit, DIGITS, (0.0, min(top, kind.high) * kind.scale)
    )


def draw(scene: CompareScene) -> Panels:
    params, found = scene.params, found_in(scene)
    row, ref, scale = chosen(scene, found, EDITED), found.loop.reference, params.rate_field.scale
    assert row.rule is not None
    stocks = stock_range(found, [row.rule])
    x = amount(params, f"Estimated {lower(params.labels.stock)}", float(stocks[-1]))
    rates, is_drawn = _lines(found, row, stocks, 0, scale), row.rule.kind == "drawn"
    if is_drawn:
        drawn = np.multiply(row.rule.points, [1, scale * (row.rule.gain or 0.0)])
        rates.append(point("Your points", drawn, "circle-open-dot", colour(row)))
    years = found.scores.steps[row.place, [ESTIMATE, QUOTA]].reshape(2, -1)
    dots = line("Simulated years", years[0], years[1], colour(row))
    small = {"symbol": symbol(row), "size": 5, "opacity": 0.5, "color": colour(row)}
    dots |= {"mode": "markers", "marker": small}
    quota = amount(params, "Quota", 1.1 * max(1.5 * ref.msy, float(years[1].max())) or 1.0)
    first = _chart(rates, found, x, _rate_axis(params, found, row, stocks), is_drawn)
    second = _chart([*_lines(found, row, stocks, 1, 1.0), dots], found, x, quota, False)
    words = f"{row.title}: {describe(params, row.rule)}. The faint lines are the other rules."
    if rule_curves(found, row, stocks) is None:
        words += " This rule reads the survey and not the estimate, so it has no line."
    dotted = "The dots are the years of three runs, after any cap or closure."
    return [replace(first, caption=words), replace(second, caption=dotted)]
