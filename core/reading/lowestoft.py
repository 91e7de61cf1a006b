"""Lowestoft (VPA) files: a title, two codes, the years, the ages, a shape, then bare rows."""

import re
from collections.abc import Sequence

from core.data.records import MOST_AGES, MOST_YEARS, AgeQuantity
from core.fields import quote
from core.messages import Message
from core.reading.ages import Aged, checked, unit_in
from core.reading.cells import is_missing, number
from core.reading.notes import Say
from core.reading.request import refusal

_QUANTITIES: dict[int, AgeQuantity] = {
    2: "catch_numbers", 3: "catch_weight", 4: "stock_weight", 5: "natural_mortality", 6: "maturity",
}  # fmt: skip
_UNUSED = {
    1: "landings", 7: "the share of F before spawning", 8: "the share of M before spawning",
    9: "F on the oldest age", 10: "F in the last year",
}  # fmt: skip


def _fields(line: str) -> list[str]:
    """Commas separate values, unless spaces, tabs or semicolons already do."""
    line = re.split(r"#(?![A-Z]+[/!?])", line)[0].strip(" \t,;")
    spaced = re.search(r"[^,\s][\s;]", line)
    return [f.strip(',"').replace(",", ".") for f in re.split(r"[\s;]+" if spaced else ",", line)]


def _head(lines: Sequence[str]) -> tuple[int, list[int]] | None:
    """Where the rows start, and the numbers before them."""
    filled = [(n, f) for n, line in enumerate(lines[:40], 1) if (f := _fields(line[:200])) != [""]]
    for start in range(min(8, len(filled) - 3)):
        found = []
        for (_, fields), count in zip(filled[start : start + 4], (2, 2, 2, 1), strict=True):
            whole = [int(f) for f in fields if re.fullmatch(r"[0-9]{1,4}", f)]
            if len(whole) != count or sum(number(f, ".") is not None for f in fields) != count:
                break
            found += whole
        else:
            if found[1] < 100 and 1500 <= found[2] <= found[3] <= 2200 and found[5] < 100:
                return filled[start + 3][0], found
    return None


def is_lowestoft(lines: Sequence[str]) -> bool:
    return _head(lines) is not None


def read_lowestoft(file: str, lines: Sequence[str], notes: list[Message]) -> list[Aged]:
    head = _head(lines)
    assert head is not None
    start, (_, code, first, last, youngest, oldest, shape) = head
    if code in _UNUSED:
        notes.append(Say.UNUSED_FILE(file=file, contents=_UNUSED[code]))
        return []
    years, ages = range(first, last + 1), list(range(youngest, oldest + 1))
    if len(years) > MOST_YEARS or not 2 <= len(ages) <= MOST_AGES:
        raise refusal(file, f"the limits are {MOST_YEARS} years and 2 to {MOST_AGES} ages.")
    if shape not in (1, 2, 3):
        raise refusal(file, f"row {start} has the shape code {shape}. Write 1, 2 or 3.")
    width, height = 1 if shape == 3 else len(ages), len(years) if shape == 1 else 1
    rows: list[list[float | None]] = []
    row: list[float | None] = []
    for place, line in enumerate(lines[start:], start + 1):
        fields = _fields(line)
        if fields == [""]:
            continue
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
        for text in fields:
            cell = number(text, ".")
            row.append(checked(file, place, years[len(rows)], ages[len(row)], cell))
        if len(row) == width:
            rows.append(row)
            row = []
    if len(rows) < height:
        problem = f"it has {len(rows)} full rows, but {first} to {last} needs {height}."
        raise refusal(file, f"{problem} Restore the rows, or correct the years.")
    table = {year: rows[p % height] * (len(ages) // width) for p, year in enumerate(years)}
    return [Aged(file, _QUANTITIES.get(code), unit_in(lines[0]), ages, None, table)]
