"""Times within a year, and series that have a column of years to themselves."""

import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from core.reading import words
from core.reading.cells import Raw, is_missing, is_number, number, written, year_of
from core.reading.grid import Row, Table, unnamed
from core.reading.limits import SMALLER
from core.reading.notes import Say
from core.reading.request import listing, refusal

_PERIOD = re.compile(  # 2011-03, 2011 Q1, Mar 2011
    r"(\d{4})(?:[-/m](?:0?[1-9]|1[0-2])|[- /]?[qtks][1-4]|[- ][a-z]{3,10})"
    r"|(?:0?[1-9]|1[0-2]|[qtks][1-4]|[a-z]{3,10})[-/. ]+(\d{4})"
)
TIME_WORDS = words.YEAR | words.SEASON | {"timing", "temps", "tiempo", "tid", "toktar"}
MOST_SIDE_CELLS = 3_000_000  # each table that stands beside another goes through all the cells


def time_of(raw: Raw) -> float | None:
    """A year with its decimals."""
    times = (number(raw, point) or 0 for point in ".,")
    return next((time for time in times if 1500 <= time < 2201), None)


def share_of(raw: Raw) -> float | None:
    """0.25 for 2011.25."""
    time = time_of(raw)
    return None if time is None else round(time % 1, 6)


def year_within(raw: Raw) -> int | None:
    """Also of 2011.25, or of a month or a quarter."""
    if year := year_of(raw) or int(time_of(raw) or 0):
        return year
    match = _PERIOD.fullmatch(words.fold(raw))
    is_period = match and not set(words.words(raw)) & words.SUMMARY
    return year_of(match[1] or match[2]) if match and is_period else None


def year_reader(table: Table) -> Callable[[Raw], int | None]:
    """A lone 2002.3 among whole years is a slip, and 2001-05 is a month only beside others."""
    cells = [row.at(table.year) for row in table.rows[:2000]]
    years = [year for cell in cells if (year := year_within(cell))]
    finer = [cell for cell in cells if not year_of(cell) and year_within(cell)]
    is_timed = all(map(time_of, finer)) or 2 * len(set(years)) <= len(years)
    return year_within if finer and is_timed and 3 * len(finer) >= len(years) else year_of


def _subject(name: str) -> set[str]:
    """What a header is about: {"i", "2"} for timeI2, and {"survey"} for Survey year."""
    name = words.split_unit(name)[0]
    if short := re.fullmatch(r"(?:time|obs|stdevfac)([cie])(\d*)", words.key(name)):
        return set(filter(None, short.groups()))
    return {*words.words(name), *re.findall(r"\d+", name)} - TIME_WORDS - {"of", "de", "du", "la"}


def names_time(name: str) -> bool:
    found = words.words(words.split_unit(name)[0])
    is_time = set(found) & TIME_WORDS or re.fullmatch(r"time[cie]\d*", words.key(name))
    return bool(is_time) and len(found) <= 4 and not set(found) & words.NOT_THE_YEAR


def _holds_years(cells: Sequence[Raw]) -> bool:
    """As against hours of fishing that happen to be about 2000."""
    filled = [cell for cell in cells if not is_missing(cell)]
    years = [year for cell in filled if (year := year_within(cell))]
    steps = [abs(b - a) for a, b in pairwise(years)]
    return 2 * len(years) > len(filled) and statistics.median(steps or [0]) <= 10


def time_columns(header: Sequence[str], rows: Sequence[Row]) -> list[int]:
    named = [c for c, name in enumerate(header) if name and names_time(name)]
    return [c for c in named if _holds_years([row.at(c) for row in rows[:200]])]


def _by_name(name: str, subjects: dict[int, set[str]]) -> int | None:
    own = _subject(name)
    fits = {c: len(subject) for c, subject in subjects.items() if subject and subject <= own}
    best = [c for c, size in fits.items() if size == max(fits.values())]
    return best[0] if len(best) == 1 else None


def own_years(table: Table) -> dict[int, list[int]]:
    """For each further column of years, the columns that go with it: by name, or else by place."""
    header, rows = table.header, table.rows[:200]
    clocks = sorted({table.year, *time_columns(header, rows)})
    if len(clocks) < 2 or table.across is not None:
        return {}
    subjects = {c: {w for w in _subject(header[c]) if not w.isdigit()} for c in clocks}
    full = {c: _subject(header[c]) if subjects[c] else set() for c in clocks}
    values = [
        c
        for c in range(len(header))
        if c not in clocks and any(not is_missing(row.at(c)) for row in rows)
    ]
    named = {c: _by_name(header[c], full) for c in values}
    owned: dict[int, list[int]] = {}
    for c in values:
        kind = words.kind_of(*words.split_unit(header[c]))
        if (clock := named[c]) is None:
            clock = max((k for k in clocks if k < c), default=-1)
        if clock in (-1, table.year):
            continue
        if named[c] is None:
            is_survey = bool(subjects[clock] & (words.INDEX | {"i"}))
            is_catch = bool(subjects[clock] & (words.CATCH | words.LANDINGS | {"c"}))
            starts_table = clock not in named.values() and not subjects[clock]
            is_twin = words.words(header[clock]) == words.words(header[table.year])
            is_date = not (is_twin or any(time_of(row.at(clock)) for row in rows))
            if starts_table and (clock - 1 in clocks or is_date):
                continue  # a date or a season beside the year starts no table
            follows = starts_table or (
                is_catch if kind in ("catch", "part") else is_survey or clock in named.values()
            )
            if not follows or sum(is_number(r.at(c)) and is_missing(r.at(clock)) for r in rows) > 1:
                continue
        owned.setdefault(clock, []).append(c)
    return owned


def _only(table: Table, year: int, columns: set[int]) -> Table:
    """The other columns are emptied, so that these keep their numbers."""
    rows = [
        Row(row.number, tuple(cell if c in columns else "" for c, cell in enumerate(row.cells)))
        for row in table.rows
    ]
    return replace(
        table,
        header=[name if c in columns else "" for c, name in enumerate(table.header)],
        rows=[row for row in rows if not all(map(is_missing, row.cells))],
        year=year,
    )


def side_by_side(table: Table) -> list[Table]:
    """A table for each column of years. They share one list of notes."""

    def differs(clock: int) -> bool:
        pairs = ((row.at(clock), row.at(table.year)) for row in table.rows)
        return any(written(own) != written(main) for own, main in pairs)

    owned = own_years(table)
    if not any(map(differs, owned)):
        return [table]
    width = max(len(table.header), *(len(row.cells) for row in table.rows))
    if len(owned) * width * len(table.rows) > MOST_SIDE_CELLS:
        problem = f"the limit for tables side by side is {MOST_SIDE_CELLS // len(owned):,} cells."
        raise refusal(table.file, f"{problem} {SMALLER}")
    rest, tables = set(range(width)), []
    for clock, columns in owned.items():
        names = listing([table.header[c] or unnamed(c) for c in columns])
        table.note(Say.OWN_YEARS, columns=names, years=table.header[clock], place=clock + 1)
        tables.append(_only(table, clock, {clock, *columns}))
        rest -= {clock, *columns}
    return sorted([_only(table, table.year, rest), *tables], key=lambda each: each.year)
