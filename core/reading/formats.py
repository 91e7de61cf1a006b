"""Tables whose columns are known by name: CMSY, RAM Legacy and ICES."""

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
