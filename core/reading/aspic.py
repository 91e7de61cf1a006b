"""ASPIC input, of versions 5 and 7: settings, then a title, a code and rows for each series."""

import re
from collections.abc import Sequence

from core.data.records import Cell
from core.fields import quote
from core.messages import Message
from core.reading.cells import is_missing, number, written, year_of
from core.reading.grid import Entry, Found
from core.reading.limits import MOST_STOCK_ROWS
from core.reading.notes import Say
from core.reading.request import refusal

_CODES = ("CC", "CE", "I0", "I1", "I2", "B0", "B1", "B2")
_YEARLY_MEANS = ("CC", "CE", "I1", "B1")


def _fields(line: str) -> list[str]:
    return line.partition("#")[0].replace(";", " ").replace(", ", " ").split()


def is_aspic(lines: Sequence[str]) -> bool:
    top = [fields[0].strip('",').upper() for line in lines[:400] if (fields := _fields(line))]
    modes = {"FIT", "BOT", "IRF", "ASPIC-V7"}
    return bool(modes & set(top[:5])) and (top[0] in modes or any(word in _CODES for word in top))


def _cell(text: str) -> Cell:
    value = number(text.lower().replace("d", "e").replace(",", "."), ".")  # Fortran's 1d3
    return None if is_missing(text) else written(text) if value is None else value


def _declared(settings: Sequence[list[str]]) -> tuple[str, str] | None:
    """The numbers of series and of years."""
    if settings and settings[0][0].upper() == "ASPIC-V7":
        return (settings[4][1], settings[4][0]) if settings[4:] and settings[4][1:] else None
    return (settings[11][0], settings[-1][0]) if len(settings) >= 20 else None


def _series(
    file: str, title: str, code: str, rows: Sequence[tuple[int, list[str]]], notes: list[Message]
) -> list[Found]:
    index, catch, errors = [], [], []
    width = 3 if code[0] == "C" else 2
    for row, fields in rows:
        year = year_of(fields[0])
        if year is None or not width <= len(fields) <= width + 1:
            problem = f"row {row} ({quote(' '.join(fields))}) should be a year and {width - 1}"
            raise refusal(file, f"{problem} numbers, as its series is of type {code}. Correct it.")
        first, *rest = map(_cell, fields[1:])
        if isinstance(first, float) and (first < 0 or (first == 0 and code == "CE")):
            first = None
        if width == 3:
            caught = rest.pop(0)
            catch.append(Entry(year, caught, row))
            if code == "CE" and isinstance(first, float):
                rate = caught / first if isinstance(caught, float) and caught > 0 else None
                first = rate if rate is None or rate < 1e300 else "too large"
        index.append(Entry(year + (code[1] == "2"), first, row))
        if rest and first is not None and not (isinstance(rest[0], float) and rest[0] < 0):
            errors.append(Entry(index[-1].year, rest[0], row))
    if code == "CE":
        notes.append(Say.EFFORT(file=file, column=title))
    if code[1] == "2":
        notes.append(Say.YEAR_END(file=file, column=title))
    found = [Found(file, title, f"{title} catch", "", catch, "catch")] if catch else []
    if any(entry.cell is not None for entry in index):
        times = {entry.year: 0.5 for entry in index if code in _YEARLY_MEANS}
        found.append(Found(file, title, title, "", index, "index", times=times))
        if errors:
            found.append(Found(file, "cv", f"{title} se", "", errors, "se", found[-1]))
    return found


def read_aspic(file: str, lines: Sequence[str], notes: list[Message]) -> tuple[str, list[Found]]:
    if len(lines) > MOST_STOCK_ROWS:
        raise refusal(file, f"the limit for ASPIC input is {MOST_STOCK_ROWS:,} rows.")
    rows = [(n, fields) for n, line in enumerate(lines, 1) if (fields := _fields(line))]
    codes = [fields[0].strip("\"'").upper() if len(fields) < 3 else "" for _, fields in rows]
    starts = [place for place, code in enumerate(codes) if place > 1 and code in _CODES]
    if not starts:
        raise refusal(
            file, "this ASPIC input has no series. Each needs a title and a code, like CC."
        )

    def title(place: int) -> str:
        line = lines[rows[place][0] - 1].strip()
        quoted = re.match(r"""(["'])(.*?)\1""", line)
        return (quoted[2] if quoted else line.partition("#")[0]).strip()[:100]

    declared = _declared([fields for _, fields in rows[: starts[0] - 1]])
    found = []
    for start, end in zip(starts, [*starts[1:], len(rows) + 1], strict=True):
        block = rows[start + 1 : end - 1]
        while block and not block[-1][1][0][0].isdigit():
            notes.append(Say.SKIPPED_ROWS(file=file, rows=block.pop()[0]))
        name = title(start - 1) or f"series {starts.index(start) + 1}"
        if declared and declared[1].isdigit() and declared[1] != str(len(block)):
            problem = f"{quote(name)} has {len(block)} rows, but the settings say {declared[1][:9]}"
            raise refusal(file, f"{problem} years. Restore the rows, or correct the setting.")
        found += _series(file, name, codes[start], block, notes)
    if declared and declared[0].isdigit() and declared[0] != str(len(starts)):
        problem = f"it has {len(starts)} series, but its settings say {declared[0][:9]}."
        raise refusal(file, f"{problem} Restore the series, or correct the setting.")
    notes.append(Say.ASPIC(file=file))
    return title(1), found
