"""JABBA's files. Their columns are named after fleets, so a file's name suggests their role."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from core.reading import words
from core.reading.doubts import CERTAIN, doubt_about
from core.reading.grid import Found


class Suggested(NamedTuple):
    catch: list[Found]
    indices: list[Found]


def _is_total(column: Found, others: Sequence[Found]) -> bool:
    parts = [other.numbers() for other in others if other is not column]
    return all(
        math.isclose(value, sum(part.get(year, 0) for part in parts), rel_tol=0.01)
        for year, value in column.numbers().items()
    )


def _is_rate(column: Found) -> bool:
    """Hooks or Boats is a fleet's index, where its values are no counts."""
    counted = all(value.is_integer() for value in column.numbers().values())
    return column.kind == "effort" and not (counted or words.names_whole_effort(column.header))


def _may_be_caught(column: Found) -> bool:
    """Rec may be recruits or the recreational catch, so only what is certainly no catch goes."""
    return doubt_about(column) not in CERTAIN and not words.names_whole_effort(column.header)


def are_fleets(columns: Sequence[Found]) -> bool:
    """Whether these can be added up unasked: species cannot, nor a total with its parts."""
    if any(words.kind_of(column.own_name) != "unknown" for column in columns):
        return False
    if len(columns) == 1:
        return True
    named = all(words.names_fleet(column.header) for column in columns)
    return named and not any(_is_total(column, columns) for column in columns)


def suggest_roles(found: Sequence[Found]) -> Suggested:
    """A file of standard errors is settled here, as its columns are named after their indices."""
    files: dict[str, list[Found]] = {}
    for column in found:
        if column.role is None and column.header:
            files.setdefault(column.file, []).append(column)
    kinds = {file: words.file_kind(file) for file in files}
    names = {file: [words.key(column.name) for column in files[file]] for file in files}
    indices = [file for file in files if kinds[file] == "index"]
    suggested = Suggested([], [])
    for file, columns in files.items():
        own = {column: words.kind_of(column.name, column.unit) for column in columns}
        twin = next((i for i in indices if i != file and set(names[file]) <= set(names[i])), None)
        lower_case = (
            words.key(file.rpartition(":")[2]).startswith("se") and kinds[file] == "unknown"
        )
        if twin and (kinds[file] == "se" or lower_case):
            for column, name in zip(columns, names[file], strict=True):
                column.role, column.of = "se", files[twin][names[twin].index(name)]
                column.name = f"{column.name[:110]} se"
        elif kinds[file] == "index" and "catch" not in own.values() and len(files) > 1:
            likely = [
                c for c in columns if own[c] in ("unknown", "index", "biomass") or _is_rate(c)
            ]
            suggested.indices.extend(likely)
        elif kinds[file] == "catch" and indices and len(columns) <= 60:
            unnamed = set(own.values()) <= {"unknown", "effort", "other"}
            suggested.catch.extend(c for c in columns if unnamed and _may_be_caught(c))
    return suggested
