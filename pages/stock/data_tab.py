"""The Data tab: what was read, before anything is fitted."""

import re
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from core.arrays import Floats
from core.data.records import AtAge, Cell, Series
from core.data.units import MASSES
from core.stocks.age_inputs import AgeInputs
from core.stocks.age_tables import WORDS
from core.stocks.ages import overview
from core.stocks.checks import total_catch
from pages.charts import theme
from pages.charts.figure import Measure, Trace, literal
from pages.charts.lines import line, line_chart
from pages.frame.page import Chart, Panel, Table

YEAR, DIGITS = Measure("Year", "", "d"), ",.4~r"
COLOURS = [*theme.SERIES, *theme.RULES]


def dots(name: str, x: Floats, y: Floats, colour: str, mode: str = "lines+markers") -> Trace:
    """`name` may be a user's words."""
    style = {"marker": {"size": 6, "color": colour}, "line": {"color": colour, "width": 1.2}}
    return line(name, x, y, colour) | style | {"name": literal(name), "mode": mode}


def on_page(text: object) -> str:
    """Without the command line's flags, which messages give in brackets."""
    return re.sub(r" \(--[^)]*\)", "", str(text))


def notes_table(title: str, notes: Sequence[str]) -> list[Panel]:
    return [Table(title, [], [], [*map(on_page, notes)])] if notes else []


def _numbers(cells: Sequence[Cell]) -> Floats:
    return np.array([cell if isinstance(cell, float) else np.nan for cell in cells]).clip(
        -1e30, 1e30
    )


def counted(count: int, one: str, many: str) -> str:
    return f"{count or 'no'} {one if count <= 1 else many}"


def series_words(series: Series) -> str:
    catches, indices = ([c for c in series.columns if c.role == r] for r in ("catch", "index"))
    span = f"{series.years[0]} to {series.years[-1]}"
    summed = f" (the sum of {len(catches)} columns)" * (len(catches) > 1)
    return f"Read the catches{summed} and {counted(len(indices), 'index', 'indices')}, {span}."


def series_panels(series: Series) -> list[Panel]:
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
    notes = [" ".join(uses), *(str(n) for n in series.notes if n.code != "unused_columns")]
    return [*charts, *notes_table("What was used, skipped or assumed", notes)]


def age_panels(data: AtAge, inputs: AgeInputs, choices: Sequence[str]) -> list[Panel]:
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
        [WORDS[name].capitalize(), table.file, table.unit or "not stated"]
        for name, table in data.tables.items()
    ]
    read = Table(
        "The tables that were read", ["Quantity", "File", "Unit"], rows, [*map(str, data.notes)]
    )
    return [*charts, read, *notes_table("How they become a model", choices)]
