"""Finds the table in a grid: its header, and which way its years run."""

import re
from collections.abc import Sequence
from itertools import dropwhile, pairwise, takewhile

from core.fields import quote
from core.reading import words
from core.reading.cells import Raw, is_missing, is_number, written, year_of
from core.reading.grid import Grid, Row, Table, unnamed
from core.reading.limits import MOST_WIDTH, SMALLER
from core.reading.notes import Say
from core.reading.request import Answers, Question, listing, refusal
from core.reading.times import own_years, time_columns, year_within

DEPTH = 200  # rows in which to look for the header
CAPTION_WORDS = re.compile(
    r"(?i)^(?:(?:tab(?:le|leau|la|ell)|cuadro) [\d.]+[a-z]?\b[ .:-]*|stock ?:)"
)
REMARK_WORDS = re.compile(
    r"(?:source|fuente|kilde|note|nota|merknad|updated|exported|generated|downloaded|created"
    r"|printed|units?|date|version|mis a jour|actualizado|oppdatert)\b"
)
PLAIN_WORDS = words.YEAR | words.TOTAL | {
    "annual", "data", "table", "report", "sheet", "series", "time", "and", "by", "in", "of", "t",
    "tonnes", "kg", "effort", "et", "en", "de", "y", "og", "i", "tonn", "toneladas",
}  # fmt: skip


def _in_sequence(cells: Sequence[Raw]) -> bool:
    years = [year for cell in cells if (year := year_of(cell))]
    steps = [abs(b - a) for a, b in pairwise(years)]
    return len(years) >= 3 and 2 * sum(1 <= step <= 2 for step in steps) > len(steps)


def _has_values(row: Row) -> bool:
    return any(is_number(cell) or year_of(cell) for cell in row.cells)


def _year_columns(rows: Sequence[Row], place: int, answers: Answers) -> list[int]:
    """The columns that this row names as years, and that have years below it."""
    head, below = rows[place], rows[place + 1 : place + 5]
    dated = {c for row in below for c, cell in enumerate(row.cells) if year_within(cell)}
    names = {c: name for c in sorted(dated) if isinstance(name := head.at(c), str) and name}
    if answers.year and (
        chosen := [c for c, name in names.items() if words.fold(name) == words.fold(answers.year)]
    ):
        return chosen
    named = [c for c, name in names.items() if words.names_year(name)]
    named = named or [c for c, name in names.items() if words.key(name) in words.SEASON]
    if named or not dated:
        return named
    timed = time_columns([written(cell) for cell in head.cells], below)
    return [] if any(is_number(head.at(c)) for c in timed) else timed


def _one_year_column(table: Table, columns: Sequence[int]) -> int:
    table.year = columns[0]
    apart = own_years(table)
    columns = [c for c in columns if c not in apart]
    years = {tuple(year_of(row.at(c)) for row in table.rows[:2000]) for c in columns}
    if len(years) == 1:
        for column in columns[1:]:
            table.header[column] = table.header[columns[0]]
        return columns[0]
    names = [table.header[c] or unnamed(c) for c in columns]
    if len(set(map(words.fold, names))) < len(names):
        problem = "tables with different years stand side by side. Give each a sheet or a file."
        raise refusal(table.file, problem)
    text = f"{table.file}: which column holds the year: {listing(names)}?"
    raise Question(text, "--year", [(name, {"year": name}) for name in names], "NAME")


def _joined(top: str, below: str) -> str:
    if top and below and words.is_unit(below.strip("()[]")):
        return f"{top} ({below.strip('()[]')})"
    return f"{top} {below}".strip()


def _name(above: Sequence[Row], header: Sequence[Raw]) -> str:
    """The first line of a title. A comma may have cut it in two, but a row of headings has gaps."""
    for row in above[:3]:
        cells = list(dropwhile(lambda cell: cell == "", row.cells))
        filled = [written(cell) for cell in takewhile(lambda cell: cell != "", cells)]
        is_line = len(filled) == sum(cell != "" for cell in cells)
        is_headings = len(filled) > 1 and not _has_values(row)
        is_headings = is_headings and (len(filled) >= len(header) or row.at(0) == "")
        text = CAPTION_WORDS.sub("", " ".join(filled)).strip()
        if not is_line or is_headings or REMARK_WORDS.match(words.fold(text)):
            continue
        # "Annual catches (tonnes)" says less of the stock than the file's name may.
        if set(words.words(text)) - words.CATCH - words.LANDINGS - words.INDEX - PLAIN_WORDS:
            return text
    return ""


def _table(grid: Grid, place: int, year: int) -> Table:
    """With the header in the row at `place`, and perhaps in its neighbours."""
    above, body = grid.rows[:place], grid.rows[place + 1 :]
    header = [written(cell) for cell in grid.rows[place].cells]
    if above and not _has_values(above[-1]) and len(above[-1].cells) <= len(header):
        top = [written(above[-1].at(c)) for c in range(len(header))]
        bare = [not name or words.is_unit(name.strip("()[]")) for name in header]
        if any(name and lacks for name, lacks in zip(top[1:], bare[1:], strict=True)):
            header = [_joined(t, h) if b else h for t, h, b in zip(top, header, bare, strict=True)]
            above = above[:-1]
    for _ in range(2):
        if not body or not _continues_header(body[0], year):
            break
        second, body, group = body[0], body[1:], ""
        header += [""] * (len(second.cells) - len(header))
        for c, name in enumerate(header):
            group = name or group  # a merged cell is written in its first column only
            if c != year and not is_missing(second.at(c)):
                header[c] = _joined(group, written(second.at(c)))
    table = Table(grid.file, header, body, year, grid.separator)
    if above:
        table.title, table.name = " ".join(row.text() for row in above[:3]), _name(above, header)
        rows = listing([row.number for row in above])
        table.note(Say.TITLE, rows=rows, title=quote(table.title))
    return table


def _continues_header(row: Row, year: int) -> bool:
    label = written(row.at(year))
    named = [c for i, c in enumerate(row.cells) if i != year and any(map(str.isalpha, written(c)))]
    if any(map(str.isdigit, label)) or not named:
        return False
    return not _has_values(row)


def transposed(grid: Grid, place: int, answers: Answers) -> Table:
    head = grid.rows[place]
    first = next(c for c, cell in enumerate(head.cells) if any(map(str.isdigit, written(cell))))
    body, stock = grid.rows[place + 1 :], ""
    labels = [c for c in range(first) if any(row.at(c) != "" for row in body[:DEPTH])]
    stocks = [c for c in labels if words.key(head.at(c)) in words.STOCK]
    if stocks and len(labels) > 1:
        labels.remove(stocks[0])
        names = [written(row.at(stocks[0])) for row in body if _has_values(row)]
        stock = chosen_stock(grid.file, list(dict.fromkeys(filter(None, names))), answers)
        body = [row for row in body if written(row.at(stocks[0])) == stock]
    if len(body) > MOST_WIDTH:
        raise refusal(grid.file, f"the limit is {MOST_WIDTH:,} series across the years. {SMALLER}")
    header, series, skipped = ["Year"], [head], grid.rows[:place]
    below: list[Row] = []
    for at, row in enumerate(body):
        if row.cells[first:] == head.cells[first:]:
            continue
        if _in_sequence(row.cells[first:]) and words.names_year(row.at(labels[0] if labels else 0)):
            below = body[at:]
            break
        if not any(map(is_number, row.cells[first:])):
            skipped.append(row)
            continue
        extra = any(map(is_number, row.cells[len(head.cells) :]))
        if extra or (grid.separator == " " and len(row.cells) != len(head.cells)):
            problem = f"row {row.number} does not have one value for each year. Mend that row."
            raise refusal(grid.file, problem)
        name = ""
        for c in labels:
            name = _joined(name, written(row.at(c)))
        header.append(name or f"row {row.number}")
        series.append(row)
    columns = (Row(c + 1, tuple(r.at(c) for r in series)) for c in range(first, len(head.cells)))
    rows = [row for row in columns if any(cell != "" for cell in row.cells)]
    table = Table(grid.file, header, rows, 0, grid.separator, stock=stock)
    table.title = " ".join(row.text() for row in grid.rows[: min(place, 3)])
    table.name, table.below = _name(grid.rows[:place], head.cells), below
    table.across = [row.number for row in series]
    table.note(Say.YEARS_ACROSS, row=head.number)
    if skipped:
        table.note(Say.SKIPPED_ROWS, rows=listing([row.number for row in skipped]))
    return table


def chosen_stock(file: str, names: Sequence[str], answers: Answers) -> str:
    for same in (str, words.fold):
        matches = [name for name in names if answers.stock and same(name) == same(answers.stock)]
        if matches:
            return matches[0]
    if len(names) <= 1 and not answers.stock:
        return "".join(names)
    text = f"{file} holds {len(names):,} stocks: {listing(names)}. Which one?"
    if answers.stock:
        text = f"{file} has no stock {quote(answers.stock)}. It holds {listing(names)}."
    raise Question(text, "--stock", [(name, {"stock": name}) for name in names[:10_000]], "NAME")


def _without_year_header(grid: Grid, answers: Answers) -> Table | None:
    """No header says "year", so look for a column that counts them."""
    rows = grid.rows[: DEPTH + 20]
    for place, row in enumerate(rows[:DEPTH]):
        dated = [c for c, cell in enumerate(row.cells) if year_of(cell)]
        columns = [c for c in dated if _in_sequence([r.at(c) for r in rows[place : place + 8]])]
        if not columns or len(row.cells) < 2:
            continue
        head = rows[place - 1] if place else Row(0, ())
        if any(map(str.isdigit, written(head.at(columns[0])))) and _has_values(head):
            problem = f"row {head.number} has {quote(head.at(columns[0]))} for a year. Correct it."
            raise refusal(grid.file, problem)
        if grid.separator and len(head.cells) == len(row.cells) - 1 and columns[0]:
            shifted = Row(head.number, ("", *head.cells))  # R writes no header over its row names
            if words.names_year(shifted.at(columns[0])):
                head = shifted
        if not any(cell != "" for cell in head.cells[1:]):
            head, place = Row(0, ("",) * max(len(r.cells) for r in rows[place:])), place + 1
            whole = [*grid.rows[: place - 1], head, *grid.rows[place - 1 :]]
        else:
            whole = [*grid.rows[: place - 1], head, *grid.rows[place:]]
        table = _table(Grid(grid.file, whole, grid.separator), place - 1, columns[0])
        asked = [c for c in columns if words.fold(answers.year or "") == words.fold(unnamed(c))]
        table.header += [""] * (max(columns) + 1 - len(table.header))
        table.year = _one_year_column(table, asked or columns)
        table.note(Say.YEAR_COLUMN, column=table.year + 1)
        return table
    return None


def find_table(grid: Grid, answers: Answers) -> Table | None:
    rows = grid.rows[: DEPTH + 5]
    for place, row in enumerate(rows[:DEPTH]):
        if any(written(cell)[:4].lower() == "time" for cell in row.cells):
            keys = [words.key(cell) for cell in row.cells]
            if {"timestart", "fleet", "obs"} <= set(keys):
                return _table(grid, place, keys.index("timestart"))
        years = sum(year_of(cell) is not None for cell in row.cells)
        if years >= 3 and _in_sequence(row.cells) and 2 * years > sum(map(is_number, row.cells)):
            return transposed(grid, place, answers)
        if sum(cell != "" for cell in row.cells) < 2 and not _next_is_units(rows, place):
            continue
        columns = [] if years else _year_columns(rows, place, answers)
        if columns and not any(words.names_year(r.at(columns[0])) for r in rows[place + 1 :][:1]):
            table = _table(grid, place, columns[0])
            table.year = _one_year_column(table, columns)
            return table
    return _without_year_header(grid, answers)


def _next_is_units(rows: Sequence[Row], place: int) -> bool:
    """A lone "Year" is a header if the row below names the other columns."""
    below = rows[place + 1 : place + 2]
    return bool(below) and below[0].at(0) == "" and not _has_values(below[0])
