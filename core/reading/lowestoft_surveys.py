"""A Lowestoft survey (tuning) file. Each fleet has a name, years, a season, ages, then its rows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.cells import is_missing, number
from core.reading.grid import Entry, Found
from core.reading.limits import MOST_STOCK_ROWS
from core.reading.lowestoft import fields_of, whole_numbers
from core.reading.notes import Say
from core.reading.request import Answers, Option, Question, listing, refusal


class _Fleet(NamedTuple):
    name: str
    years: range
    time: float  # the middle of its season, as a share of the year
    is_by_age: bool  # SAM gives any other the age -1


def _fleet(head: Sequence[str]) -> _Fleet | None:
    match whole_numbers(head[1]):
        case [first, last] if 1500 <= first <= last <= 2200:
            season = [number(field, ".") for field in fields_of(head[2][:200])]
            times = [time for time in season[2:4] if time is not None and 0 <= time <= 1]
            if len(times) == 2 and len(ages := whole_numbers(head[3])) >= 2 and ages[1] < 100:
                name = " ".join(head[0].strip(' \t,;"#').split())[:100] or "unnamed"
                return _Fleet(name, range(first, last + 1), sum(times) / 2, ages[0] >= 0)
    return None


def _filled(lines: Sequence[str]) -> list[tuple[int, str]]:
    return [(n, line) for n, line in enumerate(lines, 1) if line.strip(" \t,;")]


def is_survey(lines: Sequence[str]) -> bool:
    top = [line for _, line in _filled(lines[:40])][:10]
    return any(_fleet(top[place : place + 4]) for place in range(1, len(top) - 3))


def _index(file: str, fleet: _Fleet, rows: Sequence[tuple[int, str]]) -> Found:
    body = [(n, fields) for n, line in rows if (fields := fields_of(line)) != [""]]
    if len(body) != len(fleet.years):
        problem = f"{quote(fleet.name)} has {len(body)} rows for {len(fleet.years)} years."
        raise refusal(file, f"{problem} Restore the rows, or correct the years.")
    entries = []
    for year, (row, fields) in zip(fleet.years, body, strict=True):
        if len(fields) != 2 or any(number(f, ".") is None and not is_missing(f) for f in fields):
            raise refusal(file, f"row {row} should be an effort and a value. Correct it.")
        effort, value = (number(field, ".") for field in fields)
        rate = value / effort if effort and value is not None and min(effort, value) >= 0 else None
        entries.append(Entry(year, "too large" if rate == math.inf else rate, row))
    times = dict.fromkeys(fleet.years, min(fleet.time, 0.999))
    return Found(file, fleet.name, fleet.name, "", entries, "index", times=times)


def survey_indices(
    file: str, lines: Sequence[str], answers: Answers, notes: list[Message]
) -> list[Found]:
    """The fleets that are not by age."""
    if len(lines) > MOST_STOCK_ROWS:
        raise refusal(file, f"the limit for a survey file is {MOST_STOCK_ROWS:,} rows.")
    rows = _filled(lines)
    heads = ([line for _, line in rows[place : place + 4]] for place in range(len(rows) - 3))
    fleets = {place: fleet for place, head in enumerate(heads) if (fleet := _fleet(head))}
    found = [
        _index(file, fleet, rows[start + 4 : end])
        for (start, fleet), end in zip(fleets.items(), [*fleets, len(rows)][1:], strict=True)
        if not fleet.is_by_age
    ]
    if unused := [fleet.name for fleet in fleets.values() if fleet.is_by_age]:
        notes.append(Say.SURVEYS_BY_AGE(file=file, fleets=listing(unused)))
    names = [column.name for column in found]
    # The age -1 also marks an index of fishing mortality, or of the catch.
    if answers.index is None and any(words.kind_of(n) not in ("index", "biomass") for n in names):
        options: list[Option] = [(name, {"index": [name]}) for name in names]
        options += [("All of them", {"index": names})] * (len(names) > 1)
        options.append(("None of them", {"index": []}))
        text = f"{file}: which is an index of abundance: {listing(names)}?"
        raise Question(text, "--index", options, "NAME, NAME,NAME or none")
    if found:
        notes.append(Say.SURVEY_FILE(file=file))
    return found
