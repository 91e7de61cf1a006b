"""The tables in a grid: that of a known layout, or the first and those below it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from core.fields import quote
from core.reading import words
from core.reading.ages import ages_in
from core.reading.body import stock_columns
from core.reading.cells import is_number, written
from core.reading.dlmtool import dlmtool_table
from core.reading.fishstat import fishstat_table
from core.reading.grid import Grid, Row, Table
from core.reading.notes import Say
from core.reading.request import Answers, refusal
from core.reading.splits import names_part
from core.reading.table import find_table
from core.reading.times import year_within

MOST_TABLES = 20
_HEADING = 4  # rows of titles and headers above a table
_MOST_UNDATED = 1000  # rows with no year in which to look for another table


def _keys(cells: Sequence[str | float]) -> list[str]:
    return [words.key(cell) for cell in cells if cell != ""]


def _is_header(row: Row) -> bool:
    names = [cell for cell in row.cells if cell != ""]
    is_text = not any(map(is_number, names))
    return len(names) > 1 and is_text and any(map(words.names_year, names[:20]))


def _start(table: Table, gap: range, comes_again: bool) -> int | None:
    """Where another table starts among these rows with no year, if one does."""
    rows, is_last = table.rows, gap.stop == len(table.rows)
    gap = gap[:_MOST_UNDATED]
    header = next((place for place in gap if _is_header(rows[place])), None)
    if header is not None:
        is_new = comes_again or _keys(rows[header].cells) != _keys(table.header)
        return _with_title(rows, gap.start, header) if is_new and rows[header + 1 :][:1] else None
    for place in gap:
        row = rows[place]
        if row.number > rows[place - 1].number + 1 and not any(map(is_number, row.cells)):
            below = rows[place : gap.stop]
            has_numbers = sum(any(map(is_number, each.cells[1:])) for each in below) > 1
            has_header = any(len(_keys(each.cells)) > 1 for each in below)
            is_other = has_numbers if is_last else has_header and comes_again
            return place if is_other and not set(words.words(row.text())) & words.TOTAL else None
    return None


def _next_table(table: Table) -> int | None:
    """Where in its rows another starts. A header repeated on each page starts none."""
    is_long = bool(stock_columns(table)) or any(map(names_part, table.header))
    seen, start, spent = set[int](), 0, 0
    years = (year_within(row.at(table.year)) for row in table.rows)
    for place, year in enumerate(chain(years, [0])):
        if year is None:
            continue
        if seen and start < place:
            found = _start(table, range(start, place), year in seen and not is_long)
            spent += place - start
            if found is not None or spent > _MOST_UNDATED:
                return found
        start = place + 1
        seen.add(year)
    return None


def _with_title(rows: Sequence[Row], first: int, header: int) -> int:
    """A title is a lone text above the header, after an empty line or the last data."""
    start = header
    while start > max(first, header - _HEADING) and len(_keys(rows[start - 1].cells)) == 1:
        start -= 1
        if rows[start].number > rows[start - 1].number + 1:
            break
    return start


def _set_apart(tables: Sequence[Table]) -> None:
    """Columns of one name are told apart by their tables' titles."""
    headers = [_keys(table.header) for table in tables]
    for table, own in zip(tables, headers, strict=True):
        if headers.count(own) > 1 and not ages_in(table):
            table.label, table.name = re.sub(r"[,()]", "", table.name)[:40], ""


def find_tables(grid: Grid, answers: Answers) -> list[Table]:
    if known := dlmtool_table(grid, answers) or fishstat_table(grid, answers):
        return [known]
    tables: list[Table] = []
    rest = grid.rows
    while rest:
        if len(tables) == MOST_TABLES:
            problem = f"the limit is {MOST_TABLES} tables in a file. Give one, with more columns."
            raise refusal(grid.file, problem)
        is_named = not tables or any(
            words.names_year(written(cell))
            for row in rest[: _HEADING + 1]
            for cell in row.cells[:20]
        )
        table = find_table(replace(grid, rows=rest), answers) if is_named else None
        if table is None or (tables and bool(ages_in(table)) != bool(ages_in(tables[0]))):
            if tables:
                tables[-1].note(Say.OTHER_TABLE, row=rest[0].number, text=quote(rest[0].text()))
            break
        if tables:
            table.note(Say.NEXT_TABLE, row=rest[0].number)
        if table.across is None and (end := _next_table(table)) is not None:
            table.rows, table.below = table.rows[:end], table.rows[end:]
        tables.append(table)
        rest = table.below
    _set_apart(tables)
    return tables
