"""Joins columns on their years, and notes what a user should know about the result."""

import statistics
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence

from core.data.records import MOST_COLUMNS, MOST_YEARS, Column, Series
from core.data.units import MASSES
from core.fields import plain
from core.messages import Message
from core.reading import words
from core.reading.effort import catch_per_effort
from core.reading.grid import Entry, Found
from core.reading.ices import official_points
from core.reading.jabba import suggest_roles
from core.reading.limits import MOST_WIDTH, SMALLER
from core.reading.masses import settle_units
from core.reading.notes import Say
from core.reading.parts import choose_rows
from core.reading.request import Answers, listing, refusal
from core.reading.roles import can_add, settle_roles
from core.reading.sums import add_rows
from core.reading.zeros import settle_final_zeros, settle_index_zeros


def _distinguish(columns: Sequence[Found]) -> None:
    for step in range(3):
        counts = Counter(words.fold(column.name) for column in columns)
        twins = [column for column in columns if counts[words.fold(column.name)] > 1]
        for place, column in enumerate(twins, 1):
            if step == 0 and column.unit:
                column.name = f"{column.name[:90]} ({column.unit[:20]})"
            elif step == 1 and len({twin.file for twin in twins}) > 1:
                column.name = f"{column.name[:70]} ({column.file[-40:]})"
            elif step == 2:
                column.name = f"{column.name[:110]} [{place}]"


def _blank_missing_codes(column: Found, notes: list[Message]) -> None:
    """-1 and -9 are codes only in an index: in a catch they could be slips."""
    codes = (-99, -999, -9999, -99999, -99.9, -999.9) + (-1, -9) * (column.role in ("index", "se"))
    if coded := [entry for entry in column.entries if entry.cell in codes]:
        column.entries = [e._replace(cell=None) if e.cell in codes else e for e in column.entries]
        rows = listing([f"{entry.row} ({entry.cell:g})" for entry in coded])
        notes.append(Say.MISSING_CODES(file=column.file, column=column.name, rows=rows))


def _slots(columns: Sequence[Found]) -> list[tuple[int, int]]:
    """Every year from the first to the last, and again each time that a file repeats it."""
    counts: Counter[int] = Counter()
    for column in columns:
        counts |= Counter(entry.year for entry in column.entries)
    if not counts:
        raise refusal(columns[0].file, "it has years but no numbers. Add the catch and an index.")
    slots = [(y, n) for y in range(min(counts), max(counts) + 1) for n in range(counts[y] or 1)]
    if len(slots) > MOST_YEARS:
        year, times = counts.most_common(1)[0]
        problem = f"the years run from {min(counts)} to {max(counts)}"
        problem += f", and {year} is repeated {times:,} times" if times > 1 else ""
        remedy = "Give one stock, with one row for each year."
        raise refusal(columns[0].file, f"{problem}. The limit is {MOST_YEARS} years. {remedy}")
    return slots


def _placed(column: Found, slots: Sequence[tuple[int, int]]) -> Column:
    seen: Counter[int] = Counter()
    entries: dict[tuple[int, int], Entry] = {}
    for entry in column.entries:
        entries[entry.year, seen[entry.year]] = entry
        seen[entry.year] += 1
    return Column(
        name=column.name[:120],
        role=column.role or "ignored",
        unit=column.unit[:120],
        of=column.of.name[:120] if column.of else "",
        made_from=tuple(each.name[:120] for each in column.made_from),
        file=column.file[:120],
        cells=tuple(entries[slot].cell if slot in entries else None for slot in slots),
        rows=tuple(entries[slot].row if slot in entries else None for slot in slots),
        times=tuple(column.times.get(year) for year, _ in slots) if column.times else (),
    )


def _outliers(column: Found) -> Iterator[tuple[int, float, int]]:
    """An index may skip years, and its first and last values matter most, so all are checked."""
    values = column.numbers()
    seen = sorted(year for year, value in values.items() if value > 0)
    for year, value, row in column.entries:
        if not isinstance(value, float) or value <= 0 or len(seen) < 3:
            continue
        if column.role == "catch":
            near, above, below = [values.get(year - 1, 0), values.get(year + 1, 0)], 8, 50
        else:
            start = min(max(bisect_left(seen, year) - 1, 0), len(seen) - 3)
            near, above, below = [values[y] for y in seen[start : start + 3] if y != year], 6, 6
        if min(near) > 0 and (value > above * max(near) or below * value < min(near)):
            yield year, value, row


def _notes_on_values(columns: Sequence[Found]) -> Iterator[Message]:
    catches = [column for column in columns if column.role == "catch"]
    total: dict[int, float] = {}
    for column in catches:
        for year, caught in column.numbers().items():
            total[year] = total.get(year, 0) + caught
    if len(catches) > 1:
        names = [column.name for column in catches]
        twice = "" if can_add(names) else Say.LANDINGS_TWICE()
        yield Say.CATCH_SUM(columns=listing(names), twice=twice)
    for column in columns:
        if column.role not in ("catch", "index"):
            continue
        name, values = column.name, column.numbers()
        for year, value, row in _outliers(column):
            yield Say.OUTLIER(file=column.file, row=row, column=name, year=year, value=plain(value))
        if column.role == "catch" or not total:
            continue
        if outside := sorted(y for y in values if not min(total) <= y <= max(total) + 1):
            yield Say.OUTSIDE_CATCH(column=name, years=listing(outside, 6))
        if words.kind_of(name) != "biomass":
            continue
        yield Say.BIOMASS_AS_INDEX(column=name)
        shares = [total[y] / value for y, value in values.items() if y in total and value > 0]
        if {column.unit, catches[0].unit} <= MASSES.keys():
            if column.unit != catches[0].unit:
                yield Say.UNITS_DIFFER(column=name, unit=column.unit, catch_unit=catches[0].unit)
        elif shares and not 0.003 < (share := statistics.median(shares)) < 5:
            yield Say.UNITS_MAY_DIFFER(ratio=plain(share, 2), column=name)


def join_series(name: str, columns: list[Found], answers: Answers, notes: list[Message]) -> Series:
    if len(columns) > MOST_WIDTH:
        raise refusal(columns[0].file, f"the limit is {MOST_WIDTH:,} columns. {SMALLER}")
    suggested = suggest_roles(columns)
    _distinguish(columns)
    settle_roles(columns, suggested, answers, notes)
    for column in columns:
        _blank_missing_codes(column, notes)
    columns = choose_rows(columns, answers, notes)
    settle_units(columns, answers, notes)
    add_rows(columns, notes)
    slots = _slots(columns)
    settle_final_zeros(columns, answers, notes)
    efforts = [column for column in columns if column.is_effort and column.role == "index"]
    columns = [*columns, *catch_per_effort(columns, notes)]
    _distinguish(columns)
    settle_index_zeros(columns, answers, notes)
    official = official_points(columns, notes)
    ignored = [column for column in columns if column.role == "ignored"]
    room = MOST_COLUMNS - (len(columns) - len(ignored))
    if room < 0:
        raise refusal(columns[0].file, f"the limit is {MOST_COLUMNS} series in use. {SMALLER}")
    unused = [column for column in ignored if column not in efforts]
    for file in dict.fromkeys(column.file for column in unused):
        names = [c.name + " (no header)" * (not c.header) for c in unused if c.file == file]
        notes.append(Say.UNUSED_COLUMNS(file=file, columns=listing(names, 30)))
    if ignored[room:]:
        notes.append(Say.MANY_COLUMNS(most=MOST_COLUMNS))
    notes += _notes_on_values(columns)
    return Series(
        name=name[:120],
        years=tuple(year for year, _ in slots),
        columns=tuple(_placed(column, slots) for column in columns if column not in ignored[room:]),
        official=official,
    )
