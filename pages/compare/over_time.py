"""One rule's stock and catch as ribbons with single runs, and every rule's stock and risk."""

import numpy as np

from core.arrays import Floats
from core.closed_loop.trial import SERIES, STATUS
from core.compare.parameters import Comparison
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
    point_name,
    row_line,
)
from pages.frame.page import Chart, Panels

YEAR = Measure("Year", "1 is this year", is_numbered=True)
MEDIAN = 2  # of the ranks
SHARE = "share"  # the series of each run's stock, in per cent of its own unfished stock
POINTS, STOCK_POINTS = {"bmsy": "Bmsy", "blim": "Blim", "msy": "MSY"}, ("bmsy", "blim")
LEGEND_BESIDE = {
    "legend": {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"},
    "margin": {"t": 12},
}


def years_of(row: Row) -> Floats:
    return np.arange(1.0, row.scores.risk.shape[1] + 1)


def _ranks(row: Row, series: str) -> Floats:
    """[rank, year]"""
    if series == SHARE:
        return 100 * row.scores.status[row.place, [*STATUS].index("unfished")]
    return row.scores.bands[row.place, SERIES.index(series)]


def _worms(row: Row, series: str) -> Floats:
    """[year, run]"""
    if series == SHARE:
        return 100 * _worms(row, "stock") / row.scores.unfished
    return row.scores.steps[row.place, SERIES.index(series)]


def _median(row: Row, series: str, is_baseline: bool = False) -> Trace:
    return row_line(row, years_of(row), _ranks(row, series)[MEDIAN], is_baseline)


def _ribbon(found: Summary, row: Row, series: str, before: Row | None) -> list[Trace]:
    years, traces = years_of(row), list[Trace]()
    low, lower, _, upper, high = _ranks(row, series)
    if found.loop.distinct_runs > 1:
        for edges in ({"5th": low, "95th": high}, {"25th": lower, "75th": upper}):
            ranks = {f"{rank} percentile": edge for rank, edge in edges.items()}
            traces += map(named, band(row.title, years, ranks, colour(row)))
        thin = {"line": {"width": 0.8, "color": colour(row)}, "hoverinfo": "skip"}
        traces += [
            line(f"Run {run + 1}", years, worm, colour(row)) | thin | {"showlegend": False}
            for run, worm in enumerate(_worms(row, series).T)
        ]
    if found.optimum:
        traces.append(
            _median(found.optimum, series) | {"line": {"width": 1.5, "color": theme.NEUTRAL}}
        )
    return [*traces, *([_median(before, series, True)] if before else []), _median(row, series)]


def _level(found: Summary, name: str) -> Trace:
    span, height = (1, found.loop.world.horizon), getattr(found.loop.reference, name)
    return _styled(name, point_name(found, name, POINTS[name]), span, height)


def _styled(name: str, label: str, span: tuple[int, int], height: float) -> Trace:
    if name == "blim":
        return level(label, span, height, theme.KOBE_RED)
    return dashed(level(label, span, height, theme.KOBE_GREEN))


def _stock(params: Comparison, found: Summary, row: Row, before: Row | None, bands: str) -> Chart:
    """In a unit in which Blim is the same line for every run."""
    loop, title = found.loop, f"{params.labels.stock} under {row.title}"
    if not loop.is_own("blim"):
        traces = [*_ribbon(found, row, "stock", before), *(_level(found, n) for n in STOCK_POINTS)]
        return Chart(title, line_chart(traces, YEAR, amount(params, params.labels.stock)), bands)
    ref, span = loop.reference, (1, loop.world.horizon)
    points = [
        _styled(name, POINTS[name], span, 100 * getattr(ref, name) / ref.unfished)
        for name in STOCK_POINTS
        if loop.is_own(name)
    ]
    measure = Measure(params.labels.stock, "% of unfished", ".0f")
    figure = line_chart([*_ribbon(found, row, SHARE, before), *points], YEAR, measure)
    return Chart(title, figure, f"{bands} Each run is a share of its own unfished stock.")


def draw(scene: CompareScene) -> Panels:
    params, found = scene.params, found_in(scene)
    row, span = chosen(scene, found), (1, found.loop.world.horizon)
    before, stock = pinned_rows(scene).get(row.name), amount(params, params.labels.stock)
    points, msy = [_level(found, name) for name in STOCK_POINTS], _level(found, "msy")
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
    own_blim = "Each run is judged against its own Blim, and not the estimated one."
    return [
        _stock(params, found, row, before, bands),
        Chart(
            f"Catch under {row.title}",
            line_chart([*_ribbon(found, row, "catch", before), msy], YEAR, amount(params, "Catch")),
            bands,
        ),
        Chart("Median stock under each rule", medians),
        Chart("Risk in each year", risk, own_blim * found.loop.is_own("blim")),
    ]
