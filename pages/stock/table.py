"""The table of data as the script draws it, with each faulty cell's problem."""

from typing import Any

from core.data.records import AtAge, Cell, Column, Series
from core.data.units import MASSES
from core.reading.cells import written
from core.stocks.age_tables import WORDS
from core.stocks.checks import problems

Editable = dict[str, Any]


def _text(cell: Cell) -> str:
    return "" if cell is None else cell if isinstance(cell, str) else written(cell)


def _choices(series: Series, column: Column) -> list[dict[str, Any]]:
    role = f"se:{column.of}" if column.role == "se" else column.role
    indices = [c.name for c in series.columns if c.role == "index" and c is not column]
    roles = {"catch": "Catch", "index": "Index", "ignored": "Not used"}
    roles |= {
        f"se:{name}": f"Error of {name}" for name in [*indices, *[column.of] * bool(column.of)]
    }
    units = {"": "Unit not stated"} | {key: mass.name for key, mass in MASSES.items()}
    units.setdefault(column.unit, column.unit)
    choices = [{"what": "role", "value": role, "options": [*roles.items()]}]
    if column.role in ("catch", "index"):
        choices.append({"what": "unit", "value": column.unit, "options": [*units.items()]})
    return choices


def _of_series(series: Series) -> Editable:
    faults: dict[str | None, dict[str, str]] = {}
    for problem in problems(series):
        if problem.place is not None:
            faults.setdefault(problem.column, {})[str(problem.place)] = problem.message
    columns = [
        {
            "name": column.name,
            "choices": _choices(series, column),
            "cells": [*map(_text, column.cells)],
            "problems": faults.get(column.name, {}),
            "ignored": column.role == "ignored",
        }
        for column in series.columns
    ]
    title = "The table. Correct any role, unit or cell here"
    return {
        "title": title,
        "years": series.years,
        "columns": columns,
        "problems": faults.get(None, {}),
    }


def _by_age(data: AtAge, name: str) -> Editable:
    quantity = next((each for each in data.tables if each == name), next(iter(data.tables)))
    table = data.tables[quantity]
    columns = [
        {"name": f"Age {age}", "choices": [], "cells": [*map(_text, cells)], "problems": {}}
        for age, cells in zip(data.ages, zip(*table.rows, strict=True), strict=True)
    ]
    title = f"{WORDS[quantity].capitalize()}. Correct any cell here"
    return {"title": title, "quantity": quantity, "years": data.years, "columns": columns}


def editable_table(data: Series | AtAge | None, options: dict[str, str]) -> Editable | None:
    if isinstance(data, AtAge):
        return _by_age(data, options["table"])
    return None if data is None else _of_series(data)
