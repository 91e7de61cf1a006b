"""One Lowestoft (VPA) file: a title, two codes, the years, the ages, a shape, then bare rows."""

import re
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

from core.data.records import MOST_AGES, MOST_YEARS, AgeQuantity
from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.ages import Aged, checked, unit_in
from core.reading.cells import is_missing, number
from core.reading.grid import Entry, Found
from core.reading.notes import Say
from core.reading.request import listing, refusal

FULL, ONE_ROW, ONE_VALUE, ONE_COLUMN = 1, 2, 3, 5  # the shapes


class Lowestoft(NamedTuple):
    file: str
    lines: Sequence[str]
    start: int  # the row of the shape, which is the last of the head
    code: int | None
    years: range
    ages: range
    shape: int

    @property
    def title(self) -> str:
        return next(line.strip() for line in self.lines if line.strip())[:200]


def fields_of(line: str) -> list[str]:
    """Commas separate values, unless spaces, tabs or semicolons already do."""
    line = re.split(r"#(?![A-Z]+[/!?])", line)[0].strip(" \t,;")
    spaced = re.search(r"[^,\s][\s;]", line)
    return [f.strip(',"').replace(",", ".") for f in re.split(r"[\s;]+" if spaced else ",", line)]


def whole_numbers(line: str) -> list[int]:
    """The numbers on a line of a head, which may also have words. Empty if any is not whole."""
    found = [field for field in fields_of(line[:200]) if number(field, ".") is not None]
    return list(map(int, found)) if all(re.fullmatch(r"-?[0-9]{1,4}", f) for f in found) else []


def lowestoft_in(file: str, lines: Sequence[str]) -> Lowestoft | None:
    filled = [(n, line) for n, line in enumerate(lines[:40], 1) if fields_of(line[:200]) != [""]]
    numbers = [whole_numbers(line) for _, line in filled[:11]]
    for place in range(len(numbers) - 2):
        match numbers[place : place + 3]:
            case [[first, last], [youngest, oldest], [shape]]:
                codes = numbers[place - 1] if place else []
                code = codes[1] if len(codes) == 2 and 0 <= codes[1] < 100 else None
                # SAM never reads the first two lines, so they may say anything.
                is_head = code is not None or filled[place][0] == 3
                if is_head and 1500 <= first <= last <= 2200 and oldest < 100:
                    years, ages = range(first, last + 1), range(youngest, oldest + 1)
                    return Lowestoft(file, lines, filled[place + 2][0], code, years, ages, shape)
    return None


def _may_be_split(lines: Sequence[str], width: int) -> bool:
    """Whether values that seem to be spare could be the parts of 0,25 or of 1 234."""
    text = "\n".join(line.partition("#")[0] for line in lines)
    if re.search(r'"\d+,\d' if width > 1 else r"\d,\d", text):
        return True
    return bool(re.search(r"(?<![.\d])\d{1,3}[ ,]\d{3}\b", text)) and not re.search(r"\d{4}", text)


def _without_spare(
    source: Lowestoft, body: list[tuple[int, list[str]]], width: int, notes: list[Message]
) -> list[tuple[int, list[str]]]:
    """Only if every row has them: one long row is more likely a slip."""
    counts = {len(fields) for _, fields in body}
    if len(counts) != 1 or (spare := counts.pop() - width) <= 0:
        return body
    if [fields[0] for _, fields in body] == list(map(str, source.years[: len(body)])):
        notes.append(Say.YEAR_COLUMN(file=source.file, column=1))
        return _without_spare(source, [(n, fields[1:]) for n, fields in body], width, notes)
    if _may_be_split([source.lines[n - 1] for n, _ in body], width):
        return body
    notes.append(Say.SPARE_COLUMNS(file=source.file, used=width, spare=spare))
    return [(n, fields[:width]) for n, fields in body]


def _rows(source: Lowestoft, width: int, notes: list[Message]) -> list[list[Entry]]:
    """A row for each year, or one for all of them."""
    file, years = source.file, source.years
    if source.shape not in (FULL, ONE_ROW, ONE_VALUE, ONE_COLUMN):
        problem = f"row {source.start} has the shape code {source.shape}."
        raise refusal(file, f"{problem} Write 1, 2, 3 or 5.")
    height = len(years) if source.shape in (FULL, ONE_COLUMN) else 1
    below = enumerate(source.lines[source.start :], source.start + 1)
    split = ((n, fields) for n, line in below if line and (fields := fields_of(line)) != [""])
    body = _without_spare(source, list(islice(split, height)), width, notes)
    rows: list[list[Entry]] = []
    row: list[Entry] = []
    coded = []
    for place, fields in chain(body, split):
        if len(rows) == height and number(fields[0], ".") is None:
            notes.append(Say.TRAILING_TEXT(file=file, row=place))
            break
        for text in fields if len(rows) < height else ():
            if number(text, ".") is None and not is_missing(text):
                problem = f"row {place} has {quote(text)} for {years[len(rows)]}."
                raise refusal(file, f"{problem} Write a number, or NA.")
        if len(rows) == height or len(row) + len(fields) > width:  # a long row may be wrapped
            problem = f"row {place} does not fit the {height} rows of {width} values in its header."
            raise refusal(
                file, f"{problem} Check that row, the one before, the years and the ages."
            )
        values = [number(text, ".") for text in fields]
        coded += [place] * (-1 in values)
        row += [Entry(years[len(rows)], None if v == -1 else v, place) for v in values]
        if len(row) == width:
            rows.append(row)
            row = []
    if len(rows) < height:
        problem = f"it has {len(rows)} full rows, but {years[0]} to {years[-1]} needs {height}."
        raise refusal(file, f"{problem} Restore the rows, or correct the years.")
    if coded:
        notes.append(Say.MISSING_CODES(file=file, column="-1", rows=listing(coded)))
    return rows


def by_age(source: Lowestoft, quantity: AgeQuantity | None, notes: list[Message]) -> Aged:
    file, years, ages = source.file, source.years, source.ages
    if len(years) > MOST_YEARS or not 2 <= len(ages) <= MOST_AGES or ages[0] < 0:
        raise refusal(file, f"the limits are {MOST_YEARS} years and 2 to {MOST_AGES} ages.")
    width = len(ages) if source.shape in (FULL, ONE_ROW) else 1
    rows = [
        [checked(file, e.row, e.year, age, e.cell) for age, e in zip(ages, row, strict=False)]
        for row in _rows(source, width, notes)
    ]
    table = {year: rows[p % len(rows)] * (len(ages) // width) for p, year in enumerate(years)}
    return Aged(file, quantity, unit_in(source.lines[0]), list(ages), None, table)


def has_one_column(source: Lowestoft) -> bool:
    lines = source.lines[source.start : source.start + MOST_YEARS]
    is_narrow = source.shape == FULL and all(len(fields_of(line)) == 1 for line in lines)
    return is_narrow or source.shape == ONE_COLUMN


def totals(source: Lowestoft, name: str, notes: list[Message]) -> Found:
    if not has_one_column(source):
        problem = "a total catch needs one value for each year."
        raise refusal(source.file, f"{problem} Give it that, and the shape code 5.")
    parts = re.split(r"[():;,\[\]]|\bin\b", source.title)
    unit = next(filter(None, (words.mass(part.strip()) for part in parts)), "")
    entries = [row[0] for row in _rows(source, 1, notes)]
    return Found(source.file, name, name, unit, entries, "catch")
