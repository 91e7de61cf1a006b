"""Which of a table's rows are data: those of the chosen stock, without totals and footnotes."""

import math
import re
from collections import Counter
from collections.abc import Callable

from core.data.records import MOST_YEARS
from core.fields import quote
from core.reading import words
from core.reading.assessments import KEY_WORDS, pick_assessment
from core.reading.cells import Raw, is_missing, is_number, number, written, year_of
from core.reading.grid import Row, Table
from core.reading.limits import MOST_STOCK_ROWS, SMALLER
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal
from core.reading.splits import names_part
from core.reading.table import chosen_stock
from core.reading.times import year_reader, year_within


def stock_columns(table: Table) -> list[int]:
    keys = [words.key(name) for name in table.header]
    named = [keys.index(name) for name in words.STOCK if name in keys]
    rows = [row for row in table.rows[:2000] if year_of(row.at(table.year))]
    repeats = 3 * len({row.at(table.year) for row in rows}) <= 2 * len(rows)
    # A column of numbers called "Stock" is its size, unless the same years come round again.
    return [
        c
        for c in named
        if repeats or keys[c].endswith(("id", "key"))
        or not any(is_number(row.at(c)) for row in rows[:50])
    ]  # fmt: skip


def _spelling(name: Raw) -> str:
    """Case and stray spaces do not make another stock."""
    return " ".join(written(name).casefold().split())


def _stock_column(table: Table, names: dict[int, list[str]], wanted: str) -> int:
    """The one that has the stock asked for, or else several. A name is better than a key."""
    if matching := [c for c in names if wanted in map(_spelling, names[c])]:
        return matching[0]
    stocks = [c for c in names if words.key(table.header[c]) not in KEY_WORDS] or list(names)
    first = next((c for c in stocks if len(names[c]) > 1), stocks[0])
    alike = [c for c in stocks if len(names[c]) == len(names[first])]
    return next((c for c in alike if not is_number(names[c][0])), first)


def pick_stock(table: Table, answers: Answers) -> None:
    table.sample = table.rows[:300]
    columns = stock_columns(table)
    dated = [row for row in table.rows if year_within(row.at(table.year))] if columns else []
    values = {c: dict.fromkeys(row.at(c) for row in dated) for c in columns}
    names = {c: [written(name) for name in found if name != ""] for c, found in values.items()}
    names = {c: found for c, found in names.items() if found}
    if names:
        known = {_spelling(name) for found in names.values() for name in found}
        wanted = answers.stock or ""
        if (
            _spelling(wanted) not in known
            and _spelling(bare := wanted.rpartition(" (")[0]) in known
        ):
            wanted = bare  # the rest names one of its assessments
        column = _stock_column(table, names, _spelling(wanted))
        spellings = {_spelling(name): name for name in reversed(names[column])}
        choices = list(reversed(spellings.values()))
        table.stock = chosen_stock(table.file, choices, Answers(stock=wanted))
        if len(spellings) > 1:
            kept, current, same = [], "", _spelling(table.stock)
            for row in table.rows:
                current = _spelling(row.at(column)) or current  # as under a merged cell
                if current == same:
                    kept.append(row)
            table.rows = kept
            table.note(Say.ONE_STOCK, stock=table.stock, count=len(spellings))
            if "" in values[column]:
                table.note(Say.BLANK_STOCK)
        if is_number(table.stock):
            cells = (written(row.at(c)) for row in table.rows[:1] for c in names)
            table.stock = next((x for x in cells if x and not is_number(x)), table.stock)
    pick_assessment(table, answers.stock or "")
    for c in names:
        table.header[c] = "stock"


def _fill_years(table: Table, year: Callable[[Raw], int | None]) -> None:
    """A pivot table gives the year only on the first of its months or gears."""
    parts = [c for c, name in enumerate(table.header) if c != table.year and names_part(name)]
    above: Raw = ""
    for place, row in enumerate(table.rows if parts and table.across is None else ()):
        if row.at(table.year) != "":
            above = row.at(table.year) if year(row.at(table.year)) else ""
            continue
        is_total = any(set(words.words(row.at(c))) & words.SUMMARY for c in parts)
        is_part = any(row.at(c) != "" for c in parts) and any(map(is_number, row.cells))
        if above and is_part and not is_total:
            cells = (*row.cells[: table.year], above, *row.cells[table.year + 1 :])
            table.rows[place] = Row(row.number, cells)
            table.note(Say.BLANK_YEAR)


def _check_width(table: Table, row: Row, usual: int) -> None:
    """One separator too many or too few would move values into the wrong columns."""
    if table.across is not None or not table.separator:
        return
    width, cells = len(table.header), row.cells
    extra = any(map(is_number, cells[width:]))
    if table.separator == "," and len(cells) > max(width, usual):
        extra = extra or any(re.fullmatch(r"\d{3}(\.\d*)?", written(cell)) for cell in cells)
    if extra or (table.separator == " " and 1 < len(cells) < width):
        remedy = {
            ",": "Put numbers that hold a comma in quotes, or separate cells with semicolons.",
            " ": "Write NA for a missing value, and no spaces in names or numbers.",
        }.get(table.separator, "Give each column a name.")
        shown = quote(table.separator.join(map(written, cells[:20])))
        problem = f"row {row.number} ({shown}) has {len(cells)} cells, but the header has {width}."
        raise refusal(table.file, f"{problem} {remedy}")


def _is_sum(row: Row, above: list[Row]) -> bool:
    for point in ".,":
        for c, cell in enumerate(row.cells[:20]):
            total = sum(number(other.at(c), point) or 0 for other in above)
            if total and math.isclose(number(cell, point) or 0, total, rel_tol=1e-3):
                return True
    return False


def dated_rows(
    table: Table, year: Callable[[Raw], int | None] | None = None
) -> list[tuple[int, Row]]:
    file, year = table.file, year or year_reader(table)
    if len(table.rows) > MOST_STOCK_ROWS or len(table.rows) * len(table.header) > 600_000:
        problem = f"one stock has {len(table.rows):,} rows; the limit is {MOST_YEARS} years"
        problem += f", in {MOST_STOCK_ROWS:,} rows and 600,000 cells."
        raise refusal(file, f"{problem} {SMALLER}")
    _fill_years(table, year)
    years = [year(row.at(table.year)) for row in table.rows]
    for place, row in enumerate(table.rows):
        if sum(cell != "" for cell in row.cells) == 1 and words.words(row.text()):
            years[place] = None  # a footnote, like "2021 provisional"
    data = [row for row, found in zip(table.rows, years, strict=True) if found]
    if not data:
        raise refusal(file, "no row below the header has a year. Write years in full, like 1998.")
    usual = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    dated, skipped, sums = [], [], 0
    for row, found in zip(table.rows, years, strict=True):
        label = written(row.at(table.year))
        others = [cell for c, cell in enumerate(row.cells) if c != table.year]
        if found:
            _check_width(table, row, usual)
            dated.append((found, row))
            continue
        if words.names_year(label) and row.number < data[-1].number:
            if [words.key(c) for c in row.cells if c != ""] != [
                words.key(name) for name in table.header if name
            ]:
                problem = f"{table.place(row)} starts a second table. Give each a sheet or a file."
                raise refusal(file, problem)
        elif any(map(is_number, others)):
            summary = any(set(words.words(cell)) & words.SUMMARY for cell in row.cells[:20])
            after = row.number > data[-1].number
            note = after and (sum(map(str.isalpha, label)) > 2 or label.startswith("*"))
            note = note and not re.match(r"\d{4}", label) and not is_missing(label)
            sums += not (summary or note)
            if not (summary or note or (after and not label and sums < 3 and _is_sum(row, data))):
                what = f"{quote(label)} for a year" if label else "numbers but no year"
                problem = f"{table.place(row)} has {what}. Write it like 1998, or remove it."
                raise refusal(file, problem)
        elif re.match(r"\d{4}[\s,;|]+-?\d", label):
            problem = f"{table.place(row)} ({quote(label)}) is not separated like the others."
            raise refusal(file, f"{problem} Use the same separator throughout.")
        skipped.append(row)
    for row in skipped[:8]:
        table.note(Say.SKIPPED_TEXT, place=table.place(row), text=quote(row.text()))
    if skipped[8:]:
        table.note(Say.SKIPPED_MORE, places=listing(list(map(table.place, skipped[8:]))))
    short = [
        r.number for r in data if table.separator and len(r.cells) < usual <= len(table.header)
    ]
    if short and table.across is None:
        table.note(Say.SHORT_ROWS, rows=listing(short))
    odd = [(y, r) for y, r in dated if year is year_of and written(r.at(table.year)) != str(y)]
    if odd:
        readings = [f"{written(row.at(table.year))} as {y}" for y, row in odd]
        table.note(Say.ODD_YEARS, years=listing(readings, 3))
    return dated
