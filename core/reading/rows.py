"""Groups and picks the rows of a column that has several in a year."""

from collections import defaultdict
from collections.abc import Iterable

from core.reading import words
from core.reading.grid import Entry, Found, Split
from core.reading.request import Answers, Option, Question, listing

Years = dict[int, list[Entry]]


def by_year(entries: Iterable[Entry]) -> Years:
    years: Years = defaultdict(list)
    for entry in entries:
        if entry.cell is not None:
            years[entry.year].append(entry)
    return years


def varies(column: Found) -> bool:
    return any(len({e.cell for e in each}) > 1 for each in by_year(column.entries).values())


def is_added(column: Found) -> bool:
    return column.role == "catch" or (column.is_effort and column.role == "index")


def keep(column: Found, kept: Iterable[Entry]) -> None:
    """Its rows' units stay with them."""
    entries = list(kept)
    if column.row_units:
        units = {e.row: unit for e, unit in zip(column.entries, column.row_units, strict=True)}
        column.row_units = [units[entry.row] for entry in entries]
        used = {units[entry.row] for entry in entries if entry.cell is not None}
        if len(used) == 1:
            column.unit, column.row_units = used.pop(), []
    column.entries = entries


def question(
    column: Found, role: str, text: str, choices: dict[str, str], answers: Answers
) -> Question:
    options: list[Option] = [
        (label, {"rows": answers.rows | {role: how}}) for how, label in choices.items()
    ]
    if role == "index":
        options.append(("Use no index", {"index": []}))
    usage = f"{role}=HOW, where HOW is one of: {listing(list(choices), 16)}"
    return Question(f"{column.file}: {text}", "--rows", options, usage)


def label_choices(column: Found, split: Split) -> dict[str, str]:
    """Each word that picks some of the rows, with the text of its button."""
    found = (label for entry in column.entries for label in split.labels[entry.row])
    return {label: f"Only {label}" for label in list(dict.fromkeys(filter(None, found)))[:60]}


def spellings(column: Found, split: Split, label: str) -> set[str]:
    found = {each for entry in column.entries for each in split.labels[entry.row]}
    wanted = words.fold(label)
    return {each for each in found if words.fold(each) == wanted}


def pick(column: Found, split: Split, label: str) -> None:
    wanted = spellings(column, split, label)
    keep(column, (e for e in column.entries if wanted.intersection(split.labels[e.row])))
