"""The tables in a grid: that of a known layout, or the first and those below it."""

import re
from collections.abc import Sequence
from dataclasses import replace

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


def _keys(cells: Sequence[str | float]) -> list[str]:
    return [words.key(cell) for cell in cells if cell != ""]


def _is_header(row: Row) -> bool:
    names = [cell for cell in row.cells if cell != ""]
    is_text = not any(map(is_number, names))
    return len(names) > 1 and is_text and any(map(words.names_year, names[:20]))


def _next_table(table: Table) -> int | None:
    """Where in its rows another starts. A header repeated on each page starts none."""
    rows, seen, start = table.rows, set[int](), 0
    is_long = bool(stock_columns(table)) or any(map(names_part, table.header))
    for place, row in enumerate(rows):
        year = year_within(row.at(table.year))
        if year is None and place + 1 < len(rows):
            continue
        between = rows[start : place + (year is None)] if seen else []
        for offset, head in enumerate(between[:200]):
            is_same = _keys(head.cells) == _keys(table.header)
            is_apart = head.number > rows[start + offset - 1].number + 1
            below = between[offset + 1 : offset + 200]
            if _is_header(head) and (year or below):
                if not is_same or (year in seen and not is_long):
                    return _with_title(rows, start, start + offset)
                break
            if is_apart and not any(map(is_number, head.cells)) and not any(map(_is_header, below)):
                counted = sum(any(map(is_number, each.cells[1:])) for each in below)
                has_header = any(len(_keys(each.cells)) > 1 for each in [head, *below])
                is_other = has_header and year in seen and not is_long if year else counted > 1
                if is_other and not set(words.words(head.text())) & words.TOTAL:
                    return start + offset
        start = place + 1
        seen.add(year or 0)
        seen.discard(0)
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
