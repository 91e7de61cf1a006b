"""An index with several values in a year is averaged, parted or picked from, as the user says."""

import statistics
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.messages import Message
from core.reading import words
from core.reading.grid import Found, Split
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal
from core.reading.rows import by_year, keep, label_choices, pick, question, spellings, varies

MEAN, APART = "mean", "apart"
MOST_APART = 12  # indices made from one column


def _one_a_year(column: Found, split: Split) -> None:
    """The mean of each year's values, at the mean of their times."""
    kept = []
    for year, entries in by_year(column.entries).items():
        numbers = [e.cell for e in entries if isinstance(e.cell, float) and e.cell >= 0]
        if len(cells := {entry.cell for entry in entries}) > 1 and len(numbers) < len(entries):
            problem = f"{column.name} for {year}, from row {entries[0].row} on, has a cell that is"
            raise refusal(column.file, f"{problem} negative or not a number. Correct it.")
        mean = statistics.mean(numbers) if len(cells) > 1 else entries[0].cell
        kept.append(entries[0]._replace(cell=mean))
        column.times.pop(year, None)
        if times := [split.times[entry.row] for entry in entries if entry.row in split.times]:
            column.times[year] = round(statistics.fmean(times), 6)
    if len(set(column.row_units) - {""}) > 1:
        keep(column, [entry for entry in column.entries if entry.cell is not None])
        if column.row_units:
            problem = f"{column.name} is in several units: {listing(sorted(set(column.row_units)))}"
            raise refusal(column.file, f"{problem}. Give it in one unit throughout.")
    keep(column, kept)


def _groups(column: Found, split: Split) -> dict[str, set[int]]:
    """The rows of each fleet, or if there are none, of each part of the year."""
    places = [p for p in range(len(split.columns)) if p not in split.periods] or split.periods
    names = list(split.columns.values())
    rows, groups = defaultdict(set), defaultdict[str, set[int]](set)
    for entry in (entry for entry in column.entries if entry.cell is not None):
        rows[split.labels[entry.row]].add(entry.row)
    for labels, found in rows.items():
        own = [(names[p], labels[p]) for p in places]
        name = ", ".join(x if any(map(str.isalpha, x)) else f"{by} {x}".strip() for by, x in own)
        groups[name] |= found
    return groups


def _copy(column: Found, name: str, rows: set[int], of: Found | None = None) -> Found:
    copy = replace(column, name=f"{column.name[:70]} ({name[:45]})", of=of, times={})
    keep(copy, [entry for entry in column.entries if entry.row in rows])
    return copy


def choose_index(
    column: Found, errors: list[Found], split: Split, answers: Answers, notes: list[Message]
) -> Iterator[Found]:
    """The index and its errors, or those of each of its parts."""
    how, groups = words.fold(given := answers.rows.get("index", "")), _groups(column, split)
    by_fleet = len(split.periods) < len(split.columns)
    # Fleets that take turns in one column are not one series.
    years = {entry.row: entry.year for entry in column.entries}
    take_turns = by_fleet and len({frozenset(map(years.get, rows)) for rows in groups.values()}) > 1
    is_repeated = all(len(each) > 1 for each in by_year(column.entries).values())
    if varies(column) or (take_turns and not is_repeated):
        ways = {APART: f"One index for each of {listing(list(groups), 4)}"}
        ways = ways if 1 < len(groups) <= MOST_APART else {}
        mean = {MEAN: "The mean of each year's values"}
        ways = ways | mean if by_fleet else mean | ways
        if how not in ways and not (how and spellings(column, split, how)):
            text = f"{column.name} has values by {split.name}, and an index cannot be added up."
            choices = ways | label_choices(column, split)
            raise question(column, "index", f"{text} What should be used?", choices, answers)
        series = [[column, *errors]]
        if how == APART:
            indices = [(_copy(column, name, rows), name, rows) for name, rows in groups.items()]
            series = [[i, *(_copy(e, name, rows, i) for e in errors)] for i, name, rows in indices]
        elif how != MEAN:
            for each in series[0]:
                pick(each, split, how)
            notes.append(Say.ROWS_PICKED(file=column.file, column=column.name, label=given))
    else:
        series = [[column, *errors]]
    for index, *own in series:
        if is_mean := varies(index):
            notes.append(Say.INDEX_MEAN(file=column.file, column=index.name))
        # The standard error of one value is not that of a mean.
        for each in [index, *(error for error in own if not (is_mean or varies(error)))]:
            _one_a_year(each, split)
            yield each
