"""From a table to its columns of numbers, whether it is wide or has a row for each value."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from core.fields import quote
from core.reading import words
from core.reading.body import dated_rows
from core.reading.cells import Raw, is_missing, is_number, number, written
from core.reading.decimals import values_of
from core.reading.grid import Entry, Found, Row, Table, unnamed
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal

_SERIES = ("tsid", "variable", "series", "serie", "indicator", "quantity", "type", "name", "fleet")
_VALUE = ("tsvalue", "value", "valeur", "valor", "verdi", "obs", "data")
_SHARED_UNITS = {  # ICES
    "catcheslandingsunits": ("catches", "landings", "discards"),
    "catchesladingsunits": ("catches", "landings", "discards"),
    "stocksizeunits": ("stocksize", "ssb"),
}


def _suffixed(cells: list[Raw]) -> tuple[list[Raw], str]:
    """Takes off a unit that follows every value, as in "120 t"."""
    filled = [written(cell) for cell in cells if not is_missing(cell)]
    found = [re.fullmatch(r"(.*\d)\s?([^\W\d][\w/]*)", cell) for cell in filled]
    units = {match[2] if match else "" for match in found}
    if len(units) == 1 and words.is_unit(unit := units.pop()):
        return [written(cell).removesuffix(unit).strip() for cell in cells], unit
    return cells, ""


def _unit_columns(table: Table, rows: Sequence[Row]) -> dict[int, int]:
    """For a column of values, the column that gives its unit."""
    keys = [words.key(name) for name in table.header]
    units = {}
    for c, name in enumerate(keys):
        bare = name.rstrip("0123456789")
        ending = next((unit for unit in words.UNIT if bare.endswith(unit)), None)
        if ending is None or any(is_number(row.at(c)) for row in rows):
            continue
        owners = _SHARED_UNITS.get(name, (bare.removesuffix(ending),))
        named = [keys.index(owner) for owner in owners if owner and owner in keys]
        if named or bare == ending:
            units.update(dict.fromkeys(named or [c - 1], c))
    return units


def _with_units(found: Found, cells: Sequence[Raw]) -> Found:
    stated = ["" if is_missing(cell) else written(cell) for cell in cells]
    known = {text: words.mass(text) or text for text in set(stated)}
    pairs = zip(stated, found.entries, strict=True)
    used = {known[text] for text, entry in pairs if text and entry.cell is not None}
    if len(used) > 1:
        found.row_units = [known[text] for text in stated]
    elif used:
        found.unit = used.pop()
    return found


def _wide(table: Table, answers: Answers) -> list[Found]:
    years, rows = zip(*dated_rows(table), strict=True)
    width = max(len(table.header), *(len(row.cells) for row in rows))
    header = table.header + [""] * (width - len(table.header))
    units = _unit_columns(table, rows)
    numeric, suffixes, skipped = {}, {}, []
    for c, name in enumerate(header):
        if c == table.year or c in units.values() or (name and name == header[table.year]):
            continue
        if name == "stock" and table.stock:
            continue
        cells, suffixes[c] = _suffixed([row.at(c) for row in rows])
        filled = [cell for cell in cells if not is_missing(cell)]
        # A catch or an index is kept however badly typed, so that its cells are reported.
        expected = words.kind_of(*words.split_unit(name)) in ("catch", "index")
        typed = any(written(cell)[:1].isdigit() for cell in filled)
        if any(map(is_number, filled)) or (expected and typed):
            numeric[c] = cells
        elif filled or name:
            skipped.append(name or unnamed(c))
    if skipped:
        table.note(Say.NO_NUMBERS, columns=listing(skipped))
    columns = []
    for c, values in values_of(table, rows, numeric, answers).items():
        name, unit = words.split_unit(header[c])
        unit = unit or words.mass(suffixes[c]) or suffixes[c]
        places = (table.row_of(row, c) for row in rows)
        entries = list(map(Entry, years, values, places))
        found = Found(table.file, header[c], name or unnamed(c), unit, entries)
        columns.append(_with_units(found, [r.at(units[c]) for r in rows]) if c in units else found)
    return columns


def _long(table: Table, series: int, value: int, answers: Answers) -> list[Found]:
    years, rows = zip(*dated_rows(table), strict=True)
    values = values_of(table, rows, {value: [row.at(value) for row in rows]}, answers)[value]
    units = _unit_columns(table, rows)
    groups = defaultdict(list)
    for place, row in enumerate(rows):
        groups[written(row.at(series))].append(place)
    columns = []
    for header, places in groups.items():
        name, unit = words.split_unit(header)
        if words.key(table.header[series]) == "tsid":  # RAM Legacy's, like TC-MT
            name, _, unit = header.partition("-")
        entries = [Entry(years[p], values[p], rows[p].number) for p in places]
        found = Found(table.file, header, name or "unnamed", words.mass(unit) or unit, entries)
        if value in units:
            _with_units(found, [rows[p].at(units[value]) for p in places])
        columns.append(found)
    return columns


def _time(raw: Raw) -> float | None:
    time = number(raw.replace(",", ".") if isinstance(raw, str) else raw, ".")
    return time if time is not None and 1500 <= time <= 2200 else None


def _annual(table: Table, year: int, parts: list[tuple[float, float, Entry]]) -> list[Entry]:
    """Catches within a year are added up if they cover it once."""
    entries = [entry for _, _, entry in parts]
    if all(abs(end - start - 1) < 0.01 for start, end, _ in parts):
        return entries
    parts = sorted(parts, key=lambda part: part[0])
    ends = [float(year), *(end for _, end, _ in parts)]
    starts = [*(start for start, _, _ in parts), year + 1.0]
    if any(abs(start - end) > 0.01 for start, end in zip(starts, ends, strict=True)):
        problem = f"the catches from row {entries[0].row} do not cover {year} exactly once."
        raise refusal(table.file, f"{problem} Give whole years, or all their parts.")
    bad = [entry for entry in entries if not isinstance(entry.cell, float) or entry.cell < 0]
    total = sum(entry.cell for entry in entries if isinstance(entry.cell, float))
    table.note(Say.PART_YEARS)
    return bad[:1] or [Entry(year, total if total < math.inf else "too large", entries[0].row)]


def _spict(table: Table, keys: list[str], answers: Answers) -> list[Found]:
    years, rows = zip(*dated_rows(table, lambda raw: int(_time(raw) or 0) or None), strict=True)
    fleet, obs = keys.index("fleet"), keys.index("obs")
    cells = {c: [row.at(c) for row in rows] for c in (table.year, obs)}
    values = values_of(table, rows, cells, answers)[obs]
    catches, indices = defaultdict(list), defaultdict(list)
    times: dict[int, dict[int, float]] = defaultdict(dict)
    for year, row, value in zip(years, rows, values, strict=True):
        code, start = number(row.at(fleet), "."), _time(row.at(table.year)) or year
        if code is None or code < 1 or not code.is_integer():
            problem = f"row {row.number} has the fleet {quote(row.at(fleet))}."
            raise refusal(table.file, f"{problem} Write 1 for catch, and 2 or more for an index.")
        if code == 1:
            end = _time(row.at(keys.index("timeend"))) if "timeend" in keys else None
            end = start + 1 if end is None or end == start else end
            catches[year].append((start, end, Entry(year, value, row.number)))
        else:
            indices[int(code)].append(Entry(year, value, row.number))
            times[int(code)][year] = round(start - year, 6)
    annual = [entry for year, parts in catches.items() for entry in _annual(table, year, parts)]
    table.note(Say.SPICT)
    layout = ("timestart", "timeend", "fleet", "obs", "")
    if unused := [name for name in table.header if words.key(name) not in layout]:
        table.note(Say.UNUSED_COLUMNS, columns=listing(unused))
    return [Found(table.file, "1", "fleet 1", "", annual, "catch")] * bool(annual) + [
        Found(table.file, str(code), f"fleet {code}", "", entries, "index", times=times[code])
        for code, entries in sorted(indices.items())
    ]


def columns_of(table: Table, answers: Answers) -> list[Found]:
    keys = [words.key(words.split_unit(name)[0]) for name in table.header]
    if {"timestart", "fleet", "obs"} <= set(keys):
        return _spict(table, keys, answers)
    series = [keys.index(name) for name in _SERIES if name in keys]
    value = [keys.index(name) for name in _VALUE if name in keys]
    others = any(words.kind_of(name) in ("catch", "index") for name in table.header)
    if series and value and not others:
        return _long(table, series[0], value[0], answers)
    return _wide(table, answers)
