"""Tables whose columns are known by name: CMSY, RAM Legacy and ICES."""

from collections.abc import Sequence

from core.data.records import Role
from core.reading import ices, words
from core.reading.grid import Found, Table
from core.reading.notes import Say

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


def name_known_columns(table: Table, header: Sequence[str], found: list[Found]) -> None:
    keys = {words.key(words.split_unit(name)[0]) for name in header}
    columns = {words.key(column.name): column for column in reversed(found) if column.numbers()}
    summary = {"ssb", "catches", "landings"} <= keys and keys & {"recruitment", "rec", "recruits"}
    if keys & _ICES or summary:
        layout = "an ICES summary"
        found += ices.name_catch(columns, table.notes)
        ices.state_units(table, header, columns)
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
