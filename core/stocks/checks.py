"""What is wrong with a series, cell by cell, and the observations of one that is sound."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.data.observations import Index, Observations
from core.data.records import MOST_YEARS, Cell, Column, Series
from core.data.units import MASSES
from core.errors import InputError
from core.fields import quote
from core.reading.cells import is_missing, is_number, number, written

LARGEST = 1e100  # so that sums and squares stay finite


class Problem(NamedTuple):
    column: str | None
    place: int | None  # in `years`
    message: str


def typed_cell(text: str) -> Cell:
    """Either decimal mark will do. 1,234 could be either, so it stays text and is reported."""
    text = text.strip()
    if is_missing(text):
        return None
    point, comma = number(text, "."), number(text, ",")
    if point is not None and comma is not None and "," in text and point != comma:
        return written(text)
    return point if point is not None else comma if comma is not None else written(text)


def _with_role(series: Series, role: str) -> list[Column]:
    return [column for column in series.columns if column.role == role]


def _row(column: Column, place: int) -> int | None:
    return column.rows[place] if place < len(column.rows) else None


def _at(column: Column, place: int | None, message: str) -> Problem:
    if place is None:
        return Problem(column.name, None, message)
    row = _row(column, place)
    where = ", ".join(filter(None, [column.file, f"row {row}" if row else ""]))
    return Problem(column.name, place, f"{where}: {message}" if where else message)


def _shape(series: Series) -> Iterator[Problem]:
    years = series.years
    if any(a > b for a, b in pairwise(years)) or years[-1] - years[0] >= MOST_YEARS:
        yield Problem(None, None, f"The years must be in order, and span at most {MOST_YEARS}.")
    for name, count in Counter(column.name for column in series.columns).items():
        if count > 1:
            yield Problem(name, None, f"{count} columns are called {quote(name)}. Rename one.")
    for column in series.columns:
        if len(column.cells) != len(years):
            message = f"{column.name} has {len(column.cells)} cells for {len(years)} years."
            yield Problem(column.name, None, f"{message} Read the file again.")


def _roles(series: Series) -> Iterator[Problem]:
    catches = _with_role(series, "catch")
    if not catches:
        message = "No column is the catch. Choose one, or add the file that has it."
        yield Problem(None, None, message)
    elif all(cell in (None, 0) for column in catches for cell in column.cells):
        yield Problem(catches[0].name, None, f"{catches[0].name} has no catch above 0 in any year.")
    if len({column.unit for column in catches}) > 1:
        units = ", ".join(f"{c.name} in {c.unit or 'no stated unit'}" for c in catches)
        yield Problem(None, None, f"The catches to add up are in different units: {units}.")
    indices, taken = {column.name for column in _with_role(series, "index")}, set()
    for column in _with_role(series, "se"):
        if column.of not in indices:
            message = f"{column.name} holds standard errors of no index. Choose one, or ignore it."
            yield Problem(column.name, None, message)
        elif column.of in taken:
            message = f"{column.of} has two columns of standard errors. Ignore one."
            yield Problem(column.name, None, message)
        taken.add(column.of)


def _fault(column: Column, cell: float | str) -> str | None:
    if isinstance(cell, str):
        if is_number(cell):
            return "whose decimal mark is in doubt. Write it like 1234 or 1.234"
        return "which is not a number. Correct it"
    if cell > LARGEST:
        return "which is too large. Correct it"
    if column.role == "index":
        return None if cell > 0 else "but an index must be above 0. Correct it, or leave it empty"
    what = "a catch" if column.role == "catch" else "a standard error"
    return None if cell >= 0 else f"but {what} cannot be negative. Correct it"


def _cells(series: Series, column: Column) -> Iterator[Problem]:
    first: dict[int, int] = {}
    for place, (year, cell) in enumerate(zip(series.years, column.cells, strict=True)):
        if cell is None:
            continue
        shown = quote(cell) if isinstance(cell, str) else written(cell)
        if fault := _fault(column, cell):
            yield _at(column, place, f"{column.name} in {year} is {shown}, {fault}.")
        if first.setdefault(year, place) != place:
            row, earlier = _row(column, first[year]), written(column.cells[first[year]] or 0.0)
            other = f"{earlier} in row {row}" if row else earlier
            message = f"the year {year} is repeated: {column.name} is {shown} here and {other}."
            yield _at(column, place, f"{message} Keep one.")


def _by_year(series: Series, column: Column) -> dict[int, float | str]:
    return {y: cell for y, cell in zip(series.years, column.cells, strict=True) if cell is not None}


def _gaps(series: Series) -> Iterator[Problem]:
    """An empty cell beside another fleet's catch is a gap too: only the user knows if it is 0."""
    catches = [(column, _by_year(series, column)) for column in _with_role(series, "catch")]
    caught = [year for _, cells in catches for year in cells]
    for column, cells in catches if caught else ():
        for year in range(min(caught), max(caught) + 1):
            if year in cells:
                continue
            place = series.years.index(year) if year in series.years else None
            before = _row(column, place - 1) if place and _row(column, place) is None else None
            where = f"{year}, next to row {before}" if before else year
            message = (
                f"{column.name} has a gap: no value for {where}. Give one, or 0 if none was caught."
            )
            yield _at(column, place, message)


def problems(series: Series) -> list[Problem]:
    if misshapen := list(_shape(series)):
        return misshapen
    used = [column for column in series.columns if column.role != "ignored"]
    return [*_roles(series), *(p for c in used for p in _cells(series, c)), *_gaps(series)]


def total_catch(series: Series) -> list[float | None]:
    """For each of `years`; None unless every column of catch has a number there."""
    catches = _with_role(series, "catch")
    totals: list[float | None] = []
    for place in range(len(series.years)):
        cells = [cell for column in catches for cell in column.cells[place : place + 1]]
        numbers = [cell for cell in cells if isinstance(cell, float) and abs(cell) <= LARGEST]
        totals.append(math.fsum(numbers) if 0 < len(numbers) == len(catches) else None)
    return totals


def refuse_problems(series: Series, most: int = 10) -> None:
    if found := problems(series):
        messages = [problem.message for problem in found[:most]]
        messages += [f"There are {len(found) - most} more problems."] * (len(found) > most)
        raise InputError({f"data {place}": text for place, text in enumerate(messages, 1)})


def observations(series: Series) -> Observations:
    """An index with no value in the years of catch, or the year after, is left out."""
    refuse_problems(series)
    catches = [_by_year(series, column) for column in _with_role(series, "catch")]
    years = range(min(catches[0]), max(catches[0]) + 1)

    def aligned(column: Column) -> tuple[float | None, ...]:
        cells = _by_year(series, column)
        return tuple(float(cells[y]) if y in cells else None for y in [*years, years.stop])

    def times(column: Column) -> tuple[float | None, ...] | None:
        rows = zip(series.years, column.cells, column.times, strict=False)
        known = {year: time for year, cell, time in rows if cell is not None}
        shares = tuple(map(known.get, [*years, years.stop]))
        return None if set(shares) == {None} else shares

    errors = {column.of: aligned(column) for column in _with_role(series, "se")}
    unit = _with_role(series, "catch")[0].unit
    return Observations(
        first_year=years.start,
        catch=tuple(math.fsum(float(cells[year]) for cells in catches) for year in years),
        indices=tuple(
            Index(column.name, values, errors.get(column.name), column.unit, times(column))
            for column in _with_role(series, "index")
            if any(values := aligned(column))
        ),
        unit=unit if unit in MASSES else "",
    )
