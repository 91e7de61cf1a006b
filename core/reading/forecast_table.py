"""The input table of a short-term forecast, as ICES groups print it: a block of ages a year."""

import re
from collections.abc import Sequence
from itertools import islice

from core.data.records import MOST_AGES, AgeQuantity, AgeTable, AtAge, Mortality
from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.ages import age_of, check_ages, checked, unit_in
from core.reading.cells import is_missing, is_number, written, year_of
from core.reading.decimals import values_of
from core.reading.grid import Grid, Row, Table
from core.reading.notes import Say
from core.reading.request import UNNAMED_FILES, Answers, listing, refusal
from core.reading.text import SPACE

MOST_BLOCKS, MOST_ROWS, MOST_ABOVE = 10, 1000, 40
AGE, NUMBERS = "Age", "N"
QUANTITY_WORDS: dict[str, AgeQuantity] = {
    NUMBERS: "numbers", "M": "natural_mortality", "Mat": "maturity", "SWt": "stock_weight",
    "Sel": "fishing_mortality", "CWt": "catch_weight",
}  # fmt: skip
SPAWNING_WORDS: dict[str, Mortality] = {"PF": "fishing", "PM": "natural"}
HEADER_WORDS = (AGE, NUMBERS, "M", "Mat", "PF", "PM", "SWt", "Sel", "CWt")
_BY_KEY = {name.lower(): name for name in HEADER_WORDS}
_YEAR = re.compile(r"(?<![\d.,])[12]\d{3}(?![.,]?\d)")
_PLUS_WORDS = ("+gp", "gp+", "plus", "plusgroup", "+")
_REMARK_WORDS = ("remark", "remarks", "note", "notes", "comment", "comments")

Blocks = dict[int, list[tuple[int, Row]]]  # by year, each age with its cells in `HEADER_WORDS`


def _is_header(text: str) -> bool:
    """One with a column of years is a long table by age, which another reader takes."""
    found = set(re.findall("[a-z]+", text[:600].lower()))
    is_long = any(map(words.names_year, found))
    least = 6 if {"age", "sel"} <= found else 8
    return len(found & _BY_KEY.keys()) >= least and not is_long


def forecast_separator(file: str, lines: Sequence[str]) -> str | None:
    """None if it is no such table. Its header shows the separator, as no row has a year."""
    filled = (line for line in lines if line.strip())
    header = next(filter(_is_header, islice(filled, MOST_ABOVE)), None)
    if header is None:
        return None
    _check_length(file, len(list(islice(filled, MOST_ROWS + 1))))
    return next((mark for mark in "\t;|," if header.count(mark) >= 5), SPACE)


def is_forecast(grid: Grid) -> bool:
    return any(_is_header(row.text()) for row in grid.rows[:MOST_ABOVE])


def _check_length(file: str, rows: int) -> None:
    if rows > MOST_ROWS:
        limits = f"{MOST_BLOCKS} years of {MOST_AGES} ages, in {MOST_ROWS:,} rows"
        raise refusal(file, f"the limit for a forecast's table is {limits}. Keep only the table.")


def _columns(file: str, header: Row) -> dict[str, int]:
    """Another column is refused: left out, discards or a second fleet would falsify the catch."""
    places: dict[str, int] = {}
    wanted = f"Give each of {listing(HEADER_WORDS)} once, for the whole catch."
    for place, text in enumerate(map(written, header.cells)):
        name = _BY_KEY.get(words.key(re.split(r"[(\[]", text)[0]))
        if text and words.key(text) not in _REMARK_WORDS and (name is None or name in places):
            raise refusal(file, f"row {header.number} has a column {quote(text)}. {wanted}")
        if name:
            places[name] = place
    if lacking := [name for name in HEADER_WORDS if name not in places]:
        raise refusal(file, f"row {header.number} has no column {listing(lacking)}. {wanted}")
    return places


def _unit(header: str) -> str:
    """As written. What it means, or that it is not understood, is for the stock to say."""
    return "".join(re.findall(r"[(\[](.*)[)\]]", header)).strip()


def _year_in(row: Row, is_above_header: bool) -> int | None:
    """A year on its own, or the only one in the title of a block."""
    filled = [cell for cell in row.cells if cell != ""]
    if len(filled) == 1 and (year := year_of(filled[0])):
        return year
    found = _YEAR.findall(row.text())
    is_named = len(filled) <= 2 and words.names_year(_YEAR.sub("", row.text()))
    return year_of(found[0]) if len(found) == 1 and (is_above_header or is_named) else None


def _age_row(
    grid: Grid, row: Row, columns: dict[str, int], before: int | None
) -> tuple[int, Row] | None:
    """None for a row of words."""
    text = written(row.at(columns[AGE]))
    found = age_of(text)
    age = before + 1 if before is not None and text.lower() in _PLUS_WORDS else found and found[0]
    if not isinstance(age, int):
        if sum(map(is_number, row.cells)) < 4 or words.TOTAL & set(words.words(text)):
            return None
        raise refusal(grid.file, f"row {row.number} has the age {quote(text)}. Write a number.")
    width = max(columns.values()) + 1
    is_long = any(
        cell != "" and (is_number(cell) or is_missing(cell)) for cell in row.cells[width:]
    )
    if is_long or (grid.separator and len(row.cells) < width):
        problem = f"row {row.number} does not have one cell for each column of its header."
        raise refusal(grid.file, f"{problem} Write a dash for what follows from the year before.")
    return age, Row(row.number, tuple(row.at(columns[name]) for name in HEADER_WORDS))


def _blocks(grid: Grid, notes: list[Message]) -> tuple[Blocks, list[str]]:
    """And the header's own words, which may hold units."""
    file, skipped = grid.file, []
    blocks: Blocks = {}
    columns: dict[str, int] = {}
    header: list[str] = []
    year: int | None = None
    heads = [_is_header(row.text()) for row in grid.rows]
    for row, is_header, is_above in zip(grid.rows, heads, [*heads[1:], False], strict=True):
        block = blocks.get(year or 0, [])
        if is_header:
            columns = _columns(file, row)
            stated = [written(row.at(columns[name])) for name in HEADER_WORDS]
            header = header or stated
            if any(_unit(a) not in ("", _unit(b)) for a, b in zip(stated, header, strict=True)):
                raise refusal(file, f"row {row.number} changes a unit. Keep to the first year's.")
        elif columns and (aged := _age_row(grid, row, columns, block[-1][0] if block else None)):
            if year is None or (block and aged[0] == block[0][0]):
                problem = f"the block that starts at row {row.number} has no year of its own."
                raise refusal(file, f"{problem} Write the year alone on a row above its header.")
            blocks.setdefault(year, []).append(aged)
        elif found := _year_in(row, is_above and (year is None or year in blocks)):
            if found in blocks:
                raise refusal(file, f"row {row.number} repeats the year {found}. Correct it.")
            year = found
        else:
            if columns and not blocks and (unit_in(row.text()) or "lb" in row.text().lower()):
                problem = f"row {row.number} seems to hold units."
                raise refusal(file, f"{problem} Put each in the header, like N (thousands).")
            skipped.append(row.number)
    if year is not None and year not in blocks:
        raise refusal(file, f"{year} has no ages. Add its rows, or remove its heading.")
    if skipped:
        notes.append(Say.SKIPPED_ROWS(file=file, rows=listing(skipped)))
    return {y: sorted(blocks[y], key=lambda each: each[0]) for y in sorted(blocks)}, header


def _ages(file: str, blocks: Blocks) -> list[int]:
    years = list(blocks)
    ages = [age for age, _ in blocks[years[0]]] if years else []
    if len(years) > MOST_BLOCKS or not 2 <= len(ages) <= MOST_AGES:
        raise refusal(file, f"the limits are {MOST_BLOCKS} years and 2 to {MOST_AGES} ages.")
    if years[-1] - years[0] >= len(years):
        raise refusal(file, f"the years are {listing(years)}. Give a block for each, with no gap.")
    for year, block in blocks.items():
        check_ages(file, own := [age for age, _ in block])
        if own != ages:
            problem = f"{year} has ages {own[0]} to {own[-1]}, and {years[0]} has"
            raise refusal(file, f"{problem} {ages[0]} to {ages[-1]}. Give each year the same.")
    return ages


def read_forecast(grid: Grid, answers: Answers, notes: list[Message]) -> AtAge:
    """A dash stays None: what it stands for is the forecast's to work out."""
    file = grid.file
    _check_length(file, len(grid.rows))
    blocks, header = _blocks(grid, notes)
    ages, years = _ages(file, blocks), list(blocks)
    rows = [row for block in blocks.values() for _, row in block]
    table = Table(file, header, rows, 0, grid.separator, notes=notes)
    cells = {c: [row.at(c) for row in rows] for c in range(1, len(HEADER_WORDS))}
    found = {}
    for c, values in values_of(table, rows, cells, answers).items():
        name, numbers = HEADER_WORDS[c], []
        for place, (row, value) in enumerate(zip(rows, values, strict=True)):
            year, age = years[place // len(ages)], ages[place % len(ages)]
            numbers.append(checked(file, row.number, year, age, value))
            if numbers[-1] is None and year == years[0]:
                problem = f"row {row.number} has no {name} for age {age} in {year}."
                raise refusal(file, f"{problem} The first year needs every number.")
        by_year = (tuple(numbers[at : at + len(ages)]) for at in range(0, len(rows), len(ages)))
        unit = answers.units.get(name) or _unit(header[c])
        found[name] = AgeTable(file=file[:120], unit=unit[:120], rows=tuple(by_year))
    span = {"years": (years[0], years[-1]), "ages": (ages[0], ages[-1])}
    notes.append(Say.FORECAST_TABLE(file=file, **span))
    return AtAge(
        name=(answers.stock or words.stem(file) * (file not in UNNAMED_FILES))[:120],
        years=tuple(years),
        ages=tuple(ages),
        plus_group=True,
        tables={quantity: found[name] for name, quantity in QUANTITY_WORDS.items()},
        before_spawning={kind: found[name] for name, kind in SPAWNING_WORDS.items()},
        is_forecast=True,
    )
