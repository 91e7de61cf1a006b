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
from core.reading.grid import Entry, Found, Row, Split, Table, unnamed
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal
from core.reading.splits import names_part, split_of
from core.reading.times import share_of, side_by_side, time_of

_SERIES = ("tsid", "variable", "series", "serie", "indicator", "quantity", "type", "name", "fleet")
_VALUE = ("tsvalue", "value", "valeur", "valor", "verdi", "obs", "data")
_MORE_VALUES = ("values", "amount", "estimate", "obsvalue", "result", "cantidad", "mengde")
_SPICT_EFFORT = 999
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


def _times(table: Table, dated: Sequence[tuple[int, Row]]) -> dict[int, float]:
    shares = {year: share_of(row.at(table.year)) or 0.0 for year, row in dated}
    return shares if any(shares.values()) else {}


def _wide(table: Table, answers: Answers) -> list[Found]:
    years, rows = zip(*(dated := dated_rows(table)), strict=True)
    width = max(len(table.header), *(len(row.cells) for row in rows))
    header = table.header + [""] * (width - len(table.header))
    units = _unit_columns(table, rows)
    split, times = split_of(table, dated, units.values()), _times(table, dated)
    numeric, suffixes, skipped = {}, {}, []
    for c, name in enumerate(header):
        if c == table.year or c in units.values() or (name and name == header[table.year]):
            continue
        if (name == "stock" and table.stock) or (split and c in split.columns):
            continue
        cells, suffixes[c] = _suffixed([row.at(c) for row in rows])
        filled = [cell for cell in cells if not is_missing(cell)]
        # A catch or an index is kept however badly typed, so that its cells are reported.
        expected = words.kind_of(*words.split_unit(name)) in ("catch", "index")
        typed = any(written(cell)[:1].isdigit() for cell in filled)
        if any(map(is_number, filled)) or (expected and typed):
            numeric[c] = cells
        elif (filled or name) and not (filled and names_part(name)):
            skipped.append(name or unnamed(c))
    if skipped:
        table.note(Say.NO_NUMBERS, columns=listing(skipped))
    columns = []
    for c, values in values_of(table, rows, numeric, answers).items():
        name, unit = words.split_unit(header[c])
        unit = unit or words.mass(suffixes[c]) or suffixes[c]
        places = (table.row_of(row, c) for row in rows)
        entries = list(map(Entry, years, values, places))
        name = f"{name} ({table.label})" if name and table.label else name or unnamed(c)
        found = Found(table.file, header[c], name, unit, entries, times=dict(times), split=split)
        columns.append(_with_units(found, [r.at(units[c]) for r in rows]) if c in units else found)
    return columns


def _long(table: Table, series: int, value: int, answers: Answers) -> list[Found]:
    years, rows = zip(*(dated := dated_rows(table)), strict=True)
    values = values_of(table, rows, {value: [row.at(value) for row in rows]}, answers)[value]
    units = _unit_columns(table, rows)
    split = split_of(table, dated, {series, value, *units.values()}, series)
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
        found.times, found.split = _times(table, [dated[p] for p in places]), split
        if value in units:
            _with_units(found, [rows[p].at(units[value]) for p in places])
        columns.append(found)
    return columns


def _annual(
    table: Table, year: int, parts: list[tuple[float, float, Entry]], is_effort: bool
) -> list[Entry]:
    """Amounts within a year are added up if they cover it once."""
    entries = [entry for _, _, entry in parts]
    if all(abs(end - start - 1) < 0.01 for start, end, _ in parts):
        return entries
    parts = sorted(parts, key=lambda part: part[0])
    ends = [float(year), *(end for _, end, _ in parts)]
    starts = [*(start for start, _, _ in parts), year + 1.0]
    if any(abs(start - end) > 0.01 for start, end in zip(starts, ends, strict=True)):
        if is_effort:
            table.note(Say.PART_EFFORT, year=year)
            return []
        problem = f"the catches from row {entries[0].row} do not cover {year} exactly once."
        raise refusal(table.file, f"{problem} Give whole years, or all their parts.")
    bad = [entry for entry in entries if not isinstance(entry.cell, float) or entry.cell < 0]
    total = sum(entry.cell for entry in entries if isinstance(entry.cell, float))
    table.note(Say.PART_YEARS)
    return bad[:1] or [Entry(year, total if total < math.inf else "too large", entries[0].row)]


def _spict_index(table: Table, code: int, timed: list[tuple[float, float, Entry]]) -> Found:
    """One that covers a span of time is for the middle of it."""
    entries = [entry for _, _, entry in timed]
    shares = {
        e.row: round(min((start + max(start, end)) / 2 - e.year, 1), 6) for start, end, e in timed
    }
    times = {entry.year: shares[entry.row] for entry in entries}
    found = Found(table.file, str(code), f"fleet {code}", "", entries, "index", times=times)
    if len(times) < len(entries):
        labels: dict[int, tuple[str, ...]] = {row: (f"{x:g}",) for row, x in shares.items()}
        found.split = Split({table.year: "time"}, labels, [0], {}, True, shares)
    return found


def _spict(table: Table, keys: list[str], answers: Answers) -> list[Found]:
    years, rows = zip(*dated_rows(table, lambda raw: int(time_of(raw) or 0) or None), strict=True)
    fleet, obs = keys.index("fleet"), keys.index("obs")
    cells = {c: [row.at(c) for row in rows] for c in (table.year, obs)}
    values = values_of(table, rows, cells, answers)[obs]
    fleets: dict[int, list[tuple[float, float, Entry]]] = defaultdict(list)
    for year, row, value in zip(years, rows, values, strict=True):
        code, start = number(row.at(fleet), "."), time_of(row.at(table.year)) or year
        if code is None or not 1 <= code <= _SPICT_EFFORT or not code.is_integer():
            problem = f"row {row.number} has the fleet {quote(row.at(fleet))}."
            remedy = "Write 1 for catch, 2 to 998 for an index, or 999 for effort."
            raise refusal(table.file, f"{problem} {remedy}")
        end = time_of(row.at(keys.index("timeend"))) if "timeend" in keys else None
        fleets[int(code)].append((start, end or start, Entry(year, value, row.number)))
    columns = []
    for code, timed in sorted(fleets.items()):
        if code not in (1, _SPICT_EFFORT):
            columns.append(_spict_index(table, code, timed))
            continue
        parts, is_effort = defaultdict(list), code == _SPICT_EFFORT
        for start, end, entry in timed:
            parts[entry.year].append((start, start + 1 if end == start else end, entry))
        annual = [e for year, own in parts.items() for e in _annual(table, year, own, is_effort)]
        found = Found(table.file, str(code), f"fleet {code}", "", annual, "catch")
        if is_effort:
            found.name, found.role, found.is_effort = "effort", "index", True
        columns.append(found)
    table.note(Say.SPICT)
    layout = ("timestart", "timeend", "fleet", "obs", "")
    if unused := [name for name in table.header if words.key(name) not in layout]:
        table.note(Say.UNUSED_COLUMNS, columns=listing(unused))
    return columns


def _series_column(table: Table, keys: Sequence[str], has_value: bool) -> int | None:
    """The column that names each row's series: by what its cells say, or else by its header."""
    named = [keys.index(name) for name in _SERIES if name in keys]
    for c in dict.fromkeys([*named, *range(min(len(keys), 40))]):
        cells = {written(row.at(c)) for row in table.rows[:2000]} if keys[c] != "stock" else set()
        kinds = {
            words.kind_of(*words.split_unit(x)) for x in sorted(cells)[:200] if not is_number(x)
        }
        if "tsid" not in keys and "catch" in kinds and len(cells) <= 200:
            return c
    named += [c for c, key in enumerate(keys) if key in ("metric", "measure", "parameter")]
    return named[0] if named and has_value else None


def columns_of(table: Table, answers: Answers) -> list[Found]:
    keys = [words.key(words.split_unit(name)[0]) for name in table.header]
    if {"timestart", "fleet", "obs"} <= set(keys):
        return _spict(table, keys, answers)
    value = [keys.index(name) for name in (*_VALUE, *_MORE_VALUES) if name in keys]
    others = any(words.kind_of(name) in ("catch", "index") for name in table.header)
    if value and not others:
        series = _series_column(table, keys, keys[value[0]] in _VALUE)
        if series is not None:
            return _long(table, series, value[0], answers)
    return [found for each in side_by_side(table) for found in _wide(each, answers)]
