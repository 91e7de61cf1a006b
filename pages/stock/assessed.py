"""An assessment's history: the stock and its fishing, and the fit to each index."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.assessment.phrases import Chance
from core.assessment.summary import AssessedSeries, Band, IndexFit, series
from core.data.observations import Observations
from core.data.units import mass_label
from pages.charts import theme
from pages.charts.figure import Measure, Trace, literal
from pages.charts.kobe import ALONE, STOCK_STATUS, kobe_chart
from pages.charts.lines import band, level, line, line_chart, small_multiples
from pages.frame.page import Chart, Panels, Prose
from pages.stock.data_tab import DIGITS, YEAR, dots
from pages.stock.fitted import FISHING, FitScene, catch_chart, kobe_marks, series_view

RANGE = "The band holds 95% of the stocks that suit the data and your answers."
ROW, FRAME = 95, 60  # px for each index, and for the axis
KOBE_HEIGHT = 360
NO_INDEX = Prose(
    "There is no index to fit. The stock's size follows from its catches and your answers."
)


def _banded(name: str, years: Floats, values: Band, colour: str) -> list[Trace]:
    known = np.isfinite(values.median)
    low, median, high = (each[known] for each in values)
    edges = {"low": low, "high": high}
    return [*band(name, years[known], edges, colour), line(name, years[known], median, colour)]


def _level(name: str, found: AssessedSeries, height: float | None) -> Trace:
    return level(name, (found.years[0], found.years[-1]), height or 0.0, theme.GREEN)


def _kobe(found: AssessedSeries) -> Chart:
    chances = [str(Chance(share)) for share in found.quarters.values()]
    figure = kobe_chart(kobe_marks(found.kobe, "Possible today"), FISHING, chances)
    listed = "; ".join(f"{zone.lower()} {x}" for zone, x in zip(ALONE, chances, strict=True))
    caption = (
        "The line is each year's fishing, and the stock that it left. The cloud is where they may "
        f"be today: {listed}."
    )
    return Chart("Kobe plot", replace(figure, least_height=KOBE_HEIGHT), caption)


def _status(seen: Observations, scene: FitScene) -> Panels:
    found = series(*scene.params.to_assess, scene.source)
    stock = _banded("Stock", found.years, found.b_over_bmsy, theme.BLUE)
    fishing = _banded("Fishing", found.years, found.f_over_fmsy, theme.ORANGE)
    one, fmsy = _level("MSY level", found, 1.0), scene.report.summary["fmsy"]
    return [
        Chart(
            "The stock, beside its MSY level",
            line_chart([*stock, one], YEAR, STOCK_STATUS),
            f"Below the dotted line, the stock is too small to yield its most. {RANGE}",
            is_wide=True,
        ),
        Chart(
            "Fishing, beside its MSY level",
            line_chart([*fishing, one], YEAR, FISHING),
            f"Above the dotted line is overfishing: a harvest rate over about {fmsy:.0%}.",
        ),
        _kobe(found),
    ]


def _covered(index: IndexFit) -> slice:
    first, last = np.flatnonzero(np.isfinite(index.observed))[[0, -1]]
    return slice(first, last + 1)


def _residual_row(index: IndexFit, years: Floats) -> list[Trace]:
    part = _covered(index)
    return [dots("Residual", years[part], index.residuals[part], theme.ORANGE)]


def _index_row(index: IndexFit, years: Floats) -> list[Trace]:
    part, mean = _covered(index), np.nanmean(index.observed)
    fitted = Band(*(each[part] / mean for each in (index.low, index.fitted, index.high)))
    seen = dots("Observed", years[part], index.observed[part] / mean, theme.ORANGE, "markers")
    return [*_banded("Fitted", years[part], fitted, theme.BLUE), seen]


def _rows(rows: dict[str, list[Trace]], y: Measure, title: str, caption: str) -> Chart:
    figure = small_multiples({literal(name): row for name, row in rows.items()}, YEAR, y)
    for trace, name in zip(figure.traces, (n for n in rows for _ in rows[n]), strict=True):
        trace["meta"] = f"{name}: {trace['name']}"  # for a download, where text is not markup
    return Chart(title, replace(figure, least_height=FRAME + ROW * len(rows)), caption)


def index_charts(found: AssessedSeries) -> Sequence[Chart]:
    fits = {index.name: _index_row(index, found.years) for index in found.indices}
    misses = {index.name: _residual_row(index, found.years) for index in found.indices}
    highest, furthest = (
        1.1 * max(float(np.nanmax(np.abs(trace["y"]))) for row in rows.values() for trace in row)
        for rows in (fits, misses)
    )
    return [
        _rows(
            fits,
            Measure("Index", "over its own mean", ".2f", (0, highest)),
            "The fit to each index",
            "The dots are the index, and the line is the assessed stock. The band is the line's "
            "95% range, so dots may lie outside it.",
        ),
        _rows(
            misses,
            Measure("Residual", "log units", ".2f", (-furthest, furthest)),
            "Residuals",
            "They should scatter round zero. Long runs on one side mean that the model is off.",
        ),
    ]


def _fit(seen: Observations, scene: FitScene) -> Panels:
    found, figures = series(*scene.params.to_assess, scene.source), scene.report.summary
    stock = _banded("Biomass", found.years, found.biomass, theme.BLUE)
    stock.append(_level("Bmsy", found, figures["bmsy"]))
    biomass = line_chart(stock, YEAR, Measure("Biomass", mass_label(seen.unit), DIGITS))
    return [
        *(index_charts(found) if found.indices else [NO_INDEX]),
        Chart("Biomass", biomass, f"As each year opens. {RANGE}"),
        catch_chart(seen, scene),
    ]


VIEWS = (series_view("status", "Status", _status), series_view("fit", "Fit", _fit))
