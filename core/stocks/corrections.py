"""A user's corrections to what was understood."""

from typing import Any, Literal

from pydantic import ValidationError

from core.data.records import MOST_YEARS, AtAge, Column, Label, Record, Series
from core.errors import InputError
from core.fields import quote
from core.parameters import Whole
from core.reading.effort import catch_rate
from core.reading.notes import Say
from core.stocks.checks import typed_cell

YEAR = Whole(name="year", label="A year", low=0, high=9999)
ROLE_NOTES = {  # the codes of what a reader says of roles and units
    say.name.lower()
    for say in (
        Say.UNUSED_COLUMNS, Say.BIOMASS_AS_INDEX, Say.CATCH_SUM, Say.STANDARD_ERROR,
        Say.UNITS_MAY_DIFFER, Say.UNITS_DIFFER, Say.NO_INDEX, Say.NAMED_INDEX,
        Say.NOT_ITS_ERROR,
    )
}  # fmt: skip


class Correction(Record):
    """A role is catch, index, ignored, or "se:" and the name of an index."""

    what: Literal["cell", "year", "role", "unit", "add", "drop"]
    table: Label = ""  # of at-age data
    column: int = 0
    row: int = 0
    text: str = ""


def corrected(data: Series | AtAge, fix: Correction) -> Series | AtAge:
    try:
        if not (0 <= fix.row < len(data.years) and fix.column >= 0):
            raise IndexError
        changed = _series(data, fix) if isinstance(data, Series) else _at_age(data, fix)
        return type(data).model_validate(changed.model_dump())
    except (LookupError, ValidationError):
        raise InputError({"data": f"The table cannot take {quote(fix.text)} there."}) from None


def _put(items: tuple[Any, ...], place: int, item: Any) -> tuple[Any, ...]:
    changed = list(items)
    changed[place] = item
    return tuple(changed)


def _at_age(data: AtAge, fix: Correction) -> AtAge:
    tables: dict[Any, Any] = dict(data.tables)
    table, cell = tables[fix.table], typed_cell(fix.text)
    if fix.what != "cell" or isinstance(cell, str) or (cell or 0) < 0:
        where = f"Age {data.ages[fix.column]} in {data.years[fix.row]}"
        raise InputError({"data": f"{where} must be a number from 0 up; got {quote(fix.text)}."})
    rows = _put(table.rows, fix.row, _put(table.rows[fix.row], fix.column, cell))
    tables[fix.table] = table.model_copy(update={"rows": rows})
    return data.model_copy(update={"tables": tables})


def _series(series: Series, fix: Correction) -> Series:
    years, places = list(series.years), list(range(len(series.years)))
    if fix.what == "year":
        years[fix.row] = YEAR.read_typed(fix.text)
        return _arranged(series, years, places)
    if fix.what == "drop":
        if len(years) == 1:
            raise InputError({"data": "The last row cannot be removed."})
        return _arranged(series, years, places[: fix.row] + places[fix.row + 1 :])
    if fix.what == "add":
        if len(years) == MOST_YEARS:
            raise InputError({"data": f"A series can have {MOST_YEARS} years."})
        lacking = min({year + 1 for year in years} - set(years))
        return _arranged(series, [*years, lacking], [*places, len(years)])
    column = series.columns[fix.column]
    role, _, of = fix.text.partition(":")
    changes: dict[str, dict[str, Any]] = {
        "cell": {"cells": _put(column.cells, fix.row, typed_cell(fix.text))},
        "role": {"role": role, "of": of},
        "unit": {"unit": fix.text},
    }
    column = Column.model_validate(column.model_dump() | changes[fix.what])
    columns, notes = _put(series.columns, fix.column, column), series.notes
    if fix.what == "cell":
        columns = tuple(
            _with_new_rate(each, columns, fix.row) if column.name in each.made_from else each
            for each in columns
        )
    if fix.what == "unit" and column.role == "catch":  # catches are added, so they share one
        is_bare = [each.role == "catch" and not each.unit for each in columns]
        columns = tuple(
            each.model_copy(update={"unit": fix.text}) if bare else each
            for each, bare in zip(columns, is_bare, strict=True)
        )
    if fix.what in ("role", "unit"):  # what the reader said of them no longer holds
        notes = tuple(note for note in notes if note.code not in ROLE_NOTES)
    return series.model_copy(update={"columns": columns, "notes": notes})


def _with_new_rate(index: Column, columns: tuple[Column, ...], row: int) -> Column:
    """A catch per effort follows its catches and its effort."""
    cells = {column.name: column.cells[row] for column in columns}
    effort, *catches = (cells.get(name) for name in index.made_from)
    known = [catch for catch in catches if isinstance(catch, float)]
    rate = catch_rate(sum(known) if known == catches else None, effort)
    times = index.times and _put(index.times, row, 0.5)
    return index.model_copy(update={"cells": _put(index.cells, row, rate), "times": times})


def _arranged(series: Series, years: list[int], places: list[int]) -> Series:
    """With those rows, in the order of their years. A row past the end is a new, empty one."""
    order = sorted(places, key=years.__getitem__)

    def taken(items: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(items[place] if place < len(items) else None for place in order)

    columns = tuple(
        c.model_copy(
            update={
                "cells": taken(c.cells),
                "rows": taken(c.rows),
                "times": c.times and taken(c.times),
            }
        )
        for c in series.columns
    )
    return series.model_copy(update={"years": taken(tuple(years)), "columns": columns})
