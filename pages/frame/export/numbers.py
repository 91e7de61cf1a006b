"""A view's charts and tables as rows of numbers."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from core.cells import PARTS, Cell
from core.numerics.grids import thinned
from core.tables import Row
from pages.frame.page import Chart, Panels, Table

HEADINGS = ("chart", "series", "x axis", "x", "y axis", "y", "z axis", "z", "error")
MOST_POINTS = 2500  # of a map in a CSV file, where each takes a row
THINNED = "Each map is thinned to {} points at most. The XLSX download has every point."


def _parts(cell: str) -> dict[str, Any]:
    return cell.parts if isinstance(cell, Cell) else {"value": cell}


def _label(row: Sequence[str]) -> str:
    unit = next((cell.unit for cell in row if isinstance(cell, Cell) and cell.unit), "")
    return f"{row[0]} ({unit})" if unit else str(row[0])


def _heading(heading: str, part: str) -> str:
    return heading if part == "value" else f"{heading}, {part}"


def table_rows(table: Table) -> Iterator[Row]:
    """Its headings and rows, with a column for each number that a cell shows."""
    columns = [
        (place, part)
        for place in range(1, len(table.headings))
        for part in PARTS
        if any(part in _parts(row[place]) for row in table.rows)
    ]
    yield [*table.headings[:1], *(_heading(table.headings[at], part) for at, part in columns)]
    for row in table.rows:
        yield [_label(row), *(_parts(row[at]).get(part) for at, part in columns)]


def _cell_rows(table: Table) -> Iterator[Row]:
    for row in table.rows:
        for heading, cell in zip(table.headings[1:], row[1:], strict=True):
            parts = dict(_parts(cell))
            error = parts.pop("error", None)
            for part, number in parts.items():
                place = [table.title, _label(row), None, None, _heading(heading, part)]
                yield [*place, number, None, None, error if part == "value" else None]


def _point_rows(chart: Chart) -> Iterator[Row]:
    figure = chart.figure
    x_axis, y_axis, z_axis = figure.x.title, figure.y.title, figure.z and figure.z.title
    for name, xs, ys, zs in figure.series():
        if zs is None:
            for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
                yield [chart.title, name, x_axis, x, y_axis, y, None, None, None]
            continue
        up, across = thinned(zs.shape, MOST_POINTS)
        for y, heights in zip(ys[up].tolist(), zs[np.ix_(up, across)].tolist(), strict=True):
            for x, z in zip(xs[across].tolist(), heights, strict=True):
                if not math.isnan(z):
                    yield [chart.title, name, x_axis, x, y_axis, y, z_axis, z, None]


def _is_thinned(chart: Chart) -> bool:
    return any(zs is not None and zs.size > MOST_POINTS for *_, zs in chart.figure.series())


def long_rows(panels: Panels) -> Iterator[Row]:
    """A row for each point of each chart, and for each number of each table."""
    yield HEADINGS
    for panel in panels:
        if isinstance(panel, Table):
            yield from _cell_rows(panel)
        elif isinstance(panel, Chart):
            yield from _point_rows(panel)
    if any(isinstance(panel, Chart) and _is_thinned(panel) for panel in panels):
        yield [THINNED.format(MOST_POINTS), *[None] * (len(HEADINGS) - 1)]


def sheet_rows(panel: Chart | Table) -> Iterator[Row]:
    """One sheet: a map as a grid, a line as two columns, a table in numbers."""
    yield [panel.title]
    if isinstance(panel, Table):
        yield from [*table_rows(panel), *([note] for note in panel.notes)]
        return
    figure = panel.figure
    yield [panel.caption]
    for name, xs, ys, zs in figure.series():
        yield []
        if zs is None or figure.z is None:
            yield from [[name], [figure.x.title, figure.y.title]]
            yield from zip(xs.tolist(), ys.tolist(), strict=True)
        else:
            yield [name, figure.z.title]
            yield [f"Down: {figure.y.title}. Across: {figure.x.title}", *xs.tolist()]
            yield from ([y, *row] for y, row in zip(ys.tolist(), zs.tolist(), strict=True))
