"""Tables whose columns are known by name: CMSY, RAM Legacy, ICES and JABBA."""

import math
from collections.abc import Sequence
from typing import Literal

from core.data.records import Role
from core.messages import Message
from core.reading import words
from core.reading.grid import Found, Table
from core.reading.notes import Say

Official = dict[Literal["blim", "btrigger", "fmsy"], float]
_OFFICIAL: dict[str, Literal["blim", "btrigger", "fmsy"]] = {
    "blim": "blim", "msybtrigger": "btrigger", "btrigger": "btrigger", "fmsy": "fmsy",
}  # fmt: skip
_ICES = {
    "fishstock", "stockkeylabel", "assessmentkey", "assessmentyear", "assmt", "fishingpressure",
    "fage", "recage", "msybtrigger", "highssb", "lowssb", "highstocksize", "lowstocksize",
}  # fmt: skip
_RAM = {"assessid", "stockid", "stocklong", "tsyear", "tcbest", "tbbest"}


def _first(columns: dict[str, Found], names: Sequence[str], role: Role) -> Found | None:
    found = next((columns[name] for name in names if name in columns), None)
    if found:
        found.role = role
    return found


def _ices_catch(columns: dict[str, Found], notes: list[Message]) -> None:
    """Catches are the total; landings and discards stand in only where there are none."""
    catches = columns.get("catches") or columns.get("catch")
    landings, discards = columns.get("landings"), columns.get("discards")
    if catches and landings and (lost := landings.numbers().keys() - catches.numbers().keys()):
        names = {"catch": catches.name, "landings": landings.name}
        notes.append(Say.LANDINGS_LONGER(file=catches.file, count=len(lost), **names))
    if catches:
        catches.role = "catch"
    elif landings:
        landings.role = "catch"
        if discards and discards.numbers().keys() == landings.numbers().keys():
            discards.role = "catch"
        elif discards:
            notes.append(Say.NO_DISCARDS(file=discards.file))


def name_known_columns(table: Table, header: Sequence[str], found: Sequence[Found]) -> None:
    keys = {words.key(words.split_unit(name)[0]) for name in header}
    columns = {words.key(column.name): column for column in reversed(found) if column.numbers()}
    summary = {"ssb", "catches", "landings"} <= keys and keys & {"recruitment", "rec", "recruits"}
    if keys & _ICES or summary:
        layout = "an ICES summary"
        _ices_catch(columns, table.notes)
        _first(columns, ("ssb", "stocksize", "tbiomass"), "index")
    elif {"yr", "ct"} <= keys:
        layout = "a CMSY table"
        _first(columns, ("ct",), "catch")
        _first(columns, ("bt",), "index")
    elif keys & _RAM or {"tc", "tl"} <= keys or "catchlandings" in keys:
        layout = "a RAM Legacy table"
        _first(columns, ("tcbest", "tc", "catchlandings", "catch", "tl", "landings"), "catch")
        _first(columns, ("tbbest", "tb", "total", "ssb", "cpue", "survb"), "index")
        _first(columns, ("cpue",), "index")
    else:
        return
    table.note(Say.LAYOUT, layout=layout)
    settled = {column.role for column in found}
    for column in found:
        kind = words.kind_of(column.name, column.unit)
        still_open = (kind in ("catch", "part") and "catch" not in settled) or (
            kind in ("index", "biomass") and "index" not in settled
        )
        if column.role is None and not still_open:
            column.role = "ignored"


def official_points(found: Sequence[Found]) -> Official:
    points: Official = {}
    for column in found:
        name, values = _OFFICIAL.get(words.key(column.name)), set(column.numbers().values())
        if name and len(values) == 1 and min(values) > 0:
            points[name] = min(values)
    return points


def _is_total(column: Found, others: Sequence[Found]) -> bool:
    parts = [other.numbers() for other in others if other is not column]
    return all(
        math.isclose(value, sum(part.get(year, 0) for part in parts), rel_tol=0.01)
        for year, value in column.numbers().items()
    )


def name_jabba_columns(found: Sequence[Found], notes: list[Message]) -> None:
    """The columns are named after fleets, so each file's name gives their role."""
    files: dict[str, list[Found]] = {}
    for column in found:
        if column.role is None and column.header:
            files.setdefault(column.file, []).append(column)
    kinds = {file: words.file_kind(file) for file in files}
    names = {file: [words.key(column.name) for column in files[file]] for file in files}
    indices = [file for file in files if kinds[file] == "index"]
    for file, columns in files.items():
        own = {words.kind_of(column.name, column.unit) for column in columns}
        twin = next((i for i in indices if i != file and set(names[file]) <= set(names[i])), None)
        lower_case = (
            words.key(file.rpartition(":")[2]).startswith("se") and kinds[file] == "unknown"
        )
        if twin and (kinds[file] == "se" or lower_case):
            for column, name in zip(columns, names[file], strict=True):
                column.role, column.of = "se", files[twin][names[twin].index(name)]
                column.name = f"{column.name[:110]} se"
        elif kinds[file] == "index" and "catch" not in own and len(files) > 1:
            for column in columns:
                if words.kind_of(column.name, column.unit) in ("unknown", "index", "biomass"):
                    column.role = "index"
        elif kinds[file] == "catch" and indices and own == {"unknown"} and len(columns) <= 60:
            if len(columns) > 1 and any(_is_total(column, columns) for column in columns):
                continue
            for column in columns:
                column.role = "catch"
            notes.append(Say.CATCH_FILE(file=file))
