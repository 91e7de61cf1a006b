"""Brings the catches to one unit, which the user chooses."""

import math
from collections.abc import Sequence

from core.data.units import MASSES
from core.errors import InputError
from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.grid import Found
from core.reading.notes import Say
from core.reading.request import Answers, Question, listing, refusal
from core.reading.roles import matching


def _units(column: Found) -> list[str]:
    units = column.row_units or [column.unit] * len(column.entries)
    pairs = zip(units, column.entries, strict=True)
    return list(dict.fromkeys(unit for unit, entry in pairs if entry.cell is not None))


def _convert(column: Found, target: str, notes: list[Message]) -> None:
    if (units := _units(column)) not in ([], [target]):
        notes.append(Say.CONVERTED(column=column.name, units=listing(units), target=target))
    for place, entry in enumerate(column.entries):
        unit = column.row_units[place] if column.row_units else column.unit
        if isinstance(entry.cell, float):
            value = entry.cell * MASSES[unit].kilograms / MASSES[target].kilograms
            cell = entry.cell if unit == target else value if math.isfinite(value) else "too large"
            column.entries[place] = entry._replace(cell=cell)
    column.unit, column.row_units = target, []


def _stated(columns: Sequence[Found], answers: Answers) -> None:
    for name, unit in answers.units.items():
        found = matching(name, columns)
        if not found and name.lower() == "catch":
            found = [column for column in columns if column.role == "catch"]
        if not found:
            among = listing([column.name for column in columns], 30)
            raise InputError({"units": f"No column is called {quote(name)}. There are: {among}."})
        for column in found:
            column.unit = words.mass(unit) or unit[:120]
            column.row_units = [own or column.unit for own in column.row_units]


def settle_units(columns: Sequence[Found], answers: Answers, notes: list[Message]) -> None:
    _stated(columns, answers)
    target = words.mass(answers.convert or "")
    if answers.convert and not target:
        problem = f"{quote(answers.convert)} is not a unit. Use one of {listing(list(MASSES))}."
        raise InputError({"convert": problem})
    catches = [column for column in columns if column.role == "catch"]
    mixed = [[column] for column in columns if column.role == "index" and column.row_units]
    for group in [catches, *mixed]:
        units = list(dict.fromkeys(unit for column in group for unit in _units(column)))
        if len(units) < 2 and not target:
            continue
        for column in group:
            if not (unknown := [unit for unit in _units(column) if unit not in MASSES]):
                continue
            if column.row_units and any(unknown):
                problem = f"{column.name} changes its unit: {listing(_units(column))}."
                raise refusal(column.file, f"{problem} Give it in one unit throughout.")
            raise Question(
                f"{column.file}: the catches must be in one unit. What is {column.name} in?",
                "--units",
                [(m.name, {"units": answers.units | {column.name: k}}) for k, m in MASSES.items()],
                f"NAME=UNIT, where UNIT is one of {listing(list(MASSES))}",
            )
        if not target:
            stated = listing([f"{c.name} in {' and '.join(_units(c))}" for c in group])
            raise Question(
                f"The series are in different units: {stated}. Convert them to which?",
                "--convert",
                [(MASSES[unit].name, {"convert": unit}) for unit in units],
                " or --convert ".join(units),
            )
        for column in group:
            _convert(column, target, notes)
    for column in columns:
        if column.row_units:
            column.unit = listing(_units(column), 3)[:120]
            notes.append(Say.UNIT_CHANGES(column=column.name, units=column.unit))
        if column.unit == "Mt" and column.role == "catch":
            notes.append(Say.MEGATONNES(column=column.name))
