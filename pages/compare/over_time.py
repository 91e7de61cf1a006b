"""One rule's stock and catch as ribbons with single runs, and every rule's stock and risk."""

import numpy as np

from core.arrays import Floats
from core.closed_loop.trial import SERIES
from core.compare.summary import Row, Summary
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import band, level, line, line_chart
from pages.compare.common import (
    CompareScene,
    amount,
    chosen,
    colour,
    dashed,
    found_in,
    named,
    pinned_rows,
    row_line,
)
from pages.frame.page import Chart, Panels

YEAR = Measure("Year", "1 is this year", is_numbered=True)
MEDIAN = 2  # of the ranks
LEGEND_BESIDE = {
    "legend": {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"},
    "margin": {"t": 12},
}


def years_of(row: Row) -> Floats:
    return np.arange(1.0, row.scores.risk.shape[1] + 1)


def _median(row: Row, series: str, is_baseline: bool = False) -> Trace:
    levels = row.scores.bands[row.place, SERIES.index(series), MEDIAN]
    return row_line(row, years_of(row), levels, is_baseline)


def _ribbon(found: Summary, row: Row, series: str, before: Row | None) -> list[Trace]:
    years, traces = years_of(row), list[Trace]()
    low, lower, _, upper, high = found.scores.bands[row.place, SERIES.index(series)]
    if found.loop.distinct_runs > 1:
        for edges in ({"5th": low, "95th": high}, {"25th": lower, "75th": upper}):
            ranks = {f"{rank} percentile": edge for rank, edge in edges.items()}
            traces += map(named, band(row.title, years, ranks, colour(row)))
        thin = {"line": {"width": 0.8, "color": colour(row)}, "hoverinfo": "skip"}
        traces += [
            line(f"Run {run + 1}", years, worm, colour(row)) | thin | {"showlegend": False}
            for run, worm in enumerate(found.scores.steps[row.place, SERIES.index(series)].T)
        ]
    if found.optimum:
        traces.append(
            _median(found.optimum, series) | {"line": {"width": 1.5, "color": theme.NEUTRAL}}
        )
    return [*traces, *([_median(before, series, True)] if before else []), _median(row, series)]


def draw(scene: CompareScene) -> Panels:
    params, found = scene.params, found_in(scene)
    row, ref, span = chosen(scene, found), found.loop.reference, (1, found.loop.world.horizon)
    before, stock = pinned_rows(scene).get(row.name), amount(params, params.labels.stock)
    points = [
        dashed(level("Bmsy", span, ref.bmsy, theme.KOBE_GREEN)),
        level("Blim", span, ref.blim, theme.KOBE_RED),
    ]
    msy = dashed(level("MSY", span, ref.msy, theme.KOBE_GREEN))
    risks = [
        row_line(each, years_of(each), 100 * found.scores.risk[each.place]) for each in found.rows
    ]
    if params.risk_limit is not None:
        risks.append(level("Risk limit", span, 100 * params.risk_limit, theme.KOBE_RED))
    bands = "The median, bands for half and nine tenths of the runs, and three single runs."
    bands *= found.loop.distinct_runs > 1
    medians = line_chart([*(_median(each, "stock") for each in found.rows), *points], YEAR, stock)
    top = min(max(1.0, *(1.1 * float(trace["y"].max()) for trace in risks)), 100.0)
    whole = [trace | {"cliponaxis": False} for trace in risks]
    risk = line_chart(whole, YEAR, Measure("Runs below Blim", "%", ".1f", (0.0, top)))
    for figure in (medians, risk):
        figure.layout.update(LEGEND_BESIDE)
    return [
        Chart(
            f"{params.labels.stock} under {row.title}",
            line_chart([*_ribbon(found, row, "stock", before), *points], YEAR, stock),
            bands,
        ),
        Chart(
            f"Catch under {row.title}",
            line_chart([*_ribbon(found, row, "catch", before), msy], YEAR, amount(params, "Catch")),
            bands,
        ),
        Chart("Median stock under each rule", medians),
        Chart("Risk in each year", risk),
    ]
