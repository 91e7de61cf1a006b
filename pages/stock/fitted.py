"""The views of a fit: the data beside it, the stock's status, and how sure it is."""

from collections.abc import Callable, Iterable, Sequence
from itertools import cycle

import numpy as np

from core.arrays import Floats
from core.assessment.summary import Kobe
from core.cells import Cell
from core.data.observations import Observations
from core.data.units import mass_label
from core.errors import InputError
from core.fitting.profile import WITHIN
from core.fitting.report import quantities
from core.fitting.settings import FORMS
from core.fitting.solver import four_forms
from core.fitting.summary import fitted_series
from core.report import Quantity
from core.stocks.stock import SeriesStock
from pages.charts import theme
from pages.charts.figure import Measure, Trace, hover_text
from pages.charts.kobe import STOCK_STATUS, kobe_chart
from pages.charts.lines import band, level, line, line_chart
from pages.charts.maps import point
from pages.frame.page import Chart, Panel, Scene, Table, View
from pages.stock.data_tab import BLOCKED, COLOURS, DIGITS, YEAR, dots, notes_table

FitScene = Scene[SeriesStock]
CLOUD = {"size": 4, "color": theme.BLUE, "opacity": 0.5}
FISHING = Measure("Fishing", "over Fmsy", ".2f")


def _mass(seen: Observations, label: str) -> Measure:
    return Measure(label, mass_label(seen.unit), DIGITS)


def _figure(scene: FitScene, name: str) -> float:
    return scene.report.summary[name] or 0.0


def _fit(seen: Observations, scene: FitScene) -> Sequence[Panel]:
    found, is_form = fitted_series(*scene.params.to_fit, scene.source), scene.params.takes_biomass
    years, span = found.years, (found.years[0], found.years[-1])
    edges = {"low": found.biomass_low, "high": found.biomass_high}
    if is_form:
        stock = [
            dots("Predicted a year ahead", years, found.indices[0].fitted, theme.BLUE, "lines")
        ]
    else:
        stock = [
            *band("Biomass", years, edges, theme.BLUE),
            line("Biomass", years, found.biomass, theme.BLUE),
        ]
    misses = []
    for index, colour in zip(found.indices, cycle(COLOURS[1:])):
        scaled = index.observed if is_form else index.observed / index.fitted * found.biomass
        stock.append(dots(index.name, years, scaled, colour, "markers"))
        misses.append(dots(index.name, years, index.residuals, colour))
    stock.append(level("Bmsy", span, _figure(scene, "bmsy"), theme.KOBE_GREEN))
    miss = _mass(seen, "Residual") if is_form else Measure("Residual", "log units", ".2f")
    scale = "The dots are each index, scaled to biomass. The band holds 95% of the refits."
    runs = "They should scatter round zero. Long runs on one side mean that the model is off."
    return [
        Chart("The fit", line_chart(stock, YEAR, _mass(seen, "Biomass")), scale * (not is_form)),
        Chart("Residuals", line_chart(misses, YEAR, miss), runs),
    ]


def kobe_marks(kobe: Kobe, cloud_name: str) -> list[Trace]:
    words = hover_text("%{customdata}", STOCK_STATUS.hover("x"), FISHING.hover("y"))
    track = dots("Each year", kobe.b_over_bmsy, kobe.f_over_fmsy, theme.SLATE)
    marks: list[Trace] = [track | {"customdata": kobe.years.tolist(), "hovertemplate": words}]
    if len(kobe.cloud_b):
        # A few wild points would shrink the rest to a speck.
        near = (kobe.cloud_b <= np.quantile(kobe.cloud_b, 0.99)) & (
            kobe.cloud_f <= np.quantile(kobe.cloud_f, 0.99)
        )
        cloud = dots(cloud_name, kobe.cloud_b[near], kobe.cloud_f[near], theme.BLUE, "markers")
        marks.insert(0, cloud | {"marker": CLOUD, "hoverinfo": "skip"})
    for place, symbol in ((0, "square"), (-1, "circle")):
        where = kobe.b_over_bmsy[place], kobe.f_over_fmsy[place]
        marks.append(point(f"{kobe.years[place]:.0f}", where, symbol, theme.PINK))
    return marks


def catch_chart(seen: Observations, scene: FitScene) -> Chart:
    years = seen.first_year + np.arange(len(seen.catch) + 1.0)
    traces = [
        dots("Catch", years, np.append(seen.catch, np.nan), theme.BLUE),
        level("MSY", (years[0], years[-1]), _figure(scene, "msy"), theme.KOBE_GREEN),
    ]
    caption = "A stock below Bmsy shrinks even on a catch somewhat under MSY."
    return Chart("Catch beside MSY", line_chart(traces, YEAR, _mass(seen, "Catch")), caption)


def _status(seen: Observations, scene: FitScene) -> Sequence[Panel]:
    kobe = fitted_series(*scene.params.to_fit, scene.source).kobe
    figure = kobe_chart(kobe_marks(kobe, "Refits"), FISHING)
    caption = "Each year's fishing, and the stock that it left."
    return [Chart("Kobe plot", figure, caption), catch_chart(seen, scene)]


def _ranges(seen: Observations, scene: FitScene) -> Sequence[Panel]:
    found, spans = fitted_series(*scene.params.to_fit, scene.source), dict[tuple[str, str], str]()
    shown = {q.name: q for q in quantities(*scene.params.to_fit)}
    for row in scene.report.details["intervals"]:
        quantity = shown[row["figure"]]
        low = quantity.digits(row["low"]) + " or less" * row["low_open"]
        high = quantity.digits(row["high"]) + " or more" * row["high_open"]
        if row["low"] < row["high"]:
            text, parts = f"{low} to {high}", quantity.span(row["low"], row["high"]).parts
            remark = {"remark": text} if row["low_open"] or row["high_open"] else {}
            spans[row["figure"], row["method"]] = Cell(text, "", **parts, **remark)
    rows = [
        [q.label, q.cells(scene.report.summary[name], 0.0)[0]]
        + [spans.get((name, method), Cell("–")) for method in ("profile", "bootstrap")]
        for name, q in shown.items()
        if name not in ("msy_low", "msy_high")
    ]
    headings = ["Figure", "Estimate", "95% by likelihood", "95% by bootstrap"]
    peels = found.peels
    ends = float(found.profile_msy[0]), float(found.profile_msy[-1])
    profile = [
        line("Profile", found.profile_msy, found.profile_excess, theme.BLUE),
        level("95% limit", ends, WITHIN, theme.TODAY),
    ]
    y = Measure("Misfit", "log likelihood", ".2f")
    words = "Every MSY under the dotted line fits the data. A narrow dip is a sure estimate."
    return [
        Chart("Which MSY fits?", line_chart(profile, _mass(seen, "MSY"), y), words),
        retrospective_chart(seen, peels.dropped, peels.b_over_bmsy, peels.rho.get("b_over_bmsy")),
        Table("Estimates and their ranges", headings, rows, [scene.report.accuracy_note]),
    ]


def retrospective_chart(
    seen: Observations, dropped: Iterable[int], stocks: Floats, rho: float | None
) -> Chart:
    """`stocks` are B/Bmsy [peel, year]."""
    years = seen.first_year + np.arange(len(seen.catch) + 1.0)
    traces = [
        line(f"To {years[-2] - count:.0f}", years, biomass, colour)
        for count, biomass, colour in zip(dropped, stocks, cycle(COLOURS))
    ]
    words = "There are too few years to drop any."
    if rho is not None:
        shown = f"{rho:.2f}".replace("-", "−")
        words = (
            f"The fit again without its last years. The lines should agree; Mohn's ρ is {shown}."
        )
    return Chart("Retrospective check", line_chart(traces, YEAR, STOCK_STATUS), words)


def _forms(seen: Observations, scene: FitScene) -> Sequence[Panel]:
    title = "Four growth forms, with the index taken as the biomass itself"
    try:
        found = four_forms(*scene.params.to_fit, scene.source)
    except InputError as error:
        mend = "If another column is the biomass, make it the only index in the Data tab."
        return notes_table(title, ["These forms do not suit this data.", str(error), mend])
    amount = Quantity(name="", label="", unit="", finest=1e-12)
    rows = [
        [
            FORMS[row.growth]
            + " (no stock could live)" * (not row.viable)
            + " (unsettled)" * row.on_bound,
            *("–" if x is None else amount.digits(x) for x in (row.capacity, row.msy)),
            amount.digits(row.peak_recruitment),
            amount.digits(row.mean_squared_error**0.5),
        ]
        for row in found.rows
    ]
    unit = mass_label(seen.unit)
    headings = [
        "Form",
        f"K ({unit})",
        f"MSY ({unit})",
        "Peak recruitment",
        f"Typical miss ({unit})",
    ]
    curves = [
        line(FORMS[row.growth], found.left, production, colour)
        for row, production, colour in zip(found.rows, found.production, theme.SERIES, strict=False)
    ]
    seen_points = dots("Seen", found.seen_left, found.seen_production, theme.NEUTRAL, "markers")
    figure = line_chart(
        [*curves, seen_points], _mass(seen, "Stock after the catch"), _mass(seen, "Growth")
    )
    note = (
        "These hold only if the index is the fished biomass, in the catch's unit. Forms that miss "
        "about equally can give very different stocks, so the form is an assumption. To use one, "
        "choose it under Growth form."
    )
    return [Table(title, headings, rows, [note]), Chart("Growth in the year after", figure)]


def series_view(name: str, label: str, draw: Callable[..., Sequence[Panel]]) -> View[SeriesStock]:
    def guarded(scene: FitScene) -> Sequence[Panel]:
        return [BLOCKED] if scene.report.is_blocked else draw(scene.params.to_fit[0], scene)

    return View(name, label, guarded)


VIEWS = (
    series_view("status", "Status", _status),
    series_view("fit", "Fit", _fit),
    series_view("ranges", "How sure?", _ranges),
    series_view("forms", "Four forms", _forms),
)
