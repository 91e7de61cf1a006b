"""The Data tab: what was read, before anything is fitted."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from core.arrays import Floats
from core.data.records import AtAge, Cell, Series
from core.data.units import MASSES, mass_label
from core.models.biomass.parameters import BiomassParams
from core.stocks.age_inputs import AgeInputs
from core.stocks.age_tables import WORDS
from core.stocks.ages import model_values, overview
from core.stocks.checks import total_catch
from core.stocks.scenario import with_growth
from core.stocks.stock import AgeStock, EstimatedStock, SeriesStock
from pages.charts import theme
from pages.charts.figure import Measure, Trace, literal
from pages.charts.lines import line, line_chart
from pages.charts.maps import point
from pages.frame.page import Chart, Panel, Pick, Prose, Scene, Table, View
from pages.stock.answer import DATA_TAB, on_page

YEAR, DIGITS = Measure("Year", "", "d"), ",.4~r"
COLOURS = [*dict.fromkeys([*theme.SERIES, *theme.RULES])]  # the two share some
BLOCKED = Prose("There is nothing to show until the matter above is settled.")
LABELS: dict[str, str] = {name: words.capitalize() for name, words in WORDS.items()}


def dots(name: str, x: Floats, y: Floats, colour: str, mode: str = "lines+markers") -> Trace:
    """`name` may be a user's words."""
    style = {"marker": {"size": 6, "color": colour}, "line": {"color": colour, "width": 1.2}}
    return line(name, x, y, colour) | style | {"name": literal(name), "mode": mode}


def notes_table(title: str, notes: Sequence[object]) -> list[Panel]:
    return [Table(title, [], [], [*map(on_page, notes)])] if notes else []


def _numbers(cells: Sequence[Cell]) -> Floats:
    return np.array([cell if isinstance(cell, float) else np.nan for cell in cells]).clip(
        -1e30, 1e30
    )


def _series(scene: Scene[SeriesStock]) -> list[Panel]:
    if not isinstance(series := scene.params.data, Series):
        return [BLOCKED]
    years, indices = np.array(series.years, float), [c for c in series.columns if c.role == "index"]
    unit = next((MASSES.get(c.unit) for c in series.columns if c.role == "catch"), None)
    catch = dots("Catch", years, _numbers(total_catch(series)), theme.BLUE)
    measure = Measure("Catch", unit.label if unit else "unit not stated", DIGITS)
    unstated = "Choose its unit in the table below, so that money gets a unit too." * (unit is None)
    charts: list[Panel] = [Chart("Catch", line_chart([catch], YEAR, measure), unstated)]
    traces = []
    for column, colour in zip(indices, cycle(COLOURS)):
        values = _numbers(column.cells)
        mean = np.abs(values[np.isfinite(values)]).mean() if np.isfinite(values).any() else 0.0
        traces.append(dots(column.name, years, values / (mean or 1.0), colour))
    if traces:
        figure = line_chart(traces, YEAR, Measure("Index", "over its own mean", ".2f"))
        charts.append(Chart("Abundance", figure))
    roles = {"catch": "Catch", "index": "Indices", "se": "Standard errors", "ignored": "Not used"}
    uses = [
        f"{label}: {', '.join(names)}."
        for role, label in roles.items()
        if (names := [column.name for column in series.columns if column.role == role])
    ]
    notes = [" ".join(uses), *(note for note in series.notes if note.code != "unused_columns")]
    return [*charts, *notes_table("What was used, skipped or assumed", notes)]


def _tables(scene: Scene[AgeStock]) -> list[Panel]:
    if not isinstance(data := scene.params.data, AtAge):
        return [BLOCKED]
    inputs = scene.params.part(AgeInputs)
    choices = [] if scene.report.is_blocked else model_values(data, inputs)[1][1:]
    seen, charts = overview(data, inputs), list[Panel]()
    drawn = [
        (Measure("Spawning stock", "t", DIGITS), seen.spawning_stock, ""),
        (Measure("Recruits", "thousands", DIGITS), seen.recruits, f"At age {data.ages[0]}."),
        (
            Measure("Fishing mortality", "per year", ".3f"),
            seen.fishing_mortality,
            f"The mean of ages {seen.fished_ages}.",
        ),
    ]
    for measure, values, caption in drawn:
        if values is not None:
            trace = line(measure.label, np.array(seen.years, float), values, theme.BLUE)
            charts.append(Chart(measure.label, line_chart([trace], YEAR, measure), caption))
    rows = [
        [LABELS[name], table.file, table.unit or "not stated"]
        for name, table in data.tables.items()
    ]
    read = Table(
        "The tables that were read", ["Quantity", "File", "Unit"], rows, [*map(str, data.notes)]
    )
    return [*charts, read, *notes_table("How they become a model", choices)]


def _growth(scene: Scene[EstimatedStock]) -> list[Panel]:
    if scene.report.is_blocked:
        return [Prose("The stock's growth is drawn here once the estimates are complete.")]
    stock, values = scene.params, scene.params.estimates(scene.source)
    model, today = BiomassParams.salvage(values)[0], stock.stock or 0.0
    stocks = np.linspace(0, max(model.capacity, today), 101)
    growth = np.array([with_growth(model, each) for each in stocks]) - stocks
    traces = [
        line("Growth", stocks, growth, theme.BLUE),
        point("Today", (today, with_growth(model, today) - today)),
    ]
    x, y = (Measure(n, mass_label(stock.units), DIGITS) for n in ("Biomass", "Growth in a year"))
    return [Chart("The catch that each biomass can bear", line_chart(traces, x, y))]


_TABLE = Pick(
    name="table",
    label="Table to correct",
    default="numbers",
    options=LABELS,
    entries=lambda stock: {n: LABELS[n] for n in stock.data.tables} if stock.data else LABELS,
)
OF_SERIES = View(DATA_TAB, "Data", _series)
BY_AGE = View(DATA_TAB, "Data", _tables, (_TABLE,))
GROWTH = View(DATA_TAB, "Growth", _growth)
